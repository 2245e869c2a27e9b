//! Programs and determinants at many real points, one in each lane.

use std::array::from_fn;

use itertools::Itertools;

use super::trace::EliminationTrace;
use super::{Engine, Scaled, StraightLineProgram};
use crate::algebra::double;
use crate::field::lanes::compensated::{Compensated, Corrected, DOUBLES, Doubles};
use crate::field::lanes::{Lanes, Words, any_lanes, vectorized, with_kernel};

/// No term of a polynomial leaves 2^± this, so that doubles hold it.
const TERM_BITS: f64 = 900.0;

/// A [`StraightLineProgram`] with doubles as its constants.
pub(crate) struct RealProgram {
    program: StraightLineProgram,
    constants: Vec<f64>,
    /// Coordinates other than 0 must lie between this and its inverse.
    largest_coordinate: f64,
}

impl RealProgram {
    /// `degree` bounds the total degree of its polynomials.
    pub(crate) fn new(program: StraightLineProgram, degree: u64) -> Self {
        let constants = program.constants().iter().map(|constant| constant.to_scaled_f64()).collect_vec();
        let longest = constants.iter().map(|&(_, bits)| bits).max().unwrap_or(0);
        let coordinate_bits = (TERM_BITS - longest as f64) / degree.max(1) as f64;
        Self {
            constants: constants
                .into_iter()
                .map(|(mantissa, bits)| Scaled::new(mantissa, bits).value())
                .collect(),
            largest_coordinate: coordinate_bits.exp2(),
            program,
        }
    }

    pub(crate) fn fingerprint(&self) -> u64 {
        self.program.fingerprint()
    }

    /// Whether nothing overflows or underflows at this point.
    #[inline(always)]
    pub(crate) fn takes(&self, point: &[f64]) -> bool {
        let range = 1.0 / self.largest_coordinate..=self.largest_coordinate;
        !range.is_empty() && point.iter().all(|&x| x == 0.0 || range.contains(&x.abs()))
    }

    /// The memory for [`run`](Self::run): a table, and the values.
    pub(crate) fn memory(&self) -> [Vec<Doubles>; 2] {
        [self.program.table_length(), self.program.len()].map(|length| vec![[0.0; DOUBLES]; length])
    }

    /// Evaluates the polynomials at up to [`DOUBLES`] points. Spare lanes repeat the last one.
    #[inline(always)]
    pub(crate) fn run(&self, points: &[impl AsRef<[f64]>], table: &mut [Doubles], values: &mut [Doubles]) {
        let variables = self.program.variables();
        let rows: [&[f64]; DOUBLES] = from_fn(|lane| points[lane.min(points.len() - 1)].as_ref());
        table[0] = [1.0; DOUBLES];
        for (variable, entry) in table[1..=variables].iter_mut().enumerate() {
            *entry = from_fn(|lane| rows[lane][variable]);
        }
        for (index, &(a, b)) in (1 + variables..).zip(self.program.products()) {
            let a = table[a];
            let b = table[b];
            table[index] = from_fn(|lane| a[lane] * b[lane]);
        }
        for (value, (terms, monomials)) in values.iter_mut().zip(self.program.polynomials()) {
            let mut sum = [0.0; DOUBLES];
            for (&constant, &monomial) in self.constants[terms].iter().zip(monomials) {
                let monomial = table[monomial];
                sum = from_fn(|lane| sum[lane] + constant * monomial[lane]);
            }
            *value = sum;
        }
    }
}

/// A polynomial of a system, in the values of a program: its coefficients, and after all those its denominator.
#[derive(Clone, Copy)]
pub(crate) struct Homogeneity {
    pub(crate) coefficients: usize,
    /// Of the resultant in them.
    pub(crate) degree: u64,
}

impl Engine {
    /// The resultant at each point. It is `None` where the fixed pivots lose too much, or a value is zero or far out of
    /// range: such a point needs pivots of its own.
    pub(crate) fn at_real_points(
        &self,
        program: &RealProgram,
        polynomials: &[Homogeneity],
        points: &[impl AsRef<[f64]>],
    ) -> Vec<Option<Scaled<f64>>> {
        let Some(trace) = self.trace() else { return vec![None; points.len()] };
        with_kernel!(self.kernel(), L => replay(any_lanes::<L>(), trace, program, polynomials, points))
    }
}

fn replay<L: Lanes>(
    lanes: L,
    trace: &EliminationTrace,
    program: &RealProgram,
    polynomials: &[Homogeneity],
    points: &[impl AsRef<[f64]>],
) -> Vec<Option<Scaled<f64>>> {
    let arithmetic = Compensated(lanes);
    let [mut table, mut values] = program.memory();
    let mut coefficients = vec![Corrected::ZERO; values.len() - polynomials.len()];
    let mut work = vec![Corrected::ZERO; trace.memory()];
    let mut results = Vec::with_capacity(points.len());
    vectorized!(arithmetic, {
        for points in points.chunks(DOUBLES) {
            program.run(points, &mut table, &mut values);
            let (numerators, denominators) = values.split_at(coefficients.len());
            let exponents = scale(polynomials, numerators, &mut coefficients);
            let [above, below] = trace.replay(arithmetic, &coefficients, &mut work);

            for (lane, point) in points.iter().enumerate() {
                let parts =
                    above.value(lane).zip(below.value(lane)).filter(|_| program.takes(point.as_ref()));
                let value = parts.map(|(above, below)| Scaled::new(above / below, exponents[lane]));
                results
                    .push(value.and_then(|value| over_denominators(value, polynomials, denominators, lane)));
            }
        }
    });
    results
}

/// Divides each polynomial by a power of two near its largest coefficient, and returns the power that the resultant loses.
#[inline(always)]
fn scale(
    polynomials: &[Homogeneity],
    mut values: &[Doubles],
    mut scaled: &mut [Corrected],
) -> [i64; DOUBLES] {
    let mut lost = [0i64; DOUBLES];
    for polynomial in polynomials {
        let own = values.split_off(..polynomial.coefficients).unwrap_or_default();
        let mut largest = [f64::MIN_POSITIVE; DOUBLES];
        for value in own {
            largest =
                from_fn(
                    |lane| if value[lane].abs() > largest[lane] { value[lane].abs() } else { largest[lane] },
                );
        }
        let exponents = largest.map(double::order);
        let factors = exponents.map(|exponent| double::power_of_two(-exponent));
        for (out, value) in scaled.split_off_mut(..own.len()).unwrap_or_default().iter_mut().zip(own) {
            *out = Corrected::exact(from_fn(|lane| value[lane] * factors[lane]));
        }
        lost = from_fn(|lane| lost[lane] + exponents[lane] * polynomial.degree as i64);
    }
    lost
}

#[inline(always)]
fn over_denominators(
    mut value: Scaled<f64>,
    polynomials: &[Homogeneity],
    denominators: &[Doubles],
    lane: usize,
) -> Option<Scaled<f64>> {
    for (polynomial, denominator) in polynomials.iter().zip(denominators) {
        match denominator[lane] {
            1.0 => {}
            0.0 => return None,
            other => value = value.div(Scaled::new(other, 0).pow(polynomial.degree)),
        }
    }
    Some(value)
}
