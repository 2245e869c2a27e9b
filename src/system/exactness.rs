//! Equations for the commands that are exact algebra. What those cannot use is refused here, and never dropped.

use std::borrow::Cow;

use super::{Equations, Reality};
use crate::algebra::{Constant, CosineField, Meaning};
use crate::error::{Error, Result};
use crate::run::Limits;

pub(crate) const INEQUALITY_NOT_TAKEN: &str = "only plain `solve` takes an inequality or a line `real:`, and lists the roots that satisfy them; with parameters, `regions` counts those";

pub(crate) fn residues_not_taken() -> Error {
    Error::invalid(
        "over a `ring:` there are the resultant, its values, the discriminant and plain `solve`; all else needs a \
         field, which `modulus:` gives",
    )
}

/// Refuses the sine of an angle that is no rational multiple of π.
pub(crate) fn check_algebraic(constants: &[Constant]) -> Result<()> {
    match constants.iter().find(|own| own.angle().is_some() && own.turns_as_a_cosine().is_none()) {
        Some(Constant { name, .. }) => Err(Error::invalid(format!(
            "`{name}` is transcendental, and only plain `solve` takes it; elsewhere a constant angle must be a \
             rational multiple of π, or have a name"
        ))),
        None => Ok(()),
    }
}

impl Equations {
    /// The same equations over a field, with no constant but π. A word for π is a name like any other.
    pub(crate) fn exact(&self, limits: &Limits) -> Result<Cow<'_, Self>> {
        if self.residues.is_some() {
            return Err(residues_not_taken());
        }
        self.exact_over_any_ring(limits)
    }

    pub(crate) fn exact_over_any_ring(&self, limits: &Limits) -> Result<Cow<'_, Self>> {
        if self.domain.has_inequalities() || matches!(self.domain.reality, Reality::Named(_)) {
            return Err(Error::invalid(INEQUALITY_NOT_TAKEN));
        }
        check_algebraic(&self.constants)?;
        if self.constants.is_empty() {
            return Ok(Cow::Borrowed(self));
        }
        let mut exact = self.with_cosines_as_numbers(limits)?;
        exact.constants.retain(|constant| constant.meaning == Meaning::Pi);
        Ok(Cow::Owned(exact))
    }

    /// With one algebraic number in place of the sines and cosines of rational multiples of π.
    pub(crate) fn with_cosines_as_numbers(&self, limits: &Limits) -> Result<Self> {
        let Some(field) = CosineField::new(&self.constants, &self.numbers, &self.ring)? else {
            return Ok(self.clone());
        };
        let mut exact = self.mapped(&field.ring, &|value| field.apply(value, limits))?;
        exact.constants.retain(|constant| constant.turns_as_a_cosine().is_none());
        exact.numbers = field.numbers;
        Ok(exact)
    }
}
