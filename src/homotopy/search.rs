//! The search for the simple roots of n equations in n unknowns, in rounds. The first follows all paths quickly. Each
//! further one takes more care with the paths that have failed, or begins again from other start systems. Its caller
//! stops once it has as many roots as it knows there are.

use std::vec;

use itertools::Itertools;
use num_complex::Complex64;

use super::coordinates::Chart;
use super::job::{self, PATHS_IN_A_PIECE, Path, Paths};
use super::numbers::Pair;
use super::polyhedral::Polyhedral;
use super::tracker::{Care, End, Homotopy};
use super::twins::twins;
use crate::algebra::Dyadic;
use crate::error::Result;
use crate::geometry::EdgeCell;
use crate::groebner::Ideal;
use crate::run::{Cut, Options};

/// A path that jumps onto one to infinity leaves no trace, so only other start systems find its root.
const START_SYSTEMS: u64 = 2;

/// So many paths, evenly spread, show what the others will do.
const PATHS_IN_A_SAMPLE: usize = 16;

/// If a sample of the failed paths leads to nothing, the most promising still get this share of the work of a start.
const SHARE_FOR_THE_MOST_PROMISING: f64 = 0.125;

/// The points that one round has reached. Some may be known already.
pub(crate) struct Round {
    pub(crate) points: Vec<Vec<Dyadic>>,
    pub(crate) care: Care,
}

pub(crate) struct Search {
    chart: Chart,
    homotopy: Polyhedral,
    cells: Vec<EdgeCell>,
    /// For each path, its cell and its number there.
    paths: Vec<(usize, u64)>,
    /// `None` before a path is followed.
    ends: Vec<Option<End>>,
    /// The place in [`Care::ALL`] of that of the next round.
    round: usize,
    start_systems_left: u64,
    /// The batches that are left of the [last rounds](Self::insist), once those have begun.
    last_batches: Option<vec::IntoIter<Vec<usize>>>,
}

impl Search {
    /// Finds the mixed cells. `None` if doubles cannot hold the equations.
    pub(crate) fn new(equations: &Ideal<Dyadic>, seed: u64, options: &Options) -> Result<Option<Self>> {
        options.limits.check_estimated_roots(least_path_count(equations))?;
        let searches: Vec<Self> = Chart::all(equations, seed)
            .into_iter()
            .map(|chart| Self::in_chart(chart, options))
            .try_collect()?;
        Ok(searches.into_iter().min_by_key(Self::path_count))
    }

    fn in_chart(chart: Chart, options: &Options) -> Result<Self> {
        let homotopy = Polyhedral::new(&chart.target);
        let cells = homotopy.cells(options)?;
        let paths_of =
            |(index, cell): (usize, &EdgeCell)| (0..cell.volume).map(move |number| (index, number));
        let paths = cells.iter().enumerate().flat_map(paths_of).collect_vec();
        let ends = vec![None; paths.len()];
        Ok(Self {
            chart,
            homotopy,
            cells,
            paths,
            ends,
            round: 0,
            start_systems_left: START_SYSTEMS - 1,
            last_batches: None,
        })
    }

    /// The mixed volume with the origin in each support. It bounds the number of isolated roots, whatever constants are
    /// added to the equations.
    pub(crate) fn path_count(&self) -> usize {
        self.paths.len()
    }

    /// Follows a few paths. Gives whether all have led to simple roots.
    pub(crate) fn sample_is_regular(&mut self, options: &Options) -> Result<bool> {
        self.follow(&sample(&(0..self.path_count()).collect_vec()), Care::Quick, &options.silent())?;
        Ok(!self.ends.iter().any(|end| matches!(end, Some(End::Singular { .. }))))
    }

    /// That of the next round; `None` after the last.
    pub(crate) fn next_work(&self) -> Option<f64> {
        match Care::ALL.get(self.round) {
            Some(&care) => Some(self.work(self.open_paths(care).len(), care).min(self.work_of_a_start())),
            None => (self.start_systems_left > 0).then(|| self.work_of_a_start()),
        }
    }

    pub(crate) fn next_round(&mut self, options: &Options) -> Result<Round> {
        if self.round == Care::ALL.len() {
            let mut chart = self.chart.clone();
            chart.target.seed = chart.target.seed.wrapping_add(1);
            let start_systems_left = self.start_systems_left.saturating_sub(1);
            *self = Self { start_systems_left, ..Self::in_chart(chart, options)? };
        }
        let care = Care::ALL[self.round];
        self.round += 1;
        let mut open = self.open_paths(care);
        // More care is lost on paths that truly go to infinity, and most of many failures are such.
        if care != Care::Quick && self.work(open.len(), care) > self.work_of_a_start() {
            let tried = sample(&open);
            self.follow(&tried, care, &options.silent())?;
            if tried.iter().all(|&path| self.point_of(path).is_none()) {
                let affordable = SHARE_FOR_THE_MOST_PROMISING * self.work_of_a_start() / self.work(1, care);
                open = self.by_promise(open).take(affordable as usize).sorted_unstable().collect();
            }
        }
        self.follow(&open, care, options)?;

        let new = if care == Care::Quick { (0..self.path_count()).collect() } else { open };
        Ok(self.round_of(&new, care))
    }

