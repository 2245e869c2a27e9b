//! Exact roots, put into their equations.
//!
//! Conjugate roots are one point with coordinates in `K[T]/(f)`, for their minimal polynomial f. That is mapped into a
//! finite field, with a random prime in place of the rationals and random values for the parameters.

use itertools::Itertools;

use crate::algebra::{Integer, Numbers, Polynomial};
use crate::check::{Coefficients, Trial, Verdict};
use crate::complex::{Arithmetic, StraightLineProgram};
use crate::error::{Error, Result};
use crate::field::{Field, Univariate, dense};
use crate::groebner::Ideal;
use crate::modular::RANDOM_BITS;
use crate::run::{Budget, Options};
use crate::solve::{ModularSolutions, RootClass};
use crate::system::Equations;

/// Several algebraic numbers seldom all have a value modulo a prime, so a check may take many.
const ATTEMPTS: usize = 200;

/// Something excluded may vanish at a root by chance, for one prime or point in some thousands. So many times it does not.
const VANISHINGS_FOR_A_FAULT: usize = 6;

/// Polynomials over a field, modulo one of positive degree.
struct Residues<'a, F: Field> {
    field: &'a F,
    ring: Univariate<'a, F>,
    modulus: Vec<F::Element>,
}

impl<F: Field> Arithmetic for Residues<'_, F> {
    type Value = Vec<F::Element>;

    fn integer(&self, value: &Integer) -> Self::Value {
        self.ring.trimmed(vec![self.field.integer(value)])
    }

    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.ring.mul_modulo(a, b, &self.modulus)
    }

    fn add_multiple(&self, sum: &mut Self::Value, factor: &Integer, value: &Self::Value) {
        if !value.is_empty() {
            sum.resize(sum.len().max(value.len()), F::Element::default());
            self.field.add_multiple(&mut sum[..value.len()], &self.field.integer(factor), value);
            *sum = self.ring.trimmed(std::mem::take(sum));
        }
    }
}

/// What must vanish at a root, and what must not.
struct Conditions<'a> {
    symbols: &'a [String],
    vanishing: StraightLineProgram,
    excluded: StraightLineProgram,
}

impl<'a> Conditions<'a> {
    fn new(equations: &'a Equations) -> Self {
        let symbols = equations.symbols();
        let numerators = equations.differences.iter().map(|difference| difference.numerator());
        Self {
            symbols,
            vanishing: StraightLineProgram::new(symbols.len(), numerators),
            excluded: StraightLineProgram::new(symbols.len(), &equations.excluded()),
        }
    }

