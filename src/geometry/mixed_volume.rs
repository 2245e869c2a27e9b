//! The mixed cells of n supports in dimension n by the [tropical](super::tropical) homotopy, and the mixed volume as their
//! sum. Its tree is walked in rounds, which share the open cells among the threads.

use itertools::Itertools;

use super::tropical::{Cell, Homotopy, Lifted, Overflow, Scratch};
use super::{difference, overflow, vertices};
use crate::algebra::Integer;
use crate::error::{Limit, Result};
use crate::run::{Options, costs, threads};
use crate::system::{Family, SquareFamily, Support};

/// A round takes so many open cells, so that some threads are not left waiting for one long task.
const TASKS_IN_A_ROUND: usize = 128;

/// A task ends after so many steps, which take about a millisecond. That also bounds the wait for a cancellation.
const STEPS_IN_A_TASK: usize = 1000;

/// Inner points only slow down each step. So linear programmes are spent on finding the vertices just where a support has
/// so many times the points of a simplex, as a dense one has.
const POINTS_FOR_VERTICES: usize = 16;

/// The mixed volume of the Newton polytopes. By Bernstein's theorem it bounds the number of isolated roots that have no
/// coordinate 0, and is their number for general coefficients.
///
/// ```
/// use rescomplex::{Options, SquareFamily, mixed_volume};
/// let family: SquareFamily = "x*y + 2*x + y\n x^2*y + y - 3*x".parse()?;
/// assert_eq!(mixed_volume(&family, &Options::default())?, 2.into());
/// assert_eq!(mixed_volume(&family.with_origins()?, &Options::default())?, 3.into());
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If the volume of a cell is beyond 62 bits, or the job is cancelled.
pub fn mixed_volume(family: &SquareFamily, options: &Options) -> Result<Integer> {
    options.log_route("the tropical homotopy");
    options.log_stage("following the mixed cells");
    volume_of(family.supports().iter().collect(), options).map(Integer::from_i128)
}

/// The degree of the resultant in the coefficients of one `polynomial`, which is the mixed volume of the others. Where
/// nothing else of a subdivision is wanted, this is the faster way.
pub(crate) fn resultant_degree(family: &Family, polynomial: usize, options: &Options) -> Result<u64> {
    let others = family.supports().iter().enumerate().filter(|&(index, _)| index != polynomial);
    let volume = volume_of(others.map(|(_, support)| support).collect(), options)?;
    u64::try_from(volume).map_err(|_| overflow())
}

/// Those in the coefficients of each.
pub(crate) fn resultant_degrees(family: &Family, options: &Options) -> Result<Vec<u64>> {
    (0..family.supports().len()).map(|polynomial| resultant_degree(family, polynomial, options)).collect()
}

fn volume_of(supports: Vec<&Support>, options: &Options) -> Result<i128> {
    if supports.is_empty() {
        return Ok(1);
    }
    if supports.iter().any(|support| support.len() == 1) {
        return Ok(0);
    }
    let supports: Vec<_> = supports.into_iter().map(in_the_positive_orthant).try_collect()?;
    let mut volume = 0;
    walk(&supports, options, Cell::volume, |found| {
        volume += found.into_iter().map(i128::from).sum::<i128>();
        Ok(())
    })?;
    Ok(volume)
}

/// A mixed cell, which is a sum of edges.
pub(crate) struct EdgeCell {
    /// The places of the two ends in each support.
    pub(crate) edges: Vec<[usize; 2]>,
    pub(crate) volume: u64,
}

/// Those on the upper hull of supports without negative coordinates. Their order does not depend on the threads.
pub(crate) fn mixed_cells(supports: Vec<Lifted>, options: &Options) -> Result<Vec<EdgeCell>> {
    let mut cells = Vec::new();
    if supports.iter().any(|support| support.len() == 1) {
        return Ok(cells);
    }
    options.log_stage("following the mixed cells");
    let ascending =
        |support: &Lifted| (0..support.len()).sorted_by_key(|&place| &support[place].0).collect_vec();
    let orders = supports.iter().map(ascending).collect_vec();
    let in_order =
        |(support, order): (&Lifted, &Vec<usize>)| order.iter().map(|&own| support[own].clone()).collect();
    let kept = |cell: &Cell| EdgeCell {
        edges: cell
            .edges()
            .into_iter()
            .zip(&orders)
            .map(|(edge, order)| edge.map(|end| order[end]))
            .collect(),
        volume: cell.volume(),
    };

    let mut volume = 0.0;
    walk(&supports.iter().zip(&orders).map(in_order).collect_vec(), options, kept, |found| {
        volume += found.iter().map(|cell| cell.volume as f64).sum::<f64>();
        cells.extend(found);
        options.limits.check_estimated_roots(volume)?;
        options.limits.check(Limit::Cells, cells.len() as f64)
    })?;
    Ok(cells)
}

/// Has what is `kept` of the mixed cells collected, some at a time.
fn walk<T: Send>(
    supports: &[Lifted],
    options: &Options,
    kept: impl Fn(&Cell) -> T + Sync,
    mut collect: impl FnMut(Vec<T>) -> Result<()>,
) -> Result<()> {
    let homotopy = Homotopy::new(supports);
    let mut open = vec![homotopy.first_cell().map_err(|Overflow| overflow())?];
    while !open.is_empty() {
        options.check_cancelled()?;
        let round = open.split_off(open.len().saturating_sub(TASKS_IN_A_ROUND));
        let task = |cell: Cell| follow(&homotopy, cell, &kept).map_err(|Overflow| overflow());
        let outcomes = if round.len() > 1 {
            threads::try_map_shared(round, task)?
        } else {
            round.into_iter().map(task).try_collect()?
        };
        let steps: usize = outcomes.iter().map(|outcome| outcome.steps).sum();
        options.spend(costs::TROPICAL_ENTRY * (steps * homotopy.size()) as f64)?;
        for outcome in outcomes {
            collect(outcome.found)?;
            open.extend(outcome.open);
        }
    }
    Ok(())
}

/// Moved until it touches each coordinate plane, and in ascending order. Of the orders that were tried, that one loses
/// least on its worst family.
fn in_the_positive_orthant(support: &Support) -> Result<Lifted> {
    let corner = support.corner();
    let is_large = support.len() > POINTS_FOR_VERTICES * (corner.len() + 1);
    let is_kept = if is_large { vertices(support)? } else { vec![true; support.len()] };
    let kept = support.points().iter().zip(is_kept).filter(|(_, is_kept)| *is_kept);
    Ok(kept.map(|(point, _)| (difference(point, &corner), 0)).sorted().collect())
}

/// That of one task.
struct Outcome<T> {
    found: Vec<T>,
    open: Vec<Cell>,
    steps: usize,
}

fn follow<T>(
    homotopy: &Homotopy,
    start: Cell,
    kept: impl Fn(&Cell) -> T,
) -> std::result::Result<Outcome<T>, Overflow> {
    let mut scratch = Scratch::default();
    let mut outcome = Outcome { found: Vec::new(), open: vec![start], steps: 0 };
    while outcome.steps < STEPS_IN_A_TASK
        && let Some(cell) = outcome.open.pop()
    {
        if let Some(mixed) = homotopy.step(cell, &mut outcome.open, &mut scratch)? {
            outcome.found.push(kept(&mixed));
        }
        outcome.steps += 1;
    }
    Ok(outcome)
}