    /// The last rounds, for one who knows that roots are missing: all paths that have failed, in pairs of doubles. The most
    /// promising come first, in batches that double. `None` after the last.
    pub(crate) fn insist(&mut self, options: &Options) -> Result<Option<Round>> {
        let mut batches = self.last_batches.take().unwrap_or_else(|| {
            doubling_batches(self.by_promise(self.open_paths(Care::Precise)).collect()).into_iter()
        });
        let batch = batches.next();
        self.last_batches = Some(batches);
        let Some(batch) = batch else { return Ok(None) };
        self.follow(&batch, Care::Precise, options)?;
        Ok(Some(self.round_of(&batch, Care::Precise)))
    }

    fn round_of(&self, paths: &[usize], care: Care) -> Round {
        let points = paths.iter().filter_map(|&path| Some(self.chart.back(self.point_of(path)?)));
        Round { points: points.collect(), care }
    }

    /// The less a path was drifting when it failed, the likelier it has an ill-conditioned root as its end.
    fn by_promise(&self, paths: Vec<usize>) -> impl Iterator<Item = usize> + use<> {
        let drift = |path: usize| match self.ends[path] {
            Some(End::Singular { drift }) => drift.abs(),
            _ => 0.0,
        };
        paths.into_iter().sorted_by(|&a, &b| drift(a).total_cmp(&drift(b)))
    }

    fn work_of_a_start(&self) -> f64 {
        self.work(self.path_count(), Care::Quick)
    }

    fn point_of(&self, path: usize) -> Option<&[Pair]> {
        match &self.ends[path] {
            Some(End::Reached(point)) => Some(point),
            _ => None,
        }
    }

    /// Those on which this `care` may do better than the last. Of two paths with one end, either may have jumped.
    fn open_paths(&self, care: Care) -> Vec<usize> {
        let rounded = |path: usize| Some((path, self.point_of(path)?.iter().map(|own| own[0]).collect()));
        let (reached, points): (Vec<usize>, Vec<Vec<Complex64>>) =
            (0..self.path_count()).filter_map(rounded).unzip();
        let has_failed = |end: &Option<End>| match end {
            None => true,
            Some(End::Reached(_)) => false,
            Some(End::Lost) => care != Care::Quick,
            Some(End::Singular { .. }) => care == Care::Precise,
        };
        let collided = twins(&points).into_iter().flatten().filter(|_| care != Care::Quick);
        let failed = self.ends.iter().positions(has_failed);
        failed.chain(collided.map(|index| reached[index])).sorted_unstable().dedup().collect()
    }

    fn work(&self, paths: usize, care: Care) -> f64 {
        paths as f64 * care.cost() * self.homotopy.terms().work_of_a_path()
    }

    fn follow(&mut self, paths: &[usize], care: Care, options: &Options) -> Result<()> {
        if paths.is_empty() {
            return Ok(());
        }
        let work = self.work(paths.len(), care);
        options.spend(work)?;

        let length = (PATHS_IN_A_PIECE as f64 / care.cost()).max(PATHS_IN_A_SAMPLE as f64) as usize;
        let batches = paths.chunks(length).collect_vec();
        let path = |&path: &usize| {
            let (cell, number) = self.paths[path];
            Path { edges: self.cells[cell].edges.clone(), number }
        };
        let piece = |index: usize| Paths { care, paths: batches[index].iter().map(path).collect() };
        let values_for_a_path = job::values_for_a_path(self.homotopy.terms().unknowns());
        let stage = options.stage("following paths", paths.len() * values_for_a_path);
        let compute = |piece: &Paths| piece.values(&self.homotopy, options);
        let values = job::dispatch(&self.chart.target, options).run(
            batches.len(),
            Cut::FIXED,
            work,
            &stage,
            piece,
            compute,
        )?;

        for (&path, values) in paths.iter().zip(values.iter().flat_map(|own| own.chunks(values_for_a_path))) {
            self.ends[path] = Some(job::end_of(values));
        }
        Ok(())
    }
}

/// A bound that needs no mixed cells: the product of pure powers of distinct unknowns, one from each equation.
fn least_path_count(equations: &Ideal<Dyadic>) -> f64 {
    let mut is_taken = vec![false; equations.variables];
    let mut product = 1.0;
    for terms in &equations.generators {
        let pure_power = |(_, exponents): &(Dyadic, Vec<u32>)| {
            let unknown = exponents.iter().positions(|&own| own > 0).exactly_one().ok()?;
            (!is_taken[unknown]).then_some((exponents[unknown], unknown))
        };
        let Some((exponent, unknown)) = terms.iter().filter_map(pure_power).max() else { return 0.0 };
        is_taken[unknown] = true;
        product *= f64::from(exponent);
    }
    product
}

fn sample(paths: &[usize]) -> Vec<usize> {
    paths.iter().copied().step_by(paths.len().div_ceil(PATHS_IN_A_SAMPLE).max(1)).collect()
}

/// Each is sorted, so that the paths of one cell are together.
fn doubling_batches(mut paths: Vec<usize>) -> Vec<Vec<usize>> {
    let mut batches = Vec::new();
    while !paths.is_empty() {
        let length = paths.len().min(PATHS_IN_A_PIECE << batches.len());
        batches.push(paths.drain(..length).sorted_unstable().collect());
    }
    batches
}