    /// Fails unless the equations hold, and says whether nothing excluded vanishes.
    fn test<F: Field>(&self, residues: &Residues<'_, F>, point: Vec<Vec<F::Element>>) -> Result<bool> {
        let values = self.vanishing.substitute(residues, point.clone());
        if let Some(index) = values.iter().position(|value| !value.is_empty()) {
            return Err(Error::FailedCheck(format!("a root does not satisfy equation {}", index + 1)));
        }
        for value in self.excluded.substitute(residues, point) {
            if residues.ring.gcd(&residues.modulus, &value)?.len() > 1 {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn excluded_root() -> Error {
    Error::FailedCheck("a root makes a divisor zero, or breaks a line with `!=`".into())
}

/// Checks classes whose coordinates have these `names`. Every other symbol of the `equations` is one of the `numbers`,
/// or a parameter. A class may be reducible.
pub(crate) fn check_classes(
    equations: &Equations,
    numbers: &Numbers,
    names: &[String],
    classes: &[RootClass],
    options: &Options,
) -> Result<()> {
    let conditions = Conditions::new(equations);
    let has_parameters = equations.symbols().len() > names.len() + numbers.minimal().len();
    let bits = if has_parameters { RANDOM_BITS } else { 0.0 };
    let coefficients = Coefficients { modulus: equations.modulus(), numbers };
    let mut random = fastrand::Rng::with_seed(conditions.vanishing.fingerprint() ^ options.seed);
    let mut trial = ClassTrial { conditions, numbers, names, classes, bits, vanishings: 0, options };
    for _ in 0..ATTEMPTS {
        options.check_cancelled()?;
        if trial.classes.is_empty()
            || coefficients.try_in_a_field(&mut trial, bits, &mut random, options)? == Verdict::Passed
        {
            break;
        }
    }
    Ok(())
}

struct ClassTrial<'a> {
    conditions: Conditions<'a>,
    numbers: &'a Numbers,
    names: &'a [String],
    /// Those that have not passed yet.
    classes: &'a [RootClass],
    /// In a smaller field, something excluded may vanish at all values of the parameters.
    bits: f64,
    /// How often something excluded has vanished on the first class.
    vanishings: usize,
    options: &'a Options,
}

impl ClassTrial<'_> {
    /// Whether nothing excluded vanishes, where each symbol that is no coordinate has the value of its name. `None` if
    /// the class has no image there.
    fn test<F: Field>(
        &self,
        field: &F,
        class: &RootClass,
        value_of: impl Fn(&String) -> F::Element,
    ) -> Result<Option<bool>> {
        let own_symbols = class.minimal.variables();
        let values = own_symbols[1..].iter().map(&value_of).collect_vec();
        let image = |polynomial: &Polynomial| {
            let all =
                Ideal::of_roots(std::slice::from_ref(polynomial), &[], &(0..own_symbols.len()).collect_vec());
            dense::<F>(all.over(field).at(field, &values).generators.remove(0))
        };
        let residues = Residues {
            field,
            ring: Univariate::new(field, Budget::new(self.options)),
            modulus: image(&class.minimal),
        };
        if residues.modulus.len() as u64 <= class.degree() {
            return Ok(None);
        }
        let Some(inverse) = residues.ring.inverse_modulo(&image(&class.denominator), &residues.modulus)?
        else {
            return Ok(None);
        };

        let coordinate = |symbol: &String| match self.names.iter().position(|name| name == symbol) {
            Some(index) => residues.mul(&image(&class.numerators[index]), &inverse),
            None => residues.ring.trimmed(vec![value_of(symbol)]),
        };
        self.conditions.test(&residues, self.conditions.symbols.iter().map(coordinate).collect()).map(Some)
    }
}

impl Trial for ClassTrial<'_> {
    fn run<F: Field>(
        &mut self,
        field: &F,
        numbers: &[F::Element],
        random: &mut fastrand::Rng,
    ) -> Result<Verdict> {
        let symbols = self.conditions.symbols;
        let random_values = field.random_point(symbols.len(), random);
        let named = self.numbers.names().zip(numbers).chain(symbols.iter().zip(&random_values)).collect_vec();
        let value_of = |symbol: &String| {
            named
                .iter()
                .find(|(name, _)| *name == symbol)
                .map(|(_, value)| (*value).clone())
                .unwrap_or_default()
        };
        while let [class, others @ ..] = self.classes {
            match self.test(field, class, value_of)? {
                None => return Ok(Verdict::Undecided),
                Some(false) if field.bits() >= self.bits => {
                    self.vanishings += 1;
                    let is_a_fault = self.vanishings == VANISHINGS_FOR_A_FAULT;
                    return if is_a_fault { Err(excluded_root()) } else { Ok(Verdict::Undecided) };
                }
                Some(_) => self.classes = others,
            }
            self.vanishings = 0;
        }
        Ok(Verdict::Passed)
    }
}

/// Checks the roots in a finite field.
pub(crate) fn check_points(
    equations: &Equations,
    solutions: &ModularSolutions,
    options: &Options,
) -> Result<()> {
    if solutions.roots.is_empty() {
        return Ok(());
    }
    let coefficients = Coefficients { modulus: equations.modulus(), numbers: &equations.numbers };
    let mut trial = PointTrial { conditions: Conditions::new(equations), solutions, options };
    coefficients.try_in_a_field(&mut trial, 0.0, &mut fastrand::Rng::with_seed(0), options).map(drop)
}

struct PointTrial<'a> {
    conditions: Conditions<'a>,
    solutions: &'a ModularSolutions,
    options: &'a Options,
}

impl Trial for PointTrial<'_> {
    fn run<F: Field>(&mut self, field: &F, numbers: &[F::Element], _: &mut fastrand::Rng) -> Result<Verdict> {
        // The field itself is its polynomials modulo T.
        let ring = Univariate::new(field, Budget::new(self.options));
        let residues = Residues { field, ring, modulus: vec![F::Element::default(), field.one().clone()] };
        let generator = numbers.first().cloned().unwrap_or_default();
        let element = |coordinate: &Integer| {
            let digits =
                self.solutions.digits(coordinate).iter().map(|digit| field.integer(digit)).collect_vec();
            residues.ring.value(&digits, &generator)
        };
        let place = |symbol: &String| self.solutions.variables.iter().position(|name| name == symbol);
        let places = self.conditions.symbols.iter().map(place).collect_vec();
        for root in &self.solutions.roots {
            self.options.check_cancelled()?;
            let value = |place: &Option<usize>| {
                place.map_or_else(|| generator.clone(), |place| element(&root.point[place]))
            };
            let point = places.iter().map(|place| residues.ring.trimmed(vec![value(place)])).collect();
            if !self.conditions.test(&residues, point)? {
                return Err(excluded_root());
            }
        }
        Ok(Verdict::Passed)
    }
}
