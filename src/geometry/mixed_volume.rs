//! The mixed volume of n supports in dimension n, as the sum over the mixed cells of the [tropical](super::tropical)
//! homotopy. Its tree is walked in rounds, which share the open cells among the threads.

use itertools::Itertools;

use super::tropical::{Cell, Homotopy, Overflow, Scratch};
use super::{difference, overflow, vertices};
use crate::algebra::Integer;
use crate::error::Result;
use crate::run::{Options, threads};
use crate::system::{SquareFamily, Support};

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
    if family.supports().iter().any(|support| support.len() == 1) {
        return Ok(0.into());
    }
    options.log_route("the tropical homotopy");
    options.log_stage("following the mixed cells");
    let supports: Vec<_> = family.supports().iter().map(in_the_positive_orthant).try_collect()?;
    let homotopy = Homotopy::new(&supports);
    let mut open = vec![homotopy.first_cell().map_err(|Overflow| overflow())?];
    let mut volume = Integer::default();
    while !open.is_empty() {
        options.check_cancelled()?;
        let round = open.split_off(open.len().saturating_sub(TASKS_IN_A_ROUND));
        let task = |cell: Cell| follow(&homotopy, cell).map_err(|Overflow| overflow());
        let outcomes = if round.len() > 1 {
            threads::try_map_shared(round, task)?
        } else {
            round.into_iter().map(task).try_collect()?
        };
        for (found, left) in outcomes {
            volume = volume + Integer::from_i128(found);
            open.extend(left);
        }
    }
    Ok(volume)
}

/// Moved until it touches each coordinate plane, and in ascending order. Of the orders that were tried, that one loses
/// least on its worst family.
fn in_the_positive_orthant(support: &Support) -> Result<Vec<Vec<i64>>> {
    let corner = support.corner();
    let is_large = support.len() > POINTS_FOR_VERTICES * (corner.len() + 1);
    let is_kept = if is_large { vertices(support)? } else { vec![true; support.len()] };
    let kept = support.points().iter().zip(is_kept).filter(|(_, is_kept)| *is_kept);
    Ok(kept.map(|(point, _)| difference(point, &corner)).sorted().collect())
}

/// One task: the volume of the mixed cells that it reaches, and the cells that it leaves open.
fn follow(homotopy: &Homotopy, start: Cell) -> std::result::Result<(i128, Vec<Cell>), Overflow> {
    let mut scratch = Scratch::default();
    let mut stack = vec![start];
    let mut volume = 0;
    for _ in 0..STEPS_IN_A_TASK {
        let Some(cell) = stack.pop() else { break };
        volume += i128::from(homotopy.step(cell, &mut stack, &mut scratch)?);
    }
    Ok((volume, stack))
}
