//! The maps of a Weyman complex, by the perturbation lemma.
//!
//! The Čech complex of a product of projective spaces splits by Laurent monomials, and has an explicit homotopy
//! h onto its cohomology, with the inclusion ι and the projection π. With the Koszul differential d, the maps are
//!
//! ```text
//! π·d·ι − π·d·h·d·ι + π·d·h·d·h·d·ι − …
//! ```
//!
//! The first summand gives the blocks of Sylvester's kind, which are linear in the coefficients. The others give
//! those of Bézout's kind.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Twisted;
use crate::algebra::Polynomial;
use crate::complex::BasedComplex;
use crate::error::{Limit, Result};
use crate::geometry::sum;
use crate::run::Options;
use crate::run::costs;
use crate::system::monomials_up_to;

/// A Laurent monomial times e_S, on the chart where some coordinates are not zero.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Cell {
    /// S, with a bit for each polynomial.
    subset: u32,
    /// A bit for each of those coordinates. Each group has at least one.
    chart: u64,
    exponents: Vec<i64>,
}

/// A sum of cells with their coefficients.
type Chain = FxHashMap<Cell, Polynomial>;

fn add_to(chain: &mut Chain, cell: Cell, value: Polynomial) {
    let total = match chain.remove(&cell) {
        Some(known) => known.add(&value),
        None => value,
    };
    if !total.is_zero() {
        chain.insert(cell, total);
    }
}

fn signed(value: &Polynomial, exchanges: u32) -> Polynomial {
    if exchanges.is_multiple_of(2) { value.clone() } else { value.neg() }
}

/// The homogeneous coordinates of one projective space.
struct Space(Range<usize>);

impl Space {
    fn bits(&self) -> u64 {
        (1 << self.0.end) - (1 << self.0.start)
    }

    /// The Čech degree of a cell in this space.
    fn degree(&self, cell: &Cell) -> u32 {
        (cell.chart & self.bits()).count_ones() - 1
    }

    /// Whether the cell stands for a class of H^0, on the first chart, or of the top cohomology.
    fn is_class(&self, cell: &Cell) -> bool {
        let exponents = &cell.exponents[self.0.clone()];
        let is_on_first_chart = cell.chart & self.bits() == 1 << self.0.start;
        exponents.iter().all(|&e| e < 0) || (is_on_first_chart && exponents.iter().all(|&e| e >= 0))
    }

    /// ι in this space: a section is put on every chart.
    fn spread(&self, cell: &Cell, charts: Vec<u64>) -> Vec<u64> {
        if cell.exponents[self.0.start] < 0 {
            return charts;
        }
        charts
            .into_iter()
            .cartesian_product(self.0.clone())
            .map(|(chart, i)| chart & !self.bits() | 1 << i)
            .collect()
    }

    /// h in this space takes this coordinate out of the chart: the first whose exponent is not negative.
    fn apex(&self, cell: &Cell) -> Option<usize> {
        let apex = self.0.clone().find(|&i| cell.exponents[i] >= 0)?;
        (cell.chart >> apex & 1 == 1 && self.degree(cell) > 0).then_some(apex)
    }

    /// The chart and the exponents of each class of O(`twist`).
    fn classes(&self, twist: i64) -> Vec<(u64, Vec<i64>)> {
        let dimension = self.0.len() - 1;
        let of_degree = |degree: i64| {
            let completed = move |rest: Vec<i64>| [vec![degree - rest.iter().sum::<i64>()], rest].concat();
            monomials_up_to(dimension, degree).into_iter().map(completed)
        };
        let sections = of_degree(twist).map(|exponents| (1 << self.0.start, exponents));
        let duals = of_degree(-twist - self.0.len() as i64)
            .map(|exponents| (self.bits(), exponents.iter().map(|e| -1 - e).collect()));
        sections.chain(duals).collect()
    }
}

struct Cech<'a> {
    twisted: &'a Twisted,
    spaces: Vec<Space>,
    coefficients: &'a [Vec<Polynomial>],
    options: &'a Options,
}

