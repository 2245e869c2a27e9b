//! The number of real roots that satisfy the inequalities, at given values of the parameters.

use std::sync::Arc;

use itertools::Itertools;

use super::one_unknown;
use crate::algebra::{Fraction, Polynomial, Rational, RealRoot, Ring};
use crate::error::{Error, Result};
use crate::input::unknowns_not_named;
use crate::run::{Options, threads};
use crate::solve::{Method, Root, rounded_roots};
use crate::system::{Boundary, Equations, Inequality, Reality, check_algebraic, counted};

/// Counts the distinct real roots that satisfy the inequalities, exactly, at any rational values of the parameters.
///
/// ```
/// use rescomplex::{Options, RootCounter};
/// let counter = RootCounter::new(&"eliminate: x\n x^2 = a\n x > -2".parse()?, &Options::default())?;
/// assert_eq!(counter.counts(&[[0.into()], [1.into()], [9.into()]])?, [Some(1), Some(2), Some(1)]);
/// # Ok::<(), rescomplex::Error>(())
/// ```
#[derive(Debug)]
pub struct RootCounter {
    pub(super) equations: Equations,
    /// The symbols of the parameters.
    pub(super) symbols: Vec<usize>,
    parameters: Vec<String>,
    options: Options,
}

impl RootCounter {
    /// Checks the equations.
    ///
    /// # Errors
    /// Unless they have declared unknowns and a parameter; or if they have a modulus, a transcendental or non-real constant, or a
    /// parameter that is an angle or complex.
    pub fn new(equations: &Equations, options: &Options) -> Result<Self> {
        if equations.modulus().or(equations.ring_modulus()).is_some() {
            return Err(Error::invalid("regions are those of real parameters, so there can be no modulus"));
        }
        check_algebraic(&equations.constants)?;
        let mut equations = equations.with_cosines_as_numbers(&options.limits)?;
        // Whichever names are declared real, only real roots are counted.
        if matches!(equations.domain.reality, Reality::Named(_)) {
            equations.domain.reality = Reality::Unknowns;
        }
        keep_the_radicals_real(&mut equations);
        let is_used = |&symbol: &usize| {
            equations.involve(&[symbol]) || equations.domain.fractions().any(|own| own.involves(&[symbol]))
        };
        if let Some(symbol) = equations.constant_symbols().into_iter().find(is_used) {
            return Err(Error::invalid(format!(
                "`{}` is transcendental, and a boundary has rational coefficients; put a decimal or a parameter in its place",
                equations.symbols()[symbol]
            )));
        }
        let is_in_use = |name: &&String| equations.ring.index_of(name).is_some_and(|symbol| is_used(&symbol));
        if let Some(name) = equations.numbers.imaginary_unit().filter(is_in_use) {
            return Err(Error::invalid(format!(
                "`{name}` is not real, and regions count the real roots of real equations; write the real and the imaginary \
                 part as two equations"
            )));
        }

        let unknowns = equations.unknowns.as_ref().ok_or_else(unknowns_not_named)?;
        let dependent = equations.dependent();
        let is_a_parameter = |symbol: &usize| !unknowns.contains(symbol) && !dependent.contains(symbol);
        let symbols = (0..equations.symbols().len()).filter(is_a_parameter).collect_vec();
        if let Some(&symbol) =
            symbols.iter().find(|&&own| *equations.name_of(own) != equations.symbols()[own])
        {
            return Err(Error::invalid(format!(
                "the parameter `{}` is an angle or complex; give its parts names of their own, or for an angle use the \
                 tangent of its half",
                equations.name_of(symbol)
            )));
        }
        if symbols.is_empty() || unknowns.is_empty() {
            return Err(Error::invalid(
                "regions need an unknown and a parameter; without parameters, `solve` lists the roots",
            ));
        }
        let parameters = symbols.iter().map(|&symbol| equations.symbols()[symbol].clone()).collect();
        Ok(Self { equations, symbols, parameters, options: options.clone() })
    }

    /// The names of the parameters, in the order of a point.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The count at each point, on all threads. It is `None` where the complex roots are infinitely many.
    ///
    /// # Errors
    /// If a point has the wrong length, or the job is over a limit or is cancelled.
    pub fn counts<P: AsRef<[Rational]> + Sync>(&self, points: &[P]) -> Result<Vec<Option<u64>>> {
        if let Some(index) = points.iter().position(|point| point.as_ref().len() != self.symbols.len()) {
            let expected = counted(self.symbols.len(), "value");
            let message = format!(
                "expected {expected}, one for each parameter, found {}",
                points[index].as_ref().len()
            );
            return Err(Error::invalid(message).about(&format!("row {}", index + 1)));
        }
        let stage = self.options.stage("counting the roots", points.len());
        threads::try_map_shared(points, |point| stage.advance(1).and_then(|()| self.count_at(point.as_ref())))
    }

    /// For the many small jobs, which are too short to keep or to send.
    fn options_for_a_point(&self) -> Options {
        Options { checkpoint: None, workers: None, ..self.options.silent().unmetered() }
    }

