//! Many rational functions from common evaluations, over the rationals or modulo any prime.
//!
//! Unlike the rest of this module it needs no roots of unity and no way through the integers, so it works
//! in the characteristic of the problem: first the [`denominator`], and then the numerators by [`zippel`].
//! The results are very likely right, but callers check them.

mod denominator;
mod poles;
mod vandermonde;
mod zippel;

pub(crate) use poles::Poles;
pub(crate) use vandermonde::Nodes;

use itertools::Itertools;

use self::denominator::{ALL, Degrees, Denominator, Line};
use self::zippel::{Progression, Table, Zippel};
use super::belief::{Evidence, RANDOM_BITS};
use super::reconstruction::{GROWTH, ModularImage, Numbers, reconstruct};
use crate::algebra::{Integer, Prime};
use crate::error::{Error, Result};
use crate::field::lanes::MAX_WIDTH;
use crate::field::{AnyField, Field, Point, SparsePolynomial, WordField, in_field};
use crate::run::Options;

/// The least size of the field at each attempt, in bits. A long job meets a special point in a small field.
pub(crate) const ATTEMPT_BITS: [f64; 6] = [RANDOM_BITS, RANDOM_BITS, 40.0, 60.0, 60.0, 60.0];

/// The primes of a round name the pieces in a checkpoint, so their number cannot follow the threads of the machine.
const THREADS_TO_FILL: usize = 2;

/// Rational functions whose coefficients are rational numbers or residues, and which are evaluated together.
pub(crate) trait Functions: Sync {
    fn variables(&self) -> usize;

    /// At each point, the value of each function.
    ///
    /// # Errors
    /// [`Error::SpecialPoint`], if they have no value at one.
    fn values<F: Field>(&self, points: &[Point<'_, F>], options: &Options) -> Result<Vec<Vec<F::Element>>>;
}

/// Polynomials, perhaps only up to a common factor that depends on the field.
trait Polynomials {
    fn variables(&self) -> usize;
    fn sample<F: Field>(
        &self,
        progressions: &[Progression<'_, F>],
        options: &Options,
    ) -> Result<Vec<Table<F::Element>>>;
}

/// Functions times their common denominator, which then comes first among them; or polynomials as they are.
struct Cleared<'a, B> {
    functions: &'a B,
    denominator: Option<&'a SparsePolynomial<Integer>>,
}

impl<B: Functions> Polynomials for Cleared<'_, B> {
    fn variables(&self) -> usize {
        self.functions.variables()
    }

    fn sample<F: Field>(
        &self,
        progressions: &[Progression<'_, F>],
        options: &Options,
    ) -> Result<Vec<Table<F::Element>>> {
        let points = progressions.iter().flat_map(Progression::points).collect_vec();
        let mut values = self.functions.values(&points, options)?.into_iter();
        let table = |progression: &Progression<'_, F>| {
            let table = values.by_ref().take(progression.count);
            let Some(terms) = self.denominator else { return table.collect() };
            let cleared = |(values, below): (Vec<F::Element>, F::Element)| {
                [vec![below.clone()], progression.field.scaled(&values, &below)].concat()
            };
            table.zip(progression.values_of(terms)).map(cleared).collect()
        };
        Ok(progressions.iter().map(table).collect())
    }
}

/// One attempt at interpolation. Each of its methods may fail with [`Error::SpecialPoint`].
pub(crate) struct Attempt<'a> {
    pub(crate) modulus: Option<&'a Integer>,
    /// The least size of the field for random points.
    pub(crate) bits: f64,
    pub(crate) random: &'a mut fastrand::Rng,
    pub(crate) options: &'a Options,
}

