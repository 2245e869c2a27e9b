//! Polynomial rings over the integers or a prime field.

use std::cmp::Ordering;
use std::sync::Arc;

use flint3_sys::*;

use super::Integer;

/// Named variables in lexicographic order, and the characteristic.
pub(crate) struct Ring {
    variables: Vec<String>,
    modulus: Option<Integer>,
    /// Plain data that FLINT only reads, and that needs no clearing.
    pub(super) raw: fmpz_mpoly_ctx_struct,
}

impl Ring {
    /// The modulus, if there is one, must be prime.
    pub(crate) fn new(variables: Vec<String>, modulus: Option<Integer>) -> Arc<Self> {
        let mut raw = fmpz_mpoly_ctx_struct::default();
        // SAFETY: any number of variables is allowed.
        unsafe { fmpz_mpoly_ctx_init(&mut raw, variables.len() as slong, ordering_t_ORD_LEX) };
        Arc::new(Self { variables, modulus, raw })
    }

    /// The ring without the variables of these indices.
    pub(crate) fn without(&self, dropped: &[usize]) -> Arc<Self> {
        let kept = self.variables.iter().enumerate().filter(|(index, _)| !dropped.contains(index));
        Self::new(kept.map(|(_, name)| name.clone()).collect(), self.modulus.clone())
    }

    /// The ring with further variables at the end, under names that no input can have.
    pub(crate) fn with_more(&self, count: usize) -> Arc<Self> {
        let fresh =
            (0..).map(|index| format!("#{index}")).filter(|name| !self.variables.contains(name)).take(count);
        Self::new(self.variables.iter().cloned().chain(fresh).collect(), self.modulus.clone())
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

    pub(crate) fn modulus(&self) -> Option<&Integer> {
        self.modulus.as_ref()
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
