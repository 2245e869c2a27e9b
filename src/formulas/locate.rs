//! The cell that one point lies in, by the simplex method over the rationals.
//!
//! The constructions of D'Andrea and of Emiris and Konaxis have more summands than a [`Family`],
//! with rational points, and lift them by steps of different orders of magnitude. Each step is one
//! linear programme on what the steps before have left.

use itertools::Itertools;

use crate::algebra::{Integer, Rational};
use crate::error::{Error, Limit, Result};
use crate::geometry::{MixedSubdivision, ShiftedSum};
use crate::run::Options;
use crate::system::{Family, System};

/// A point of one summand.
#[derive(Clone, Debug)]
pub(super) struct Site {
    pub(super) summand: usize,
    /// The point of the support that this is, or is next to.
    pub(super) index: usize,
    pub(super) position: Vec<Rational>,
    pub(super) is_auxiliary: bool,
}

/// The points of the supports.
pub(super) fn sites(family: &Family) -> Vec<Site> {
    family
        .map(|summand, index| Site {
            summand,
            index,
            position: family.point(summand, index).iter().map(|&x| x.into()).collect(),
            is_auxiliary: false,
        })
        .concat()
}

/// The shift of the system, or else the best tiny one, moved off every wall that any lift can make.
/// Also returns a number that is negligible even beside that move.
pub(super) fn generic_shift(
    system: &System,
    lexicographic: &MixedSubdivision,
    sites: &[Site],
    options: &Options,
) -> Result<(Vec<Rational>, Rational)> {
    let chosen = ShiftedSum::new(lexicographic, None, options)?.shift;
    let shift = system.shift().unwrap_or(&chosen).coordinates();
    // Walls are given by minors of the positions, which Hadamard's inequality bounds.
    let (numerators, denominator) =
        Rational::common_denominator(sites.iter().flat_map(|site| &site.position).chain(shift));
    let largest = numerators.iter().map(Integer::abs).fold(denominator, Integer::max);
    let step = Rational::new(
        1.into(),
        (largest * Integer::from(4 * shift.len() as u64)).pow(shift.len() as u64 + 1),
    )
    .expect("a positive number");
    Ok(((1..).zip(shift).map(|(order, x)| x + &step.pow(order)).collect(), step.pow(shift.len() as u64 + 3)))
}

/// The ways to write a target as a sum of convex combinations, one from each summand.
pub(super) struct Location {
    /// The sites that are still possible, by their indices; one for each column but the last.
    pub(super) alive: Vec<usize>,
    rows: Vec<Vec<Rational>>,
    /// The column of each row; an artificial variable while it is beyond the sites.
    basis: Vec<usize>,
}

impl Location {
    /// Matches as many coordinates as `target` has; `None` if it lies outside the sum.
    pub(super) fn new(sites: &[Site], alive: Vec<usize>, target: &[Rational]) -> Option<Self> {
        let row = |entry: &dyn Fn(&Site) -> Rational, goal: &Rational| {
            let sign = Rational::from(if goal.numerator().signum() < 0 { -1 } else { 1 });
            alive
                .iter()
                .map(|&site| entry(&sites[site]))
                .chain([goal.clone()])
                .map(|entry| entry * &sign)
                .collect_vec()
        };
        let summands = alive.iter().map(|&site| sites[site].summand).unique();
        let mut rows =
            summands.map(|j| row(&|site| i64::from(site.summand == j).into(), &1.into())).collect_vec();
        rows.extend(target.iter().enumerate().map(|(i, goal)| row(&|site| site.position[i].clone(), goal)));
        let mut location = Self { basis: (alive.len()..).take(rows.len()).collect(), alive, rows };
        location.find_a_vertex()?;
        Some(location)
    }

    /// The first phase: makes the artificial variables zero, and takes them out of the basis. `None` if it cannot.
    fn find_a_vertex(&mut self) -> Option<()> {
        let cost = |column: usize| self.rows.iter().fold(Rational::default(), |sum, row| sum - &row[column]);
        let costs = (0..=self.alive.len()).map(cost).collect();
        let infeasibility = self.optimize(costs).pop()?;
        if !infeasibility.is_zero() {
            return None;
        }
        for row in 0..self.rows.len() {
            if self.basis[row] >= self.alive.len() {
                let column = self.rows[row].iter().position(|entry| !entry.is_zero())?;
                self.pivot(row, column, &mut []);
            }
        }
        Some(())
    }

