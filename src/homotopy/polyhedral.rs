//! The polyhedral homotopy: Huber and Sturmfels, "A polyhedral method for solving sparse polynomial systems".
//!
//! Each term gets a random height, and a start coefficient g of the size of its own f, with a random argument. For a
//! mixed cell, a term lies at some *depth* d below the cell's linear form. Its coefficient at the time u is
//!
//! ```text
//! (f + (1 − e^−u)·(g − f))·e^−du.
//! ```
//!
//! At a late time only the two terms on the cell's edge are left of each equation. Those binomials have as many roots as
//! the volume of the cell, and a path leads from each to u = 0, where the equations are the given ones.

use std::f64::consts::TAU;

use itertools::{Itertools, izip};
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::newton::{Moving, Support, Terms};
use super::numbers::{Complex, Constant, Doubles, Real};
use super::tracker::{Homotopy, Start};
use crate::algebra::Matrix;
use crate::error::Result;
use crate::geometry::{EdgeCell, mixed_cells};
use crate::run::Options;

/// Heights are integers below this, so that two cells hardly ever tie.
const HEIGHTS: i64 = 1 << 24;

/// In the depths, the range of the heights counts as this. The terms then come in while the coefficients change, which
/// took the fewest steps on the table `paths`.
const DEPTH_OF_THE_HEIGHTS: f64 = 8.0;

/// A term that ties with a cell counts as so deep.
const LEAST_DEPTH: f64 = 1e-10;

/// At the start, each other term is smaller than those of the binomial by e to the power of this.
const START_MARGIN: f64 = 8.0;

/// The real and the imaginary part.
pub(super) type Coefficient = [Constant; 2];

/// As many equations as unknowns, in doubles. It is all that a worker needs to follow the same paths.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Target {
    pub(super) supports: Vec<Support>,
    /// The bits of the [`Coefficient`] of each term. It may be 0.
    pub(super) coefficients: Vec<[[u64; 2]; 2]>,
    /// Of the heights and the start coefficients.
    pub(super) seed: u64,
}

struct Term {
    height: i64,
    start: Complex64,
    target: Coefficient,
}

pub(super) struct Polyhedral {
    supports: Vec<Support>,
    terms: Terms,
    /// By equations.
    lifted: Vec<Vec<Term>>,
}

/// The binomial system of a mixed cell.
pub(super) struct Binomials {
    /// Of the matrix whose rows are the edges.
    inverse: DMatrix<f64>,
    /// The logarithms of the coordinates of one root.
    logarithms: Vec<Complex64>,
    /// Every other root comes from adding 2πi·k to the logarithms of the binomials, for one k below these.
    turns: Vec<u64>,
    depths: Vec<f64>,
    time: f64,
}

impl Polyhedral {
    pub(super) fn new(Target { supports, coefficients, seed }: &Target) -> Self {
        let mut random = fastrand::Rng::with_seed(*seed);
        let mut term = |bits: &[[u64; 2]; 2]| {
            let target = bits.map(|part| part.map(f64::from_bits));
            let size = target[0][0].hypot(target[1][0]);
            let start = Complex64::from_polar(if size > 0.0 { size } else { 1.0 }, TAU * random.f64());
            Term { height: random.i64(0..HEIGHTS), start, target }
        };
        let mut coefficients = coefficients.iter();
        let equation = |support: &Support| coefficients.by_ref().take(support.len()).map(&mut term).collect();
        let lifted = supports.iter().map(equation).collect();
        Self { supports: supports.clone(), terms: Terms::new(supports), lifted }
    }

    pub(super) fn cells(&self, options: &Options) -> Result<Vec<EdgeCell>> {
        let lifted = |(support, terms): (&Support, &Vec<Term>)| {
            let points = support.iter().map(|point| point.iter().copied().map_into().collect());
            points.zip(terms.iter().map(|term| term.height)).collect()
        };
        mixed_cells(self.supports.iter().zip(&self.lifted).map(lifted).collect(), options)
    }

