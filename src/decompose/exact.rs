//! An ideal over the rationals or a prime field, with its Gröbner basis modulo one prime.
//!
//! Most questions about it are answered at that prime. Over the rationals, a polynomial is lifted only when it is needed
//! exactly: its derivation is replayed at further primes, after those of the ideals that it came from.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::{Integer, Polynomial, Prime, Rational, Ring};
use crate::error::{Error, Result};
use crate::field::{Field, SparsePolynomial, WordField};
use crate::groebner::derivation::{Derivation, Goal, are_members};
use crate::groebner::{Ideal, LeadingIdeal, Tracing};
use crate::modular::{FEWEST_IN_A_ROUND, GROWTH, ModularImage, Numbers, reconstruct};
use crate::run::{Options, measured};

/// How often a new first prime is tried. Even one failure is rarer than a fault of the hardware.
const ATTEMPTS: usize = 4;

/// A basis of no more terms is preferred to shorter generators, since it is the same however the ideal was found.
const TERMS_OF_A_SHORT_BASIS: usize = 100;

/// The primes that all ideals of one job share.
pub(crate) struct Primes {
    /// The modulus, or a random prime in place of the rationals.
    first: Integer,
    further: RefCell<(Vec<Prime>, fastrand::Rng)>,
}

impl Primes {
    /// Runs a job, and again with other primes if the first turns out to be unlucky.
    pub(crate) fn for_a_job<T>(
        modulus: Option<&Integer>,
        mut random: fastrand::Rng,
        mut job: impl FnMut(&Rc<Self>) -> Result<T>,
    ) -> Result<T> {
        for _ in 0..ATTEMPTS {
            let drawn = Prime::random(Prime::REMAINDER_BITS, &mut random).get().into();
            let further = RefCell::new((Vec::new(), random.fork()));
            match job(&Rc::new(Self { first: modulus.cloned().unwrap_or(drawn), further })) {
                Err(Error::SpecialPoint) => {}
                outcome => return outcome,
            }
        }
        Err(Error::SpecialPoint)
    }

    fn field(&self, index: usize, options: &Options) -> Result<WordField> {
        let (known, random) = &mut *self.further.borrow_mut();
        while known.len() <= index {
            known.push(Prime::random(Prime::REMAINDER_BITS, random));
        }
        Ok(WordField::new(known[index], options.chosen_kernel()?))
    }
}

/// Polynomials that follow from the basis of an ideal and some more.
struct Derived {
    parent: Option<Rc<ExactIdeal>>,
    /// The coefficients of the generators that come after the parent's basis.
    further: Vec<Integer>,
    derivation: Derivation,
    /// The coefficients at each further prime so far.
    images: RefCell<Vec<Option<Rc<Vec<u64>>>>>,
    primes: Rc<Primes>,
    is_modular: bool,
}

impl Derived {
    fn polynomials(&self) -> &[SparsePolynomial<Integer>] {
        &self.derivation.residues.generators
    }

    /// At the further prime of this index; `None` if it is unlucky.
    fn image(&self, index: usize, options: &Options) -> Result<Option<Rc<Vec<u64>>>> {
        while self.images.borrow().len() <= index {
            let next = self.images.borrow().len();
            let field = self.primes.field(next, options)?;
            let inherited = match &self.parent {
                Some(parent) => parent.basis.image(next, options)?,
                None => Some(Rc::default()),
            };
            let mut image = None;
            if let Some(inherited) = inherited {
                let given =
                    inherited.iter().copied().chain(self.further.iter().map(|own| field.integer(own)));
                image = self.derivation.replay(&field, given.collect(), options)?;
            }
            self.images.borrow_mut().push(image.map(Rc::new));
        }
        Ok(self.images.borrow()[index].clone())
    }

