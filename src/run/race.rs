//! Choosing between routes to one result by their measured cost.
//!
//! No formula tells beforehand what a Gröbner basis or a sparse interpolation will cost. So the first
//! route runs, and whenever its [`Work`] has doubled, its rivals get a share of that to try from the start.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::options::{Options, Work};
use crate::error::{Error, Result};

/// The part of a route's work that its rivals get at a turn. All turns together cost at most twice this.
const SHARE: f64 = 0.1;

/// A way to a result. `None` means that it does not apply.
pub(crate) type Route<T> = Arc<dyn Fn(&Options) -> Result<Option<T>> + Send + Sync>;

/// How a job with an allowance ended.
pub(crate) enum Outcome<T> {
    Done(T),
    /// It takes at least this much work.
    Needs(f64),
}

/// The work that has been announced.
#[derive(Default)]
struct Account {
    spent: f64,
    /// The least that the whole job takes.
    least: f64,
}

impl Account {
    fn add(&mut self, work: Work) {
        match work {
            Work::Next(work) => self.spent += work,
            Work::Foreseen(work) => self.least = self.least.max(self.spent + work),
        }
        self.least = self.least.max(self.spent);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The same options, with a `watcher` that sees all work first.
fn watched(options: &Options, watcher: impl Fn(Work) -> Result<()> + Send + Sync + 'static) -> Options {
    let outer = options.clone();
    let meter = move |work: Work| watcher(work).and_then(|()| outer.announce(work));
    Options { meter: Some(Arc::new(meter)), ..options.clone() }
}

/// Runs a job until it is over the `allowance`, and gives the least work that it takes.
fn metered<T>(
    allowance: f64,
    options: &Options,
    job: impl FnOnce(&Options) -> Result<T>,
) -> (Result<T>, f64) {
    let account = Arc::new(Mutex::new(Account::default()));
    let shared = account.clone();
    let outcome = job(&watched(options, move |work| {
        let mut account = lock(&shared);
        account.add(work);
        if account.least > allowance { Err(Error::Cancelled) } else { Ok(()) }
    }));
    let least = lock(&account).least;
    (outcome, least)
}

/// The result of a job, and its work.
pub(crate) fn measured<T>(options: &Options, job: impl FnOnce(&Options) -> Result<T>) -> Result<(T, f64)> {
    let (outcome, work) = metered(f64::INFINITY, options, job);
    Ok((outcome?, work))
}

/// Runs a job, unless it needs more work than the `allowance`.
pub(crate) fn within<T>(
    allowance: f64,
    options: &Options,
    job: impl FnOnce(&Options) -> Result<T>,
) -> Result<Outcome<T>> {
    let (outcome, work) = metered(allowance, options, job);
    if work > allowance { Ok(Outcome::Needs(work)) } else { outcome.map(Outcome::Done) }
}

/// For a job that can be done without: `None` if it needs more work than the `allowance`, or is over a limit.
pub(crate) fn briefly<T>(
    allowance: f64,
    options: &Options,
    job: impl FnOnce(&Options) -> Result<T>,
) -> Result<Option<T>> {
    match within(allowance, options, job) {
        Ok(Outcome::Done(found)) => Ok(Some(found)),
        Ok(Outcome::Needs(_)) | Err(Error::TooLarge { .. }) => Ok(None),
        Err(error) => Err(error),
    }
}

/// Runs a route on probation: it does not apply unless it can foresee its work within the `allowance`.
pub(crate) fn on_probation<T>(
    allowance: f64,
    options: &Options,
    route: impl FnOnce(&Options) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let left = Arc::new(Mutex::new(allowance));
    let shared = left.clone();
    let outcome = route(&watched(options, move |work| {
        let mut left = lock(&shared);
        match work {
            Work::Next(work) => *left -= work,
            Work::Foreseen(_) if *left >= 0.0 => *left = f64::INFINITY,
            Work::Foreseen(_) => {}
        }
        if *left < 0.0 { Err(Error::Cancelled) } else { Ok(()) }
    }));
    if *lock(&left) < 0.0 { Ok(None) } else { outcome }
}

/// The routes that wait while one runs.
struct Rivals<T> {
    routes: Vec<Route<T>>,
    options: Options,
    /// Of the route that runs.
    account: Account,
    /// The work at which they get their next turn.
    due: f64,
    /// How they ended, if they have.
    end: Option<Result<Option<T>>>,
}

impl<T: Send + 'static> Rivals<T> {
    /// Cancels the route that runs once a rival has the result.
    fn watch(&mut self, work: Work) -> Result<()> {
        self.account.add(work);
        if self.end.is_none() && self.account.least >= self.due {
            match within(SHARE * self.account.least, &self.options, |options| race(&self.routes, options)) {
                Ok(Outcome::Needs(work)) => self.due = (2.0 * self.account.least).max(work / SHARE),
                Ok(Outcome::Done(found)) => self.end = Some(Ok(found)),
                Err(error @ Error::TooLarge { .. }) => self.end = Some(Err(error)),
                Err(error) => return Err(error),
            }
        }
        if matches!(self.end, Some(Ok(Some(_)))) { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// The result of the route that gets there first; `None` if none applies.
///
/// # Errors
/// A job over a limit only if no route is within the limits.
pub(crate) fn race<T: Send + 'static>(routes: &[Route<T>], options: &Options) -> Result<Option<T>> {
    let (first, others) = match routes {
        [] => return Ok(None),
        [only] => return only(options),
        [first, others @ ..] => (first, others),
    };
    let rivals = Arc::new(Mutex::new(Rivals {
        routes: others.to_vec(),
        options: options.clone(),
        account: Account::default(),
        due: options.thresholds.head_start,
        end: None,
    }));
    let shared = rivals.clone();
    let own = first(&watched(options, move |work| lock(&shared).watch(work)));

    let end = lock(&rivals).end.take();
    if let Some(Ok(Some(found))) = end {
        return Ok(Some(found));
    }
    let theirs = || end.unwrap_or_else(|| race(others, options));
    match own {
        Ok(None) => theirs(),
        Err(Error::TooLarge { .. }) => match theirs() {
            Ok(None) => own,
            theirs => theirs,
        },
        own => own,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A route that spends so many steps of a million multiply-adds, and then ends in this way.
    fn route(steps: u64, end: Result<Option<u8>>, total: &Arc<Mutex<u64>>) -> Route<u8> {
        let total = total.clone();
        Arc::new(move |options| {
            for _ in 0..steps {
                options.spend(1e6)?;
                *lock(&total) += 1;
            }
            end.clone()
        })
    }

    #[test]
    fn a_cheap_route_wins_at_a_bounded_cost() {
        let too_large = || Err(Error::too_large("it"));
        for (routes, expected, most) in [
            ([(1000, Ok(Some(0))), (900, Ok(Some(1))), (900, Ok(Some(2)))], Ok(Some(0)), 1500),
            ([(u64::MAX, Ok(Some(0))), (100, Ok(Some(1))), (u64::MAX, Ok(Some(2)))], Ok(Some(1)), 3000),
            ([(u64::MAX, Ok(Some(0))), (u64::MAX, Ok(Some(1))), (10, Ok(Some(2)))], Ok(Some(2)), 5000),
            ([(5, Ok(None)), (5, too_large()), (1000, Ok(Some(2)))], Ok(Some(2)), 1010),
            ([(1000, Ok(Some(0))), (1, too_large()), (1, too_large())], Ok(Some(0)), 1002),
            ([(1, too_large()), (1, Ok(None)), (1, Ok(None))], too_large(), 3),
        ] {
            let total = Arc::default();
            let routes = routes.map(|(steps, end)| route(steps, end, &total));
            assert_eq!(race(&routes, &Options::default()), expected);
            assert!(*lock(&total) <= most, "{}", lock(&total));
        }
    }
}
