//! The Cayley formula on the admissible minors, with every step shown.

use itertools::Itertools;

use super::minors;
use super::minors::{Blocks, Coefficients, exponent_of_minor};
use crate::algebra::{Factorization, Fraction};
use crate::complex::ResultantComplex;
use crate::error::Result;
use crate::run::Options;
use crate::system::System;

/// Equal diagonal blocks of an admissible minor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FactoredBlock {
    /// The number of rows, and of columns.
    pub size: usize,
    /// How often it stands on the diagonal, up to the signs of its rows and columns.
    pub count: usize,
    /// Its determinant, up to sign.
    pub determinant: Factorization,
}

/// An admissible minor M_i.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FactoredMinor {
    /// The number of rows, and of columns.
    pub size: usize,
    /// Its distinct diagonal blocks, the small ones first.
    pub blocks: Vec<FactoredBlock>,
    /// det M_i.
    pub determinant: Factorization,
}

/// The steps of Res = `sign` · det M_1 / det M_2 · det M_3 / ….
///
/// ```
/// use rescomplex::{Options, ResultantComplex, System, Working};
/// let system: System = "{{{0,0},{1,0},{0,1}}, {{0,0},{2,0},{0,2}}, {{0,0},{2,0},{0,2}}}".parse()?;
/// let options = Options::default();
/// let working = Working::new(&ResultantComplex::of(&system, &options)?, &system, &options)?;
/// assert_eq!(working.cancelled.map(|factors| factors.to_string()), Some("c_2^2".into()));
/// # Ok::<(), rescomplex::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Working {
    /// M_1, …, M_n.
    pub minors: Vec<FactoredMinor>,
    /// 1 or −1.
    pub sign: i64,
    /// The factors that numerator and denominator have in common. `None` if the denominator is 0, so that the
    /// resultant is a limit.
    pub cancelled: Option<Factorization>,
    /// The value of the formula.
    pub resultant: Factorization,
}

impl Working {
    /// Expands and factors the determinant of each block at the coefficients of `system`.
    ///
    /// # Errors
    /// If the system has another family, or the job is over a limit or is cancelled.
    pub fn new(complex: &ResultantComplex, system: &System, options: &Options) -> Result<Self> {
        system.check_field()?;
        system.check_family(complex.family())?;
        let ring = system.ring();
        let sign_factor =
            |is_negated: bool| Fraction::constant(ring, if is_negated { -1 } else { 1 }).factor();
        let blocks = Blocks::new(complex);
        let coefficients = Coefficients::of(system);
        let determinants: Vec<_> =
            blocks.distinct.iter().map(|block| coefficients.determinant(block, options)).try_collect()?;

        let mut minors = Vec::new();
        for minor in &blocks.minors {
            let factored = |&(index, count): &(usize, usize)| FactoredBlock {
                size: blocks.distinct[index].size,
                count,
                determinant: determinants[index].clone(),
            };
            let own = minor.counts.iter().map(factored).sorted_by_key(|block| block.size).collect_vec();
            let sign = sign_factor(minor.is_negated)?;
            let powers = own.iter().map(|block| (&block.determinant, block.count as i64));
            let determinant = Factorization::product(ring, powers.chain([(&sign, 1)]));
            minors.push(FactoredMinor { size: minor.size, blocks: own, determinant });
        }

        let side = |exponent: i64| {
            let own = minors.iter().enumerate().filter(|(i, _)| exponent_of_minor(*i) == exponent);
            Factorization::product(ring, own.map(|(_, minor)| (&minor.determinant, 1)))
        };
        let numerator = side(1);
        let denominator = side(-1);
        let sign = complex.sign();
        if denominator.constant().is_zero() {
            let resultant = minors::product(complex, system, options)?.factor(options)?;
            return Ok(Self { minors, sign, cancelled: None, resultant });
        }
        let resultant =
            Factorization::product(ring, [(&sign_factor(sign < 0)?, 1), (&numerator, 1), (&denominator, -1)]);
        Ok(Self { minors, sign, cancelled: Some(numerator.common_factors(&denominator)), resultant })
    }
}
