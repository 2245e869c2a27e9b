//! The lattice points of the shifted Minkowski sum, cell by cell, and the choice of the shift.
//!
//! A cell lies in the parallelepiped of its edges, which holds one lattice point of each coset of
//! the edge lattice. The Hermite form lists the cosets, so no bounding box is ever scanned.

use itertools::Itertools;

use super::{MixedCell, MixedSubdivision, overflow};
use crate::algebra::{Integer, Matrix, Rational};
use crate::error::{Limit, Result};
use crate::options::Options;
use crate::system::{Note, Shift};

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
struct Frame<'a> {
    cell: &'a MixedCell,
    corner: Vec<i64>,
    edges: Vec<Vec<i64>>,
    /// The coordinates along the edges, times the determinant, as linear forms.
    forms: Vec<Vec<i64>>,
    /// The sides of a box of representatives of the cosets.
    sides: Vec<i64>,
}

/// A shift as integers over a common denominator.
struct ScaledShift(Vec<Integer>, Integer);

fn dot(a: &[i64], b: &[i64]) -> i128 {
    a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()
}

impl<'a> Frame<'a> {
    fn new(subdivision: &MixedSubdivision, cell: &'a MixedCell) -> Result<Self> {
        let (family, n) = (subdivision.family(), subdivision.family().dimension());
        let edges = cell.edges(family);
        let machine = |row: &[Integer]| row.iter().map(Integer::to_i64).collect::<Option<Vec<_>>>();
        let forms =
            cell.edge_coordinates(family).rows().map(machine).collect::<Option<_>>().ok_or_else(overflow)?;
        let hermite = Matrix::from_rows(n, &edges).hermite_form();
        let sides = (0..n).map(|i| hermite[i][i].to_i64()).collect::<Option<_>>().ok_or_else(overflow)?;
        let corner = (0..n)
            .map(|i| cell.faces().iter().enumerate().map(|(j, face)| family.point(j, face[0])[i]).sum())
            .collect();
        Ok(Self { cell, corner, edges, forms, sides })
    }

    /// Visits the lattice points of the shifted cell. Returns false if one lies on a wall.
    fn points(
        &self,
        ScaledShift(shift, denominator): &ScaledShift,
        mut visit: impl FnMut(&[i64]),
    ) -> Result<bool> {
        let determinant = i128::from(self.cell.determinant());
        // A bound on a form, rounded down, and whether a lattice point can meet it.
        let round = |value: &Integer| {
            let floor = value.div_floor(denominator);
            Ok((i128::from(floor.to_i64().ok_or_else(overflow)?), &floor * denominator == *value))
        };
        let moved: Vec<Integer> = self.forms.iter().map(|form| Integer::dot(shift, form)).collect();
        let lower: Vec<(i128, bool)> = moved
            .iter()
            .map(|value| round(value).map(|(floor, exact)| (floor + i128::from(!exact), exact)))
            .try_collect()?;
        let mut upper = Vec::new();
        let mut first = 0;
        for face in self.cell.faces().iter().filter(|face| face.len() > 1) {
            let edges = first..first + face.len() - 1;
            first = edges.end;
            let (floor, exact) =
                round(&moved[edges.clone()].iter().fold(Integer::default(), |sum, value| sum + value))?;
            upper.push((edges, floor + determinant, exact));
        }

        let n = self.sides.len();
        let (mut coset, mut point, mut steps, mut coordinates) =
            (vec![0; n], vec![0; n], vec![0; n], vec![0; n]);
        loop {
            for k in 0..n {
                let value = dot(&self.forms[k], &coset);
                let excess = value - lower[k].0;
                steps[k] = i64::try_from(excess).map_or_else(
                    |_| excess.div_euclid(determinant),
                    |small| small.div_euclid(determinant as i64).into(),
                );
                coordinates[k] = value - steps[k] * determinant;
            }
            let total = |edges: &std::ops::Range<usize>| coordinates[edges.clone()].iter().sum::<i128>();
            if upper.iter().all(|(edges, bound, _)| total(edges) <= *bound) {
                if upper.iter().any(|(edges, bound, exact)| *exact && total(edges) == *bound)
                    || lower.iter().zip(&coordinates).any(|(&(bound, exact), &value)| exact && value == bound)
                {
                    return Ok(false);
                }
                for i in 0..n {
                    let back: i128 =
                        steps.iter().zip(&self.edges).map(|(step, edge)| step * i128::from(edge[i])).sum();
                    point[i] = (i128::from(self.corner[i] + coset[i]) - back) as i64;
                }
                visit(&point);
            }
            let Some(carry) = (0..n).find(|&i| coset[i] + 1 < self.sides[i]) else { return Ok(true) };
            coset[carry] += 1;
            coset[..carry].fill(0);
        }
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
        let n = subdivision.family().dimension();
        wanted.map(|shift| shift.check(subdivision.family())).transpose()?;
        let elements = |cell: &MixedCell| cell.volume() * 2f64.powi(cell.vertices().count() as i32);
        options.limits.check(Limit::Rank, subdivision.cells().iter().map(elements).sum::<f64>().round())?;
        let frames: Vec<Frame<'_>> =
            subdivision.cells().iter().map(|cell| Frame::new(subdivision, cell)).try_collect()?;

        let start = wanted.cloned().unwrap_or_else(|| Shift::new(vec![Rational::default(); n]));
        if let Some(sum) = Self::at(&frames, start.clone(), options)? {
            return Ok(sum);
        }
        // The directions are the same on every run, so that the complex never depends on a seed.
        let mut random = fastrand::Rng::with_seed(n as u64);
        let work: u64 = subdivision.cells().iter().map(MixedCell::determinant).sum();
        let wanted_tries = (1u64 << (n + 1).min(4)).min((1 << 20) / work.max(1)).max(2);
        let (mut best, mut tries, mut reach) = (None::<((usize, u64), Shift)>, 0, 9);
        while tries < wanted_tries {
            // The first two point into the positive and the negative orthant, which suits dense systems.
            let direction = (0..n)
                .map(|_| {
                    random.i64(1..=reach) * if tries == 0 || (tries > 1 && random.bool()) { 1 } else { -1 }
                })
                .collect_vec();
            let Some(shift) = step(&frames, &start, &direction) else {
                reach = (reach + 1 + reach / 4).min(1 << 40);
                continue;
            };
            let size = size(&frames, &shift, options)?;
            if best.as_ref().is_none_or(|(least, _)| size < *least) {
                best = Some((size, shift));
            }
            tries += 1;
        }
        let (_, shift) = best.expect("at least two directions were tried");
        Ok(Self::at(&frames, shift, options)?.expect("the step leaves every wall"))
    }

