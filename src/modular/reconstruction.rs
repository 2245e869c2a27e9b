//! Many fractions with one denominator, from their residues modulo more and more primes.
//!
//! A single fraction needs a modulus as long as its numerator and its denominator together. But k
//! fractions that share a denominator d give the short vector (d, n_1, …, n_k) of a lattice, and that is
//! found once the modulus exceeds the numerators by a k-th of the length of d. So a few random sums of the fractions,
//! the *probes*, give d, and the rest is Chinese remaindering.

use itertools::{Either, Itertools};
use rustc_hash::FxHashSet;

use crate::algebra::{Integer, Matrix, Prime, Rational, chinese_remainders};
use crate::error::{Limit, Result};
use crate::run::{Options, threads};

/// A round adds at least this share to the primes so far, so that few reconstructions fail, and few
/// primes are needless.
pub(crate) const GROWTH: f64 = 0.12;

/// An image at one more prime costs less than a reconstruction that fails.
pub(crate) const FEWEST_IN_A_ROUND: usize = 2;

/// Each residue is held, then scaled, and then as part of an integer.
const BYTES_FOR_A_RESIDUE: f64 = 24.0;

/// The probes that make up the lattice. More would save few primes, and slow its reduction.
const LATTICE_PROBES: usize = 5;

/// The probes in all. A factor of d cancels in each of them with probability at most a half.
const PROBES: usize = 16;

/// A weight of a probe lengthens its numerator by so many bits, which is a quarter of a prime.
const WEIGHT_BITS: u32 = 12;

/// Each weight is cut from a field of so many bits in a random word.
const WEIGHT_FIELD: usize = 16;

/// The bits of the largest factor that may have cancelled in all probes of the lattice.
const CANCELLED_BITS: i64 = 16;

/// The bits by which the weight of the denominator falls in one reduction of the lattice, and those of
/// its entries that the reduction looks at beyond these.
const STEP_BITS: i64 = 160;
const GUARD_BITS: i64 = 60;

/// The work of the lattice grows with the cube of the number of primes, and it saves at most half of them. So it is given
/// up beyond so many primes, unless the fractions are more, which makes each prime dear.
const PRIMES_FOR_ANY_LATTICE: usize = 32;

/// The residues of the fractions modulo a prime.
pub(crate) struct ModularImage {
    prime: Prime,
    residues: Vec<u64>,
    probes: Vec<u64>,
}

impl ModularImage {
    pub(crate) fn new(prime: Prime, residues: Vec<u64>) -> Self {
        let mut random = fastrand::Rng::with_seed(0);
        let mut sums = [0u128; PROBES];
        for &residue in &residues {
            for sums in sums.chunks_mut(u64::BITS as usize / WEIGHT_FIELD) {
                let weights = random.u64(..);
                for (index, sum) in sums.iter_mut().enumerate() {
                    let weight = (weights >> (WEIGHT_FIELD * index)) & ((1 << WEIGHT_BITS) - 1);
                    *sum = sum.wrapping_add(u128::from(residue) * u128::from(weight));
                }
            }
        }
        Self { prime, residues, probes: sums.iter().map(|&sum| prime.reduce(sum)).collect() }
    }

    /// Whether the `numerators` over the `denominator` have these `residues`.
    fn confirms(&self, residues: &[u64], numerators: &[Integer], denominator: &Integer) -> bool {
        let prime = self.prime;
        let below = denominator.residue(prime.get());
        let agrees =
            |(&residue, above): (&u64, &Integer)| prime.mul(residue, below) == above.residue(prime.get());
        below != 0 && residues.iter().zip(numerators).all(agrees)
    }
}

/// Fractions over one positive denominator.
pub(crate) struct Fractions {
    pub(crate) numerators: Vec<Integer>,
    pub(crate) denominator: Integer,
}

impl Fractions {
    /// The numerators over the least common denominator. If one fraction is 1, they have no common factor.
    pub(crate) fn primitive(self) -> Vec<Integer> {
        let mut content = self.denominator;
        for above in &self.numerators {
            if content.is_one() {
                break;
            }
            content = content.gcd(above);
        }
        self.numerators.iter().map(|above| above.div_floor(&content)).collect()
    }
}

/// What is known of the numbers that are sought.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Numbers {
    Integers,
    Fractions,
}

/// The fractions, once they agree with the `witness`, which is not used to find them. `more` gives
/// further images, given how many there are.
///
/// `None` if no more images come, or if they settle on fractions that the witness contradicts.
pub(crate) fn reconstruct(
    witness: &ModularImage,
    numbers: Numbers,
    options: &Options,
    mut more: impl FnMut(usize) -> Result<Vec<ModularImage>>,
) -> Result<Option<Fractions>> {
    let mut images: Vec<ModularImage> = Vec::new();
    let mut used = FxHashSet::from_iter([witness.prime.get()]);
    let mut contradicted = None;
    loop {
        let known = images.len();
        for image in more(known)? {
            if used.insert(image.prime.get()) {
                images.push(image);
            }
        }
        if images.len() == known {
            return Ok(None);
        }
        options.limits.check(
            Limit::ResultSize,
            BYTES_FOR_A_RESIDUE * images.len() as f64 * witness.residues.len() as f64,
        )?;
        options.check_cancelled()?;

        let primes = images.iter().map(|image| image.prime).collect_vec();
        let mut last = None;
        for probes in candidates(&primes, &images, numbers) {
            if witness.confirms(&witness.probes, &probes.numerators, &probes.denominator) {
                let numerators = numerators_over(&probes.denominator, &primes, &images);
                if witness.confirms(&witness.residues, &numerators, &probes.denominator) {
                    return Ok(Some(Fractions { numerators, denominator: probes.denominator }));
                }
            }
            last = Some(probes.numerators);
        }
        if last.is_some() && last == contradicted {
            return Ok(None);
        }
        contradicted = last;
    }
}

