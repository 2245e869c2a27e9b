//! The lattice points of the shifted Minkowski sum, cell by cell, and the choice of the shift.
//!
//! A cell lies in the parallelepiped of its edges, which holds one lattice point of each coset of
//! the edge lattice. The Hermite form lists the cosets, so no bounding box is ever scanned.

use std::ops::Range;

use itertools::Itertools;

use super::{MixedCell, MixedSubdivision, overflow};
use crate::algebra::{Integer, Matrix, Rational};
use crate::error::{Limit, Result};
use crate::run::Options;
use crate::system::{Note, Shift};

/// The directions that are compared: one for each orthant and as many again, but no more than this.
const MOST_DIRECTIONS: u64 = 16;

/// The cosets that all directions together may visit, which takes some hundredths of a second.
const MOST_COSETS: u64 = 1 << 20;

/// The coordinates of a direction start as single digits, so that shifts stay short. They grow whenever one runs along
/// a wall, up to a size at which their products with the forms still fit 128 bits.
const FIRST_REACH: i64 = 9;
const LARGEST_REACH: i64 = 1 << 40;

/// A lattice point with the vertices (polynomial, index) of its cell, by ascending polynomial.
/// The first is the row content of Canny and Emiris.
#[derive(Clone, Debug)]
pub(crate) struct Content {
    pub(crate) point: Vec<i64>,
    pub(crate) vertices: Vec<(usize, usize)>,
}

/// The lattice points of Q + δ, for a shift δ that puts none of them on a wall.
pub(crate) struct ShiftedSum {
    pub(crate) shift: Shift,
    pub(crate) contents: Vec<Content>,
}

/// What it takes to list the lattice points of one cell, whatever the shift.
///
/// The cell is a sum of simplices. In the coordinates along its edges, it is where each coordinate is positive, and
/// those of each simplex add up to less than 1. All coordinates are multiplied by the determinant.
struct CellFrame<'a> {
    cell: &'a MixedCell,
    corner: Vec<i64>,
    edges: Vec<Vec<i64>>,
    /// For each simplex that is no point, its edges.
    simplices: Vec<Range<usize>>,
    /// The coordinates, as linear forms.
    forms: Vec<Vec<i64>>,
    /// The sides of a box of representatives of the cosets.
    sides: Vec<i64>,
}

/// A shift as integers over a common denominator.
struct ScaledShift {
    numerators: Vec<Integer>,
    denominator: Integer,
}

/// A wall of a shifted cell, by the last integer value of its form within the cell.
struct Wall {
    last: i128,
    /// Whether that value is the wall itself.
    is_met: bool,
}

/// A lower wall for each edge, and an upper one for each simplex.
struct Walls {
    lower: Vec<Wall>,
    upper: Vec<Wall>,
}

/// Where a point lies in a cell.
enum Position {
    Inside,
    OnAWall,
    Outside,
}

/// How the listing of a cell's points has ended.
#[derive(PartialEq)]
enum Listing {
    Whole,
    MetAWall,
}

/// Of a complex. The first counts most.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    first_rank: usize,
    all_ranks: u64,
}

fn dot(a: &[i64], b: &[i64]) -> i128 {
    a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()
}

impl ScaledShift {
    fn new(shift: &Shift) -> Self {
        let (numerators, denominator) = Rational::common_denominator(shift.coordinates());
        Self { numerators, denominator }
    }
}

impl Wall {
    /// The upper wall at `value` / `denominator`.
    fn above(value: &Integer, denominator: &Integer) -> Result<Self> {
        let floor = value.div_floor(denominator);
        let is_met = &floor * denominator == *value;
        Ok(Self { last: floor.to_i64().ok_or_else(overflow)?.into(), is_met })
    }

    /// The lower wall there.
    fn below(value: &Integer, denominator: &Integer) -> Result<Self> {
        let Self { last: floor, is_met } = Self::above(value, denominator)?;
        Ok(Self { last: if is_met { floor } else { floor + 1 }, is_met })
    }

    fn holds(&self, value: i128) -> bool {
        self.is_met && value == self.last
    }
}

impl<'a> CellFrame<'a> {
    fn new(subdivision: &MixedSubdivision, cell: &'a MixedCell) -> Result<Self> {
        let family = subdivision.family();
        let n = family.dimension();
        let edges = cell.edges(family);
        let machine = |row: &[Integer]| row.iter().map(Integer::to_i64).collect::<Option<Vec<_>>>();
        let forms =
            cell.edge_coordinates(family).rows().map(machine).collect::<Option<_>>().ok_or_else(overflow)?;
        let hermite = Matrix::from_rows(n, &edges).hermite_form();
        let sides = (0..n).map(|i| hermite[i][i].to_i64()).collect::<Option<_>>().ok_or_else(overflow)?;
        let corner = (0..n)
            .map(|i| cell.faces().iter().enumerate().map(|(j, face)| family.point(j, face[0])[i]).sum())
            .collect();
        let mut simplices = Vec::new();
        let mut first_edge = 0;
        for face in cell.faces().iter().filter(|face| face.len() > 1) {
            simplices.push(first_edge..first_edge + face.len() - 1);
            first_edge += face.len() - 1;
        }
        Ok(Self { cell, corner, edges, simplices, forms, sides })
    }

