//! The Chinese remainder theorem.

use flint3_sys::*;

use super::{Integer, Prime};
use crate::run::threads;

/// Each chunk builds a tree of its own, which so many integers pay for.
const CHUNK: usize = 512;

/// For each position, the integer of least absolute value with the given residues.
/// `images[i]` holds the residues modulo `primes[i]`; the primes are distinct.
pub(crate) fn chinese_remainders(primes: &[Prime], images: &[Vec<u64>]) -> Vec<Integer> {
    assert!(!primes.is_empty() && primes.len() == images.len());
    let moduli: Vec<u64> = primes.iter().map(|prime| prime.get()).collect();
    if let [p] = moduli[..] {
        return images[0]
            .iter()
            .map(|&r| Integer::from(if r > p / 2 { -((p - r) as i64) } else { r as i64 }))
            .collect();
    }
    let fill = |start: usize, integers: &mut [Integer]| {
        let mut tree = fmpz_comb_struct::default();
        let mut scratch = fmpz_comb_temp_struct::default();
        let mut residues = vec![0; moduli.len()];
        // SAFETY: the tree and its scratch space are initialised for `moduli`, given as many
        // residues, and cleared.
        unsafe {
            fmpz_comb_init(&mut tree, moduli.as_ptr(), moduli.len() as slong);
            fmpz_comb_temp_init(&mut scratch, &tree);
            for (position, integer) in (start..).zip(integers) {
                for (residue, image) in residues.iter_mut().zip(images) {
                    *residue = image[position];
                }
                fmpz_multi_CRT_ui(&mut integer.0, residues.as_ptr(), &tree, &mut scratch, 1);
            }
            fmpz_comb_temp_clear(&mut scratch);
            fmpz_comb_clear(&mut tree);
        }
    };
    let mut integers = vec![Integer::default(); images[0].len()];
    threads::map_shared(integers.chunks_mut(CHUNK).enumerate(), |(index, chunk)| fill(index * CHUNK, chunk));
    integers
}
