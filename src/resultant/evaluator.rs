//! The values of one resultant at many points. A system goes in once, and its complex is built; then each point of the
//! parameters gives a number, exactly or in floating point.

use std::sync::OnceLock;

use itertools::Itertools;
use num_complex::Complex64;
use rayon::prelude::*;

use super::numeric;
use super::reduction::Reduction;
use super::specialization::Specialization;
use crate::algebra::{Fraction, Integer, Polynomial, Prime, Rational, Residues};
use crate::complex::{
    Determinant, Engine, Float, FloatProgram, Homogeneity, RealProgram, Scaled, StraightLineProgram,
};
use crate::error::{Error, Limit, Result};
use crate::modular::Points;
use crate::run::Options;
use crate::system::{System, counted};

/// The resultant of a system as a function of its parameters, without ever expanding it.
///
/// The supports stay fixed, so the value is that of the [`resultant`](crate::resultant()) at the
/// point, even where a coefficient vanishes. For a [generic](System::generic) system, the
/// parameters are the coefficients themselves. An evaluator can be shared between threads.
///
/// ```
/// use rescomplex::{Evaluator, Options};
/// let system = "eliminate: x\n a*x^2 - 2\n x - b".parse()?; // a*b^2 - 2
/// let evaluator = Evaluator::new(&system, &Options::default())?;
/// assert_eq!(evaluator.exact(&[3.into(), "1/2".parse()?])?.to_string(), "-5/4");
/// assert_eq!(evaluator.modular(101, &[[3, 5], [0, 1]])?, [73, 99]);
/// assert_eq!(evaluator.real(&[3.0, 0.5])?.value(), -1.25);
/// # Ok::<(), rescomplex::Error>(())
/// ```
pub struct Evaluator {
    parameters: Vec<String>,
    modulus: Option<Integer>,
    residues: Option<Residues>,
    options: Options,
    function: Function,
}

enum Function {
    Constant(u64),
    Reduced(Box<Reduced>),
}

/// The essential polynomials, each as numerators over one denominator.
struct Reduced {
    reduction: Reduction,
    degrees: Vec<u64>,
    numerators: Vec<Vec<Polynomial>>,
    denominators: Vec<Polynomial>,
    specialization: Specialization,
    /// Whether a point was found at which the resultant is not 0.
    is_traced: bool,
    /// `None` if all denominators are 1.
    denominator_program: Option<StraightLineProgram>,
    floating: OnceLock<Result<(Determinant, FloatProgram)>>,
    real_lanes: OnceLock<Result<RealLanes>>,
}

/// An elimination with fixed pivots, for many real points.
struct RealLanes {
    engine: Engine,
    program: RealProgram,
    polynomials: Vec<Homogeneity>,
}

/// An evaluator is built for many values, so its trace is worth the best search.
const EXPECTED_VALUES: f64 = 1e5;

fn pole() -> Error {
    Error::invalid("the denominator of a coefficient vanishes")
}

impl Evaluator {
    /// Builds the complex, and traces its elimination.
    ///
    /// # Errors
    /// If the complex is over a limit.
    pub fn new(system: &System, options: &Options) -> Result<Self> {
        if let Some(name) = system.numbers.names().next() {
            return Err(Error::invalid(format!(
                "values at points need rational coefficients, but `{name}` is an algebraic number; \
                 declare a parameter in its place, and give it a value in each row"
            )));
        }
        let function = match system.zero_polynomial() {
            Some(_) => Function::Constant(0),
            None => match Reduction::new(system.family(), options)? {
                Some(reduction) => Function::Reduced(Box::new(Reduced::new(system, reduction, options)?)),
                None => Function::Constant(1),
            },
        };
        Ok(Self {
            parameters: system.parameters().to_vec(),
            modulus: system.modulus().cloned(),
            residues: system.residues.clone(),
            options: Options { checkpoint: None, workers: None, ..options.clone() },
            function,
        })
    }

    /// The names of the parameters, in the order of a point's coordinates.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// Whether random points have shown the resultant to be 0 everywhere. With a small modulus they are those of another
    /// field.
    pub(crate) fn vanishes(&self) -> bool {
        match &self.function {
            Function::Constant(value) => *value == 0,
            Function::Reduced(reduced) => !reduced.is_traced,
        }
    }

    /// That of the field or of the ring.
    fn any_modulus(&self) -> Option<&Integer> {
        self.modulus.as_ref().or(self.residues.as_ref().map(|residues| &residues.modulus))
    }

