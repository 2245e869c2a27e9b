//! The quotient K[x]/I, and the isolated roots of I.
//!
//! | Step | Modules |
//! |---|---|
//! | a Gröbner basis | [`f4`], with [`pairs`], [`preprocessing`], [`macaulay`] and [`echelon`] |
//! | the same at another prime | [`trace`] |
//! | multiplication matrices | [`staircase`], [`normal_forms`] |
//! | those of dense equations, without a basis | [`border`], with [`panels`] |
//! | roots, if one variable generates the quotient | [`wiedemann`], with [`generator`] |
//! | roots of any ideal | [`isolated`], [`separation`], with [`algebra`] |
//! | all of it over a finite field, and over the rationals | [`finite`], [`rational`] |
//! | the polynomial of the last variable | [`last_variable`], with [`operator`] |
//! | the resultant of dense polynomials | [`poisson`], with [`determinant`] |
//! | any of these at many values of parameters | [`parametric`] |
//! | a template for floating point | [`action`] |
//! | an elimination ideal | [`elimination`] |
//!
//! Everything is written once, over a [`Field`].

mod action;
mod algebra;
mod basis;
mod border;
mod budget;
mod class;
mod components;
mod determinant;
mod echelon;
pub(crate) mod elimination;
mod f4;
mod field;
mod finish;
pub(crate) mod finite;
mod generator;
mod ideal;
mod isolated;
mod last_variable;
mod macaulay;
mod monomials;
mod normal_forms;
mod operator;
mod pairs;
mod panels;
mod parametric;
mod poisson;
mod preprocessing;
pub(crate) mod rational;
mod separation;
mod shape;
mod staircase;
mod trace;
mod univariate;
mod wiedemann;

pub(crate) use action::{ActionTemplate, Quotient};
pub(crate) use budget::Budget;
pub(crate) use class::Class;
pub(crate) use components::{Component, Roots};
pub(crate) use echelon::rank;
pub(crate) use f4::Groebner;
pub(crate) use field::sparse::{Generator, Point, dense};
pub(crate) use field::{
    AnyField, Binary, Extension, Field, LargeField, Montgomery, PrimeField, Rows, WordField, in_field,
    with_prime_field,
};
pub(crate) use ideal::Ideal;
pub(crate) use parametric::{Parametric, ParametricWorker, Question};
pub(crate) use univariate::{Ratio, Univariate};
