//! The resultant of a fixed family at batches of points or of primes.

use std::any::Any;
use std::sync::{Mutex, PoisonError};

use itertools::Itertools;

use super::complex::Matrices;
use super::schedule::Schedule;
use super::trace::EliminationTrace;
use super::{Determinant, StraightLineProgram, euclid};
use crate::algebra::{Integer, Prime};
use crate::error::Result;
use crate::field::lanes::{Lanes, MAX_WIDTH, Words, fits_vectors, vectorized, with_kernel};
use crate::modular::Points;
use crate::run::costs;
use crate::run::{Kernel, Options};

/// A poor schedule costs up to a dense elimination, which must stay a small part of the job. So another one is tried
/// only for a job of so many times the cube of the size, and of this much work at least.
const CUBES_FOR_ANOTHER_SCHEDULE: f64 = 200.0;
const WORK_FOR_ANOTHER_SCHEDULE: f64 = 1e6;

/// A [`Determinant`] with what has been learnt about evaluating it. Results never depend on that.
pub(crate) struct Engine {
    determinant: Determinant,
    /// The coefficients that are not identically zero.
    present: Vec<bool>,
    schedules: Vec<Schedule>,
    trace: Option<EliminationTrace>,
    cost: f64,
    kernel: Kernel,
    options: Options,
    /// Working memory that threads have handed back; fresh pages cost as much as a replay.
    spare: Mutex<Vec<Box<dyn Any + Send>>>,
}

impl Engine {
    pub(crate) fn new(determinant: &Determinant, present: Vec<bool>, options: &Options) -> Result<Self> {
        let kernel = options.chosen_kernel()?;
        let schedules = match determinant {
            Determinant::Complex(matrices) => {
                options.log_size(|| format!("the complex has ranks {}", matrices.ranks().iter().join(", ")));
                matrices.schedules(&present)
            }
            _ => Vec::new(),
        };
        Ok(Self {
            determinant: determinant.clone(),
            present,
            schedules,
            trace: None,
            cost: cost_before_tracing(determinant),
            kernel,
            options: options.clone(),
            spare: Mutex::default(),
        })
    }

    /// An engine for the coefficients that `program` computes.
    pub(crate) fn for_program(
        determinant: &Determinant,
        program: &StraightLineProgram,
        options: &Options,
    ) -> Result<Self> {
        let mut engine = Self::new(determinant, program.present(), options)?;
        engine.cost += program.cost();
        Ok(engine)
    }

    /// The cost of one value, in multiply-adds.
    pub(crate) fn cost(&self) -> f64 {
        self.cost
    }

    /// About the cost of a value with pivots of its own. Of a complex, only a part is ever dense.
    pub(crate) fn learning_cost(&self) -> f64 {
        match &self.determinant {
            Determinant::Complex(matrices) => {
                let size = matrices.size() as f64;
                costs::FIRST_ELIMINATION_ROW * size + costs::FIRST_ELIMINATION_CUBE * size.powi(3)
            }
            _ => self.cost,
        }
    }

    /// Whether [`learn`](Self::learn) has yet to succeed, and would help.
    pub(crate) fn wants_trace(&self) -> bool {
        matches!(self.determinant, Determinant::Complex(_)) && self.trace.is_none()
    }

    pub(super) fn trace(&self) -> Option<&EliminationTrace> {
        self.trace.as_ref()
    }

    pub(super) fn kernel(&self) -> Kernel {
        self.kernel
    }

    fn kernel_for(&self, prime: Prime) -> Kernel {
        if fits_vectors(prime) { self.kernel } else { Kernel::Portable }
    }

