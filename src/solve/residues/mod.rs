//! The roots modulo any number N. Those modulo each power of a prime come from [`hensel`], and are put together by
//! Chinese remainders. What is left of N once no more factors are found is taken [as if it were prime](unfactored).

mod hensel;
mod unfactored;

use itertools::Itertools;

use self::unfactored::Outcome;
use super::blocks::choices;
use super::{locus_of, names};
use crate::algebra::{Fraction, Integer, IntegerFactors, Polynomial, Residues};
use crate::complex::{Arithmetic, StraightLineProgram};
use crate::error::{Error, Result};
use crate::run::Options;
use crate::split::Locus;
use crate::system::{Equations, Note};

/// The roots of a system modulo any number.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResidueSolutions {
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// The number N.
    pub modulus: Integer,
    /// Each with its coordinates in `0..N`, in lexicographic order.
    pub roots: Vec<Vec<Integer>>,
    /// Whether these are known to be all. They are if N could be factored.
    pub is_complete: bool,
    /// A proper factor of N that the equations gave away, where the search for factors had failed.
    pub factor: Option<Integer>,
}

impl ResidueSolutions {
    /// The remarks on a factor, and on a list that may not be complete.
    pub fn notes(&self) -> Vec<Note> {
        let mut notes = Vec::from_iter(self.factor.clone().map(Note::FactorOfTheModulus));
        if !self.is_complete {
            notes.push(Note::PerhapsIncomplete);
        }
        notes
    }
}

/// The roots modulo one of some coprime factors of N.
struct Part {
    modulus: Integer,
    roots: Vec<Vec<Integer>>,
    is_complete: bool,
}

/// All roots of equations under a line `ring: Z/N`. Whatever is divided by must be a unit at a root.
///
/// ```
/// use rescomplex::{Options, solve_residues};
/// let found = solve_residues(&"ring: Z/24\n x^2 = 1\n x != 1".parse()?, &Options::default())?;
/// assert_eq!(found.roots.concat(), [5, 7, 11, 13, 17, 19, 23].map(Into::into));
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If there is a parameter or no ring, or the job is over a limit or is cancelled.
pub fn solve_residues(equations: &Equations, options: &Options) -> Result<ResidueSolutions> {
    let Some(Residues { modulus, hints }) = &equations.residues else {
        return Err(Error::invalid("roots modulo a number need a line such as `ring: Z/12`"));
    };
    let plain = super::with_relations(equations)?;
    let unknowns = locus_of(&plain)?.unknowns;
    // Here `excluded` has what must be a unit. An inequation only asks for something other than 0.
    let denominators = equations.inequations.iter().map(|own| own.denominator().clone());
    let cancelled = denominators.chain(equations.cancelled.iter().cloned()).collect();
    let locus = Locus::of(&Equations { inequations: Vec::new(), cancelled, ..plain }, &unknowns).compacted();

    let mut search = Search { locus: &locus, parts: Vec::new(), factor: None, refusal: None, options };
    search.modulo(modulus, hints)?;
    let is_empty = search.parts.iter().any(|part| part.is_complete && part.roots.is_empty());
    if let Some(refusal) = search.refusal.filter(|_| !is_empty) {
        return Err(refusal);
    }

    let unequal = equations.inequations.iter().map(Fraction::numerator);
    let unequal = unequal.map(|own| own.restricted_to(&locus.ring, &unknowns)).collect_vec();
    let mut roots = combined(&search.parts, modulus, unknowns.len(), options)?;
    let inequations = Modulo::new(modulus, &unequal, unknowns.len());
    roots.retain(|root| !inequations.values(root).iter().any(Integer::is_zero));
    roots.sort();
    let check = RootCheck::new(&locus, modulus);
    if !roots.iter().all(|root| check.holds_at(root)) {
        return Err(Error::FailedCheck("a root does not satisfy the equations".into()));
    }
    Ok(ResidueSolutions {
        variables: names(equations, &unknowns),
        modulus: modulus.clone(),
        roots,
        is_complete: is_empty || search.parts.iter().all(|part| part.is_complete),
        factor: search.factor,
    })
}

struct Search<'a> {
    locus: &'a Locus,
    parts: Vec<Part>,
    factor: Option<Integer>,
    /// That a part has too many roots matters only if all others have some.
    refusal: Option<Error>,
    options: &'a Options,
}

