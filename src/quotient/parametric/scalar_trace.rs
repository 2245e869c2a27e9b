//! A small computation as a straight-line program, which needs no lists, no branches and no unused values.
//!
//! It is recorded by running the computation in a field that writes down what it does. Whatever is zero at
//! the recorded point is taken to be zero everywhere. The program then gives the same rational functions at
//! any point where it does not divide by zero.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use itertools::Itertools;

use crate::algebra::{Integer, Prime};
use crate::field::lanes::{Arithmetic, Lanes, MAX_WIDTH, Words, vectorized};
use crate::field::{Field, WordField};
use crate::run::costs;

/// The vectors that go through the program together. They share each inversion, and hide each other's latency.
const VECTORS: usize = 4;

/// The points of one run are at most so many.
pub(super) const POINTS_AT_ONCE: usize = VECTORS * MAX_WIDTH;

/// The index of a step, or of the place where its value is kept. Index 0 holds zero.
type Slot = u32;

#[derive(Clone)]
enum Operation {
    Constant(Integer),
    Coordinate(usize),
    /// `start` plus these products.
    Sum {
        start: Slot,
        products: Range<usize>,
    },
    Inverse(Slot),
}

#[derive(Default)]
struct Recording {
    steps: Vec<Operation>,
    products: Vec<[Slot; 2]>,
}

impl Recording {
    fn operands(&self, step: usize) -> Vec<Slot> {
        match &self.steps[step] {
            Operation::Constant(_) | Operation::Coordinate(_) => Vec::new(),
            Operation::Sum { start, products } => {
                [&[*start], self.products[products.clone()].as_flattened()].concat()
            }
            Operation::Inverse(operand) => vec![*operand],
        }
    }

    /// For each step, the last one that reads it; `None` if it leads to no result. Zero and the results are read
    /// after all steps.
    fn last_uses(&self, results: &[Traced]) -> Vec<Option<usize>> {
        let mut last_use = vec![None; self.steps.len()];
        for step in results.iter().map(|result| result.step as usize).chain([0]) {
            last_use[step] = Some(usize::MAX);
        }
        for step in (0..last_use.len()).rev() {
            if last_use[step].is_some() {
                for operand in self.operands(step) {
                    last_use[operand as usize].get_or_insert(step);
                }
            }
        }
        last_use
    }
}

/// A value, and the step that gave it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Traced {
    value: u64,
    step: Slot,
}

/// A word field that writes down its operations.
pub(super) struct Recorder<'a> {
    field: &'a WordField,
    program: Mutex<Recording>,
    one: Traced,
    minus_one: Traced,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(field: &'a WordField) -> Self {
        let steps = [0, 1, -1].map(|value| Operation::Constant(value.into())).into();
        Self {
            field,
            program: Mutex::new(Recording { steps, products: Vec::new() }),
            one: Traced { value: *field.one(), step: 1 },
            minus_one: Traced { value: *field.minus_one(), step: 2 },
        }
    }

    fn record(&self, value: u64, step: impl FnOnce(&mut Recording) -> Operation) -> Traced {
        if WordField::is_zero(&value) {
            return Traced::default();
        }
        let mut program = self.program.lock().unwrap_or_else(PoisonError::into_inner);
        let step = step(&mut program);
        program.steps.push(step);
        Traced { value, step: program.steps.len() as Slot - 1 }
    }

    /// The point at which the program is recorded.
    pub(super) fn point(&self, residues: &[u64]) -> Vec<Traced> {
        let coordinate =
            |(index, &residue)| self.record(self.field.encode(residue), |_| Operation::Coordinate(index));
        residues.iter().enumerate().map(coordinate).collect()
    }

    /// The steps that lead to the `results`, with a slot used again once its value is no longer needed.
    pub(super) fn into_scalar_trace(self, results: &[Traced]) -> ScalarTrace {
        let recorded = self.program.into_inner().unwrap_or_else(PoisonError::into_inner);
        let last_use = recorded.last_uses(results);
        let mut scalar_trace =
            ScalarTrace { program: Recording::default(), targets: Vec::new(), slots: 0, results: Vec::new() };
        let mut slots = vec![0; last_use.len()];
        let mut free = Vec::new();
        for step in (0..last_use.len()).filter(|&step| last_use[step].is_some()) {
            scalar_trace.push(&recorded, step, &slots);
            for operand in recorded.operands(step).into_iter().unique() {
                if last_use[operand as usize] == Some(step) {
                    free.push(slots[operand as usize]);
                }
            }
            slots[step] = free.pop().unwrap_or(scalar_trace.slots);
            scalar_trace.slots = scalar_trace.slots.max(slots[step] + 1);
            scalar_trace.targets.push(slots[step]);
        }
        scalar_trace.results = results.iter().map(|result| slots[result.step as usize]).collect();
        scalar_trace
    }
}