    fn check_length(&self, length: usize) -> Result<()> {
        if length == self.parameters.len() {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "expected {}, one for each parameter, found {length}",
            counted(self.parameters.len(), "value")
        )))
    }

    /// The exact value at a point; a residue if the system has a modulus.
    ///
    /// # Errors
    /// If the point has the wrong length, or a denominator vanishes there.
    pub fn exact(&self, point: &[Rational]) -> Result<Rational> {
        let value = self.in_the_field(point)?;
        let Some(residues) = &self.residues else { return Ok(value) };
        for coordinate in point {
            residues.inverse(coordinate.denominator())?;
        }
        Ok((value.numerator() * &residues.inverse(value.denominator())?).modulo(&residues.modulus).into())
    }

    fn in_the_field(&self, point: &[Rational]) -> Result<Rational> {
        self.check_length(point.len())?;
        let residue = |x: &Rational, p| {
            x.residue(p).ok_or_else(|| Error::invalid(format!("the modulus divides the denominator of {x}")))
        };
        let residues: Option<Vec<Integer>> =
            self.modulus.as_ref().map(|p| point.iter().map(|x| residue(x, p)).collect()).transpose()?;
        let reduced = match &self.function {
            Function::Constant(value) => return Ok((*value).into()),
            Function::Reduced(reduced) => reduced,
        };
        match (residues, self.modulus.as_ref().and_then(Integer::to_u64).and_then(Prime::new)) {
            (Some(residues), Some(prime)) => {
                let coordinates = residues.iter().map(|x| x.residue(prime.get())).collect();
                Ok(reduced.modular(&Points::one(prime, coordinates), |_| pole())?[0].into())
            }
            (Some(residues), None) => reduced.exact(
                &residues.into_iter().map_into().collect_vec(),
                self.modulus.as_ref(),
                &self.options,
            ),
            (None, _) => reduced.exact(point, None, &self.options),
        }
    }

    /// The values modulo `prime` at many points, in vector lanes on all threads. Primes below 2^48
    /// are the fastest.
    ///
    /// # Errors
    /// If `prime` is not a prime or differs from the system's modulus, or a point has
    /// the wrong length, or a denominator vanishes at one.
    pub fn modular<P: AsRef<[u64]> + Sync>(&self, prime: u64, points: &[P]) -> Result<Vec<u64>> {
        let field = Prime::new(prime).ok_or_else(|| Error::invalid(format!("{prime} is not a prime")))?;
        if let Some(modulus) = self.any_modulus().filter(|modulus| modulus.to_u64() != Some(prime)) {
            return Err(Error::invalid(format!(
                "the system is defined modulo {modulus}, not modulo {prime}"
            )));
        }
        points.iter().try_for_each(|point| self.check_length(point.as_ref().len()))?;
        let reduced = match &self.function {
            Function::Constant(value) => return Ok(vec![*value; points.len()]),
            Function::Reduced(reduced) => reduced,
        };
        let mut values = vec![0; points.len()];
        let piece = reduced.specialization.piece_length();
        let stage = self.options.stage("evaluating", points.len());
        let evaluate = |(index, (points, values)): (usize, (&[P], &mut [u64]))| {
            let reduce = |x: u64| if x < prime { x } else { x % prime };
            let mut coordinates = Vec::with_capacity(self.parameters.len() * points.len());
            for v in 0..self.parameters.len() {
                coordinates.extend(points.iter().map(|point| reduce(point.as_ref()[v])));
            }
            let pole_at = |offset| pole().about(&format!("point {}", index * piece + offset + 1));
            let points = Points { prime: field, count: points.len(), coordinates };
            values.copy_from_slice(&reduced.modular(&points, pole_at)?);
            stage.advance(values.len())
        };
        let failure = points
            .par_chunks(piece)
            .zip(values.par_chunks_mut(piece))
            .enumerate()
            .map(evaluate)
            .find_first(Result::is_err);
        failure.unwrap_or(Ok(())).map(|()| values)
    }

    /// The value at a real point, by LU decompositions with partial pivoting. Its relative error
    /// grows with the condition of the matrices, and so without bound near a zero.
    ///
    /// # Errors
    /// If the system has a modulus, or the point has the wrong length or is not finite, or a
    /// denominator vanishes there.
    pub fn real(&self, point: &[f64]) -> Result<Scaled<f64>> {
        self.float(point)
    }

    /// The values at many real points, in vector lanes on all threads. They are at least as accurate as those of
    /// [`real`](Self::real), which takes over at a point where the lanes lose too much.
    ///
    /// # Errors
    /// As for [`real`](Self::real), at the first point that has one.
    pub fn reals<P: AsRef<[f64]> + Sync>(&self, points: &[P]) -> Result<Vec<Scaled<f64>>> {
        let are_whole = self.any_modulus().is_none()
            && points.iter().all(|point| point.as_ref().len() == self.parameters.len());
        let (lanes, piece) = match &self.function {
            Function::Reduced(reduced) if are_whole => (
                Some((reduced.real_lanes(&self.options)?, reduced.reduction.multiplicity)),
                reduced.specialization.piece_length(),
            ),
            _ => (None, points.len().max(1)),
        };

        let mut values = vec![Scaled::new(0.0, 0); points.len()];
        let stage = self.options.stage("evaluating", points.len());
        let evaluate = |(index, (points, values)): (usize, (&[P], &mut [Scaled<f64>]))| {
            let quick = lanes.map_or_else(
                || vec![None; points.len()],
                |(lanes, multiplicity)| lanes.values(points, multiplicity),
            );
            for (offset, (value, quick)) in values.iter_mut().zip(quick).enumerate() {
                let careful = || self.real(points[offset].as_ref());
                *value = quick
                    .map_or_else(careful, Ok)
                    .map_err(|error| error.about(&format!("point {}", index * piece + offset + 1)))?;
            }
            stage.advance(values.len())
        };
        let pieces = points.par_chunks(piece).zip(values.par_chunks_mut(piece)).enumerate();
        pieces.map(evaluate).find_first(Result::is_err).unwrap_or(Ok(()))?;
        Ok(values)
    }

    /// The value at a complex point, as for [`real`](Self::real).
    ///
    /// # Errors
    /// As for [`real`](Self::real).
    pub fn complex(&self, point: &[Complex64]) -> Result<Scaled<Complex64>> {
        self.float(point)
    }

    fn float<T: Float>(&self, point: &[T]) -> Result<Scaled<T>> {
        self.check_length(point.len())?;
        if let Some(modulus) = self.any_modulus() {
            return Err(Error::invalid(format!("a system modulo {modulus} has no floating-point value")));
        }
        if !point.iter().all(|x| x.is_finite()) {
            return Err(Error::invalid("a value is not a finite floating-point number"));
        }
        match &self.function {
            Function::Constant(value) => Ok(Scaled::new(T::from_real(*value as f64), 0)),
            Function::Reduced(reduced) => reduced.float(point, &self.options),
        }
    }
}