impl Attempt<'_> {
    /// A field for random points. Without a modulus, it is a new one each time.
    pub(crate) fn field(&mut self) -> Result<AnyField> {
        AnyField::new(self.modulus, self.bits, self.random, self.options)
    }

    /// Whether a `trial` passes often enough to be believed, if it can mislead only on a hypersurface of this `degree`.
    pub(crate) fn confirms(
        &mut self,
        degree: f64,
        mut trial: impl FnMut(&AnyField, &mut fastrand::Rng) -> Result<bool>,
    ) -> Result<bool> {
        let mut evidence = Evidence::against(degree);
        // Trials beyond the routine must not shift the points that name the pieces of a checkpoint.
        let mut further = fastrand::Rng::with_seed(!self.random.get_seed());
        while !evidence.is_enough() {
            let (any, random) = if evidence.is_routine() {
                (self.field()?, &mut *self.random)
            } else {
                (evidence.field_for_a_trial(self.modulus, &mut further, self.options)?, &mut further)
            };
            if !trial(&any, random)? {
                return Ok(false);
            }
            evidence.add(in_field!(any, field => field.bits()));
        }
        Ok(true)
    }

    /// Compares what [`fractions`](Self::fractions) has given with fresh `functions` at random points. The degrees of
    /// both keep to the `bound`.
    pub(crate) fn confirm_fractions<B: Functions>(
        &mut self,
        fractions: &[SparsePolynomial<Integer>],
        bound: f64,
        functions: impl Fn() -> B,
        is_alike: impl Fn(&B) -> bool,
    ) -> Result<()> {
        let options = self.options;
        let agrees = |any: &AnyField, random: &mut fastrand::Rng| {
            let functions = functions();
            in_field!(*any, field => {
                let point = Point { field, coordinates: field.random_point(functions.variables(), random) };
                let found = fractions.iter().map(|terms| point.value_of(terms)).collect_vec();
                let expected = functions.values(&[point], options)?.remove(0);
                Ok(is_alike(&functions) && found[1..] == field.scaled(&expected, &found[0]))
            })
        };
        if self.confirms(2.0 * bound, agrees)? { Ok(()) } else { Err(Error::SpecialPoint) }
    }

    /// Functions that are polynomials with integer coefficients, of at most this `degree` in each variable.
    pub(crate) fn polynomials(
        &mut self,
        functions: &impl Functions,
        degree: usize,
    ) -> Result<Vec<SparsePolynomial<Integer>>> {
        self.interpolate(&Cleared { functions, denominator: None }, degree, Numbers::Integers)
    }

    /// The least common denominator of the functions, and then their numerators, without a common factor.
    /// The total degrees of a numerator and the denominator add up to at most the `bound`.
    pub(crate) fn fractions(
        &mut self,
        functions: &impl Functions,
        bound: f64,
    ) -> Result<Vec<SparsePolynomial<Integer>>> {
        let degrees = match functions.variables() {
            0 => Degrees { above: 0, below: 0 },
            variables => in_field!(self.field()?, field => {
                let mut line = Line::new(field, variables, self.random);
                Degrees::of(&line.fraction(functions, ALL, bound, self.random, self.options)?)
            }),
        };
        let mut denominator = vec![(1.into(), vec![0; functions.variables()])];
        if degrees.below > 0 {
            let black_box = Denominator { functions, leading: ALL, degrees, seed: self.random.u64(..) };
            denominator = self.interpolate(&black_box, degrees.below, Numbers::Fractions)?.remove(0);
        }
        let cleared = Cleared { functions, denominator: Some(&denominator) };
        self.interpolate(&cleared, degrees.above.max(degrees.below), Numbers::Fractions)
    }

    /// Coefficients that are fractions are wanted only up to a common factor.
    fn interpolate(
        &mut self,
        black_box: &impl Polynomials,
        degree: usize,
        numbers: Numbers,
    ) -> Result<Vec<SparsePolynomial<Integer>>> {
        let first = self.field()?;
        let mut found = in_field!(first, field => self.residues(black_box, field, degree, numbers)?);
        if let (None, AnyField::Word(field)) = (self.modulus, &first) {
            let integers = self.with_more_primes(black_box, &found, field.prime(), numbers)?;
            for ((coefficient, _), integer) in found.iter_mut().flatten().zip(integers) {
                *coefficient = integer;
            }
        }
        Ok(found)
    }

    fn residues<F: Field>(
        &mut self,
        black_box: &impl Polynomials,
        field: &F,
        degree: usize,
        numbers: Numbers,
    ) -> Result<Vec<SparsePolynomial<Integer>>> {
        let options = self.options;
        let sample = |progressions: &[Progression<'_, F>]| black_box.sample(progressions, options);
        let anchor = field.random_point(black_box.variables(), self.random);
        let found = Zippel { field, sample: &sample, anchor, degree, options }.polynomials(self.random)?;

        let scale = scale(field, found.iter().flatten().next().map(|(first, _)| first), numbers)?;
        let term =
            |(c, monomial)| Ok((field.residue(&field.mul(&c, &scale)).ok_or(Error::SpecialPoint)?, monomial));
        found.into_iter().map(|terms| terms.into_iter().map(term).collect()).collect()
    }

    /// The coefficients over the integers. Those modulo the `first` prime are the witness for the others.
    fn with_more_primes(
        &mut self,
        black_box: &impl Polynomials,
        found: &[SparsePolynomial<Integer>],
        first: Prime,
        numbers: Numbers,
    ) -> Result<Vec<Integer>> {
        let options = self.options;
        let kernel = options.chosen_kernel()?;
        let residues = found.iter().flatten().map(|(residue, _)| residue.residue(first.get())).collect_vec();
        if residues.is_empty() {
            return Ok(Vec::new());
        }
        // Where a prime has too few points to fill the lanes of the threads, several primes share them.
        let longest = found.iter().map(Vec::len).max().unwrap_or(1);
        let at_once = (THREADS_TO_FILL * MAX_WIDTH / longest).max(THREADS_TO_FILL);

        let more = |known: usize| {
            let count = (1 + (GROWTH * known as f64) as usize).next_multiple_of(at_once);
            let fields = (0..count)
                .map(|_| WordField::new(Prime::random(Prime::REMAINDER_BITS, self.random), kernel))
                .collect_vec();
            let sample =
                |progressions: &[Progression<'_, WordField>]| black_box.sample(progressions, options);
            let images =
                zippel::coefficients(&fields, &sample, found, black_box.variables(), self.random, options)?;
            let image = |(field, coefficients): (&WordField, Vec<u64>)| {
                let scaled = field.scaled(&coefficients, &scale(field, coefficients.first(), numbers)?);
                Ok(ModularImage::new(field.prime(), field.decode_all(&scaled)))
            };
            fields.iter().zip(images).map(image).collect()
        };
        let fractions = reconstruct(&ModularImage::new(first, residues), numbers, options, more)?;
        Ok(fractions.ok_or(Error::SpecialPoint)?.primitive())
    }
}

/// The factor that makes the images in all fields agree: fractions begin with 1.
fn scale<F: Field>(field: &F, first: Option<&F::Element>, numbers: Numbers) -> Result<F::Element> {
    match (numbers, first) {
        (Numbers::Integers, _) => Ok(field.one().clone()),
        (Numbers::Fractions, Some(first)) if !F::is_zero(first) => Ok(field.invert(first)),
        (Numbers::Fractions, _) => Err(Error::SpecialPoint),
    }
}
