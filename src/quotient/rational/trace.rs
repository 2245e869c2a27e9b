//! The way from a system over the integers to its roots modulo a prime, learnt at one prime and followed
//! at the others.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::algebra::{Integer, Prime};
use crate::error::{Error, Result};
use crate::field::lanes::{Lanes, with_kernel};
use crate::field::{Batch, Field, WordField};
use crate::groebner::{F4Trace, Groebner, Ideal, Tracing};
use crate::quotient::components::{Component, flattened, outline};
use crate::quotient::finite::Attempt;
use crate::quotient::presentation::{Presentation, Presented};
use crate::quotient::root_finder::RootFinder;
use crate::quotient::separation::Separation;
use crate::run::Budget;
use crate::run::costs;
use crate::system::Dimension;

/// The bits by which random weights exceed the number of coordinates. They start short, since the coefficients of the
/// roots grow with them, and grow no further than keeps them within a word.
const FIRST_WEIGHT_BITS: usize = 2;
const WEIGHT_BITS_FOR_AN_ATTEMPT: usize = 2;
const MOST_WEIGHT_BITS: usize = 40;

/// How many linear forms are tried with a basis of their own. If all fail, the quotient probably has no
/// generator at all.
const FORMS_FOR_WIEDEMANN: usize = 3;

/// After so many forms the weights have 48 bits, and only an unlucky prime makes all of them fail.
const FORMS: usize = 24;

/// Dense linear algebra is done again at each prime, and these are at least a few batches.
const EXPECTED_PRIMES: f64 = 16.0;

/// What is the same at all lucky primes.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Shape {
    /// The weights of the linear form whose values stand for the roots.
    pub(super) form: Vec<i64>,
    /// The multiplicity and the degree of each component.
    pub(super) components: Vec<(u64, usize)>,
    pub(super) dimension: Dimension,
}

pub(super) struct RootsTrace {
    pub(super) shape: Shape,
    /// Of the generators.
    coefficients: Vec<Integer>,
    coordinates: Range<usize>,
    f4_trace: F4Trace,
    root_finder: RootFinder,
}

/// The linear form of an attempt: first the last variable, then small weights, which give short
/// coefficients, and then ever larger random ones. None follows the seed, since exact roots show the form.
pub(crate) fn form(attempt: usize, coordinates: &Range<usize>) -> Vec<i64> {
    let count = coordinates.len();
    let mut random = fastrand::Rng::with_seed(attempt as u64);
    let bits = FIRST_WEIGHT_BITS + (WEIGHT_BITS_FOR_AN_ATTEMPT * attempt).min(MOST_WEIGHT_BITS);
    let size = (count as i64) << bits;
    let weights = match attempt {
        0 => (1..=count).map(|index| i64::from(index == count)).collect(),
        1 => with_distinct_differences(count),
        _ => (0..count).map(|_| random.i64(-size..=size)).collect(),
    };
    [vec![0; coordinates.start], weights].concat()
}

/// Small numbers around zero, no two pairs of which have the same difference: the sequence of Mian and
/// Chowla. Roots mostly share the value of a form because a symmetry exchanges some coordinates.
fn with_distinct_differences(count: usize) -> Vec<i64> {
    let mut numbers: Vec<i64> = Vec::new();
    let mut differences = FxHashSet::default();
    let mut next = 0;
    while numbers.len() < count {
        if numbers.iter().all(|number| !differences.contains(&(next - number))) {
            differences.extend(numbers.iter().map(|number| next - number));
            numbers.push(next);
        }
        next += 1;
    }
    numbers.iter().map(|number| number - numbers[count / 2]).collect()
}

fn image(field: &WordField, components: &[Component<u64>]) -> Vec<u64> {
    field.decode_all(&flattened(components))
}

/// The ways to the roots modulo the prime that a trace is learnt at.
struct FirstPrime {
    field: WordField,
    coordinates: Range<usize>,
    tracing: Tracing,
    random: fastrand::Rng,
}

/// The roots modulo that prime, and how they were found.
struct Found {
    /// The ideal with a linear form as its last variable, if that was needed.
    extended: Option<Ideal<Integer>>,
    form: Vec<i64>,
    f4_trace: F4Trace,
    root_finder: RootFinder,
    components: Vec<Component<u64>>,
}

impl FirstPrime {
    fn basis(&self, ideal: &Ideal<Integer>, budget: Budget<'_>) -> Result<(Groebner<u64>, F4Trace)> {
        Groebner::learn(&self.field, &ideal.over(&self.field), self.tracing, budget)
    }

    fn attempt(&mut self, groebner: &mut Groebner<u64>, budget: Budget<'_>) -> Result<Attempt<u64>> {
        groebner.by_wiedemann(&self.field, self.coordinates.clone(), &mut self.random, budget)
    }