impl Field for Recorder<'_> {
    type Element = Traced;
    const BLOCK: usize = 1;
    const SHARES_THREADS: bool = false;

    fn cost(&self) -> f64 {
        costs::RECORDED_PRODUCT
    }

    fn bits(&self) -> f64 {
        self.field.bits()
    }

    fn small_characteristic(&self) -> Option<usize> {
        None
    }

    fn residue(&self, _: &Traced) -> Option<Integer> {
        None
    }

    fn one(&self) -> &Traced {
        &self.one
    }

    fn minus_one(&self) -> &Traced {
        &self.minus_one
    }

    fn integer(&self, value: &Integer) -> Traced {
        self.record(self.field.integer(value), |_| Operation::Constant(value.clone()))
    }

    fn random(&self, random: &mut fastrand::Rng) -> Traced {
        self.integer(&random.u64(..self.field.prime().get()).into())
    }

    fn invert(&self, a: &Traced) -> Traced {
        self.record(self.field.invert(&a.value), |_| Operation::Inverse(a.step))
    }

    fn sum<'a>(&'a self, start: &Traced, products: impl Iterator<Item = (&'a Traced, &'a Traced)>) -> Traced {
        let products = products.filter(|(a, b)| !Self::is_zero(a) && !Self::is_zero(b)).collect_vec();
        match products[..] {
            [] => return *start,
            [(a, b)] if Self::is_zero(start) && *a == self.one => return *b,
            [(a, b)] if Self::is_zero(start) && *b == self.one => return *a,
            _ => {}
        }
        let value = self.field.sum(&start.value, products.iter().map(|(a, b)| (&a.value, &b.value)));
        self.record(value, |program| {
            let first = program.products.len();
            program.products.extend(products.iter().map(|(a, b)| [a.step, b.step]));
            Operation::Sum { start: start.step, products: first..program.products.len() }
        })
    }
}

pub(super) struct ScalarTrace {
    program: Recording,
    /// The slot that each step writes.
    targets: Vec<Slot>,
    slots: Slot,
    results: Vec<Slot>,
}

type Values<L> = [<L as Arithmetic>::Vector; VECTORS];

impl ScalarTrace {
    /// Appends a step of the `recorded` program, whose earlier steps have these `slots`.
    fn push(&mut self, recorded: &Recording, step: usize, slots: &[Slot]) {
        let slot = |step: Slot| slots[step as usize];
        self.program.steps.push(match recorded.steps[step].clone() {
            Operation::Sum { start, products } => {
                let first = self.program.products.len();
                self.program.products.extend(recorded.products[products].iter().map(|pair| pair.map(slot)));
                Operation::Sum { start: slot(start), products: first..self.program.products.len() }
            }
            Operation::Inverse(operand) => Operation::Inverse(slot(operand)),
            input => input,
        });
    }

    /// The results at each point; `None` if it divides by zero at one. The kernel must take the prime.
    pub(super) fn run<L: Lanes>(&self, prime: Prime, points: &[&[u64]]) -> Option<Vec<Vec<u64>>> {
        let lanes = L::new(&[prime]);
        let mut slots = vec![[L::Vector::ZERO; VECTORS]; self.slots as usize];
        let mut answers = Vec::with_capacity(points.len());
        for points in points.chunks(VECTORS * L::WIDTH) {
            vectorized!(lanes, self.fill(lanes, prime, points, &mut slots))?;
            let mut residues = vec![[0; POINTS_AT_ONCE]; self.results.len()];
            for (residues, &result) in residues.iter_mut().zip(&self.results) {
                for (part, vector) in residues.chunks_mut(L::WIDTH).zip(slots[result as usize]) {
                    vectorized!(lanes, lanes.decode(vector, part));
                }
            }
            answers.extend((0..points.len()).map(|point| residues.iter().map(|own| own[point]).collect()));
        }
        Some(answers)
    }

    #[inline(always)]
    fn fill<L: Lanes>(
        &self,
        lanes: L,
        prime: Prime,
        points: &[&[u64]],
        slots: &mut [Values<L>],
    ) -> Option<()> {
        for (step, &target) in self.program.steps.iter().zip(&self.targets) {
            slots[target as usize] = match step {
                Operation::Constant(value) => {
                    [lanes.encode(&[value.residue(prime.get()); MAX_WIDTH]); VECTORS]
                }
                Operation::Coordinate(index) => coordinates(lanes, points, *index),
                Operation::Sum { start, products } => {
                    sum(lanes, *start, &self.program.products[products.clone()], slots)
                }
                Operation::Inverse(operand) => inverses(lanes, slots[*operand as usize])?,
            };
        }
        Some(())
    }
}

/// Spare lanes repeat the points.
#[inline(always)]
fn coordinates<L: Lanes>(lanes: L, points: &[&[u64]], index: usize) -> Values<L> {
    let residues: [u64; POINTS_AT_ONCE] = std::array::from_fn(|lane| points[lane % points.len()][index]);
    let mut vectors = [L::Vector::ZERO; VECTORS];
    for (vector, residues) in vectors.iter_mut().zip(residues.chunks(L::WIDTH)) {
        *vector = lanes.encode(residues);
    }
    vectors
}

#[inline(always)]
fn sum<L: Lanes>(lanes: L, start: Slot, products: &[[Slot; 2]], slots: &[Values<L>]) -> Values<L> {
    let mut totals = slots[start as usize];
    for products in products.chunks(L::SUM_TERMS) {
        let mut sums = [lanes.start(L::Vector::ZERO); VECTORS];
        for v in 0..VECTORS {
            sums[v] = lanes.start(totals[v]);
        }
        for &[a, b] in products {
            for (v, sum) in sums.iter_mut().enumerate() {
                *sum = lanes.mul_add(*sum, slots[a as usize][v], slots[b as usize][v]);
            }
        }
        for v in 0..VECTORS {
            totals[v] = lanes.reduce(sums[v]);
        }
    }
    totals
}

/// All four from the inverse of their product.
#[inline(always)]
fn inverses<L: Lanes>(lanes: L, [a, b, c, d]: Values<L>) -> Option<Values<L>> {
    let ab = lanes.mul(a, b);
    let cd = lanes.mul(c, d);
    let product = lanes.mul(ab, cd);
    if L::Vector::words(&[product]).contains(&0) {
        return None;
    }
    let inverse = lanes.invert(product);
    let over_ab = lanes.mul(inverse, cd);
    let over_cd = lanes.mul(inverse, ab);
    Some([lanes.mul(over_ab, b), lanes.mul(over_ab, a), lanes.mul(over_cd, d), lanes.mul(over_cd, c)])
}