    pub(super) fn count_at(&self, point: &[Rational]) -> Result<Option<u64>> {
        let values = self.symbols.iter().copied().zip(point).collect_vec();
        let Some(equations) = self.specialized(&self.equations, &values)? else { return Ok(Some(0)) };
        if equations.symbols().len() == 1 {
            return one_unknown::count(&equations, &self.options);
        }
        Ok(self.real_roots(&equations, 1)?.map(|roots| roots.len() as u64))
    }

    /// The count where one parameter is a `root` of a `factor`, and the others have these `values`. Only roots of the
    /// `further` polynomial count, if there is one.
    pub(super) fn count_on(
        &self,
        further: Option<&Polynomial>,
        values: &[(usize, &Rational)],
        symbol: usize,
        factor: &Polynomial,
        root: &RealRoot,
    ) -> Result<Option<u64>> {
        if root.is_exact() && further.is_none() {
            let all = [values, &[(symbol, &root.low)]].concat();
            return self.count_at(&all.into_iter().sorted().map(|(_, value)| value.clone()).collect_vec());
        }
        let mut equations = self.equations.clone();
        let ring = equations.ring.clone();
        for polynomial in [factor].into_iter().chain(further) {
            equations.differences.push(polynomial.moved_to(&ring).into());
            equations.left_sides.push(None);
        }
        equations.unknowns.get_or_insert_default().push(symbol);
        let parameter = Fraction::variable(&ring, symbol);
        let [low, high] = [&root.low, &root.high].map(|end| number(&ring, end));
        for value in [parameter.sub(&low), high.sub(&parameter)] {
            equations.domain.inequalities.push(Inequality { value, boundary: Boundary::Included });
        }
        if !equations.domain.is_restricted() {
            equations.domain.reality = Reality::Unknowns;
        }
        let Some(equations) = self.specialized(&equations, values)? else { return Ok(Some(0)) };
        Ok(self.real_roots(&equations, 1)?.map(|roots| roots.len() as u64))
    }

    /// The names of the coordinates of a root.
    pub(crate) fn variables(&self) -> Vec<String> {
        let unknowns = self.equations.unknowns.iter().flatten();
        unknowns.map(|&symbol| self.equations.name_of(symbol).clone()).unique().collect()
    }

    /// The roots that count at a point, unless they are infinitely many.
    pub(crate) fn roots_at(&self, point: &[Rational], digits: u32) -> Result<Option<Vec<Root>>> {
        match self.specialized(&self.equations, &self.symbols.iter().copied().zip(point).collect_vec())? {
            Some(equations) => self.real_roots(&equations, digits),
            None => Ok(None),
        }
    }

    fn real_roots(&self, equations: &Equations, digits: u32) -> Result<Option<Vec<Root>>> {
        let mut found = rounded_roots(equations, Method::Auto, digits, &self.options_for_a_point())?;
        found.roots.retain(|root| root.is_real || equations.domain.is_restricted());
        Ok((!found.dimension.is_positive()).then_some(found.roots))
    }

    /// With values for these symbols. `None` if that makes a divisor 0, or breaks an inequality that has no other symbol.
    fn specialized(&self, equations: &Equations, values: &[(usize, &Rational)]) -> Result<Option<Equations>> {
        let own = &equations.ring;
        let ring = own.without(&values.iter().map(|&(symbol, _)| symbol).collect_vec());
        let limits = &self.options.limits;
        let numbers = values.iter().map(|&(symbol, value)| (symbol, number(own, value))).collect_vec();
        let at_the_values = |polynomial: &Polynomial| {
            let mut substituted = numbers.iter().filter(|(symbol, _)| polynomial.involves(&[*symbol]));
            substituted.try_fold(Fraction::from(polynomial.clone()), |own, (symbol, value)| {
                own.substituted(*symbol, value, limits)
            })
        };
        let image = |fraction: &Fraction| {
            let inverse = at_the_values(fraction.denominator())?.pow(-1).ok_or(Error::SpecialPoint)?;
            Ok(at_the_values(fraction.numerator())?.mul(&inverse).moved_to(&ring))
        };
        let equations = match equations.mapped(&ring, &image) {
            Err(Error::SpecialPoint) => return Ok(None),
            outcome => outcome?,
        };
        let is_broken = |own: &Inequality| {
            own.value.to_rational().is_some_and(|value| !own.boundary.allows(value.numerator().signum()))
        };
        Ok((!equations.domain.inequalities.iter().any(is_broken)).then_some(equations))
    }
}

/// A principal value is real if it is not negative. Where it is 0, a root may begin or end.
fn keep_the_radicals_real(equations: &mut Equations) {
    for radical in &equations.radicals {
        let value = Fraction::variable(&equations.ring, radical.variable);
        equations.domain.inequalities.push(Inequality { value, boundary: Boundary::Included });
    }
    if !equations.radicals.is_empty() && !equations.domain.is_restricted() {
        equations.domain.reality = Reality::Unknowns;
    }
}

fn number(ring: &Arc<Ring>, value: &Rational) -> Fraction {
    Fraction::from_rational(ring, value).expect("there is no modulus")
}
