//! From formulas in radicals that may take any of their values, to one formula in principal roots for each choice.

use itertools::Itertools;

use super::tower::{Radical, Tower};
use crate::algebra::{Fraction, Integer, Polynomial};
use crate::error::Result;
use crate::solve::expression::Expression;

/// Each value of a radical is a power of a principal root of −1, times its own principal value.
struct Unit {
    /// That of the root of −1.
    index: u64,
    powers: Vec<u64>,
}

impl Unit {
    fn of(radical: &Radical) -> Self {
        let (order, turns) = match *radical {
            Radical::Root { index: 2, .. } => (2, vec![1, 0]),
            Radical::Root { index, .. } => (index, (0..index).collect()),
            Radical::Unity { order } => {
                (order, (1..order).filter(|&turn| Integer::from(turn).gcd(&order.into()).is_one()).collect())
            }
        };
        match order % 2 {
            0 => Self { index: order / 2, powers: turns },
            _ => Self { index: order, powers: turns.into_iter().map(|turn| 2 * turn).collect() },
        }
    }
}

impl Tower<'_> {
    /// The `formulas` for each root of the class.
    pub(super) fn branches(&self, formulas: &[Fraction]) -> Result<Vec<Vec<Expression>>> {
        let units = self.radicals.iter().map(Unit::of).collect_vec();
        let mut points = Vec::new();
        for powers in units.iter().map(|unit| unit.powers.iter().copied()).multi_cartesian_product() {
            self.field.options.check_cancelled()?;
            let mut branch =
                Branch { tower: self, units: &units, powers, names: self.ring().variables().to_vec() };
            branch.name_the_radicals()?;
            points.push(formulas.iter().map(|formula| branch.expression(formula)).try_collect()?);
        }
        Ok(points)
    }
}

/// One value of each radical. The ring is widened by a variable for the unit of each.
struct Branch<'a> {
    tower: &'a Tower<'a>,
    units: &'a [Unit],
    powers: Vec<u64>,
    names: Vec<String>,
}

impl Branch<'_> {
    fn name_the_radicals(&mut self) -> Result<()> {
        let is_a_parameter = self.names.iter().any(|name| name == "I")
            && !self.tower.field.numbers.names().any(|name| name == "I");
        let imaginary = if is_a_parameter { "sqrt(-1)" } else { "I" };
        let unit_name =
            |unit: &Unit| if unit.index == 2 { imaginary.into() } else { format!("(-1)^(1/{})", unit.index) };
        self.names.extend(self.units.iter().map(unit_name));

        for (variable, radical) in (self.tower.first_variable..).zip(&self.tower.radicals) {
            let Radical::Root { index, radicand } = radical else { continue };
            let text = self.expression(radicand)?.to_string();
            let is_plain = text.chars().all(|character| character.is_alphanumeric() || character == '_');
            self.names[variable] =
                match (index, text.strip_prefix('-').filter(|_| radicand.to_rational().is_some())) {
                    (2, Some("1")) => imaginary.into(),
                    (2, Some(size)) => format!("sqrt({size})*{imaginary}"),
                    (2, None) => format!("sqrt({text})"),
                    _ if is_plain => format!("{text}^(1/{index})"),
                    _ => format!("({text})^(1/{index})"),
                };
        }
        Ok(())
    }

    fn expression(&self, formula: &Fraction) -> Result<Expression> {
        let own_count = self.tower.ring().variable_count();
        let ring = self.tower.ring().with_more(self.units.len());
        let term = |(coefficient, mut exponents): (&Integer, Vec<u64>)| {
            let mut is_negated = false;
            for (place, (unit, power)) in self.units.iter().zip(&self.powers).enumerate() {
                let variable = self.tower.first_variable + place;
                let total = exponents[variable] * power;
                is_negated ^= total / unit.index % 2 == 1;
                exponents.push(total % unit.index);
                if let Radical::Unity { .. } = self.tower.radicals[place] {
                    exponents[variable] = 0;
                }
            }
            (if is_negated { -coefficient } else { coefficient.clone() }, exponents)
        };
        let above = Polynomial::from_terms(&ring, formula.numerator().terms().map(term));
        let value = Fraction::new(above, formula.denominator().moved_to(&ring)).expect("a denominator");
        let radicals = (self.tower.first_variable..own_count + self.units.len()).rev().collect_vec();
        Expression::of(&value, &self.names, &radicals, self.tower.field.options)
    }
}
