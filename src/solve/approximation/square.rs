//! As many equations as unknowns, with real coefficients, ready to be evaluated on balls and on discs.

use itertools::Itertools;

use super::values::{Values, with_unknowns};
use crate::algebra::{Ball, Polynomial};
use crate::complex::StraightLineProgram;
use crate::solve::check::decimals::Balls;
use crate::solve::check::discs::{Disc, Discs};
use crate::split::Locus;

pub(super) struct SquareSystem {
    pub(super) locus: Locus,
    pub(super) values: Values,
    equations: StraightLineProgram,
    /// By rows.
    jacobian: StraightLineProgram,
    excluded: StraightLineProgram,
}

impl SquareSystem {
    pub(super) fn new(locus: &Locus, values: &Values) -> Self {
        let symbols = locus.ring.variable_count();
        let derivative = |(polynomial, &unknown): (&Polynomial, &usize)| polynomial.derivative(unknown);
        let derivatives =
            locus.polynomials.iter().cartesian_product(&locus.unknowns).map(derivative).collect_vec();
        Self {
            locus: locus.clone(),
            values: values.clone(),
            equations: StraightLineProgram::new(symbols, &locus.polynomials),
            jacobian: StraightLineProgram::new(symbols, &derivatives),
            excluded: StraightLineProgram::new(symbols, &locus.excluded),
        }
    }

    pub(super) fn with_precision(&self, bits: i64) -> Evaluation<'_> {
        let symbols = self.values.symbols(&self.locus.ring, bits);
        Evaluation { system: self, discs: symbols.iter().map(Disc::of_ball).collect(), symbols, bits }
    }
}

/// The system with one working precision.
pub(super) struct Evaluation<'a> {
    system: &'a SquareSystem,
    symbols: Vec<Ball>,
    discs: Vec<Disc>,
    pub(super) bits: i64,
}

impl Evaluation<'_> {
    fn at(&self, program: &StraightLineProgram, point: &[Ball]) -> Vec<Ball> {
        let symbols = with_unknowns(&self.symbols, &self.system.locus.unknowns, point);
        program.substitute(&Balls { bits: self.bits }, symbols)
    }

    pub(super) fn equations(&self, point: &[Ball]) -> Vec<Ball> {
        self.at(&self.system.equations, point)
    }

    /// By rows.
    pub(super) fn jacobian(&self, point: &[Ball]) -> Vec<Ball> {
        self.at(&self.system.jacobian, point)
    }

    pub(super) fn jacobian_in_doubles(&self, point: &[Disc]) -> Vec<Disc> {
        self.system
            .jacobian
            .substitute(&Discs, with_unknowns(&self.discs, &self.system.locus.unknowns, point))
    }

    /// Whether nothing excluded vanishes anywhere in a box.
    pub(super) fn allows(&self, sides: &[Ball]) -> bool {
        self.system.locus.excluded.is_empty()
            || !self.at(&self.system.excluded, sides).iter().any(Ball::contains_zero)
    }

    /// The coordinates that are proved to be 0 with the root, if a test succeeds at a centre which has these `zeros`.
    ///
    /// They are, if so many equations vanish wherever they do. The Jacobian matrix is then block triangular on that
    /// face, so Newton's method never leaves it. No ball could show that otherwise.
    pub(super) fn invariant_face(&self, zeros: Vec<usize>) -> Vec<usize> {
        let Locus { polynomials, unknowns, .. } = &self.system.locus;
        let vanishes = |polynomial: &&Polynomial| {
            polynomial.terms().all(|(_, exponents)| zeros.iter().any(|&place| exponents[unknowns[place]] > 0))
        };
        let is_invariant = !zeros.is_empty() && polynomials.iter().filter(vanishes).count() >= zeros.len();
        if is_invariant { zeros } else { Vec::new() }
    }
}
