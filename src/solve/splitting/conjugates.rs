//! Working with all roots of a [`Component`] at once. They are one point with coordinates in `K[T]/(f)`, so a polynomial
//! is evaluated at all of them by arithmetic modulo f, and a gcd with f picks those at which it vanishes.

use itertools::Itertools;

use crate::algebra::factors::{self, Degrees};
use crate::algebra::{Integer, ModularUnivariate, Polynomial, Prime, Rational, univariate};
use crate::complex::{Arithmetic, StraightLineProgram};
use crate::error::Result;
use crate::quotient::{Component, rational};
use crate::run::Options;
use crate::split::{Definition, Locus};

/// The roots of a polynomial in one variable that is not zero.
pub(super) fn of_one_polynomial(polynomial: &Polynomial) -> Vec<Component<Integer>> {
    let dense = polynomial.dense_coefficients();
    let modular = polynomial.modulus().map(ModularUnivariate::new);
    let powers = match &modular {
        _ if dense.len() == 1 => Vec::new(),
        Some(ring) => ring.square_free_powers(&dense),
        None => factors::square_free_powers(&dense),
    };
    let component = |(base, multiplicity): (Vec<Integer>, u64)| {
        // T·f′ − deg f · f, which is T·f′ modulo f.
        let degree = base.len() as i64 - 1;
        let numerator = (0..degree).zip(&base).map(|(k, c)| c * &Integer::from(k - degree)).collect_vec();
        let numerator = modular.as_ref().map_or(numerator.clone(), |ring| ring.reduced(&numerator));
        Component { multiplicity, polynomial: base, numerators: vec![numerator] }
    };
    powers.into_iter().map(component).collect()
}

/// The roots of a component modulo a prime that lie in the prime field.
pub(crate) fn points_in_the_field(component: &Component<Integer>, prime: &Integer) -> Vec<Vec<Integer>> {
    let ring = ModularUnivariate::new(prime);
    let with_those_roots = ring.split_part(&component.polynomial);
    if with_those_roots.len() == 1 {
        return Vec::new();
    }
    let shortened = |polynomial: &[Integer]| ring.remainder(&ring.reduced(polynomial), &with_those_roots);
    let denominator = shortened(&ring.derivative(&component.polynomial));
    let numerators = component.numerators.iter().map(|numerator| shortened(numerator)).collect_vec();
    let roots = factors::modulo(prime, &with_those_roots, Degrees::Linear);
    let roots = roots.iter().map(|factor| (-&factor[0]).modulo(prime)).collect_vec();

    let below = ring.values(&denominator, &roots);
    let above = numerators.iter().map(|numerator| ring.values(numerator, &roots)).collect_vec();
    let point = |(index, below): (usize, &Integer)| {
        let inverse = below.inverse_modulo(prime).expect("the polynomial is square-free");
        above.iter().map(|values| (&values[index] * &inverse).modulo(prime)).collect()
    };
    below.iter().enumerate().map(point).collect()
}

/// A component modulo a prime, with each coordinate as a polynomial.
struct Point {
    ring: ModularUnivariate,
    /// It is monic.
    modulus: Vec<Integer>,
    coordinates: Vec<Vec<Integer>>,
    multiplicity: u64,
}

impl Arithmetic for Point {
    type Value = Vec<Integer>;

    fn integer(&self, value: &Integer) -> Vec<Integer> {
        self.ring.reduced(std::slice::from_ref(value))
    }

    fn mul(&self, a: &Vec<Integer>, b: &Vec<Integer>) -> Vec<Integer> {
        self.ring.mul_modulo(a, b, &self.modulus)
    }

    fn add_multiple(&self, sum: &mut Vec<Integer>, factor: &Integer, value: &Vec<Integer>) {
        *sum = self.ring.add(sum, &self.ring.scaled(value, factor));
    }
}

impl Point {
    /// `None` if the polynomial loses its degree modulo this prime, or is not square-free.
    fn new(component: &Component<Integer>, prime: &Integer) -> Option<Self> {
        let ring = ModularUnivariate::new(prime);
        let polynomial = ring.reduced(&component.polynomial);
        let modulus = ring.scaled(&polynomial, &polynomial.get(component.degree())?.inverse_modulo(prime)?);
        let inverse = ring.inverse_modulo(&ring.derivative(&polynomial), &modulus)?;
        let coordinate =
            |numerator: &Vec<Integer>| ring.mul_modulo(&ring.reduced(numerator), &inverse, &modulus);
        let coordinates = component.numerators.iter().map(coordinate).collect();
        Some(Self { ring, modulus, coordinates, multiplicity: component.multiplicity })
    }

    /// At the first random prime that is not unlucky.
    fn at_a_random_prime(component: &Component<Integer>, random: &mut fastrand::Rng) -> Self {
        loop {
            let prime = Prime::random(Prime::CHECK_BITS, random);
            if let Some(point) = Self::new(component, &prime.get().into()) {
                return point;
            }
        }
    }