    /// `None` unless the `edges` are independent pairs of terms.
    pub(super) fn binomials(&self, edges: &[[usize; 2]]) -> Option<Binomials> {
        let n = edges.len();
        let mut vectors = Vec::new();
        for (support, &[a, b]) in self.supports.iter().zip(edges) {
            let pairs = support.get(a)?.iter().zip(support.get(b)?);
            vectors.push(pairs.map(|(&from, &to)| i64::from(to) - i64::from(from)).collect_vec());
        }
        let factors = DMatrix::from_fn(n, n, |row, column| vectors[row][column] as f64).lu();
        let inverse = factors.try_inverse()?;
        let solved = |right: &dyn Fn(&Term, &Term) -> f64| {
            let entries = self.lifted.iter().zip(edges).map(|(terms, &[a, b])| right(&terms[a], &terms[b]));
            &inverse * DVector::from_iterator(n, entries)
        };
        let form = solved(&|a, b| (a.height - b.height) as f64);
        let sizes = solved(&|a, b| (a.start / b.start).norm().ln());
        let arguments = solved(&|a, b| (-a.start / b.start).arg());

        let (depths, time) = self.depths_and_time(edges, &form, &sizes);
        let is_unimodular = factors.determinant().abs().round() == 1.0;
        Some(Binomials {
            logarithms: sizes.iter().zip(&arguments).map(|(&re, &im)| Complex64::new(re, im)).collect(),
            turns: if is_unimodular { vec![1; n] } else { turns(&vectors)? },
            inverse,
            depths,
            time,
        })
    }

    /// The depth of each term below the linear `form`, and a time at which the binomials outweigh all other terms. Their
    /// roots have coordinates whose logarithms have the real parts `sizes`.
    fn depths_and_time(
        &self,
        edges: &[[usize; 2]],
        form: &DVector<f64>,
        sizes: &DVector<f64>,
    ) -> (Vec<f64>, f64) {
        let dot = |vector: &DVector<f64>, point: &[u32]| -> f64 {
            vector.iter().zip(point).map(|(entry, &exponent)| entry * f64::from(exponent)).sum()
        };
        let unit = DEPTH_OF_THE_HEIGHTS / HEIGHTS as f64;
        let mut depths = Vec::with_capacity(self.terms.len());
        let mut time = START_MARGIN;
        for (support, terms, edge) in izip!(&self.supports, &self.lifted, edges) {
            let level = |term: usize| terms[term].height as f64 + dot(form, &support[term]);
            let size = |term: usize| terms[term].start.l1_norm().ln() + dot(sizes, &support[term]);
            let level_of_the_edge = level(edge[0]);
            let size_of_the_edge = size(edge[0]);
            for term in 0..terms.len() {
                if edge.contains(&term) {
                    depths.push(0.0);
                    continue;
                }
                let depth = (unit * (level_of_the_edge - level(term))).max(LEAST_DEPTH);
                time = time.max((size(term) - size_of_the_edge + START_MARGIN) / depth);
                depths.push(depth);
            }
        }
        (depths, time)
    }
}

/// The diagonal of Hermite's form of the lattice of the columns. The vectors below it are one from each of its cosets.
fn turns(edges: &[Vec<i64>]) -> Option<Vec<u64>> {
    let form = Matrix::from_rows(edges.len(), edges).transpose().hermite_form();
    form.rows().enumerate().map(|(index, row)| row[index].to_u64().filter(|&own| own > 0)).collect()
}

impl Binomials {
    /// From the root of this `number`, which is below the volume of the cell.
    pub(super) fn start(&self, mut number: u64) -> Start {
        let mut logarithms = self.logarithms.clone();
        for (column, &count) in self.inverse.column_iter().zip(&self.turns) {
            for (logarithm, entry) in logarithms.iter_mut().zip(&column) {
                logarithm.im += TAU * entry * (number % count) as f64;
            }
            number /= count;
        }
        let point = logarithms.into_iter().map(Complex64::exp).collect();
        Start { point, time: self.time, data: self.depths.clone() }
    }
}

impl Homotopy for Polyhedral {
    fn terms(&self) -> &Terms {
        &self.terms
    }

    #[inline(always)]
    fn coefficients<R: Real<W>, const W: usize>(
        &self,
        mut depths: &[Doubles<W>],
        time: Doubles<W>,
        mut out: &mut [Moving<R, W>],
    ) {
        let blend = time.decay();
        let share_of_the_start = blend.complement();
        let share_of_the_target: R = blend.value();
        for terms in &self.lifted {
            let depths = depths.split_off(..terms.len()).unwrap_or_default();
            let out = out.split_off_mut(..terms.len()).unwrap_or_default();
            for ((term, &depth), out) in terms.iter().zip(depths).zip(out) {
                let target = Complex { re: R::constant(term.target[0]), im: R::constant(term.target[1]) };
                let difference = Complex::splat(term.start) - target;
                let weight: R = (depth * time).decay().value();
                let value = difference.scale_add(share_of_the_start, target).scaled(weight);
                let rate = value.scale_add(R::of(-depth), difference.scaled(share_of_the_target * weight));
                *out = Moving { value, rate };
            }
        }
    }
}
