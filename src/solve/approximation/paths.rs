//! The simple roots by the [homotopy](crate::homotopy), and the proof that they are all roots.
//!
//! That is a theorem once they are as many as the paths. Next to any further solution there would be a point p with a
//! regular Jacobian matrix, and f = f(p) would have more isolated roots than the mixed volume allows. Otherwise the
//! roots are counted modulo a prime. No estimate tells what that costs, so it takes turns with the rounds of the search.

use std::sync::Arc;

use super::Problem;
use super::candidates;
use super::images::{self, Images, simple_count};
use super::imaginary::ImaginaryUnit;
use super::proved::{Extent, ProvedRoots};
use super::simple::SimpleRoots;
use crate::algebra::{Dyadic, Integer, Prime};
use crate::error::{Error, Result};
use crate::homotopy::{Round, Search};
use crate::quotient::Roots;
use crate::run::{Options, briefly, costs, measured};
use crate::solve::points::Sources;
use crate::system::{Dimension, Note, counted};

/// Constants are rounded to what pairs of doubles hold.
const COEFFICIENT_BITS: i64 = 110;

/// The first proof is for at most this accuracy. More digits are computed once all roots are there.
const MOST_FIRST_BITS: u64 = 256;

/// Where only the homotopy is asked for, the count gets this work in the end, which is some seconds.
const WORK_FOR_A_LAST_COUNT: f64 = 5e10;

/// Each turn of the count begins anew, so one is only taken if it has so many times the work of the last.
const GROWTH_OF_TURNS: f64 = 2.0;

/// The exact roots begin with so many primes that take the whole work: the one that records the trace, and its witness.
const PRIMES_WITHOUT_A_TRACE: f64 = 2.0;

/// A prime that follows a trace takes this share of the work of the first.
const SHARE_OF_A_REPLAY: f64 = 0.1;

/// All isolated roots. `None` if some are multiple or cannot be proved, or if the exact way is seen to be cheaper.
///
/// # Errors
/// If the count is over a limit. The exact way would then be so too.
pub(crate) fn all_roots(problem: &Problem, bits: u64, options: &Options) -> Result<Option<Sources>> {
    let mut progress = match Progress::new(problem, bits, options) {
        Ok(Some(progress)) => progress,
        Ok(None) | Err(Error::TooLarge { .. }) => return Ok(None),
        Err(error) => return Err(error),
    };
    let first_round = progress.search.next_work().unwrap_or(0.0);
    if progress.search.path_count() == 0 {
        return Ok(None);
    }
    if !problem.locus.is_square() || !progress.search.sample_is_regular(options)? {
        // The count will be needed, and may show that the paths are not.
        let counted = briefly(first_round, options, |own| measured(own, |own| progress.images.roots(own)))?;
        if counted.is_some_and(|(roots, work)| work_of_exact_roots(problem, roots, work) < first_round) {
            return Ok(None);
        }
    }
    while !progress.has_multiple_roots() && progress.advance(options)? {}
    if progress.needs_a_count() && !progress.has_multiple_roots() {
        progress.count(options).map_err(|error| progress.explained(error))?;
    }
    if progress.has_multiple_roots() {
        return Ok(None);
    }
    progress.insist(options)?;
    Ok(Some(progress.into_sources()).filter(|found| found.missing.is_empty()))
}

/// The roots that can be proved, with notes on those that are missing.
pub(crate) fn some_roots(problem: &Problem, bits: u64, options: &Options) -> Result<Sources> {
    let mut progress = Progress::new(problem, bits, options)?.ok_or_else(|| {
        Error::too_large(
            "the coefficients differ too much in size for the homotopy, which follows paths in doubles",
        )
    })?;
    while progress.advance(options)? {}
    if progress.needs_a_count() {
        progress.count_briefly(WORK_FOR_A_LAST_COUNT, options)?;
    }
    progress.insist(options)?;
    Ok(progress.into_sources())
}

/// An estimate from the roots modulo one prime, which took this `work`.
fn work_of_exact_roots(problem: &Problem, roots: &Roots<Integer>, work: f64) -> f64 {
    let count = images::count(roots, |_| true) as f64;
    let coordinates = problem.locus.unknowns.len() as f64;
    let bits: f64 =
        problem.locus.polynomials.iter().map(|own| own.norm().log2() / own.total_degree() as f64).sum();
    let primes = count * bits / f64::from(Prime::REMAINDER_BITS);
    work * (PRIMES_WITHOUT_A_TRACE + SHARE_OF_A_REPLAY * primes)
        + costs::EXACT_ROOT_PAIR * count * count * coordinates
}

struct Progress<'a> {
    problem: &'a Problem,
    search: Search,
    /// An unknown that the search does without.
    unit: Option<ImaginaryUnit>,
    /// Of the square system.
    found: SimpleRoots,
    images: Arc<Images>,
    /// Those of the square system. They are the same unless there are surplus equations.
    images_of_the_square: Arc<Images>,
    /// The work that the count has had in its last turn.
    last_turn: f64,
}

