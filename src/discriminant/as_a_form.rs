//! The A-discriminant of a polynomial of low degree that has most monomials, from the classical discriminant.
//!
//! A singular point in the torus is one of the form, so the A-discriminant divides the classical one. If their degrees
//! agree, they differ by a number. The classical one needs no faces, and so no perturbation where one is degenerate.

use itertools::Itertools;

use super::faces::{intrinsic, volume};
use super::{Cleared, Discriminant};
use crate::algebra::{Integer, Polynomial};
use crate::error::Result;
use crate::run::Options;

/// The principal determinant must have so many times the degree of the classical discriminant. Otherwise it costs
/// little more than the test at numbers.
const LEAST_GAIN: f64 = 2.0;

/// The coefficients of that test are below this. If they are a zero, the faces are taken after all.
const LARGEST_TEST_VALUE: i64 = 1 << 16;

impl Cleared {
    /// `None` if the two discriminants differ, or if there is little to gain.
    pub(super) fn sparse_as_a_form(&self, options: &Options) -> Result<Option<Discriminant>> {
        let has_parameters = !self.coefficients.iter().all(Polynomial::is_constant);
        if !has_parameters || options.route().is_some() || options.resumes_earlier_release() {
            return Ok(None);
        }
        let form = self.without_poles().dehomogenized();
        let n = form.dimension();
        let least_volume = LEAST_GAIN * (form.total_degree() as f64 - 1.0).powi(n as i32);
        let spans_the_space = n > 1 && intrinsic(form.points.iter())?[0].len() == n;
        if form.total_degree() < 2
            || !spans_the_space
            || (volume(&form.points, options)? as f64) < least_volume
        {
            return Ok(None);
        }

        let mut random = fastrand::Rng::with_seed(options.seed);
        let numbers =
            self.points.iter().map(|_| Integer::from(random.i64(1..LARGEST_TEST_VALUE))).collect_vec();
        let sparse = self.at_numbers(&numbers).by_faces(options)?;
        if sparse.degree != form.classical_degree() {
            return Ok(None);
        }
        let classical = form.at_numbers(&numbers).by_derivatives(options)?.value;
        if classical.is_zero() || sparse.value.is_zero() {
            return Ok(None);
        }
        options.log_route("the classical discriminant of the form");
        let ratio = classical.divide(&sparse.value).leading_coefficient();
        form.by_derivatives_over(&ratio, options).map(Some)
    }

    /// Without its last coordinate, if it is homogeneous.
    fn dehomogenized(mut self) -> Self {
        if self.points.iter().map(|point| point.iter().sum::<i64>()).all_equal() {
            for point in &mut self.points {
                point.pop();
            }
        }
        self
    }
}
