//! Equations `x = …` that give each coordinate as a rational function.

use itertools::Itertools;

use crate::algebra::{Fraction, Integer, Matrix, Polynomial, Rational};
use crate::error::{Error, Result};
use crate::modular::Evidence;
use crate::system::Equations;

#[derive(Clone)]
pub(super) struct Parametrisation {
    coordinates: Vec<usize>,
    /// One for each coordinate.
    values: Vec<Fraction>,
    inequations: Vec<Fraction>,
    pub(super) unknowns: Vec<usize>,
}

/// What one point can tell.
pub(super) enum Verdict {
    Yes,
    No,
    Unknown,
}

impl Parametrisation {
    /// Unless unknowns are declared, they are all symbols that are not on a left side.
    pub(super) fn new(equations: &Equations) -> Result<Self> {
        let ring = &equations.ring;
        let coordinate = |(index, side): (usize, &Option<usize>)| {
            side.ok_or_else(|| {
                Error::invalid(format!("equation {} does not have the form `name = expression`", index + 1))
            })
        };
        let coordinates: Vec<usize> =
            equations.left_sides.iter().enumerate().map(coordinate).try_collect()?;
        let taken = [coordinates.clone(), equations.dependent()].concat();
        let others = || (0..ring.variable_count()).filter(|symbol| !taken.contains(symbol)).collect();
        let unknowns = equations.unknowns.clone().unwrap_or_else(others);
        let value = |(&x, difference): (&usize, &Fraction)| {
            Fraction::from(Polynomial::variable(ring, x)).add(&difference.mul(&Fraction::constant(ring, -1)))
        };
        let values = coordinates.iter().zip(&equations.differences).map(value).collect_vec();

        for &x in &coordinates {
            let radicands = equations.radicals.iter().map(|radical| &radical.radicand);
            let is_used = values.iter().chain(radicands).any(|value| value.involves(&[x]));
            let is_other_symbol = equations.dependent().contains(&x) || unknowns.contains(&x);
            let is_repeated = coordinates.iter().filter(|&&other| other == x).count() > 1;
            if is_used || is_other_symbol || is_repeated {
                let name = &ring.variables()[x];
                return Err(Error::invalid(format!(
                    "the coordinate `{name}` must stand on one left side, and nowhere else"
                )));
            }
        }
        Ok(Self { coordinates, values, inequations: equations.inequations.clone(), unknowns })
    }

    /// Whether an irreducible polynomial is the equation of the image.
    ///
    /// The image is irreducible, so its equation is the factor that vanishes at a random point of it. Modulo a prime,
    /// the point can only refute.
    pub(super) fn has_equation(&self, factor: &Polynomial, random: &mut fastrand::Rng) -> Result<Verdict> {
        let degree = |value: &Fraction| value.numerator().total_degree() + value.denominator().total_degree();
        let degree_of_the_map = self.values.iter().map(degree).sum::<u64>();
        let bits =
            Evidence::against(factor.total_degree() as f64 * degree_of_the_map as f64).bits_for_certainty();
        let coordinate = |_| Rational::from(Integer::random(bits.ceil() as u64, random));
        let mut point = factor.variables().iter().map(coordinate).collect_vec();
        let Ok(image) = self.values.iter().map(|value| value.evaluate(&point)).collect::<Result<Vec<_>>>()
        else {
            return Ok(Verdict::Unknown);
        };
        for (&x, value) in self.coordinates.iter().zip(image) {
            point[x] = value;
        }
        let holds = |difference: &Fraction| difference.evaluate(&point).is_ok_and(|value| !value.is_zero());
        if !self.inequations.iter().all(holds) {
            return Ok(Verdict::Unknown);
        }
        if !Fraction::from(factor.clone()).evaluate(&point)?.is_zero() {
            return Ok(Verdict::No);
        }
        // A smaller image lies on many hypersurfaces.
        let is_hypersurface =
            factor.modulus().is_none() && self.jacobian_rank(&point)? + 1 >= self.coordinates.len();
        Ok(if is_hypersurface { Verdict::Yes } else { Verdict::Unknown })
    }

    fn jacobian_rank(&self, point: &[Rational]) -> Result<usize> {
        let mut jacobian = Matrix::zero(self.values.len(), self.unknowns.len());
        for (row, value) in self.values.iter().enumerate() {
            let above = value.numerator();
            let below = value.denominator();
            for (column, &t) in self.unknowns.iter().enumerate() {
                // The quotient rule, without its denominator, which only scales the row.
                let entry = above.derivative(t).mul(below).sub(&above.mul(&below.derivative(t)));
                jacobian[row][column] = Fraction::from(entry).evaluate(point)?.numerator().clone();
            }
        }
        Ok(jacobian.echelon_form().row_count())
    }
}