impl<'a> Progress<'a> {
    /// `None` if doubles cannot hold the equations.
    fn new(problem: &'a Problem, bits: u64, options: &Options) -> Result<Option<Self>> {
        let Problem { locus, square, values, embedding } = problem;
        let rounded = values.rounded(square, COEFFICIENT_BITS);
        let equations = rounded.ideal(&[]).map(|own| Dyadic::from(own.clone()));
        let (unit, equations) = match ImaginaryUnit::substituted(&equations) {
            Some((unit, rest)) => (Some(unit), rest),
            None => (None, equations),
        };
        let Some(search) = Search::new(&equations, locus.randomness(options).u64(..), options)? else {
            return Ok(None);
        };
        options.log_route("the polyhedral homotopy, and Krawczyk's test");
        options.log_size(|| format!("there are {} paths", search.path_count()));
        let images = Arc::new(Images::new(locus, embedding));
        Ok(Some(Self {
            problem,
            search,
            unit,
            found: SimpleRoots::new(square, values, bits.min(MOST_FIRST_BITS) as i64),
            images_of_the_square: if locus.is_square() {
                images.clone()
            } else {
                Arc::new(Images::new(square, embedding))
            },
            images,
            last_turn: 0.0,
        }))
    }

    /// One round of the search, and a turn for the count. Gives whether another may find more.
    fn advance(&mut self, options: &Options) -> Result<bool> {
        let round = self.search.next_round(options)?;
        self.prove(round, options)?;
        let Some(work) = self.search.next_work().filter(|_| !self.has_all_simple_roots()) else {
            return Ok(false);
        };
        self.count_briefly(work, options)?;
        Ok(!self.has_all_simple_roots())
    }

    fn count_briefly(&mut self, work: f64, options: &Options) -> Result<()> {
        if work >= GROWTH_OF_TURNS * self.last_turn {
            self.last_turn = work;
            briefly(work, options, |options| self.count(options))?;
        }
        Ok(())
    }

    /// The last and costliest rounds, as long as the count shows that they have something to find.
    fn insist(&mut self, options: &Options) -> Result<()> {
        while self.images_of_the_square.known().is_some()
            && !self.has_all_simple_roots()
            && let Some(round) = self.search.insist(options)?
        {
            self.prove(round, options)?;
        }
        Ok(())
    }

    fn prove(&mut self, mut round: Round, options: &Options) -> Result<()> {
        if round.points.is_empty() {
            return Ok(());
        }
        if let Some(unit) = self.unit {
            unit.insert_into(&mut round.points);
        }
        candidates::prove(round, &mut self.found, options)?;
        options.log_size(|| format!("the paths have led to {} proved roots", self.found.count()));
        Ok(())
    }

    /// An error of the count, with what can be had without one.
    fn explained(&self, error: Error) -> Error {
        if !self.problem.locus.is_square() {
            return error;
        }
        error.needed_for(&format!(
            "the method `homotopy` lists {}, but to show that there are no others takes a Gröbner basis that is \
             too large",
            counted(self.found.count(), "proved root")
        ))
    }

    /// The most isolated roots that the square system can have, whatever constants are added to its equations.
    fn bound(&self) -> usize {
        self.search.path_count() * if self.unit.is_some() { 2 } else { 1 }
    }

    fn count(&self, options: &Options) -> Result<()> {
        self.images.roots(options)?;
        if !self.is_at_the_bound() {
            self.images_of_the_square.roots(options)?;
        }
        Ok(())
    }

    fn is_at_the_bound(&self) -> bool {
        self.bound() > 0 && self.found.count() == self.bound()
    }

    /// Of the square system.
    fn has_all_simple_roots(&self) -> bool {
        self.is_at_the_bound()
            || self.images_of_the_square.known().map(simple_count) == Some(self.found.count())
    }

    fn needs_a_count(&self) -> bool {
        !self.problem.locus.is_square() || !self.is_at_the_bound()
    }

    fn has_multiple_roots(&self) -> bool {
        self.images.known().is_some_and(|roots| multiple_count(roots) > 0)
    }

    fn into_sources(mut self) -> Sources {
        let extent = match (self.has_all_simple_roots(), self.problem.locus.is_square()) {
            (true, true) => Some(Extent::Whole),
            (false, true) => Some(Extent::Part),
            // No ball shows that a surplus equation holds. Only the count does, once all candidates are there.
            (true, false) => self.images.known().map(|_| Extent::More),
            (false, false) => None,
        };
        if extent == Some(Extent::Part) {
            self.found.drop_the_doubtful();
        }
        let proved = if extent.is_some() { self.found.count() } else { 0 };

        let mut missing = Vec::new();
        let dimension = match self.images.known() {
            _ if !self.needs_a_count() => Dimension::Exactly(0),
            Some(roots) => {
                if matches!(extent, None | Some(Extent::Part)) && simple_count(roots) != proved {
                    missing.push(Note::SimpleRootsLeftOut(simple_count(roots).abs_diff(proved) as u64));
                }
                if multiple_count(roots) > 0 {
                    missing.push(Note::MultipleRootsLeftOut(multiple_count(roots) as u64));
                }
                roots.dimension
            }
            None => {
                missing.push(Note::PathsWithoutRoots(self.bound().saturating_sub(proved) as u64));
                Dimension::UNKNOWN
            }
        };

        let mut sources = Sources { sets: Vec::new(), dimension, missing };
        if let Some(extent) = extent {
            sources.sets.push(Box::new(ProvedRoots {
                systems: vec![self.found],
                extent,
                multiplicity: 1,
                images: self.images,
                values: self.problem.values.clone(),
            }));
        }
        sources
    }
}

fn multiple_count(roots: &Roots<Integer>) -> usize {
    images::count(roots, |multiplicity| multiplicity > 1)
}
