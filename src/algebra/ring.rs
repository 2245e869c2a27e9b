//! Polynomial rings over the integers or a prime field.

use std::cmp::Ordering;
use std::sync::Arc;

use flint3_sys::*;

use super::{Integer, Polynomial};

/// Named variables in lexicographic order, and the characteristic.
pub(crate) struct Ring {
    variables: Vec<String>,
    modulus: Option<Integer>,
    /// The minimal polynomials of the variables that stand for algebraic numbers. They are only carried along for the
    /// output: arithmetic and equality ignore them.
    minimal: Vec<Polynomial>,
    /// The N of a result modulo N. It too is only carried along for the output.
    residues: Option<Integer>,
    /// Plain data that FLINT only reads, and that needs no clearing.
    pub(super) raw: fmpz_mpoly_ctx_struct,
}

impl Ring {
    /// The modulus, if there is one, must be prime.
    pub(crate) fn new(variables: Vec<String>, modulus: Option<Integer>) -> Arc<Self> {
        Self::with_numbers(variables, modulus, &[])
    }

    /// Some of the variables are algebraic numbers with these `minimal` polynomials.
    pub(crate) fn with_numbers(
        variables: Vec<String>,
        modulus: Option<Integer>,
        minimal: &[Polynomial],
    ) -> Arc<Self> {
        let mut raw = fmpz_mpoly_ctx_struct::default();
        // SAFETY: any number of variables is allowed.
        unsafe { fmpz_mpoly_ctx_init(&mut raw, variables.len() as slong, ordering_t_ORD_LEX) };
        Arc::new(Self { variables, modulus, minimal: minimal.to_vec(), residues: None, raw })
    }

    /// The same ring over the integers, for a result whose coefficients have been reduced modulo any number.
    pub(crate) fn of_residues(&self, modulus: &Integer) -> Arc<Self> {
        let plain = Arc::into_inner(Self::new(self.variables.clone(), None)).expect("it is new");
        Arc::new(Self { residues: Some(modulus.clone()), ..plain })
    }

    /// The ring of other variables, over the same field.
    pub(crate) fn with_variables(&self, variables: Vec<String>) -> Arc<Self> {
        Self::with_numbers(variables, self.modulus.clone(), &self.minimal)
    }

    /// The ring of the variables of these indices, in this order.
    pub(crate) fn of_variables(&self, indices: &[usize]) -> Arc<Self> {
        self.with_variables(indices.iter().map(|&index| self.variables[index].clone()).collect())
    }

    /// The ring without the variables of these indices.
    pub(crate) fn without(&self, dropped: &[usize]) -> Arc<Self> {
        let kept = self.variables.iter().enumerate().filter(|(index, _)| !dropped.contains(index));
        self.with_variables(kept.map(|(_, name)| name.clone()).collect())
    }

    /// The ring with further variables at the end, under names that no input can have.
    pub(crate) fn with_more(&self, count: usize) -> Arc<Self> {
        let fresh =
            (0..).map(|index| format!("#{index}")).filter(|name| !self.variables.contains(name)).take(count);
        self.with_variables(self.variables.iter().cloned().chain(fresh).collect())
    }

    pub(crate) fn variables(&self) -> &[String] {
        &self.variables
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.variables.len()
    }

    pub(crate) fn index_of(&self, name: &str) -> Option<usize> {
        self.variables.iter().position(|variable| variable == name)
    }

    /// The index and the minimal polynomial of each variable that is an algebraic number.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = (usize, &Polynomial)> {
        self.minimal.iter().filter_map(|minimal| Some((self.index_of(&minimal.variables()[0])?, minimal)))
    }

    pub(crate) fn modulus(&self) -> Option<&Integer> {
        self.modulus.as_ref()
    }

    /// The N of a ring [of residues](Self::of_residues).
    pub(crate) fn residues(&self) -> Option<&Integer> {
        self.residues.as_ref()
    }
}

impl PartialEq for Ring {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || (self.variables == other.variables && self.modulus == other.modulus)
    }
}

impl Eq for Ring {}

impl std::fmt::Debug for Ring {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Ring").field("variables", &self.variables).field("modulus", &self.modulus).finish()
    }
}

/// Compares names with runs of digits read as numbers, so that `c_2` comes before `c_10`.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    fn pieces(name: &str) -> impl Iterator<Item = (u8, usize, &[u8])> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(|piece| {
            if !piece[0].is_ascii_digit() {
                return (piece[0], 0, piece);
            }
            let zeros = piece.iter().take_while(|&&digit| digit == b'0').count();
            (b'0', piece.len() - zeros, &piece[zeros..])
        })
    }
    pieces(a).cmp(pieces(b)).then_with(|| a.cmp(b))
}