    fn pivot(&mut self, row: usize, column: usize, costs: &mut [Rational]) {
        let pivot_row = self.rows[row]
            .iter()
            .filter_map(|entry| entry.checked_div(&self.rows[row][column]))
            .collect_vec();
        for other in self.rows.iter_mut().map(Vec::as_mut_slice).chain([costs]) {
            if let Some(factor) = other.get(column).filter(|factor| !factor.is_zero()).cloned() {
                for (entry, above) in other.iter_mut().zip(&pivot_row).filter(|(_, above)| !above.is_zero()) {
                    *entry = &*entry - &(&factor * above);
                }
            }
        }
        self.rows[row] = pivot_row;
        self.basis[row] = column;
    }

    /// Bland's rule, from reduced costs to reduced costs. The last entry is minus the objective.
    fn optimize(&mut self, mut costs: Vec<Rational>) -> Vec<Rational> {
        let last = self.alive.len();
        while let Some(column) = costs[..last].iter().position(|cost| cost.numerator().signum() < 0) {
            let rising = (0..self.rows.len()).filter(|&row| self.rows[row][column].numerator().signum() > 0);
            let row = rising.min_by_key(|&row| {
                (self.rows[row][last].checked_div(&self.rows[row][column]), self.basis[row])
            });
            self.pivot(row.expect("convex combinations are bounded"), column, &mut costs);
        }
        costs
    }

    /// Keeps the sites of the lower cell for these heights, and returns the height of the target.
    pub(super) fn lower(&mut self, height: impl Fn(usize) -> Rational) -> Rational {
        let mut costs = self.alive.iter().map(|&site| height(site)).chain([0.into()]).collect_vec();
        for (row, &column) in self.rows.iter().zip(&self.basis) {
            let factor = height(self.alive[column]);
            for (cost, entry) in costs.iter_mut().zip(row).filter(|_| !factor.is_zero()) {
                *cost = &*cost - &(&factor * entry);
            }
        }
        let mut costs = self.optimize(costs);
        let value = -costs.pop().unwrap_or_default();
        let kept = costs.iter().positions(Rational::is_zero).collect_vec();
        for row in self.rows.iter_mut() {
            *row =
                kept.iter().chain([&costs.len()]).map(|&column| std::mem::take(&mut row[column])).collect();
        }
        for column in self.basis.iter_mut() {
            *column = kept.partition_point(|kept| kept < column);
        }
        self.alive = kept.into_iter().map(|column| self.alive[column]).collect();
        value
    }

    /// The same for the height −1 at some sites, and 0 at the others.
    pub(super) fn pull_down(&mut self, is_pulled: impl Fn(usize) -> bool) {
        self.lower(|site| if is_pulled(site) { (-1).into() } else { 0.into() });
    }

    /// Lifts by each list of heights in turn, and then pulls the sites down one by one.
    pub(super) fn refine(&mut self, lifts: &[Vec<Rational>]) {
        for heights in lifts.iter() {
            self.lower(|site| heights[site].clone());
        }
        for pulled in self.alive.clone() {
            if self.alive.len() > self.rows.len() {
                self.pull_down(|site| site == pulled);
            }
        }
    }

    /// The point of its support that a summand of the cell is, if it is a single site.
    pub(super) fn vertex(&self, sites: &[Site], summand: usize) -> Option<(usize, usize)> {
        self.alive
            .iter()
            .map(|&site| &sites[site])
            .filter(|site| site.summand == summand)
            .exactly_one()
            .ok()
            .map(|site| (summand, site.index))
    }
}

/// `point` − `shift`, in as many coordinates as the point has.
pub(super) fn target(point: &[i64], shift: &[Rational]) -> Vec<Rational> {
    point.iter().zip(shift).map(|(&x, shift)| Rational::from(x) - shift).collect()
}

/// The lattice points of the shifted sum of the sites, one coordinate after the other.
pub(super) fn lattice_points(sites: &[Site], shift: &[Rational], options: &Options) -> Result<Vec<Vec<i64>>> {
    let mut points = vec![Vec::new()];
    for (i, offset) in shift.iter().enumerate() {
        let mut longer = Vec::new();
        for point in points {
            options.check_cancelled()?;
            let bound = |sign: i64| {
                let least = Location::new(sites, (0..sites.len()).collect(), &target(&point, shift))?
                    .lower(|site| &sites[site].position[i] * &sign.into());
                let largest = -(least + offset * &sign.into());
                largest.numerator().div_floor(largest.denominator()).to_i64()
            };
            let (minus_low, high) = bound(1)
                .zip(bound(-1))
                .ok_or_else(|| Error::too_large("a lattice point is beyond 63 bits"))?;
            options.limits.check(Limit::Rank, longer.len() as f64 + minus_low as f64 + high as f64)?;
            longer.extend((-minus_low..=high).map(|x| [&point[..], &[x]].concat()));
        }
        points = longer;
    }
    Ok(points)
}
