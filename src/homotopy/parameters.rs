//! The parameter homotopy: Morgan and Sommese, "Coefficient-parameter polynomial continuation".
//!
//! The equations are solved once at random complex values of the parameters, which are a *base*. From there, only as many
//! paths as there are roots lead to any other values. With the share e^−u at the time u, each parameter moves from its
//! base to its target on a straight line. An angle θ does so as e^iθ.

use std::f64::consts::TAU;

use itertools::Itertools;
use num_complex::Complex64;

use super::coordinates::{collected, scales};
use super::newton::{Moving, Terms};
use super::numbers::{Complex, Constant, Doubles, Real, constant};
use super::search::Search;
use super::tracker::{Care, End, Homotopy, Start, follow};
use super::twins::twins;
use crate::algebra::{Dyadic, Integer, Polynomial};
use crate::complex::{Arithmetic, StraightLineProgram};
use crate::error::Result;
use crate::groebner::Ideal;
use crate::run::Options;

/// A random base is seldom so near a special one that a root is lost.
const TRIES_FOR_A_BASE: usize = 3;

/// At the start, the target has moved a parameter by e to the power of minus this of its size.
const START_MARGIN: f64 = 8.0;

/// The inverse of e^iθ at a base gets more bits than pairs of doubles have.
const EXPONENT_OF_AN_INVERSE: i64 = -120;

/// At a root of the base, a surplus equation is below this share of its terms.
const LARGEST_RESIDUAL: f64 = 1e-7;

/// What a parameter is to the symbols in the coefficients.
#[derive(Clone, Copy)]
pub(crate) enum Parameter {
    Value(usize),
    Angle { sine: usize, cosine: usize },
}

/// Values of the parameters, with all roots there.
struct Base {
    values: Vec<Complex64>,
    roots: Vec<Vec<Complex64>>,
}

pub(crate) struct ParameterHomotopy {
    terms: Terms,
    parameters: Vec<Parameter>,
    /// The coefficients in the symbols, and the constants of that. Those of each equation are scaled to at most 1.
    program: StraightLineProgram,
    constants: Vec<Constant>,
    /// Paths that fail from the first may not from the second.
    bases: Vec<Base>,
}