    /// What had to be changed about the lift of the subdivision and the `wanted` shift.
    pub(crate) fn repairs(&self, subdivision: &MixedSubdivision, wanted: Option<&Shift>) -> Vec<Note> {
        let moved =
            wanted.filter(|&wanted| *wanted != self.shift).map(|_| Note::ShiftMoved(self.shift.clone()));
        (!subdivision.is_tight()).then_some(Note::LiftNotTight).into_iter().chain(moved).collect()
    }

    fn at(frames: &[Frame<'_>], shift: Shift, options: &Options) -> Result<Option<Self>> {
        let (scaled, mut contents) = (scale(&shift), Vec::new());
        for frame in frames {
            options.check_cancelled()?;
            let vertices = frame.cell.vertices().collect_vec();
            if !frame.points(&scaled, |point| {
                contents.push(Content { point: point.to_vec(), vertices: vertices.clone() })
            })? {
                return Ok(None);
            }
        }
        Ok(Some(Self { shift, contents }))
    }
}

fn scale(shift: &Shift) -> ScaledShift {
    let (numerators, denominator) = Rational::common_denominator(shift.coordinates());
    ScaledShift(numerators, denominator)
}

/// The rank of C_0, and the sum of all ranks.
fn size(frames: &[Frame<'_>], shift: &Shift, options: &Options) -> Result<(usize, u64)> {
    let (scaled, mut size) = (scale(shift), (0, 0u64));
    for frame in frames {
        options.check_cancelled()?;
        let subsets = 2u64.saturating_pow(frame.cell.vertices().count() as u32);
        frame.points(&scaled, |_| size = (size.0 + 1, size.1.saturating_add(subsets)))?;
    }
    Ok(size)
}

/// `start` plus a multiple of `direction` so small that no lattice point crosses a wall, or `None`
/// if the direction runs along a wall.
fn step(frames: &[Frame<'_>], start: &Shift, direction: &[i64]) -> Option<Shift> {
    let mut steepest = 0;
    for frame in frames {
        let mut forms = frame.forms.iter();
        for face in frame.cell.faces().iter().filter(|face| face.len() > 1) {
            let mut total = 0;
            for form in forms.by_ref().take(face.len() - 1) {
                let slope = Some(dot(form, direction)).filter(|&slope| slope != 0)?;
                (total, steepest) = (total + slope, steepest.max(slope.unsigned_abs()));
            }
            steepest = steepest.max(Some(total).filter(|&total| total != 0)?.unsigned_abs());
        }
    }
    let denominator = Integer::from(10).pow(u64::from(steepest.max(1).ilog10()) + 1) * scale(start).1;
    let moved = start
        .coordinates()
        .iter()
        .zip(direction)
        .map(|(x, &v)| Some(x + &Rational::new(v.into(), denominator.clone())?));
    moved.collect::<Option<_>>().map(Shift::new)
}