    /// By the cheapest way that succeeds: Wiedemann's method on the last variable, the same on a linear form, or
    /// dense linear algebra.
    fn roots(
        &mut self,
        ideal: &Ideal<Integer>,
        mut groebner: Groebner<u64>,
        f4_trace: F4Trace,
        budget: Budget<'_>,
    ) -> Result<Found> {
        match self.attempt(&mut groebner, budget)? {
            Attempt::Solved(wiedemann, components) => {
                let form = form(0, &self.coordinates);
                return Ok(Found {
                    extended: None,
                    form,
                    f4_trace,
                    root_finder: RootFinder::Wiedemann(wiedemann),
                    components,
                });
            }
            Attempt::Failed { dense_work } if EXPECTED_PRIMES * dense_work > groebner.work => {
                if let Some(found) = self.by_a_linear_form(ideal, budget)? {
                    return Ok(found);
                }
            }
            _ => {}
        }
        self.by_dense_algebra(ideal, groebner, f4_trace, budget)
    }

    /// Wiedemann's method on a form that is appended as the last variable. Each form takes a basis of its own.
    fn by_a_linear_form(&mut self, ideal: &Ideal<Integer>, budget: Budget<'_>) -> Result<Option<Found>> {
        for attempt in 1..=FORMS_FOR_WIEDEMANN {
            let form = form(attempt, &self.coordinates);
            let extended = ideal.with_form(form.iter().map(|&weight| weight.into()).collect(), (-1).into());
            let (mut groebner, f4_trace) = self.basis(&extended, budget)?;
            let budget = budget.holding(f4_trace.bytes())?;
            if let Attempt::Solved(wiedemann, components) = self.attempt(&mut groebner, budget)? {
                let root_finder = RootFinder::Wiedemann(wiedemann);
                return Ok(Some(Found { extended: Some(extended), form, f4_trace, root_finder, components }));
            }
        }
        Ok(None)
    }

    /// This takes any ideal. Beside curves and surfaces it may need a linear form as the last variable too.
    fn by_dense_algebra(
        &mut self,
        ideal: &Ideal<Integer>,
        mut groebner: Groebner<u64>,
        mut f4_trace: F4Trace,
        budget: Budget<'_>,
    ) -> Result<Found> {
        let mut extended = None;
        let mut attempts = 1..FORMS;
        let presentation = loop {
            match Presentation::learn(&self.field, &mut groebner, ideal.variables, &mut self.random, budget)?
            {
                Presented::Roots(presentation) => break presentation,
                Presented::NoRoots => return Ok(Found::no_roots()),
                Presented::NeedsAnotherForm => {}
            }
            // The inverses of what is excluded may be the only variables that are unbounded on a branch.
            let form = form(attempts.next().ok_or(Error::SpecialPoint)? + 1, &(0..ideal.variables));
            let wider = ideal.with_form(form.into_iter().map_into().collect(), (-1).into());
            (groebner, f4_trace) = self.basis(extended.insert(wider), budget)?;
        };
        let isolated = presentation.algebra(&self.field, &groebner.coefficients, &mut self.random, budget)?;
        let Some(algebra) = isolated else { return Ok(Found::no_roots()) };
        for attempt in 0..FORMS {
            let form = form(attempt, &self.coordinates);
            if let Separation::Separates(components) = algebra.separate_by(&form, self.coordinates.clone())? {
                let root_finder = RootFinder::Dense(presentation);
                return Ok(Found { extended, form, f4_trace, root_finder, components });
            }
        }
        Err(Error::Unable("find a linear form that separates the roots".into()))
    }
}

impl Found {
    fn no_roots() -> Self {
        Self {
            extended: None,
            form: Vec::new(),
            f4_trace: F4Trace::default(),
            root_finder: RootFinder::NoRoots,
            components: Vec::new(),
        }
    }
}

impl RootsTrace {
    /// The trace, and the image of the roots modulo this prime.
    pub(super) fn learn(
        ideal: &Ideal<Integer>,
        coordinates: Range<usize>,
        prime: Prime,
        tracing: Tracing,
        budget: Budget<'_>,
    ) -> Result<(Self, Vec<u64>)> {
        let field = WordField::new(prime, budget.options.chosen_kernel()?);
        let random = fastrand::Rng::with_seed(prime.get());
        let mut first_prime = FirstPrime { field, coordinates, tracing, random };
        let (groebner, f4_trace) = first_prime.basis(ideal, budget)?;
        let dimension = groebner.basis.dimension(budget.options)?;
        let budget = budget.holding(f4_trace.bytes())?;
        let Found { extended, form, f4_trace, root_finder, components } =
            first_prime.roots(ideal, groebner, f4_trace, budget)?;

        let shape = Shape { form, components: outline(&components), dimension };
        let coefficients = extended.as_ref().unwrap_or(ideal).coefficients().cloned().collect();
        let trace = Self { shape, coefficients, coordinates: first_prime.coordinates, f4_trace, root_finder };
        Ok((trace, image(&first_prime.field, &components)))
    }