    /// Returns the resultant at these coefficients. Unless it is 0, the pivots are kept for the
    /// `expected` evaluations to come; the more they are, the more schedules are compared.
    pub(crate) fn learn(&mut self, prime: Prime, residues: &[u64], expected: f64) -> Result<u64> {
        let Determinant::Complex(matrices) = &self.determinant else { return self.value(prime, residues) };
        let risk = WORK_FOR_ANOTHER_SCHEDULE + CUBES_FOR_ANOTHER_SCHEDULE * (matrices.size() as f64).powi(3);
        let mut best: Option<(EliminationTrace, usize)> = None;
        let mut value = 0;
        for (index, schedule) in self.schedules.iter().enumerate() {
            if best.as_ref().is_some_and(|(best, _)| best.cost() * expected < risk) {
                break;
            }
            let mut trace = EliminationTrace::new(residues.len());
            let point = OnePoint { prime, residues, present: &self.present };
            value = with_kernel!(self.kernel_for(prime), L => point.eliminate::<L>(matrices, schedule, Some(&mut trace), &self.options))?;
            if value == 0 {
                return Ok(0);
            }
            if best.as_ref().is_none_or(|(best, _)| trace.cost() < best.cost()) {
                best = Some((trace, index));
            }
        }
        if let Some((trace, index)) = best {
            self.schedules.swap(0, index);
            self.keep(trace);
        }
        Ok(value)
    }

    fn keep(&mut self, trace: EliminationTrace) {
        self.cost = trace.cost();
        let bytes = trace.memory() * size_of::<u64>() * with_kernel!(self.kernel, L => L::WIDTH);
        self.trace = (bytes <= self.options.thresholds.largest_replay).then_some(trace);
    }

    /// The resultant at one list of coefficients, with pivots of its own.
    pub(crate) fn value(&self, prime: Prime, residues: &[u64]) -> Result<u64> {
        with_kernel!(self.kernel_for(prime), L => self.value_in::<L>(prime, residues))
    }

    fn value_in<L: Lanes>(&self, prime: Prime, residues: &[u64]) -> Result<u64> {
        match &self.determinant {
            Determinant::Sylvester { .. } => {
                let lanes = L::new(&[prime]);
                let mut work = vec![Words::ZERO; self.memory()];
                let parts = self.replay(lanes, &spread(lanes, residues), &mut work);
                Ok(quotient(lanes, prime, parts))
            }
            Determinant::Formula(formula) => Ok(formula(&Points::one(prime, residues.to_vec()))?[0]),
            Determinant::Complex(matrices) => {
                let present = residues.iter().map(|&residue| residue != 0).collect_vec();
                let point = OnePoint { prime, residues, present: &present };
                point.eliminate::<L>(matrices, &self.schedules[0], None, &self.options)
            }
        }
    }

    fn memory(&self) -> usize {
        match self.determinant {
            Determinant::Sylvester { length, .. } => length,
            _ => self.trace.as_ref().map_or(0, EliminationTrace::memory),
        }
    }

    /// A numerator and a denominator. Where the denominator is 0, the lane must be redone.
    fn replay<L: Lanes>(
        &self,
        lanes: L,
        coefficients: &[L::Vector],
        work: &mut [L::Vector],
    ) -> [L::Vector; 2] {
        match (&self.determinant, &self.trace) {
            (Determinant::Sylvester { places, split, length }, _) => {
                work[..*length].fill(Words::ZERO);
                for (&place, &coefficient) in places.iter().zip(coefficients) {
                    work[place] = coefficient;
                }
                let (f, g) = work[..*length].split_at_mut(*split);
                euclid::resultant(lanes, f, g)
            }
            (_, Some(trace)) => {
                let [numerator, mut denominator] = trace.replay(lanes, coefficients, work);
                // A failed pivot may have gone into either part.
                let above = Words::words(std::slice::from_ref(&numerator));
                for (&above, below) in
                    above.iter().zip(Words::words_mut(std::slice::from_mut(&mut denominator)))
                {
                    if above == 0 {
                        *below = 0;
                    }
                }
                [numerator, denominator]
            }
            (_, None) => [Words::ZERO; 2],
        }
    }

    fn with_memory<V: Words, T>(&self, length: usize, work: impl FnOnce(&mut [V]) -> T) -> T {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let recycled = spare().pop().and_then(|memory| memory.downcast::<Vec<V>>().ok());
        let mut memory = recycled.unwrap_or_default();
        memory.resize(length, V::ZERO);
        let result = work(&mut memory);
        spare().push(memory);
        result
    }

    /// The resultant of integer coefficients modulo each of `primes`, which come from [`Prime::for_remainders`].
    pub(crate) fn at_primes(&self, coefficients: &[Integer], primes: &[Prime]) -> Result<Vec<u64>> {
        with_kernel!(self.kernel, L => self.at_primes_in::<L>(coefficients, primes))
    }