    /// Visits the lattice points of the shifted cell, until one lies on a wall.
    fn points(&self, shift: &ScaledShift, mut visit: impl FnMut(&[i64])) -> Result<Listing> {
        let walls = self.walls(shift)?;
        let n = self.sides.len();
        let mut coset = vec![0; n];
        let mut steps = vec![0; n];
        let mut coordinates = vec![0; n];
        let mut point = vec![0; n];
        loop {
            self.move_into_the_parallelepiped(&coset, &walls, &mut steps, &mut coordinates);
            match self.position(&coordinates, &walls) {
                Position::OnAWall => return Ok(Listing::MetAWall),
                Position::Outside => {}
                Position::Inside => {
                    self.place(&coset, &steps, &mut point);
                    visit(&point);
                }
            }
            let Some(carry) = (0..n).find(|&i| coset[i] + 1 < self.sides[i]) else {
                return Ok(Listing::Whole);
            };
            coset[carry] += 1;
            coset[..carry].fill(0);
        }
    }

    fn walls(&self, shift: &ScaledShift) -> Result<Walls> {
        let moved = self.forms.iter().map(|form| Integer::dot(&shift.numerators, form)).collect_vec();
        let lower = moved.iter().map(|value| Wall::below(value, &shift.denominator)).try_collect()?;
        let mut upper = Vec::new();
        for edges in &self.simplices {
            let total = moved[edges.clone()].iter().fold(Integer::default(), |sum, value| sum + value);
            let mut wall = Wall::above(&total, &shift.denominator)?;
            wall.last += i128::from(self.cell.determinant());
            upper.push(wall);
        }
        Ok(Walls { lower, upper })
    }

    /// Finds the `steps` back along each edge that take a representative there, and its `coordinates` then.
    fn move_into_the_parallelepiped(
        &self,
        coset: &[i64],
        walls: &Walls,
        steps: &mut [i128],
        coordinates: &mut [i128],
    ) {
        let determinant = self.cell.determinant() as i64;
        for (k, (form, wall)) in self.forms.iter().zip(&walls.lower).enumerate() {
            let value = dot(form, coset);
            let excess = value - wall.last;
            // Dividing words is several times faster.
            steps[k] = match i64::try_from(excess) {
                Ok(small) => small.div_euclid(determinant).into(),
                Err(_) => excess.div_euclid(determinant.into()),
            };
            coordinates[k] = value - steps[k] * i128::from(determinant);
        }
    }

    /// Of a point of the parallelepiped.
    fn position(&self, coordinates: &[i128], walls: &Walls) -> Position {
        let totals = || self.simplices.iter().map(|edges| coordinates[edges.clone()].iter().sum::<i128>());
        if walls.upper.iter().zip(totals()).any(|(wall, total)| total > wall.last) {
            return Position::Outside;
        }
        let is_on_top = walls.upper.iter().zip(totals()).any(|(wall, total)| wall.holds(total));
        let is_at_the_bottom = walls.lower.iter().zip(coordinates).any(|(wall, &value)| wall.holds(value));
        if is_on_top || is_at_the_bottom { Position::OnAWall } else { Position::Inside }
    }

    /// Writes the lattice point that lies so many `steps` back from a representative.
    fn place(&self, coset: &[i64], steps: &[i128], point: &mut [i64]) {
        for (i, coordinate) in point.iter_mut().enumerate() {
            let back: i128 =
                steps.iter().zip(&self.edges).map(|(step, edge)| step * i128::from(edge[i])).sum();
            *coordinate = (i128::from(self.corner[i] + coset[i]) - back) as i64;
        }
    }

    /// How fast a point that moves in this direction approaches each wall.
    fn slopes(&self, direction: &[i64]) -> Vec<i128> {
        let mut slopes = self.forms.iter().map(|form| dot(form, direction)).collect_vec();
        for edges in &self.simplices {
            slopes.push(slopes[edges.clone()].iter().sum());
        }
        slopes
    }
}