impl std::fmt::Debug for Evaluator {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Evaluator").field("parameters", &self.parameters).finish_non_exhaustive()
    }
}

impl Reduced {
    fn new(system: &System, reduction: Reduction, options: &Options) -> Result<Self> {
        let split = |&j: &usize| Fraction::common_denominator(system.ring(), &system.coefficients()[j]);
        let (numerators, denominators): (Vec<_>, Vec<_>) = reduction.indices.iter().map(split).unzip();
        let parameters = system.parameters().len();
        let mut specialization = Specialization::new(&reduction, &numerators, parameters, options)?;
        // If no trace is found, every point is eliminated on its own, which is slower but right.
        let is_traced = specialization.learn(
            system.modulus().and_then(Integer::to_u64).and_then(Prime::new),
            1.0,
            EXPECTED_VALUES,
            options.seed,
        )?;
        let denominator_program = (!denominators.iter().all(Polynomial::is_one))
            .then(|| StraightLineProgram::new(parameters, &denominators));
        Ok(Self {
            degrees: reduction.degrees(),
            reduction,
            numerators,
            denominators,
            specialization,
            is_traced,
            denominator_program,
            floating: OnceLock::new(),
            real_lanes: OnceLock::new(),
        })
    }

    fn exact(&self, point: &[Rational], modulus: Option<&Integer>, options: &Options) -> Result<Rational> {
        let reduce = |x: Integer| modulus.map_or_else(|| x.clone(), |p| x.modulo(p));
        let power = |x: &Integer, exponent: u64| match modulus {
            Some(p) => Ok(x.pow_modulo(exponent, p)),
            None => options
                .limits
                .check(Limit::ResultSize, x.bits() as f64 * exponent as f64 / 2.0)
                .map(|()| x.pow(exponent)),
        };
        let mut integers = Vec::new();
        let mut below = Integer::from(1);
        for ((numerators, denominator), &degree) in
            self.numerators.iter().zip(&self.denominators).zip(&self.degrees)
        {
            let values = numerators
                .iter()
                .chain([denominator])
                .map(|polynomial| polynomial.evaluate(point, &options.limits))
                .collect::<Result<Vec<_>>>()?;
            let mut scaled = Rational::common_denominator(&values).0.into_iter().map(reduce).collect_vec();
            let denominator = scaled.pop().filter(|x| !x.is_zero()).ok_or_else(pole)?;
            below = below * power(&denominator, degree)?;
            integers.push(scaled);
        }
        let above =
            numeric::value(&self.reduction, &integers, modulus, Some(&self.specialization.engine), options)?;
        let multiplicity = self.reduction.multiplicity;
        let value =
            Rational::new(power(&above, multiplicity)?, power(&below, multiplicity)?).ok_or_else(pole)?;
        modulus.map_or(Ok(value.clone()), |p| value.residue(p).map(Rational::from).ok_or_else(pole))
    }