    /// The roots at which a monic factor of the modulus vanishes.
    fn component(&self, factor: Vec<Integer>) -> Component<Integer> {
        let derivative = self.ring.derivative(&factor);
        let numerator = |coordinate: &Vec<Integer>| self.ring.mul_modulo(coordinate, &derivative, &factor);
        let numerators = self.coordinates.iter().map(numerator).collect();
        Component { multiplicity: self.multiplicity, polynomial: factor, numerators }
    }

    /// Factors of the modulus, each with whether each polynomial of the program vanishes there.
    fn factors_by_vanishing(&self, program: &StraightLineProgram) -> Vec<(Vec<Integer>, Vec<bool>)> {
        let mut parts = vec![(self.modulus.clone(), Vec::new())];
        for value in program.substitute(self, self.coordinates.clone()) {
            for (factor, pattern) in std::mem::take(&mut parts) {
                let common = self.ring.gcd(&factor, &value);
                for (part, vanishes) in [(self.ring.quotient(&factor, &common), false), (common, true)] {
                    if part.len() > 1 {
                        parts.push((part, [&pattern[..], &[vanishes]].concat()));
                    }
                }
            }
        }
        parts
    }
}

/// The roots in parts, each with whether each of the `polynomials` vanishes there. There must be some.
pub(crate) fn by_vanishing(
    component: Component<Integer>,
    polynomials: &[Polynomial],
    options: &Options,
) -> Result<Vec<(Component<Integer>, Vec<bool>)>> {
    options.check_cancelled()?;
    let program = StraightLineProgram::new(component.numerators.len(), polynomials);
    if let Some(modulus) = polynomials[0].modulus() {
        let point = Point::new(&component, modulus).expect("it is square-free");
        let parts = point.factors_by_vanishing(&program).into_iter();
        return Ok(parts.map(|(factor, pattern)| (point.component(factor), pattern)).collect());
    }

    let mut random = fastrand::Rng::with_seed(component.hash() ^ program.fingerprint() ^ options.seed);
    let point = Point::at_a_random_prime(&component, &mut random);
    let patterns = point.factors_by_vanishing(&program).into_iter().map(|(_, pattern)| pattern).collect_vec();
    if patterns.len() == 1 {
        return Ok([component].into_iter().zip(patterns).collect());
    }
    let image = |prime: Prime| {
        let Some(point) = Point::new(&component, &prime.get().into()) else { return Ok(None) };
        let (factors, own): (Vec<_>, Vec<_>) = point.factors_by_vanishing(&program).into_iter().unzip();
        Ok((own == patterns).then(|| factors.into_iter().map(|factor| point.component(factor)).collect()))
    };
    let parts = rational::lifted(&image, &mut random, options)?;
    Ok(parts.into_iter().zip(patterns).collect())
}

/// At how many roots a polynomial vanishes, modulo the prime of its ring; `None` if that is unlucky for the component.
pub(crate) fn zero_count(component: &Component<Integer>, polynomial: &Polynomial) -> Option<usize> {
    let point = Point::new(component, polynomial.modulus()?)?;
    let program = StraightLineProgram::new(component.numerators.len(), [polynomial]);
    let value = program.substitute(&point, point.coordinates.clone()).remove(0);
    Some(point.ring.gcd(&point.modulus, &value).len() - 1)
}

/// How many values one coordinate takes on some components modulo a prime. That is the order of the recurrence of a
/// random linear form on its powers.
pub(crate) fn distinct_values(
    components: &[Component<Integer>],
    coordinate: usize,
    prime: &Integer,
    options: &Options,
) -> Result<usize> {
    let mut random = fastrand::Rng::with_seed(options.seed);
    let mut sequence = vec![Integer::default(); 2 * components.iter().map(Component::degree).sum::<usize>()];
    for component in components {
        let point = Point::new(component, prime).expect("it is square-free");
        let form = (0..component.degree()).map(|_| Integer::from(random.u64(..))).collect_vec();
        let mut power = vec![Integer::from(1)];
        for term in &mut sequence {
            options.check_cancelled()?;
            for (weight, coefficient) in form.iter().zip(&power) {
                term.add_mul(weight, coefficient);
            }
            *term = term.modulo(prime);
            power = point.mul(&power, &point.coordinates[coordinate]);
        }
    }
    Ok(ModularUnivariate::new(prime).linear_complexity(&sequence))
}

/// The roots at which none of the `excluded` polynomials vanishes.
pub(super) fn avoiding(
    components: Vec<Component<Integer>>,
    excluded: &[Polynomial],
    options: &Options,
) -> Result<Vec<Component<Integer>>> {
    if excluded.is_empty() {
        return Ok(components);
    }
    let mut kept = Vec::new();
    for component in components {
        let parts = by_vanishing(component, excluded, options)?;
        kept.extend(
            parts.into_iter().filter(|(_, vanishes)| !vanishes.contains(&true)).map(|(part, _)| part),
        );
    }
    Ok(kept)
}