    /// So many first terms of each of some polynomials, over the ground field and up to a factor.
    fn lifted(&self, wanted: &[(usize, usize)], options: &Options) -> Result<Vec<SparsePolynomial<Integer>>> {
        let mut terms =
            wanted.iter().map(|&(index, count)| self.polynomials()[index][..count].to_vec()).collect_vec();
        if self.is_modular || terms.iter().all(|own| own.len() == 1) {
            return Ok(terms);
        }
        let lengths = self.polynomials().iter().map(Vec::len);
        let starts = lengths.scan(0, |end, length| Some(std::mem::replace(end, *end + length))).collect_vec();
        let places =
            wanted.iter().flat_map(|&(index, count)| starts[index]..starts[index] + count).collect_vec();

        // How many primes it takes depends on their luck, and no choice of a route may.
        let options = &options.unmetered();
        let first = self.primes.first.to_u64().and_then(Prime::new).expect("a random prime fits a word");
        if let Some(image) = self.image(0, options)? {
            let field = self.primes.field(0, options)?;
            let witness = places.iter().map(|&place| field.decode(image[place]));
            if let Some(short) = with_short_fractions(&terms, first, field.prime(), witness) {
                return Ok(short);
            }
        }

        let mut next = 0;
        let more = |known: usize| {
            let mut images = Vec::new();
            for _ in 0..FEWEST_IN_A_ROUND + (GROWTH * known as f64) as usize {
                if let Some(image) = self.image(next, options)? {
                    let field = self.primes.field(next, options)?;
                    let residues = places.iter().map(|&place| field.decode(image[place])).collect();
                    images.push(ModularImage::new(field.prime(), residues));
                }
                next += 1;
            }
            Ok(images)
        };
        let witness = ModularImage::new(
            first,
            terms.iter().flatten().map(|(own, _)| own.residue(first.get())).collect(),
        );
        let fractions =
            reconstruct(&witness, Numbers::Fractions, options, more)?.ok_or(Error::SpecialPoint)?;
        for ((coefficient, _), numerator) in terms.iter_mut().flatten().zip(fractions.numerators) {
            *coefficient = numerator;
        }
        Ok(terms)
    }

    fn all_lifted(&self, options: &Options) -> Result<Vec<SparsePolynomial<Integer>>> {
        self.lifted(&self.polynomials().iter().map(Vec::len).enumerate().collect_vec(), options)
    }
}

/// Most polynomials have such short coefficients that their residues modulo the `first` prime give them. `None` unless the
/// residues of the `witness` modulo a `second` prime agree.
fn with_short_fractions(
    polynomials: &[SparsePolynomial<Integer>],
    first: Prime,
    second: Prime,
    mut witness: impl Iterator<Item = u64>,
) -> Option<Vec<SparsePolynomial<Integer>>> {
    let [first, second] = [first, second].map(|prime| Integer::from(prime.get()));
    let bound = Integer::from(1).shifted(first.bits() as i64 / 2 - 1);
    let mut lifted = Vec::new();
    for terms in polynomials {
        let mut fractions = Vec::new();
        for (residue, _) in terms {
            let fraction = Rational::from_residue(residue, &first, &bound, &bound)?;
            if fraction.residue(&second)?.to_u64() != witness.next() {
                return None;
            }
            fractions.push(fraction);
        }
        let common = fractions.iter().fold(Integer::from(1), |common, own| common.lcm(own.denominator()));
        let cleared = fractions.iter().map(|own| own.numerator() * &common.div_exact(own.denominator()));
        lifted.push(cleared.zip(terms.iter().map(|(_, exponents)| exponents.clone())).collect());
    }
    Some(lifted)
}

pub(crate) struct ExactIdeal {
    pub(crate) ring: Arc<Ring>,
    pub(crate) generators: Vec<Polynomial>,
    pub(crate) leading: LeadingIdeal,
    /// That of its basis, or of the hardest one on the way to it.
    pub(crate) work: f64,
    basis: Derived,
}

/// In the order of the ring.
pub(super) fn as_ideal(polynomials: &[Polynomial], ring: &Ring) -> Ideal<Integer> {
    Ideal::of_roots(polynomials, &[], &(0..ring.variable_count()).collect_vec())
}

/// A polynomial whose exponents are those of these `variables`. Any further ones are dropped.
pub(super) fn polynomial_of(
    terms: &SparsePolynomial<Integer>,
    variables: &[usize],
    ring: &Arc<Ring>,
) -> Polynomial {
    let mut all = vec![0; ring.variable_count()];
    Polynomial::collect(ring, |push| {
        for (coefficient, exponents) in terms {
            for (&variable, &exponent) in variables.iter().zip(exponents) {
                all[variable] = exponent.into();
            }
            push(coefficient, &all);
        }
    })
}

fn tracing_for(ring: &Ring) -> Tracing {
    if ring.modulus().is_some() { Tracing::Off } else { Tracing::On }
}

impl ExactIdeal {
    pub(crate) fn new(
        ring: &Arc<Ring>,
        generators: &[Polynomial],
        primes: &Rc<Primes>,
        options: &Options,
    ) -> Result<Rc<Self>> {
        Self::beyond(None, ring, generators, primes, options)
    }

    /// With more generators.
    pub(crate) fn with(self: &Rc<Self>, more: &[Polynomial], options: &Options) -> Result<Rc<Self>> {
        if more.is_empty() {
            return Ok(self.clone());
        }
        Self::beyond(Some(self), &self.ring, more, &self.basis.primes, options)
    }