    fn at_primes_in<L: Lanes>(&self, coefficients: &[Integer], primes: &[Prime]) -> Result<Vec<u64>> {
        let mut values = Vec::with_capacity(primes.len());
        for primes in primes.chunks(L::WIDTH) {
            self.options.check_cancelled()?;
            let lanes = L::new(primes);
            let [numerators, denominators] = self.with_memory(coefficients.len() + self.memory(), |memory| {
                let (vectors, work) = memory.split_at_mut(coefficients.len());
                load_integers(lanes, primes, coefficients, vectors);
                self.replay(lanes, vectors, work).map(|part| decoded(lanes, part))
            });
            for (lane, &prime) in primes.iter().enumerate() {
                if denominators[lane] == 0 {
                    let residues =
                        coefficients.iter().map(|integer| integer.residue(prime.get())).collect_vec();
                    values.push(self.value(prime, &residues)?);
                } else {
                    values.push(prime.mul(numerators[lane], prime.invert(denominators[lane])));
                }
            }
        }
        Ok(values)
    }

    /// The resultant of the coefficients that `program` computes, at each point.
    pub(crate) fn at_points(&self, program: &StraightLineProgram, points: &Points) -> Result<Vec<u64>> {
        let &Points { prime, count, .. } = points;
        if let Determinant::Formula(formula) = &self.determinant {
            return formula(&Points { prime, count, coordinates: self.run_program(program, points) });
        }
        let [mut values, mut denominators] =
            with_kernel!(self.kernel_for(prime), L => self.fractions_at::<L>(program, points))?;
        prime.invert_all(&mut denominators);
        for (value, inverse) in values.iter_mut().zip(denominators) {
            *value = prime.mul(*value, inverse);
        }
        Ok(values)
    }

    /// The numerators at all points, and the denominators, none of which is 0.
    fn fractions_at<L: Lanes>(
        &self,
        program: &StraightLineProgram,
        points: &Points,
    ) -> Result<[Vec<u64>; 2]> {
        let &Points { prime, count, .. } = points;
        let lanes = L::new(&[prime]);
        let words = program.words(lanes, prime);
        let mut numerators = vec![0; count];
        let mut denominators = vec![1; count];
        self.with_memory(program.table_length() + program.len() + self.memory(), |memory| {
            let (table, memory) = memory.split_at_mut(program.table_length());
            let (coefficients, work) = memory.split_at_mut(program.len());
            vectorized!(lanes, {
                for start in (0..count).step_by(L::WIDTH) {
                    let end = count.min(start + L::WIDTH);
                    load_points(lanes, points, start..end, &mut table[1..=program.variables()]);
                    program.run(lanes, &words, table, coefficients);
                    let [above, below] = self.replay(lanes, coefficients, work);
                    let above = decoded(lanes, above);
                    let below = decoded(lanes, below);
                    for (lane, index) in (start..end).enumerate() {
                        if below[lane] == 0 {
                            self.options.log_route("a point with a zero pivot, eliminated on its own");
                            numerators[index] = self.value(prime, &lane_of(lanes, coefficients, lane))?;
                        } else {
                            numerators[index] = above[lane];
                            denominators[index] = below[lane];
                        }
                    }
                }
                Ok(())
            })
        })?;
        Ok([numerators, denominators])
    }

    /// The polynomials of `program` themselves at the points, one polynomial after the other.
    pub(crate) fn run_program(&self, program: &StraightLineProgram, points: &Points) -> Vec<u64> {
        with_kernel!(self.kernel_for(points.prime), L => run_program::<L>(program, points))
    }
}

/// The cost of a value until a trace tells better.
fn cost_before_tracing(determinant: &Determinant) -> f64 {
    match determinant {
        Determinant::Formula(_) => costs::VALUE_OF_A_FORMULA,
        &Determinant::Sylvester { split, length, .. } => {
            let updates = split * (length - split + costs::UPDATES_FOR_A_DIVISION);
            costs::EUCLID_SET_UP + costs::EUCLID_UPDATE * updates as f64
        }
        Determinant::Complex(matrices) => {
            (matrices.size() as f64).powi(3) / costs::CUBE_OVER_SPARSE_ELIMINATION
        }
    }
}