/// A [`Definition`], as a program in the few symbols that it uses.
struct Step {
    unknown: usize,
    inputs: Vec<usize>,
    program: StraightLineProgram,
    divisor: Integer,
}

/// The way from the roots of what is left after a substitution to those in all unknowns.
pub(super) struct Extension<'a> {
    rest: &'a Locus,
    steps: Vec<Step>,
    is_linear: bool,
}

impl<'a> Extension<'a> {
    pub(super) fn new(rest: &'a Locus, definitions: &[Definition]) -> Self {
        let mut steps = Vec::new();
        let mut is_linear = true;
        for Definition { unknown, value, divisor } in definitions {
            let inputs = value.occurring();
            let value = value.restricted_to(&rest.ring.of_variables(&inputs), &inputs);
            is_linear &= value.total_degree() <= 1;
            let program = StraightLineProgram::new(inputs.len(), [&value]);
            steps.push(Step { unknown: *unknown, inputs, program, divisor: divisor.leading_coefficient() });
        }
        Self { rest, steps, is_linear }
    }

    pub(super) fn apply(
        &self,
        component: &Component<Integer>,
        options: &Options,
    ) -> Result<Component<Integer>> {
        options.check_cancelled()?;
        if let Some(modulus) = self.rest.ring.modulus() {
            return Ok(self
                .modulo(Point::new(component, modulus).expect("it is square-free"))
                .expect("a field"));
        }
        if self.is_linear {
            return Ok(self.linearly(component));
        }
        let image = |prime: Prime| {
            let extended = Point::new(component, &prime.get().into()).and_then(|point| self.modulo(point));
            Ok(extended.map(|own| vec![own]))
        };
        let mut random = fastrand::Rng::with_seed(component.hash() ^ options.seed);
        Ok(rational::lifted(&image, &mut random, options)?.remove(0))
    }

    /// All coordinates from those of the rest. `divided` gives `None` where it cannot divide.
    fn coordinates<A: Arithmetic<Value: Clone + Default>>(
        &self,
        arithmetic: &A,
        known: Vec<A::Value>,
        divided: impl Fn(A::Value, &Integer) -> Option<A::Value>,
    ) -> Option<Vec<A::Value>> {
        let mut all = vec![A::Value::default(); self.rest.ring.variable_count()];
        for (&unknown, value) in self.rest.unknowns.iter().zip(known) {
            all[unknown] = value;
        }
        for Step { unknown, inputs, program, divisor } in &self.steps {
            let inputs = inputs.iter().map(|&input| all[input].clone()).collect();
            all[*unknown] = divided(program.substitute(arithmetic, inputs).remove(0), divisor)?;
        }
        Some(all)
    }

    /// `None` if the prime divides a divisor.
    fn modulo(&self, mut point: Point) -> Option<Component<Integer>> {
        let divided = |value: Vec<Integer>, divisor: &Integer| {
            Some(point.ring.scaled(&value, &divisor.inverse_modulo(point.ring.prime())?))
        };
        point.coordinates = self.coordinates(&point, point.coordinates.clone(), divided)?;
        Some(point.component(point.modulus.clone()))
    }

    /// The numerators obey the same linear equations as the coordinates.
    fn linearly(&self, component: &Component<Integer>) -> Component<Integer> {
        let padded = |integers: &Vec<Integer>| {
            integers
                .iter()
                .cloned()
                .map(Rational::from)
                .pad_using(component.degree(), |_| 0.into())
                .collect_vec()
        };
        let numerators = Numerators { one: padded(&univariate::derivative(&component.polynomial)) };
        let divided = |value: Vec<Rational>, divisor: &Integer| {
            value.iter().map(|own| own.checked_div(&divisor.clone().into())).collect()
        };
        let all = self.coordinates(&numerators, component.numerators.iter().map(padded).collect(), divided);
        let all = all.expect("a divisor is not zero");

        let common = all.iter().flatten().fold(Integer::from(1), |common, own| common.lcm(own.denominator()));
        let cleared = |own: &Rational| own.numerator() * &common.div_exact(own.denominator());
        Component {
            multiplicity: component.multiplicity,
            polynomial: component.polynomial.iter().map(|coefficient| coefficient * &common).collect(),
            numerators: all.iter().map(|numerator| numerator.iter().map(cleared).collect()).collect(),
        }
    }
}

/// Numerators over f′, for linear programs.
struct Numerators {
    one: Vec<Rational>,
}

impl Arithmetic for Numerators {
    type Value = Vec<Rational>;

    fn integer(&self, value: &Integer) -> Vec<Rational> {
        self.one.iter().map(|own| own * &Rational::from(value.clone())).collect()
    }

    fn mul(&self, _: &Vec<Rational>, _: &Vec<Rational>) -> Vec<Rational> {
        unreachable!("a linear program has no product")
    }

    fn add_multiple(&self, sum: &mut Vec<Rational>, factor: &Integer, value: &Vec<Rational>) {
        for (own, other) in sum.iter_mut().zip(value) {
            *own = &*own + &(other * &Rational::from(factor.clone()));
        }
    }
}