impl ParameterHomotopy {
    /// For `equations` that have so many `roots` in general. Those are among the simple roots of the `square` ones.
    /// `None` unless all are found at some base.
    pub(crate) fn new(
        equations: &Ideal<Polynomial>,
        square: &Ideal<Polynomial>,
        parameters: &[Parameter],
        roots: usize,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Option<Self>> {
        let mut homotopy = Self::without_bases(square, parameters);
        let sizes = sizes_of_the_symbols(equations);
        for _ in 0..TRIES_FOR_A_BASE {
            let values = homotopy.random_values(&sizes, random);
            let symbols = homotopy.exact_symbols(&values);
            let [whole, square] = [equations, square].map(|own| specialized(own, &symbols));
            if let Some(found) = all_roots(&whole, &square, roots, random.u64(..), options)? {
                homotopy.bases.push(Base { values, roots: found });
                let values = homotopy.random_values(&sizes, random);
                let roots = homotopy.ends(0, std::slice::from_ref(&values), Care::Careful, options)?.concat();
                homotopy.bases.push(Base { values, roots });
                return Ok(Some(homotopy));
            }
        }
        Ok(None)
    }

    fn without_bases(square: &Ideal<Polynomial>, parameters: &[Parameter]) -> Self {
        let support =
            |terms: &Vec<(Polynomial, Vec<u32>)>| terms.iter().map(|(_, own)| own.clone()).collect();
        let mut constants = Vec::new();
        for terms in &square.generators {
            let integers = || terms.iter().flat_map(|(coefficient, _)| coefficient.coefficients());
            let bits = integers().map(Integer::bits).max().unwrap_or(0);
            constants.extend(integers().map(|own| constant(own, -(bits as i64))));
        }
        Self {
            terms: Terms::new(&square.generators.iter().map(support).collect_vec()),
            parameters: parameters.to_vec(),
            program: StraightLineProgram::new(symbol_count(square), square.coefficients()),
            constants,
            bases: Vec::new(),
        }
    }

    /// Near the sizes, as powers of two, that suit the symbols.
    fn random_values(&self, sizes: &[i64], random: &mut fastrand::Rng) -> Vec<Complex64> {
        let value = |parameter: &Parameter| {
            let size = match *parameter {
                Parameter::Value(symbol) => (sizes[symbol] as f64).exp2(),
                Parameter::Angle { .. } => 1.0,
            };
            // It must be a dyadic number as it stands, since the roots are found for that.
            Dyadic::of_scaled(Complex64::from_polar(size * (1.0 + random.f64()), TAU * random.f64()), 0)
                .to_complex()
        };
        self.parameters.iter().map(value).collect()
    }

    fn exact_symbols(&self, values: &[Complex64]) -> Vec<Dyadic> {
        let mut symbols = vec![Dyadic::default(); self.program.variables()];
        for (&parameter, &value) in self.parameters.iter().zip(values) {
            let value = Dyadic::of_scaled(value, 0);
            match parameter {
                Parameter::Value(symbol) => symbols[symbol] = value,
                Parameter::Angle { sine, cosine } => {
                    let inverse = Dyadic::gaussian(1, 0).over(&value, EXPONENT_OF_AN_INVERSE);
                    let halved = |own: Dyadic| Dyadic { exponent: own.exponent - 1, ..own };
                    symbols[cosine] = halved(value.add(&inverse));
                    symbols[sine] = halved(inverse.sub(&value).mul(&Dyadic::gaussian(0, 1)));
                }
            }
        }
        symbols
    }

    /// The number of ways to a row, which [`roots_at`](Self::roots_at) takes in turn.
    pub(crate) const WAYS: usize = 3;

    /// For each row of values of the symbols, the points that one `way` reaches, on this thread.
    pub(crate) fn roots_at(
        &self,
        way: usize,
        rows: &[&[f64]],
        options: &Options,
    ) -> Result<Vec<Vec<Vec<Complex64>>>> {
        let (base, care) = [(0, Care::Quick), (1, Care::Careful), (0, Care::Precise)][way];
        let values = |symbols: &&[f64]| {
            let value = |parameter: &Parameter| match *parameter {
                Parameter::Value(symbol) => symbols[symbol].into(),
                Parameter::Angle { sine, cosine } => Complex64::new(symbols[cosine], symbols[sine]),
            };
            self.parameters.iter().map(value).collect()
        };
        self.ends(base, &rows.iter().map(values).collect_vec(), care, options)
    }

    fn ends(
        &self,
        base: usize,
        targets: &[Vec<Complex64>],
        care: Care,
        options: &Options,
    ) -> Result<Vec<Vec<Vec<Complex64>>>> {
        let Base { values, roots } = &self.bases[base];
        let start = |(target, root): (&Vec<Complex64>, &Vec<Complex64>)| {
            let pairs = || values.iter().zip(target);
            let farthest = pairs().map(|(from, to)| to.norm() / from.norm()).fold(1.0, f64::max);
            let data = pairs().flat_map(|(from, to)| [from.re, from.im, to.re, to.im]).collect();
            Start { point: root.clone(), time: START_MARGIN + farthest.ln(), data }
        };
        let mut starts = targets.iter().cartesian_product(roots).map(start);
        let mut ends = follow(self, &mut starts, care, options)?.into_iter();
        let point = |end: End| match end {
            End::Reached(point) => Some(point.into_iter().map(|[rounded, _]| rounded).collect()),
            End::Singular { .. } | End::Lost => None,
        };
        Ok(targets.iter().map(|_| ends.by_ref().take(roots.len()).filter_map(point).collect()).collect())
    }
}

fn symbol_count(equations: &Ideal<Polynomial>) -> usize {
    equations.coefficients().next().map_or(0, |own| own.ring().variable_count())
}

/// As powers of two. They bring the terms closest to one size, together with those of the unknowns.
fn sizes_of_the_symbols(equations: &Ideal<Polynomial>) -> Vec<i64> {
    let mut generators = Vec::new();
    for terms in &equations.generators {
        let mut flat = Vec::new();
        for (coefficient, in_unknowns) in terms {
            for (number, in_symbols) in coefficient.terms() {
                let exponents =
                    in_unknowns.iter().copied().chain(in_symbols.into_iter().map(|own| own as u32));
                flat.push((number.clone().into(), exponents.collect()));
            }
        }
        generators.push(flat);
    }
    scales(&Ideal { variables: equations.variables + symbol_count(equations), generators })
        .split_off(equations.variables)
}

struct Exact;

impl Arithmetic for Exact {
    type Value = Dyadic;

    fn integer(&self, value: &Integer) -> Dyadic {
        value.clone().into()
    }

    fn mul(&self, a: &Dyadic, b: &Dyadic) -> Dyadic {
        a.mul(b)
    }