    fn beyond(
        parent: Option<&Rc<Self>>,
        ring: &Arc<Ring>,
        more: &[Polynomial],
        primes: &Rc<Primes>,
        options: &Options,
    ) -> Result<Rc<Self>> {
        let mut given = as_ideal(more, ring);
        let further = given.coefficients().cloned().collect();
        let mut generators = more.to_vec();
        if let Some(parent) = parent {
            given.generators.splice(..0, parent.basis.polynomials().iter().cloned());
            generators.splice(..0, parent.generators.iter().cloned());
        }
        let known = given.generators.len() - more.len();
        let derive = |options: &Options| {
            Derivation::new(&given, known, &primes.first, Goal::Basis, tracing_for(ring), options)
        };
        let (derivation, work) = measured(options, derive)?;

        let monomials = derivation.residues.generators.iter().map(|terms| terms[0].1.clone()).collect();
        let basis = Derived {
            parent: parent.cloned(),
            further,
            derivation,
            images: RefCell::default(),
            primes: primes.clone(),
            is_modular: ring.modulus().is_some(),
        };
        Ok(Rc::new(Self {
            ring: ring.clone(),
            generators,
            leading: LeadingIdeal { variables: ring.variable_count(), monomials },
            work: parent.map_or(work, |parent| parent.work.max(work)),
            basis,
        }))
    }

    pub(crate) fn is_whole_ring(&self) -> bool {
        self.leading.contains(&vec![0; self.leading.variables])
    }

    /// The reduced basis modulo the prime, in ascending order.
    pub(super) fn residues(&self) -> &[SparsePolynomial<Integer>] {
        self.basis.polynomials()
    }

    pub(super) fn prime(&self) -> &Integer {
        &self.basis.primes.first
    }

    fn variables(&self) -> Vec<usize> {
        (0..self.ring.variable_count()).collect()
    }

    /// For each polynomial, whether it lies in the ideal.
    pub(crate) fn contains_each(&self, polynomials: &[Polynomial], options: &Options) -> Result<Vec<bool>> {
        if polynomials.is_empty() {
            return Ok(Vec::new());
        }
        are_members(
            &as_ideal(polynomials, &self.ring),
            &self.basis.derivation.residues,
            self.prime(),
            options,
        )
    }

    pub(crate) fn contains_any(&self, polynomials: &[Polynomial], options: &Options) -> Result<bool> {
        Ok(self.contains_each(polynomials, options)?.contains(&true))
    }

    pub(crate) fn contains(&self, polynomial: &Polynomial, options: &Options) -> Result<bool> {
        Ok(self.contains_each(std::slice::from_ref(polynomial), options)?[0])
    }

    pub(crate) fn includes(&self, other: &Self, options: &Options) -> Result<bool> {
        if !other.leading.monomials.iter().all(|monomial| self.leading.contains(monomial)) {
            return Ok(false);
        }
        Ok(!self.contains_each(&other.generators, options)?.contains(&false))
    }

    /// One polynomial of the reduced basis.
    pub(super) fn basis_element(&self, index: usize, options: &Options) -> Result<Polynomial> {
        let lifted = self.basis.lifted(&[(index, self.residues()[index].len())], options)?;
        Ok(polynomial_of(&lifted[0], &self.variables(), &self.ring).primitive())
    }

    /// For the graded reverse lexicographic order, ascending.
    pub(crate) fn reduced_basis(&self, options: &Options) -> Result<Vec<Polynomial>> {
        let lifted = self.basis.all_lifted(options)?;
        Ok(lifted
            .iter()
            .map(|terms| polynomial_of(terms, &self.variables(), &self.ring).primitive())
            .collect())
    }

    /// The reduced basis, unless that is long and the generators are shorter.
    pub(crate) fn short_generators(&self, options: &Options) -> Result<Vec<Polynomial>> {
        let generators: usize = self.generators.iter().map(Polynomial::term_count).sum();
        let basis: usize = self.residues().iter().map(Vec::len).sum();
        if basis <= generators.max(TERMS_OF_A_SHORT_BASIS) {
            self.reduced_basis(options)
        } else {
            Ok(self.generators.clone())
        }
    }

    /// From the basis, with its variables in this order and made homogeneous by a further one. The `added` generators
    /// have those variables, and perhaps more.
    fn derived(
        self: &Rc<Self>,
        order: &[usize],
        added: Ideal<Integer>,
        goal: Goal<'_>,
        options: &Options,
    ) -> Result<Derived> {
        let mut given = self.basis.derivation.residues.permuted(order).homogenized();
        for (_, exponents) in given.generators.iter_mut().flatten() {
            exponents.resize(added.variables, 0);
        }
        let known = if matches!(goal, Goal::MultiplesOfTheLast) { given.generators.len() } else { 0 };
        let further = added.coefficients().cloned().collect();
        let given =
            Ideal { variables: added.variables, generators: [given.generators, added.generators].concat() };
        Ok(Derived {
            parent: Some(self.clone()),
            further,
            derivation: Derivation::new(&given, known, self.prime(), goal, tracing_for(&self.ring), options)?,
            images: RefCell::default(),
            primes: self.basis.primes.clone(),
            is_modular: self.basis.is_modular,
        })
    }