    fn modular(&self, points: &Points, pole_at: impl Fn(usize) -> Error) -> Result<Vec<u64>> {
        let prime = points.prime;
        let mut values = self.specialization.values(points)?;
        if let Some(program) = &self.denominator_program {
            let denominators = self.specialization.engine.run_program(program, points);
            let mut products = vec![1; values.len()];
            for (row, &degree) in denominators.chunks(values.len()).zip(&self.degrees) {
                for (product, &x) in products.iter_mut().zip(row) {
                    *product = prime.mul(*product, prime.pow(x, degree));
                }
            }
            if let Some(offset) = products.iter().position(|&product| product == 0) {
                return Err(pole_at(offset));
            }
            prime.invert_all(&mut products);
            for (value, inverse) in values.iter_mut().zip(products) {
                *value = prime.mul(*value, inverse);
            }
        }
        if self.reduction.multiplicity > 1 {
            for value in values.iter_mut() {
                *value = prime.pow(*value, self.reduction.multiplicity);
            }
        }
        Ok(values)
    }

    fn real_lanes(&self, options: &Options) -> Result<&RealLanes> {
        let prepare = || {
            let numerators = self.numerators.concat();
            let mut traced =
                Specialization::of(&self.reduction.stable_determinant(options)?, &numerators, options)?;
            traced.learn(None, 1.0, EXPECTED_VALUES, options.seed)?;
            let all = || numerators.iter().chain(&self.denominators);
            let degree = all().map(Polynomial::total_degree).max().unwrap_or(0);
            let homogeneity =
                |(own, &degree): (&Vec<Polynomial>, _)| Homogeneity { coefficients: own.len(), degree };
            Ok(RealLanes {
                program: RealProgram::new(
                    StraightLineProgram::new(traced.program.variables(), all()),
                    degree,
                ),
                engine: traced.engine,
                polynomials: self.numerators.iter().zip(&self.degrees).map(homogeneity).collect(),
            })
        };
        self.real_lanes.get_or_init(prepare).as_ref().map_err(Error::clone)
    }

    fn float<T: Float>(&self, point: &[T], options: &Options) -> Result<Scaled<T>> {
        let prepare = || {
            Ok((
                self.reduction.stable_determinant(options)?,
                FloatProgram::new(self.numerators.iter().flatten().chain(&self.denominators)),
            ))
        };
        let (determinant, program) = self.floating.get_or_init(prepare).as_ref().map_err(Error::clone)?;
        options.limits.check(Limit::MatrixSize, determinant.dense_entries() * size_of::<T>() as f64)?;
        let values = program.run(point);
        let (mut numerators, denominators) = values.split_at(values.len() - self.denominators.len());
        let mut coefficients = Vec::new();
        let mut scale = Scaled::new(T::one(), 0);
        // Each polynomial is divided by a power of two near its largest coefficient.
        for ((polynomial, &denominator), &degree) in
            self.numerators.iter().zip(denominators).zip(&self.degrees)
        {
            let own = numerators.split_off(..polynomial.len()).unwrap_or_default();
            let exponent =
                own.iter().filter(|value| !value.is_zero()).map(|value| value.exponent).max().unwrap_or(0);
            coefficients.extend(own.iter().map(|value| value.relative_to(exponent)));
            if denominator.is_zero() {
                return Err(pole());
            }
            scale = scale.mul(Scaled::new(T::one(), exponent).div(denominator).pow(degree));
        }
        Ok(determinant.float(&coefficients).mul(scale).pow(self.reduction.multiplicity))
    }
}

impl RealLanes {
    fn values(&self, points: &[impl AsRef<[f64]>], multiplicity: u64) -> Vec<Option<Scaled<f64>>> {
        let mut values = self.engine.at_real_points(&self.program, &self.polynomials, points);
        if multiplicity > 1 {
            for value in values.iter_mut().flatten() {
                *value = value.pow(multiplicity);
            }
        }
        values
    }
}