/// Fractions for the probes whose numerators are shorter than the modulus.
fn candidates(
    primes: &[Prime],
    images: &[ModularImage],
    numbers: Numbers,
) -> impl Iterator<Item = Fractions> {
    let modulus = primes.iter().fold(Integer::from(1), |product, prime| product * Integer::from(prime.get()));
    let probes = chinese_remainders(primes, &images.iter().map(|image| image.probes.clone()).collect_vec());
    let cancelled_bound = Integer::from(1).shifted(CANCELLED_BITS);
    let numerator_bound = modulus.shifted(-2 * CANCELLED_BITS);

    let is_worth_a_lattice = primes.len() <= PRIMES_FOR_ANY_LATTICE.max(images[0].residues.len());
    let denominators = match numbers {
        Numbers::Integers => Either::Left(vec![1.into()].into_iter()),
        Numbers::Fractions if is_worth_a_lattice => {
            Either::Right(denominators(&probes[..LATTICE_PROBES], &modulus))
        }
        Numbers::Fractions => Either::Left(denominators_of_one(&probes[0], &modulus).into_iter()),
    };
    denominators.filter_map(move |mut denominator: Integer| {
        for probe in &probes[LATTICE_PROBES..] {
            let scaled = (probe * &denominator).modulo(&modulus);
            let rest = Rational::from_residue(&scaled, &modulus, &numerator_bound, &cancelled_bound)?;
            denominator = denominator * rest.denominator();
        }
        let numerators =
            probes.iter().map(|probe| (probe * &denominator).symmetric_modulo(&modulus)).collect();
        Some(Fractions { numerators, denominator })
    })
}

/// 1, and the denominator of the fraction with this residue whose two parts are at most half as long as the modulus.
fn denominators_of_one(residue: &Integer, modulus: &Integer) -> Vec<Integer> {
    let bound = Integer::from(1).shifted(modulus.bits() as i64 / 2 - CANCELLED_BITS);
    let balanced = Rational::from_residue(&residue.modulo(modulus), modulus, &bound, &bound);
    [1.into()].into_iter().chain(balanced.map(|fraction| fraction.denominator().clone())).collect()
}

/// The d of a short vector (d·2^w, d·r_1, …, d·r_k) modulo the modulus, for falling w. Nobody knows how
/// much shorter than the numerators d is, and this passes every ratio. Each lattice is nearly reduced by
/// the work on the one before, so the leading bits of its basis decide the rest.
fn denominators(residues: &[Integer], modulus: &Integer) -> impl Iterator<Item = Integer> + use<> {
    let size = residues.len() + 1;
    let mut basis = Matrix::zero(size, size);
    basis[0][0] = 1.into();
    for (index, residue) in (1..).zip(residues) {
        basis[0][index] = residue.clone();
        basis[index][index] = modulus.clone();
    }
    let steps = modulus.bits().div_ceil(STEP_BITS as u64) as i64;
    (0..steps).rev().map(move |step| {
        basis = reduced(&basis, step * STEP_BITS);
        basis[0][0].abs().max(1.into())
    })
}

/// A basis that is reduced when its first column is multiplied by 2^`weight`.
fn reduced(basis: &Matrix, weight: i64) -> Matrix {
    let size = basis.row_count();
    let shift = |column: usize| if column == 0 { weight } else { 0 };
    let bits = |row: &[Integer]| (0..size).map(|column| row[column].bits() as i64 + shift(column)).max();
    let shortest = basis.rows().filter_map(bits).min().unwrap_or(0);
    let dropped = (shortest - STEP_BITS - GUARD_BITS).max(0);

    // The unit matrix beside the leading bits keeps the rows independent, and records the transformation.
    let mut leading = Matrix::zero(size, 2 * size);
    for (index, row) in basis.rows().enumerate() {
        for (column, entry) in row.iter().enumerate() {
            leading[index][column] = entry.shifted(shift(column) - dropped);
        }
        leading[index][size + index] = 1.into();
    }
    let mut product = Matrix::zero(size, size);
    for (index, transformed) in leading.reduced_basis().rows().enumerate() {
        for (factor, row) in transformed[size..].iter().zip(basis.rows()) {
            for (sum, entry) in product[index].iter_mut().zip(row) {
                sum.add_mul(factor, entry);
            }
        }
    }
    product
}

fn numerators_over(denominator: &Integer, primes: &[Prime], images: &[ModularImage]) -> Vec<Integer> {
    let scaled = |ModularImage { prime, residues, .. }: &ModularImage| {
        let factor = denominator.residue(prime.get());
        residues.iter().map(|&residue| prime.mul(residue, factor)).collect_vec()
    };
    chinese_remainders(primes, &threads::map_shared(images, scaled))
}