    /// Some polynomials outside the ideal that a power of h takes into it; none if h is no zero divisor.
    ///
    /// Let y^e = h for a new last variable. In the reverse lexicographic order, y divides a homogeneous polynomial as
    /// soon as it divides the leading term: Bayer and Stillman, "A criterion for detecting m-regularity".
    fn annihilated_by(self: &Rc<Self>, h: &Polynomial, options: &Options) -> Result<Vec<Polynomial>> {
        if h.occurring().into_iter().all(|variable| !self.leading.involves(variable)) {
            return Ok(Vec::new());
        }
        let y = self.ring.variable_count() + 1;
        let degree = h.total_degree() as u32;
        let mut relation = as_ideal(std::slice::from_ref(h), &self.ring).homogenized();
        relation.variables += 1;
        for (_, exponents) in &mut relation.generators[0] {
            exponents.push(0);
        }
        relation.generators[0].push(((-1).into(), [vec![0; y], vec![degree]].concat()));

        let multiples = self.derived(&self.variables(), relation, Goal::MultiplesOfTheLast, options)?;
        let mut found = Vec::new();
        for terms in multiples.all_lifted(options)? {
            let lowest = terms[0].1[y];
            let mut sum = Polynomial::zero(&self.ring);
            for (power, part) in terms.into_iter().into_group_map_by(|(_, exponents)| exponents[y]) {
                let part = polynomial_of(&part, &self.variables(), &self.ring);
                sum = sum.add(&part.mul(&h.pow(((power - lowest) / degree).into())));
            }
            found.push(sum.primitive());
        }
        Ok(found)
    }

    /// The ideal without the components on which h vanishes.
    pub(crate) fn saturated(self: &Rc<Self>, h: &Polynomial, options: &Options) -> Result<Rc<Self>> {
        if self.contains(h, options)? {
            return self.with(&[Polynomial::constant(&self.ring, 1)], options);
        }
        let mut ideal = self.clone();
        loop {
            let more = ideal.annihilated_by(h, options)?;
            if more.is_empty() {
                return Ok(ideal);
            }
            ideal = ideal.with(&more, options)?;
        }
    }

    /// A basis for an order in which the `first` variables decide, or the part of it that the goal asks for.
    pub(crate) fn in_blocks(
        self: &Rc<Self>,
        first: &[usize],
        goal: Goal<'_>,
        options: &Options,
    ) -> Result<BlockBasis> {
        let others = self.variables().into_iter().filter(|variable| !first.contains(variable));
        let order = first.iter().copied().chain(others).collect_vec();
        let nothing = Ideal { variables: order.len() + 1, generators: Vec::new() };
        let derived = self.derived(&order, nothing, goal, options)?;
        Ok(BlockBasis { ring: self.ring.clone(), first: first.len(), order, derived })
    }
}

/// Polynomials in some first variables, whose coefficients are polynomials in the others.
pub(crate) struct BlockBasis {
    ring: Arc<Ring>,
    first: usize,
    order: Vec<usize>,
    derived: Derived,
}

impl BlockBasis {
    /// In the first variables.
    pub(crate) fn leading_monomials(&self) -> Vec<Vec<u32>> {
        self.derived.polynomials().iter().map(|terms| terms[0].1[..self.first].to_vec()).collect()
    }

    pub(crate) fn polynomials(&self, options: &Options) -> Result<Vec<Polynomial>> {
        let lifted = self.derived.all_lifted(options)?;
        Ok(lifted.iter().map(|terms| polynomial_of(terms, &self.order, &self.ring).primitive()).collect())
    }

    /// Up to numbers.
    pub(super) fn leading_coefficients(&self, options: &Options) -> Result<Vec<Polynomial>> {
        let leading_terms = |terms: &SparsePolynomial<Integer>| {
            terms.iter().take_while(|(_, own)| own[..self.first] == terms[0].1[..self.first]).count()
        };
        let wanted = self.derived.polynomials().iter().map(leading_terms).enumerate().collect_vec();
        let mut lifted = self.derived.lifted(&wanted, options)?;
        for (_, exponents) in lifted.iter_mut().flatten() {
            exponents[..self.first].fill(0);
        }
        Ok(lifted.iter().map(|terms| polynomial_of(terms, &self.order, &self.ring).primitive()).collect())
    }
}
