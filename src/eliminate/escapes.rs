//! The hypersurface of parameter values at which a root leaves for infinity, or for what is excluded. The coefficients are
//! rational, and the roots are finitely many for general values.
//!
//! It is where the characteristic polynomial of a random linear form has [poles](Poles): Jelonek, "The set of points at
//! which a polynomial map is not proper". The number of roots, with their multiplicities, drops there.

use itertools::Itertools;

use super::gradings::Gradings;
use crate::algebra::factors::{self, Degrees};
use crate::algebra::{Integer, Polynomial, Prime};
use crate::error::{Error, Result};
use crate::field::{Field, Point, SparsePolynomial, WordField};
use crate::groebner::{Groebner, Ideal};
use crate::modular::RANDOM_BITS;
use crate::modular::functions::{Attempt, Functions, Poles};
use crate::quotient::{Parametric, Question};
use crate::run::{Budget, Options, costs};
use crate::split::Locus;

/// The form misses a root that leaves in a direction on which it vanishes. Its coefficients have so many bits.
const BITS_OF_THE_FORM: u64 = 60;

/// A polynomial that is irreducible over the rationals has a root modulo at least one prime in its degree.
const PRIMES_FOR_A_DEGREE: u64 = 64;

impl Locus {
    /// With their multiplicities, over a random point of an irreducible hypersurface, or else of all space, and modulo a
    /// random prime. `None` if they are infinitely many.
    pub(crate) fn root_count_over(
        &self,
        hypersurface: Option<&Polynomial>,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Option<u64>> {
        let mut parameters = self.parameters();
        if let Some(own) = hypersurface {
            let degrees = own.degrees();
            parameters.sort_by_key(|&parameter| (degrees[parameter] == 0, degrees[parameter]));
        }
        for _ in 0..PRIMES_FOR_A_DEGREE * hypersurface.map_or(1, Polynomial::total_degree) {
            let field =
                WordField::new(Prime::random(Prime::REMAINDER_BITS, random), options.chosen_kernel()?);
            let mut point = field.random_point(parameters.len(), random);
            if let Some(own) = hypersurface {
                let Some(value) = first_coordinate(own, &parameters, &field, &point[1..]) else { continue };
                point[0] = value;
            }
            let fibre = self.ideal(&parameters).over(&field).at(&field, &point);
            let groebner = Groebner::new(&field, &fibre, Budget::new(options))?;
            if !groebner.has_roots() {
                return Ok(Some(0));
            }
            let is_finite = groebner.unbounded_variables().is_empty();
            return Ok(is_finite.then(|| groebner.basis.leading_ideal().standard_count() as u64));
        }
        Err(Error::SpecialPoint)
    }
}

/// A value of the first of the `parameters` at which a polynomial vanishes, if the `others` have theirs.
fn first_coordinate(
    polynomial: &Polynomial,
    parameters: &[usize],
    field: &WordField,
    others: &[u64],
) -> Option<u64> {
    let on_a_line =
        Ideal::of_roots(std::slice::from_ref(polynomial), &[], parameters).over(field).at(field, others);
    let mut coefficients = vec![Integer::default(); on_a_line.generators[0].last()?.1[0] as usize + 1];
    for (coefficient, exponents) in &on_a_line.generators[0] {
        coefficients[exponents[0] as usize] = field.residue(coefficient)?;
    }
    let linear =
        factors::modulo(&field.prime().get().into(), &coefficients, Degrees::Linear).into_iter().next()?;
    Some(field.integer(&-&linear[0]))
}

/// Those of the characteristic polynomial, from the trace on. The later ones have poles of higher orders.
struct Coefficients(Parametric);

impl Functions for Coefficients {
    fn variables(&self) -> usize {
        self.0.parameter_count()
    }