impl ShiftedSum {
    /// Uses `wanted` if it puts no lattice point on a wall. Otherwise, and from the origin if there
    /// is none, it takes a tiny step in the direction that gives the smallest complex.
    pub(crate) fn new(
        subdivision: &MixedSubdivision,
        wanted: Option<&Shift>,
        options: &Options,
    ) -> Result<Self> {
        let family = subdivision.family();
        if let Some(shift) = wanted {
            shift.check(family)?;
        }
        let elements = |cell: &MixedCell| cell.volume() * 2f64.powi(cell.vertices().count() as i32);
        options.limits.check(Limit::Rank, subdivision.cells().iter().map(elements).sum::<f64>().round())?;
        let frames: Vec<CellFrame<'_>> =
            subdivision.cells().iter().map(|cell| CellFrame::new(subdivision, cell)).try_collect()?;

        let start =
            wanted.cloned().unwrap_or_else(|| Shift::new(vec![Rational::default(); family.dimension()]));
        if let Some(sum) = Self::at(&frames, start.clone(), options)? {
            return Ok(sum);
        }
        let shift = best_step(&frames, &start, options)?;
        Ok(Self::at(&frames, shift, options)?.expect("the step leaves every wall"))
    }

    /// What had to be changed about the lift of the subdivision and the `wanted` shift.
    pub(crate) fn repairs(&self, subdivision: &MixedSubdivision, wanted: Option<&Shift>) -> Vec<Note> {
        let mut notes = Vec::new();
        if !subdivision.is_tight() {
            notes.push(Note::LiftNotTight);
        }
        if wanted.is_some_and(|wanted| *wanted != self.shift) {
            notes.push(Note::ShiftMoved(self.shift.clone()));
        }
        notes
    }

    /// `None` if a lattice point lies on a wall.
    fn at(frames: &[CellFrame<'_>], shift: Shift, options: &Options) -> Result<Option<Self>> {
        let scaled = ScaledShift::new(&shift);
        let mut contents = Vec::new();
        for frame in frames {
            options.check_cancelled()?;
            let vertices = frame.cell.vertices().collect_vec();
            let keep =
                |point: &[i64]| contents.push(Content { point: point.to_vec(), vertices: vertices.clone() });
            if frame.points(&scaled, keep)? == Listing::MetAWall {
                return Ok(None);
            }
        }
        Ok(Some(Self { shift, contents }))
    }
}

/// Of the tiny steps from `start` in a few directions, the first that gives the smallest complex.
fn best_step(frames: &[CellFrame<'_>], start: &Shift, options: &Options) -> Result<Shift> {
    let n = start.coordinates().len();
    let cosets: u64 = frames.iter().map(|frame| frame.cell.determinant()).sum();
    let affordable = MOST_COSETS / cosets.max(1);
    let count = 2u64.saturating_pow(n as u32 + 1).min(MOST_DIRECTIONS).min(affordable).max(2);

    // The directions are the same on every run, so that the complex never depends on a seed.
    let mut random = fastrand::Rng::with_seed(n as u64);
    let mut reach = FIRST_REACH;
    let mut candidates = Vec::new();
    while (candidates.len() as u64) < count {
        let direction = random_direction(n, candidates.len(), reach, &mut random);
        match step(frames, start, &direction) {
            Some(shift) => candidates.push((size(frames, &shift, options)?, shift)),
            None => reach = (reach + 1 + reach / 4).min(LARGEST_REACH),
        }
    }
    let best = candidates.into_iter().min_by(|(a, _), (b, _)| a.cmp(b));
    Ok(best.expect("at least two directions were tried").1)
}

/// The first two point into the positive and the negative orthant, which suits dense systems.
fn random_direction(n: usize, index: usize, reach: i64, random: &mut fastrand::Rng) -> Vec<i64> {
    let coordinate = |_| {
        let size = random.i64(1..=reach);
        let is_positive = match index {
            0 => true,
            1 => false,
            _ => random.bool(),
        };
        if is_positive { size } else { -size }
    };
    (0..n).map(coordinate).collect()
}

fn size(frames: &[CellFrame<'_>], shift: &Shift, options: &Options) -> Result<Size> {
    let scaled = ScaledShift::new(shift);
    let mut size = Size::default();
    for frame in frames {
        options.check_cancelled()?;
        let subsets = 2u64.saturating_pow(frame.cell.vertices().count() as u32);
        frame.points(&scaled, |_| {
            size.first_rank += 1;
            size.all_ranks = size.all_ranks.saturating_add(subsets);
        })?;
    }
    Ok(size)
}

/// `start` plus a multiple of `direction` so small that no lattice point crosses a wall, or `None`
/// if the direction runs along a wall.
fn step(frames: &[CellFrame<'_>], start: &Shift, direction: &[i64]) -> Option<Shift> {
    let mut steepest = 1;
    for slope in frames.iter().flat_map(|frame| frame.slopes(direction)) {
        if slope == 0 {
            return None;
        }
        steepest = steepest.max(slope.unsigned_abs());
    }
    let digits = u64::from(steepest.ilog10()) + 1;
    let denominator = Integer::from(10).pow(digits) * ScaledShift::new(start).denominator;
    let moved = |(x, &v): (&Rational, &i64)| Some(x + &Rational::new(v.into(), denominator.clone())?);
    start.coordinates().iter().zip(direction).map(moved).collect::<Option<_>>().map(Shift::new)
}
