//! The resultant by way of the quotient: its values by Poisson's formula, and whole [lines](super::lines) of
//! them by a characteristic polynomial. Both work in the characteristic of the problem.

use std::sync::OnceLock;

use itertools::Itertools;

use super::bounds::{Degrees, affordable_cells, isobaric_degree};
use super::lines::{Characteristic, Line, Lines, Values};
use super::reduction::Reduction;
use super::sampler::Sampler;
use crate::algebra::{Integer, Polynomial, Prime};
use crate::error::{Error, Limit, Result};
use crate::field::{AnyField, Field, Point, SparsePolynomial, in_field};
use crate::geometry::{NearlyDense, Simplices};
use crate::groebner::Ideal;
use crate::modular::RANDOM_BITS;
use crate::modular::functions::{ATTEMPT_BITS, Attempt, Functions};
use crate::modular::interpolate::{Bounds, Interpolant};
use crate::quotient::{Parametric, Question};
use crate::run::costs;
use crate::run::{Forced, Options, Outcome, within};
use crate::system::monomial_count;

/// Finding the way to a characteristic polynomial may take as long as the values on so many lines.
const LINES_FOR_LEARNING: f64 = 20.0;

/// A cofactor of higher degree is worth a sharper bound.
const SMALL_COFACTOR: usize = 4;

/// A smaller field may have no node to spare.
const BITS_FOR_A_SPARE_NODE: u64 = 6;

/// Whether a value by Poisson's formula costs less than one of the complex.
pub(super) fn prefers_poisson(simplices: &Simplices, options: &Options) -> bool {
    let unknowns = simplices.sizes().len() - 1;
    match options.route() {
        Some(route) => route == Forced::Poisson && unknowns >= 1,
        None => {
            unknowns >= options.thresholds.unknowns_for_poisson
                && simplices.rank() >= options.thresholds.rank_for_poisson
        }
    }
}

/// That of the smallest quotient by all polynomials but one.
fn quotient_dimension(reduction: &Reduction) -> f64 {
    reduction.degrees().into_iter().min().unwrap_or(1) as f64
}

/// About the multiply-adds of Poisson's formula: a few dense eliminations in the smallest quotient.
fn poisson_work(reduction: &Reduction) -> f64 {
    let dimension = quotient_dimension(reduction);
    costs::POISSON_ELIMINATIONS * dimension.powi(3)
        + costs::POISSON_ROW * dimension * reduction.family.dimension() as f64
}

/// The reduced resultant of coefficients in so many parameters.
pub(super) struct Problem<'a> {
    pub(super) reduction: &'a Reduction,
    pub(super) coefficients: &'a [Vec<Polynomial>],
    pub(super) parameters: usize,
    pub(super) options: &'a Options,
    /// Of all random choices. It is a hash of the coefficients.
    seed: OnceLock<u64>,
}

/// The characteristic polynomial of one parameter, and what it leaves to be interpolated.
pub(super) struct Divisor {
    characteristic: Characteristic,
    direction: usize,
    /// A bound on the degree of the resultant in that parameter.
    degree: usize,
    /// The values that the cofactor takes on each line.
    values: usize,
    /// The multiply-adds of one characteristic polynomial that is not yet known.
    work: f64,
}