    fn values<F: Field>(&self, points: &[Point<'_, F>], options: &Options) -> Result<Vec<Vec<F::Element>>> {
        let descending = |polynomial: Vec<F::Element>| polynomial.into_iter().rev().skip(1).collect();
        Ok(self.0.answers(points, options)?.into_iter().map(descending).collect())
    }
}

/// A search for its irreducible factors.
pub(crate) struct Escapes<'a> {
    locus: &'a Locus,
    gradings: Gradings,
    coefficients: Coefficients,
    /// `None` if no parameter is left free by the gradings.
    poles: Option<Poles>,
    random: fastrand::Rng,
}

impl<'a> Escapes<'a> {
    /// For a locus with so many `roots` in general, which are some. The `allowance` is that of [`Poles::survey`].
    pub(crate) fn survey(locus: &'a Locus, roots: u64, allowance: f64, options: &Options) -> Result<Self> {
        let gradings = Gradings::of(locus)?;
        let mut random = locus.randomness(options);
        let eliminated = locus.eliminated_count();
        let mut form = (0..eliminated).map(|_| Integer::random(BITS_OF_THE_FORM, &mut random)).collect_vec();
        form.resize(eliminated + gradings.free.len(), Integer::default());
        let mut ideal = locus.ideal(&gradings.free).with_form(form, (-1).into());
        if let Some(terms) = ideal.generators.last_mut() {
            terms.retain(|(coefficient, _)| !coefficient.is_zero());
        }
        let the_form = ideal.variables - 1;
        let order = (0..eliminated).chain([the_form]).chain(eliminated..the_form).collect_vec();
        let coefficients =
            Coefficients(Parametric::new(ideal.permuted(&order), eliminated + 1, Question::Characteristic));

        let mut poles = None;
        if !gradings.free.is_empty() {
            // A numerator and a denominator, each of at most Bézout's degree.
            let bound = 2.0 * coefficients.0.bezout_bound();
            poles =
                Some(Poles::survey(&coefficients, roots as usize, bound, allowance, &mut random, options)?);
        }
        Ok(Self { locus, gradings, coefficients, poles, random })
    }

    /// The parameters that are set to 1 in the search. It cannot see whether they are factors themselves.
    pub(crate) fn hidden_hyperplanes(&self) -> Vec<Polynomial> {
        self.gradings.fixed().map(|symbol| Polynomial::variable(&self.locus.ring, symbol)).collect()
    }

    /// Whether the survey has seen all other factors.
    pub(crate) fn is_whole(&self) -> bool {
        self.poles.as_ref().is_none_or(|poles| poles.is_whole)
    }

    /// That of those which it has seen, and which are not yet known.
    pub(crate) fn degree_left(&self) -> usize {
        self.poles.as_ref().map_or(0, Poles::degree_left)
    }

    /// Whether an irreducible polynomial is one of those. It is then known.
    pub(crate) fn explain(&mut self, factor: &Polynomial, options: &Options) -> Result<bool> {
        let terms: SparsePolynomial<Integer> =
            Ideal::of_roots(std::slice::from_ref(factor), &[], &self.gradings.free).generators.remove(0);
        let is_homogeneous = terms.iter().map(|(_, exponents)| exponents).all_unique()
            && self.gradings.restored(&terms, self.locus).is_ok_and(|own| own == *factor);
        match &mut self.poles {
            Some(poles) if is_homogeneous => poles.explain(terms, options),
            _ => Ok(false),
        }
    }

    /// About that of [`rest`](Self::rest).
    pub(crate) fn work_for_the_rest(&self) -> f64 {
        let unexplained = self.poles.as_ref().filter(|poles| poles.degree_left() > 0);
        let points = unexplained.map_or(0.0, Poles::points_for_the_rest);
        points * costs::REPLAYED_PRODUCT * self.coefficients.0.multiply_adds()
    }

    /// All those, by interpolation.
    pub(crate) fn rest(&mut self, options: &Options) -> Result<Vec<Polynomial>> {
        let Some(poles) = self.poles.as_ref().filter(|poles| poles.degree_left() > 0) else {
            return Ok(Vec::new());
        };
        options.log_route("the poles of a characteristic polynomial, interpolated from lines");
        let mut attempt = Attempt { modulus: None, bits: RANDOM_BITS, random: &mut self.random, options };
        let (sheared, direction) = poles.rest(&self.coefficients, &mut attempt)?;

        let ring = self.locus.ring.of_variables(&self.gradings.free);
        let widened = |(number, exponents): (Integer, Vec<u32>)| {
            (number, exponents.into_iter().map(u64::from).collect_vec())
        };
        let first = Polynomial::variable(&ring, 0);
        let coordinate = |(index, &slope): (usize, &i64)| match index {
            0 => first.clone(),
            _ => Polynomial::variable(&ring, index).sub(&first.scale(&slope.into())),
        };
        let images = direction.iter().enumerate().map(coordinate).collect_vec();
        let product = Polynomial::from_terms(&ring, sheared.into_iter().map(widened)).compose(&ring, &images);

        let mut found = Vec::new();
        for (factor, _) in product.factor(&options.limits)?.1 {
            let all = (0..ring.variable_count()).collect_vec();
            let terms = Ideal::of_roots(&[factor], &[], &all).generators.remove(0);
            let factor = self.gradings.restored(&terms, self.locus)?.primitive();
            self.explain(&factor, options)?;
            found.push(factor);
        }
        if self.degree_left() == 0 { Ok(found) } else { Err(Error::SpecialPoint) }
    }
}