/// Coefficients modulo a prime. Those that are not `present` are zero.
struct OnePoint<'a> {
    prime: Prime,
    residues: &'a [u64],
    present: &'a [bool],
}

impl OnePoint<'_> {
    /// The determinant there, with a search for pivots, which are recorded in `trace`.
    fn eliminate<L: Lanes>(
        &self,
        matrices: &Matrices,
        schedule: &Schedule,
        trace: Option<&mut EliminationTrace>,
        options: &Options,
    ) -> Result<u64> {
        let lanes = L::new(&[self.prime]);
        let coefficients = spread(lanes, self.residues);
        let parts = matrices.eliminate(lanes, &coefficients, self.present, schedule, trace, options)?;
        Ok(parts.map_or(0, |parts| quotient(lanes, self.prime, parts)))
    }
}

fn run_program<L: Lanes>(program: &StraightLineProgram, points: &Points) -> Vec<u64> {
    let &Points { prime, count, .. } = points;
    let lanes = L::new(&[prime]);
    let words = program.words(lanes, prime);
    let mut table = vec![Words::ZERO; program.table_length()];
    let mut values = vec![Words::ZERO; program.len()];
    let mut results = vec![0; program.len() * count];
    vectorized!(lanes, {
        for start in (0..count).step_by(L::WIDTH) {
            let end = count.min(start + L::WIDTH);
            load_points(lanes, points, start..end, &mut table[1..=program.variables()]);
            program.run(lanes, &words, &mut table, &mut values);
            for (row, &value) in results.chunks_mut(count).zip(&values) {
                row[start..end].copy_from_slice(&decoded(lanes, value)[..end - start]);
            }
        }
    });
    results
}

/// Reduces each integer modulo the prime of each lane.
fn load_integers<L: Lanes>(lanes: L, primes: &[Prime], integers: &[Integer], vectors: &mut [L::Vector]) {
    vectorized!(lanes, {
        for (vector, integer) in vectors.iter_mut().zip(integers) {
            let mut residues = [0; MAX_WIDTH];
            for (residue, prime) in residues.iter_mut().zip(primes.iter().cycle()) {
                *residue = integer.residue(prime.get());
            }
            *vector = lanes.encode(&residues);
        }
    });
}

/// Puts the points of `range` into the lanes. Lanes beyond it repeat the last point.
#[inline(always)]
fn load_points<L: Lanes>(
    lanes: L,
    points: &Points,
    range: std::ops::Range<usize>,
    variables: &mut [L::Vector],
) {
    for (variable, coordinates) in variables.iter_mut().zip(points.coordinates.chunks_exact(points.count)) {
        *variable = if range.len() == L::WIDTH {
            lanes.encode(&coordinates[range.clone()])
        } else {
            lanes.encode(&std::array::from_fn::<_, MAX_WIDTH, _>(|lane| {
                coordinates[(range.start + lane).min(range.end - 1)]
            }))
        };
    }
}

/// Each residue in every lane.
fn spread<L: Lanes>(lanes: L, residues: &[u64]) -> Vec<L::Vector> {
    residues.iter().map(|&residue| vectorized!(lanes, lanes.encode(&[residue; MAX_WIDTH]))).collect()
}

#[inline(always)]
fn decoded<L: Lanes>(lanes: L, vector: L::Vector) -> [u64; MAX_WIDTH] {
    let mut residues = [0; MAX_WIDTH];
    lanes.decode(vector, &mut residues);
    residues
}

fn lane_of<L: Lanes>(lanes: L, vectors: &[L::Vector], lane: usize) -> Vec<u64> {
    vectors.iter().map(|&vector| vectorized!(lanes, decoded(lanes, vector)[lane])).collect()
}

fn quotient<L: Lanes>(lanes: L, prime: Prime, parts: [L::Vector; 2]) -> u64 {
    let [numerator, denominator] = parts.map(|part| decoded(lanes, part)[0]);
    prime.mul(numerator, prime.invert(denominator))
}
