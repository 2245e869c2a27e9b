//! The choice between the quotient and the homotopy.

use std::sync::Arc;

use super::approximation::{Problem, paths};
use super::points::Sources;
use crate::algebra::{Constant, Numbers};
use crate::error::{Error, Result};
use crate::run::{Options, Route, briefly, race};
use crate::split::Locus;

/// How the complex roots are found. Where a list is complete, it is the same by each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The faster of the two, as far as it proves all isolated roots.
    #[default]
    Auto,
    /// From the exact roots, in the quotient algebra.
    Algebraic,
    /// By the polyhedral homotopy. It gives the simple roots that it can prove, and says what is missing.
    Homotopy,
}

pub(super) enum Solved<T> {
    Algebraically(T),
    ByPaths(Sources),
}

impl Solved<Sources> {
    pub(super) fn either(self) -> Sources {
        let (Self::Algebraically(found) | Self::ByPaths(found)) = self;
        found
    }
}

/// The roots of some equations, as both methods take them.
pub(super) struct Question<'a> {
    pub(super) locus: Locus,
    /// Those that have values, and no relations in the locus.
    pub(super) numbers: &'a Numbers,
    pub(super) constants: &'a [Constant],
    /// The accuracy that will be asked for first.
    pub(super) bits: u64,
}

impl Question<'_> {
    pub(super) fn solve<T: Send + 'static>(
        self,
        method: Method,
        algebraically: impl Fn(&Options) -> Result<T> + Send + Sync + 'static,
        options: &Options,
    ) -> Result<Solved<T>> {
        let has_paths = |locus: &Locus| locus.polynomials.len() >= locus.unknowns.len();
        let locus = self.locus.tidied().filter(has_paths).filter(|locus| match method {
            Method::Auto => is_worth_a_race(locus, options),
            Method::Algebraic => false,
            Method::Homotopy => true,
        });
        let Some(locus) = locus else { return algebraically(options).map(Solved::Algebraically) };
        let bits = self.bits;
        let problem = || Problem::new(locus, self.numbers, self.constants, options);
        if method == Method::Homotopy {
            return paths::some_roots(&problem(), bits, options).map(Solved::ByPaths);
        }

        if let Some(found) = briefly(options.thresholds.work_before_paths, options, &algebraically)? {
            return Ok(Solved::Algebraically(found));
        }
        let problem = problem();
        // A refusal of the homotopy's is an outcome, so that it ends the race.
        let by_paths: Route<Result<Solved<T>>> =
            Arc::new(move |options| match paths::all_roots(&problem, bits, options) {
                Err(refusal @ Error::TooLarge { .. }) => Ok(Some(Err(refusal))),
                outcome => Ok(outcome?.map(|found| Ok(Solved::ByPaths(found)))),
            });
        let algebraically: Route<Result<Solved<T>>> =
            Arc::new(move |options| Ok(Some(Ok(Solved::Algebraically(algebraically(options)?)))));
        race(&[by_paths, algebraically], options)?.expect("the quotient always applies")
    }
}

/// One polynomial has faster methods of its own. The pieces in a checkpoint of an earlier release are the quotient's.
fn is_worth_a_race(locus: &Locus, options: &Options) -> bool {
    let is_small = locus.bezout_number() <= options.thresholds.roots_for_paths;
    locus.unknowns.len() > 1 && !is_small && !options.resumes_earlier_release()
}