    /// The length of an image.
    pub(super) fn image_length(&self) -> usize {
        self.shape.components.iter().map(|(_, degree)| degree * (1 + self.coordinates.len())).sum()
    }

    /// About the multiply-adds at one prime.
    pub(super) fn work(&self) -> f64 {
        costs::REPLAYED_PRODUCT * (self.f4_trace.work() + self.root_finder.work())
    }

    pub(super) fn bytes(&self) -> usize {
        self.f4_trace.bytes() + self.root_finder.bytes()
    }

    /// The image modulo each prime; `None` for one that is unlucky. The primes fill the lanes of any kernel.
    pub(super) fn images(&self, primes: &[Prime], budget: Budget<'_>) -> Result<Vec<Option<Vec<u64>>>> {
        with_kernel!(budget.options.chosen_kernel()?, L => self.images_in_lanes::<L>(primes, budget))
    }

    fn images_in_lanes<L: Lanes>(
        &self,
        primes: &[Prime],
        budget: Budget<'_>,
    ) -> Result<Vec<Option<Vec<u64>>>> {
        let mut images = Vec::new();
        for primes in primes.chunks(L::WIDTH) {
            let together = if L::WIDTH > 1 { self.images_together::<L>(primes, budget) } else { Ok(None) };
            match together {
                Ok(Some(found)) => images.extend(found),
                // One prime is unlucky, or all at once take too much memory.
                Ok(None) | Err(Error::TooLarge { .. }) => {
                    for &prime in primes {
                        images.push(self.image_alone(prime, budget)?);
                    }
                }
                Err(error) => return Err(error),
            }
        }
        Ok(images)
    }

    fn replay<F: Field>(&self, field: &F, budget: Budget<'_>) -> Result<Option<Vec<F::Element>>> {
        self.f4_trace.replay(field, self.coefficients.iter().map(|c| field.integer(c)).collect(), budget)
    }

    fn images_together<L: Lanes>(
        &self,
        primes: &[Prime],
        budget: Budget<'_>,
    ) -> Result<Option<Vec<Option<Vec<u64>>>>> {
        let batch = Batch::<L>::new(primes);
        let Some(coefficients) = self.replay(&batch, budget)?.filter(|_| !batch.is_spoiled()) else {
            return Ok(None);
        };

        if let RootFinder::Wiedemann(wiedemann) = &self.root_finder {
            let mut random = fastrand::Rng::with_seed(primes[0].get());
            let found = wiedemann.components(&batch, coefficients, &mut random, budget)?;
            let Some(components) = found.filter(|found| !batch.is_spoiled() && self.fits(found)) else {
                return Ok(None);
            };
            return Ok(Some(batch.decode(&flattened(&components)).into_iter().map(Some).collect()));
        }

        // Dense matrices fill the lanes with one prime, in a fraction of the memory.
        let budget = budget.holding_table(2 * coefficients.len(), 1, batch.element_bytes())?;
        let root_finder = |(&prime, residues): (&Prime, Vec<u64>)| {
            let field = WordField::new(prime, budget.options.chosen_kernel()?);
            self.finish_alone(&field, field.of_words(&residues), budget)
        };
        primes.iter().zip(batch.decode(&coefficients)).map(root_finder).try_collect().map(Some)
    }

    fn image_alone(&self, prime: Prime, budget: Budget<'_>) -> Result<Option<Vec<u64>>> {
        let field = WordField::new(prime, budget.options.chosen_kernel()?);
        match self.replay(&field, budget)? {
            Some(coefficients) => self.finish_alone(&field, coefficients, budget),
            None => Ok(None),
        }
    }

    fn finish_alone(
        &self,
        field: &WordField,
        coefficients: Vec<u64>,
        budget: Budget<'_>,
    ) -> Result<Option<Vec<u64>>> {
        let mut random = fastrand::Rng::with_seed(field.prime().get());
        let form = &self.shape.form;
        let found =
            self.root_finder.components(field, coefficients, form, &self.coordinates, &mut random, budget)?;
        Ok(found.filter(|found| self.fits(found)).map(|components| image(field, &components)))
    }

    fn fits<E>(&self, components: &[Component<E>]) -> bool {
        outline(components) == self.shape.components
    }
}