    fn add_multiple(&self, sum: &mut Dyadic, factor: &Integer, value: &Dyadic) {
        *sum = sum.add(&value.mul(&self.integer(factor)));
    }
}

fn specialized(equations: &Ideal<Polynomial>, symbols: &[Dyadic]) -> Ideal<Dyadic> {
    let generator = |terms: &Vec<(Polynomial, Vec<u32>)>| {
        let program = StraightLineProgram::new(symbols.len(), terms.iter().map(|(own, _)| own));
        let values = program.substitute(&Exact, symbols.to_vec());
        collected(values.into_iter().zip(terms.iter().map(|(_, exponents)| exponents.clone())))
    };
    Ideal { variables: equations.variables, generators: equations.generators.iter().map(generator).collect() }
}

/// By the polyhedral homotopy. `None` unless they are as many as `count`.
fn all_roots(
    equations: &Ideal<Dyadic>,
    square: &Ideal<Dyadic>,
    count: usize,
    seed: u64,
    options: &Options,
) -> Result<Option<Vec<Vec<Complex64>>>> {
    let Some(mut search) = Search::new(square, seed, options)? else { return Ok(None) };
    let mut roots: Vec<Vec<Complex64>> = Vec::new();
    while roots.len() < count {
        let round = match search.next_work() {
            Some(_) => Some(search.next_round(options)?),
            None => search.insist(options)?,
        };
        let Some(round) = round else { break };
        let rounded = round.points.iter().map(|point| point.iter().map(Dyadic::to_complex).collect_vec());
        roots.extend(
            rounded.filter(|point| equations.generators.len() == point.len() || is_a_root(equations, point)),
        );
        for later in twins(&roots).into_iter().map(|[_, later]| later).sorted_unstable().rev() {
            roots.swap_remove(later);
        }
    }
    Ok((roots.len() == count).then_some(roots))
}

fn is_a_root(equations: &Ideal<Dyadic>, point: &[Complex64]) -> bool {
    equations.generators.iter().all(|terms| {
        let order = terms.iter().map(|(coefficient, _)| coefficient.order()).max().unwrap_or(0);
        let term = |(coefficient, exponents): &(Dyadic, Vec<u32>)| -> Complex64 {
            let scaled = Dyadic { exponent: coefficient.exponent - order, ..coefficient.clone() };
            point.iter().zip(exponents).map(|(x, &exponent)| x.powu(exponent)).product::<Complex64>()
                * scaled.to_complex()
        };
        let values = terms.iter().map(term).collect_vec();
        values.iter().sum::<Complex64>().norm()
            <= LARGEST_RESIDUAL * values.iter().map(|own| own.norm()).sum::<f64>()
    })
}

impl Homotopy for ParameterHomotopy {
    fn terms(&self) -> &Terms {
        &self.terms
    }

    /// The `data` are the parts of each parameter at the base, and then at the target.
    #[inline(always)]
    fn coefficients<R: Real<W>, const W: usize>(
        &self,
        data: &[Doubles<W>],
        time: Doubles<W>,
        out: &mut [Moving<R, W>],
    ) {
        let blend = time.decay();
        let one = Moving { value: Complex::real(R::splat(1.0)), rate: Complex::zero() };
        let mut table = vec![one; self.program.table_length()];
        for (&parameter, parts) in self.parameters.iter().zip(data.chunks_exact(4)) {
            let base = Complex { re: R::of(parts[0]), im: R::of(parts[1]) };
            let target = Complex { re: R::of(parts[2]), im: R::of(parts[3]) };
            let moving = Moving {
                value: base.scale_add(blend.complement(), target.scaled(blend.value())),
                rate: (base - target).scaled(blend.value()),
            };
            match parameter {
                Parameter::Value(symbol) => table[1 + symbol] = moving,
                Parameter::Angle { sine, cosine } => {
                    [table[1 + sine], table[1 + cosine]] = sine_and_cosine(moving)
                }
            }
        }
        for (place, &(a, b)) in (1 + self.program.variables()..).zip(self.program.products()) {
            let [a, b] = [table[a], table[b]];
            table[place] =
                Moving { value: a.value * b.value, rate: a.rate.mul_add(b.value, a.value * b.rate) };
        }
        for (out, (terms, monomials)) in out.iter_mut().zip(self.program.polynomials()) {
            let mut sum = Moving { value: Complex::zero(), rate: Complex::zero() };
            for (&constant, &monomial) in self.constants[terms].iter().zip(monomials) {
                sum.value = table[monomial].value.scale_add(R::constant(constant), sum.value);
                sum.rate = table[monomial].rate.scale_add(R::constant(constant), sum.rate);
            }
            *out = sum;
        }
    }
}

/// Of θ, from e^iθ.
#[inline(always)]
fn sine_and_cosine<R: Real<W>, const W: usize>(Moving { value, rate }: Moving<R, W>) -> [Moving<R, W>; 2] {
    let half = Complex::real(R::splat(0.5));
    let half_over_i = Complex::splat(Complex64::new(0.0, -0.5));
    let inverse = value.inverse();
    let rate_of_the_inverse = -(rate * inverse * inverse);
    [
        Moving { value: (value - inverse) * half_over_i, rate: (rate - rate_of_the_inverse) * half_over_i },
        Moving { value: (value + inverse) * half, rate: (rate + rate_of_the_inverse) * half },
    ]
}
