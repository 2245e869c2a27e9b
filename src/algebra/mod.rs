//! Numbers, matrices and polynomials: safe wrappers of FLINT, and the only foreign calls.
//!
//! Every wrapper owns one initialised FLINT object and clears it when dropped, so a reference to
//! a wrapper is always a valid argument. FLINT aborts the process on a zero divisor or mismatched
//! sizes; the wrappers assert those conditions, and callers rule them out for user input.
//!
//! Any FLINT from release 3.2 on may be linked, with bindings for that very release. So the wrappers call its
//! functions, and name the fields of a structure only where it has none, or to share coefficients without a copy.
#![allow(unsafe_code)]

/// Implements an operator on all combinations of values and references, given it on references.
macro_rules! operator {
    ($type:ty, $trait:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl std::ops::$trait<&$type> for &$type {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                let $a = self;
                let $b = other;
                $body
            }
        }
        impl std::ops::$trait<&$type> for $type {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                (&self).$method(other)
            }
        }
        impl std::ops::$trait<$type> for $type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                (&self).$method(&other)
            }
        }
    };
}

pub(crate) mod angle;
mod ball;
mod chunked;
mod constants;
mod cosine_field;
mod crt;
mod dense_size;
mod display;
mod division;
pub(crate) mod double;
mod dyadic;
mod embedding;
mod expanded;
mod factorization;
pub(crate) mod factors;
pub(crate) mod finite_field;
mod fraction;
#[cfg(all(feature = "cli", target_os = "linux", target_env = "gnu"))]
mod huge_pages;
mod integer;
mod integer_factors;
mod lattice;
mod matrix;
#[cfg(feature = "cli")]
pub(crate) mod memory;
mod modular;
mod modular_univariate;
pub(crate) mod multiword;
mod numbers;
mod polynomial;
mod powers;
mod prime;
mod rational;
mod real_roots;
#[cfg(test)]
mod release;
mod residues;
mod ring;
pub(crate) mod roots;
mod segments;
mod size;
pub(crate) mod univariate;
mod variables;

pub(crate) use ball::Ball;
pub(crate) use chunked::Chunked;
pub(crate) use constants::{Constant, ConstantAngle, Meaning};
pub(crate) use cosine_field::CosineField;
pub(crate) use crt::chinese_remainders;
pub(crate) use dense_size::{check_gcd, check_whole_factoring};
pub(crate) use dyadic::Dyadic;
pub(crate) use embedding::{Embedding, RealRadical};
pub(crate) use expanded::Expanded;
pub use factorization::Factorization;
pub use fraction::Fraction;
pub use integer::Integer;
pub(crate) use integer_factors::IntegerFactors;
pub(crate) use lattice::Lattice;
pub(crate) use matrix::Matrix;
pub(crate) use modular_univariate::ModularUnivariate;
pub(crate) use numbers::Numbers;
pub use polynomial::Polynomial;
pub(crate) use powers::times_power;
pub(crate) use prime::Prime;
pub use rational::Rational;
pub(crate) use real_roots::{RealRoot, sign_at, simplest_between, simplest_within};
pub(crate) use residues::Residues;
pub(crate) use ring::{Ring, natural_order};
pub(crate) use size::Size;