/// One of the two black boxes.
enum Source<'a> {
    Points(Values<'a>),
    Lines(Values<'a>, &'a Divisor),
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        reduction: &'a Reduction,
        coefficients: &'a [Vec<Polynomial>],
        parameters: usize,
        options: &'a Options,
    ) -> Self {
        Self { reduction, coefficients, parameters, options, seed: OnceLock::new() }
    }

    pub(super) fn modulus(&self) -> Option<&Integer> {
        self.coefficients[0][0].modulus()
    }

    /// The polynomials without their monomial factors, in the unknowns and then these `parameters`.
    fn ideal(&self, parameters: &[usize]) -> Ideal<Integer> {
        let n = self.reduction.family.dimension();
        let mut generators = Vec::new();
        for (support, coefficients) in self.reduction.family.supports().iter().zip(self.coefficients) {
            let corner = support.corner();
            let mut generator = Vec::new();
            for (point, coefficient) in support.points().iter().zip(coefficients) {
                for (number, exponents) in coefficient.terms() {
                    let in_unknowns = point.iter().zip(&corner).map(|(x, least)| (x - least) as u32);
                    let in_parameters = parameters.iter().map(|&parameter| exponents[parameter] as u32);
                    generator.push((number.clone(), in_unknowns.chain(in_parameters).collect()));
                }
            }
            generators.push(generator);
        }
        Ideal { variables: n + parameters.len(), generators }
    }

    /// Whether each support has a constant term, once its monomial factor is gone. Otherwise the resultant
    /// may miss a root with a zero coordinate.
    fn sees_affine_space(&self) -> bool {
        self.reduction.family.supports().iter().all(|support| support.position(&support.corner()).is_some())
    }

    pub(super) fn poisson(&self) -> Option<Parametric> {
        let degrees = self.reduction.simplices()?.sizes().iter().map(|&size| size as u32).collect();
        let ideal = self.ideal(&(0..self.parameters).collect_vec());
        Some(Parametric::new(ideal, self.reduction.family.dimension(), Question::Resultant { degrees }))
    }

    /// The characteristic polynomial of one parameter, as a function of the others.
    pub(super) fn characteristic(&self, direction: usize) -> Parametric {
        let others = (0..self.parameters).filter(|&other| other != direction);
        let mut ideal = self.ideal(&[direction].into_iter().chain(others).collect_vec());
        if !self.sees_affine_space() {
            ideal = ideal.in_the_torus(self.reduction.family.dimension());
        }
        let variables = ideal.variables + 1 - self.parameters;
        Parametric::new(ideal, variables, Question::Characteristic)
    }

    pub(super) fn randomness(&self) -> fastrand::Rng {
        let hash = || self.ideal(&(0..self.parameters).collect_vec()).fingerprint() as u64;
        fastrand::Rng::with_seed(*self.seed.get_or_init(|| hash() ^ self.options.seed))
    }

    pub(super) fn degrees(&self) -> Vec<f64> {
        (0..self.parameters)
            .map(|parameter| isobaric_degree(self.reduction, self.coefficients, parameter))
            .collect()
    }

    fn is_only_line(&self) -> bool {
        self.parameters == 1 && self.modulus().is_some()
    }

    /// Whether the one parameter is like one more unknown of dense polynomials. The cofactor is then a constant,
    /// and two values by Poisson's formula cost less than building any complex.
    fn is_one_dense_line(&self, simplices: &Simplices) -> bool {
        let bezout: f64 = simplices.sizes().iter().map(|&size| size as f64).product();
        let is_worth_it = self.reduction.family.dimension() >= 2
            && bezout >= self.options.thresholds.degree_for_a_dense_line;
        self.options.route().is_none() && self.is_only_line() && is_worth_it && self.degrees() == [bezout]
    }

    /// Whether there is a single large elimination. Even for curves, the quotient has more of it in products of matrices.
    fn is_one_large_value(&self, simplices: &Simplices) -> bool {
        let is_one_value = self.parameters == 0 && self.modulus().is_some();
        let is_large = self.reduction.family.dimension() >= 2
            && simplices.rank() >= self.options.thresholds.rank_for_poisson;
        self.options.route().is_none() && is_one_value && is_large
    }

    /// Whether at least half of the monomials of its degree occur in some polynomial. Its rows then fill any matrix.
    fn has_most_monomials(&self, simplices: &Simplices) -> bool {
        let n = self.reduction.family.dimension();
        simplices.sizes().iter().zip(self.coefficients).any(|(&degree, coefficients)| {
            let present = coefficients.iter().filter(|coefficient| !coefficient.is_zero()).count();
            degree > 1 && 2.0 * present as f64 >= monomial_count(n, degree as f64)
        })
    }

    /// With Poisson's formula for all values. `None` unless that is faster, and holds at these coefficients.
    pub(super) fn by_poisson(&self) -> Result<Option<Interpolant>> {
        let Some(simplices) = self.reduction.simplices() else { return Ok(None) };
        let is_one_job = self.is_one_dense_line(simplices) || self.is_one_large_value(simplices);
        if !prefers_poisson(simplices, self.options) && !is_one_job {
            return Ok(None);
        }
        // A multiplication matrix and its echelon form come last, so their size is checked before all that leads to them.
        let entries = 2.0 * quotient_dimension(self.reduction).powi(2);
        let fits = self.options.limits.check(Limit::MatrixSize, entries * size_of::<u64>() as f64);
        if fits.is_err() && !self.has_most_monomials(simplices) {
            // The matrices of a complex are sparse, and may stay so.
            return Ok(None);
        }
        fits?;

        let poisson = self.poisson();
        let values = Values { parameters: self.parameters, complex: None, poisson: poisson.as_ref() };
        let value_work = poisson_work(self.reduction);
        let degree = self.degrees().into_iter().fold(0.0, f64::max);
        let divisor = self.divisor(self.field_cost()? * value_work * (degree + 1.0), value_work)?;
        let source = match &divisor {
            Some(divisor) if divisor.work + divisor.values as f64 * value_work < value_work * degree => {
                Source::Lines(values, divisor)
            }
            _ => Source::Points(values),
        };
        self.interpolated(&source, |_| true)
    }

    /// The work of the values on a line, if each takes so much modulo a prime of the lanes.
    fn line_work(&self, value_work: f64, rough: &Bounds) -> Result<f64> {
        let degree = self.degrees().into_iter().fold(0.0, f64::max);
        let cost_of_the_field = match self.reduction.word_prime(self.modulus()) {
            Some(prime) if prime.get() as f64 > degree + 1.0 => self.field_cost()?,
            // The complex reaches any other modulus through the integers.
            _ if self.modulus().is_some() => Prime::count_for(rough.bits) as f64,
            _ => 1.0,
        };
        Ok(value_work * (degree + 1.0) * cost_of_the_field)
    }

    /// What [`by_lines`](Self::by_lines) needs; `None` if it is not worth its cost beside the complex.
    pub(super) fn divisor_beside(&self, sampler: &Sampler<'_>, rough: &Bounds) -> Result<Option<Divisor>> {
        let is_allowed = self.options.route().is_none_or(|route| route == Forced::Lines);
        if !is_allowed || !self.reduction.is_default() || self.reduction.family.dimension() < 2 {
            return Ok(None);
        }
        self.divisor(self.line_work(sampler.work(), rough)?, sampler.work())
    }

    /// With the complex for the cofactors, where the field allows. `None` unless that is faster than a rival that takes
    /// this work at each point.
    pub(super) fn by_lines(
        &self,
        divisor: &Divisor,
        sampler: &Sampler<'_>,
        rough: &Bounds,
        rival_work: f64,
    ) -> Result<Option<Interpolant>> {
        let is_forced = self.options.route() == Some(Forced::Lines);
        let line_work = self.line_work(rival_work, rough)?;
        let poisson = self.poisson();
        let values =
            Values { parameters: self.parameters, complex: Some(sampler), poisson: poisson.as_ref() };
        // Each further parameter makes the result sparser within its bounds, which lines do not profit from.
        let margin = 2f64.powi(self.parameters as i32 - 1);
        let is_faster = |any: &AnyField| {
            let value_work =
                if matches!(any, AnyField::Word(_)) { sampler.work() } else { poisson_work(self.reduction) };
            let work = divisor.work + divisor.values as f64 * value_work;
            is_forced || margin * work * in_field!(*any, field => field.cost()) < line_work
        };
        self.interpolated(&Source::Lines(values, divisor), is_faster)
    }

    fn field(&self, bits: f64) -> Result<AnyField> {
        AnyField::new(self.modulus(), bits, &mut self.randomness(), self.options)
    }

    /// The work of a multiply-add in the prime field.
    fn field_cost(&self) -> Result<f64> {
        Ok(in_field!(self.field(0.0)?, field => field.cost()))
    }

    /// Finding the way to a characteristic polynomial may take the work of the values on so many lines.
    fn lines_for_learning(&self) -> f64 {
        if !self.is_only_line() {
            return LINES_FOR_LEARNING;
        }
        let is_dense =
            self.reduction.simplices().is_some() || NearlyDense::recognise(&self.reduction.family).is_some();
        if is_dense { 1.0 } else { self.options.thresholds.share_for_a_sparse_line }
    }

    /// The characteristic polynomial of the parameter of highest degree. `None` if there is none, or if it is
    /// not worth its cost beside the work of the values on a line.
    fn divisor(&self, line_work: f64, value_work: f64) -> Result<Option<Divisor>> {
        let degrees = self.degrees();
        let Some(direction) = degrees.iter().position_max_by(|a, b| a.total_cmp(b)) else { return Ok(None) };
        let is_only_line = self.is_only_line();
        let mut allowance = line_work * self.lines_for_learning();
        if self.options.route() == Some(Forced::Lines) {
            allowance = f64::INFINITY;
        } else if degrees[direction] < self.options.thresholds.degree_for_lines
            || allowance < self.options.thresholds.work_for_lines
        {
            return Ok(None);
        }

        let parametric = self.characteristic(direction);
        let first = |options: &Options| self.first_characteristic(&parametric, options);
        let residues = match within(allowance, self.options, first) {
            Ok(Outcome::Done(residues)) => residues,
            Ok(Outcome::Needs(_)) | Err(Error::TooLarge { .. }) => return Ok(None),
            Err(Error::SpecialPoint) => return Ok(None),
            Err(error) => return Err(error),
        };

        let mut degree = degrees[direction] as usize;
        if degree > residues.len() + SMALL_COFACTOR {
            degree = degree.min(self.sharp_degree(direction, (degree - residues.len()) as f64 * value_work)?);
        }
        let Some(values) = (degree + 2).checked_sub(residues.len()).filter(|&values| values > 0) else {
            return Ok(None);
        };
        let work = parametric.multiply_adds();
        let characteristic = if is_only_line {
            Characteristic::Known(residues)
        } else {
            Characteristic::Parametric(Box::new(parametric))
        };
        Ok(Some(Divisor { characteristic, direction, degree, values, work }))
    }

    /// Its residues on a random line. Unless that is the only one, the others will follow its method.
    fn first_characteristic(&self, parametric: &Parametric, options: &Options) -> Result<Vec<Integer>> {
        let bits = if self.is_only_line() { 0.0 } else { RANDOM_BITS };
        in_field!(self.field(bits)?, field => {
            let coordinates = field.random_point(self.parameters - 1, &mut self.randomness());
            let point = Point { field, coordinates };
            let found = if self.is_only_line() {
                parametric.afresh(&point, options)?.ok_or(Error::SpecialPoint)?
            } else {
                parametric.answers(&[point], options)?.remove(0)
            };
            Ok(found.iter().map(|element| field.residue(element).unwrap_or_default()).collect())
        })
    }

    /// A bound from mixed subdivisions, as far as they are worth it beside the `work` of a line.
    fn sharp_degree(&self, direction: usize, work: f64) -> Result<usize> {
        let degrees = Degrees::new(self.reduction, self.coefficients, self.parameters);
        let mut bounds = degrees.rough()?;
        if let Some(cells) =
            affordable_cells(self.reduction, &bounds, LINES_FOR_LEARNING * work, self.options)
        {
            bounds = degrees.sharp(cells, self.options)?;
        }
        Ok((bounds.orders[direction] + bounds.degrees[direction]) as usize)
    }

    /// In ever larger fields, as long as they are `worth` it; `None` if none serves.
    fn interpolated(
        &self,
        source: &Source<'_>,
        is_worth: impl Fn(&AnyField) -> bool,
    ) -> Result<Option<Interpolant>> {
        // Without a parameter to interpolate in, even a small prime field will mostly do.
        let variables = self.parameters - usize::from(matches!(source, Source::Lines(..)));
        let smallest = (variables == 0 && self.modulus().is_some()).then_some(0.0);
        let mut random = self.randomness();
        for bits in smallest.into_iter().chain(ATTEMPT_BITS) {
            let mut attempt =
                Attempt { modulus: self.modulus(), bits, random: &mut random, options: self.options };
            if !is_worth(&attempt.field()?) {
                break;
            }
            let outcome = self.attempted(source, &mut attempt);
            if !matches!(outcome, Err(Error::SpecialPoint)) {
                self.options.log_route(match source {
                    Source::Points(_) => "Poisson's formula in the quotient",
                    Source::Lines(..) => "a characteristic polynomial on each line",
                });
                let (coefficients, exponents): (Vec<_>, Vec<_>) = outcome?.into_iter().unzip();
                return Ok(Some(Interpolant { exponents: exponents.concat(), coefficients }));
            }
            // Numbers for which the formula fails do so in every field.
            if self.parameters == 0 && self.modulus().is_some() {
                break;
            }
        }
        Ok(None)
    }

    fn attempted(&self, source: &Source<'_>, attempt: &mut Attempt<'_>) -> Result<SparsePolynomial<Integer>> {
        // A value beyond those that the cofactor needs guards as well as one afterwards, and runs beside them.
        let has_a_spare_node = matches!(source, Source::Lines(Values { complex: None, .. }, _))
            && self.is_only_line()
            && self.modulus().is_some_and(|prime| prime.bits() > BITS_FOR_A_SPARE_NODE);
        let mut degrees = self.degrees();
        let (values, terms) = match *source {
            Source::Points(values) => {
                let degree = degrees.into_iter().fold(0.0, f64::max) as usize;
                (values, attempt.polynomials(&values, degree)?.remove(0))
            }
            Source::Lines(values, &Divisor { ref characteristic, direction, degree, .. }) => {
                let degree = degree + usize::from(has_a_spare_node);
                let line = Line { values, direction, degree, seed: attempt.random.u64(..) };
                let lines = Lines { characteristic, line };
                degrees.remove(direction);
                let coefficients =
                    attempt.polynomials(&lines, degrees.into_iter().fold(0.0, f64::max) as usize)?;
                let mut highest = coefficients.iter().skip(degree).flatten();
                if has_a_spare_node && highest.any(|(number, _)| !number.is_zero()) {
                    return Err(Error::SpecialPoint);
                }
                let mut terms = Vec::new();
                for (power, coefficient) in (0..).zip(coefficients) {
                    for (number, mut exponents) in coefficient {
                        exponents.insert(direction, power);
                        terms.push((number, exponents));
                    }
                }
                (values, terms)
            }
        };
        let found = Ideal { variables: self.parameters, generators: vec![terms] };
        if self.parameters > 0 && !has_a_spare_node {
            self.confirm(&found, &values, attempt)?;
        }
        Ok(found.generators.concat())
    }

    /// Compares with the resultant at fresh points. With one parameter and a modulus the result is proved, and
    /// one point guards against faults.
    fn confirm(&self, found: &Ideal<Integer>, values: &Values<'_>, attempt: &mut Attempt<'_>) -> Result<()> {
        let agrees = |any: &AnyField, random: &mut fastrand::Rng| {
            in_field!(*any, field => {
                let point = Point { field, coordinates: field.random_point(self.parameters, random) };
                Ok(found.values_at(field, &point.coordinates) == values.values(&[point], self.options)?[0])
            })
        };
        let is_confirmed = if attempt.bits == 0.0 && self.parameters == 1 {
            agrees(&attempt.field()?, attempt.random)?
        } else {
            // Both polynomials keep to the bounds on the degrees, and so does their difference.
            attempt.confirms(self.degrees().iter().sum(), agrees)?
        };
        if is_confirmed { Ok(()) } else { Err(Error::SpecialPoint) }
    }
}