impl Cech<'_> {
    /// The basis of each term, from this ν on.
    fn bases(&self, lowest: i64, count: usize) -> Vec<Vec<Cell>> {
        let Twisted { family, twist, .. } = self.twisted;
        let mut bases = vec![Vec::new(); count];
        for subset in 0..1u32 << self.coefficients.len() {
            let twists = family.twisted(twist, subset);
            let in_each_space = self.spaces.iter().zip(twists).map(|(space, twist)| space.classes(twist));
            for classes in in_each_space.multi_cartesian_product() {
                let chart = classes.iter().map(|(chart, _)| chart).sum();
                let exponents = classes.into_iter().map(|(_, exponents)| exponents).concat();
                let cell = Cell { subset, chart, exponents };
                let degree: u32 = self.spaces.iter().map(|space| space.degree(&cell)).sum();
                let index = i64::from(subset.count_ones()) - i64::from(degree);
                bases[(index - lowest) as usize].push(cell);
            }
        }
        bases
    }

    /// ι.
    fn included(&self, class: &Cell) -> Chain {
        let charts = self.spaces.iter().fold(vec![class.chart], |charts, space| space.spread(class, charts));
        let one = Polynomial::constant(self.coefficients[0][0].ring(), 1);
        charts.into_iter().map(|chart| (Cell { chart, ..class.clone() }, one.clone())).collect()
    }

    /// Whether π or h keeps anything of a cell.
    fn matters(&self, cell: &Cell) -> bool {
        self.spaces.iter().find(|space| !space.is_class(cell)).is_none_or(|space| space.apex(cell).is_some())
    }

    /// d, without the cells that do not matter.
    fn koszul(&self, chain: &Chain) -> Result<Chain> {
        let mut image = Chain::default();
        let mut bytes = 0.0;
        for (cell, value) in chain {
            let mut work = 0.0;
            let members = (0..self.coefficients.len()).filter(|j| cell.subset >> j & 1 == 1);
            for (place, j) in (0..).zip(members) {
                let value = signed(value, place);
                for (monomial, coefficient) in
                    self.twisted.family.monomials[j].iter().zip(&self.coefficients[j])
                {
                    let exponents = sum(&cell.exponents, monomial);
                    let target = Cell { subset: cell.subset ^ 1 << j, chart: cell.chart, exponents };
                    if self.matters(&target) && !coefficient.is_zero() {
                        let terms = (value.term_count() * coefficient.term_count()) as f64;
                        work += costs::CECH_PRODUCT + costs::CECH_TERM * terms;
                        bytes += terms * term_bytes(coefficient);
                        self.options.limits.check(Limit::MatrixSize, bytes)?;
                        add_to(&mut image, target, value.mul(coefficient));
                    }
                }
            }
            self.options.spend(work)?;
            self.options.check_cancelled()?;
        }
        Ok(image)
    }

    /// −h of one cell, where h = Σ_k (ι·π in the spaces before k) ⊗ (h in space k). Only the first space in which
    /// the cell is no class can contribute.
    fn add_homotopy(&self, cell: &Cell, value: &Polynomial, image: &mut Chain) {
        let mut charts = vec![cell.chart];
        let mut exchanges = 1 + cell.subset.count_ones();
        for space in &self.spaces {
            if let Some(apex) = space.apex(cell) {
                exchanges += (cell.chart & space.bits() & ((1 << apex) - 1)).count_ones();
                for chart in charts {
                    add_to(
                        image,
                        Cell { chart: chart ^ 1 << apex, ..cell.clone() },
                        signed(value, exchanges),
                    );
                }
                return;
            }
            charts = space.spread(cell, charts);
            exchanges += space.degree(cell);
        }
    }

    /// The image of a basis element under the map of the Weyman complex.
    fn image(&self, class: &Cell) -> Result<Chain> {
        let mut image = Chain::default();
        let mut chain = self.included(class);
        while !chain.is_empty() {
            let mut next = Chain::default();
            for (cell, value) in self.koszul(&chain)? {
                if self.spaces.iter().all(|space| space.is_class(&cell)) {
                    add_to(&mut image, cell, value);
                } else {
                    self.add_homotopy(&cell, &value, &mut next);
                }
            }
            chain = next;
        }
        Ok(image)
    }
}

/// A coefficient, and the steps that compute the term and add it.
const TERM_BYTES_WITHOUT_EXPONENTS: f64 = 64.0;

/// About the memory of a term of such a polynomial, here and in the program that evaluates it.
fn term_bytes(polynomial: &Polynomial) -> f64 {
    TERM_BYTES_WITHOUT_EXPONENTS + polynomial.variables().len() as f64
}

/// The complex begins at an even ν, so that the map from K_1 to K_0 is in the numerator of its determinant.
pub(super) fn complex(
    twisted: &Twisted,
    coefficients: &[Vec<Polynomial>],
    options: &Options,
) -> Result<BasedComplex> {
    let mut spaces: Vec<Space> = Vec::new();
    for group in &twisted.family.groups {
        let start = spaces.last().map_or(0, |space| space.0.end);
        spaces.push(Space(start..start + group.len() + 1));
    }
    let cech = Cech { twisted, spaces, coefficients, options };
    let padding = twisted.ranks.lowest.rem_euclid(2);
    let bases = cech.bases(twisted.ranks.lowest - padding, twisted.ranks.ranks.len() + padding as usize);

    let mut complex = BasedComplex::new(bases.iter().map(Vec::len).collect());
    let stage = options.stage("building the Weyman complex", bases[1..].iter().map(Vec::len).sum());
    let mut bytes = 0.0;
    for (map, (targets, sources)) in bases.iter().tuple_windows().enumerate() {
        let row_of: FxHashMap<&Cell, usize> = targets.iter().zip(0..).collect();
        for (column, source) in sources.iter().enumerate() {
            let entries = cech.image(source)?.into_iter().map(|(cell, value)| (row_of[&cell], value));
            for (row, value) in entries.sorted_by_key(|(row, _)| *row) {
                bytes += value.term_count() as f64 * term_bytes(&value);
                complex.push(map, row, column, value);
            }
            options.limits.check(Limit::MatrixSize, bytes)?;
            stage.advance(1)?;
        }
    }
    Ok(complex)
}