impl Search<'_> {
    fn modulo(&mut self, modulus: &Integer, hints: &[Integer]) -> Result<()> {
        self.options.log_stage("factoring the modulus");
        let IntegerFactors { primes, rest } = IntegerFactors::of(modulus, hints);
        self.options.log_stage("lifting");
        for (prime, exponent) in primes {
            match hensel::roots(self.locus, &prime, exponent, self.options) {
                Err(error @ Error::TooLarge { .. }) => self.refusal = Some(error),
                roots => {
                    self.parts.push(Part { modulus: prime.pow(exponent), roots: roots?, is_complete: true })
                }
            }
        }
        if rest.is_one() { Ok(()) } else { self.as_if_prime(rest) }
    }

    fn as_if_prime(&mut self, modulus: Integer) -> Result<()> {
        self.options.log_route("a modulus without known factors, as if it were prime");
        let factor = match unfactored::roots(self.locus, &modulus, self.options)? {
            Outcome::Roots(roots) => {
                self.parts.push(Part { modulus, roots, is_complete: false });
                return Ok(());
            }
            Outcome::Factor(factor) => factor,
        };
        self.factor.get_or_insert_with(|| factor.clone());
        let hints = [modulus.div_exact(&factor), factor];
        let parts = coprime_parts(&modulus, &hints);
        if parts.len() > 1 || IntegerFactors::of(&modulus, &hints).rest != modulus {
            return parts.iter().try_for_each(|part| self.modulo(part, &hints));
        }
        self.parts.push(Part { modulus, roots: Vec::new(), is_complete: false });
        Ok(())
    }
}

/// The number as a product of two coprime ones, if one of its `factors` lacks some of its primes, or else alone.
fn coprime_parts(number: &Integer, factors: &[Integer]) -> Vec<Integer> {
    for factor in factors {
        let with_its_primes = factor.pow_modulo(number.bits(), number).gcd(number);
        if with_its_primes != *number {
            return vec![number.div_exact(&with_its_primes), with_its_primes];
        }
    }
    vec![number.clone()]
}

/// By Chinese remainders, for roots with so many `coordinates`.
fn combined(
    parts: &[Part],
    modulus: &Integer,
    coordinates: usize,
    options: &Options,
) -> Result<Vec<Vec<Integer>>> {
    if parts.iter().any(|part| part.roots.is_empty()) {
        return Ok(Vec::new());
    }
    // It is 1 modulo its own part, and 0 modulo the others.
    let idempotent = |part: &Part| {
        let others = modulus.div_exact(&part.modulus);
        others.inverse_modulo(&part.modulus).expect("the parts are coprime") * others
    };
    let idempotents = parts.iter().map(idempotent).collect_vec();
    let root = |choice: Vec<&Vec<Integer>>| {
        let terms = |index: usize| choice.iter().zip(&idempotents).map(move |(own, unit)| &own[index] * unit);
        (0..coordinates)
            .map(|index| terms(index).fold(Integer::default(), |sum, own| sum + own).modulo(modulus))
            .collect()
    };
    Ok(choices(&parts.iter().map(|part| &part.roots[..]).collect_vec(), options)?
        .into_iter()
        .map(root)
        .collect())
}

/// The values of some polynomials modulo a number.
struct Modulo<'a> {
    modulus: &'a Integer,
    program: StraightLineProgram,
}

impl<'a> Modulo<'a> {
    fn new(modulus: &'a Integer, polynomials: &[Polynomial], variables: usize) -> Self {
        Self { modulus, program: StraightLineProgram::new(variables, polynomials) }
    }

    fn values(&self, point: &[Integer]) -> Vec<Integer> {
        self.program.substitute(self, point.to_vec()).iter().map(|value| value.modulo(self.modulus)).collect()
    }
}

impl Arithmetic for Modulo<'_> {
    type Value = Integer;

    fn integer(&self, value: &Integer) -> Integer {
        value.modulo(self.modulus)
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        (a * b).modulo(self.modulus)
    }

    fn add_multiple(&self, sum: &mut Integer, factor: &Integer, value: &Integer) {
        sum.add_mul(factor, value);
    }
}

/// Whether the polynomials of a locus vanish at a point, and what it excludes is a unit.
struct RootCheck<'a> {
    equations: Modulo<'a>,
    units: Modulo<'a>,
}

impl<'a> RootCheck<'a> {
    fn new(locus: &Locus, modulus: &'a Integer) -> Self {
        let [equations, units] = [&locus.polynomials, &locus.excluded]
            .map(|list| Modulo::new(modulus, list, locus.unknowns.len()));
        Self { equations, units }
    }

    fn holds_at(&self, point: &[Integer]) -> bool {
        self.equations.values(point).iter().all(Integer::is_zero)
            && self.units.values(point).iter().all(|value| value.gcd(self.units.modulus).is_one())
    }
}
