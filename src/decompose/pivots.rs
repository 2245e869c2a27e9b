//! Components by solving one equation after another for an unknown in which it is linear.
//!
//! For a·x + b there are two branches. Where a ≠ 0, x = −b/a goes into the other equations, and where a = 0, that is one
//! more equation: Wu, "Basic principles of mechanical theorem proving in elementary geometries". No Gröbner basis is
//! needed on the way down. On the way up, a prime ideal P of the other unknowns gives the prime ideal (P + a·x + b) : a^∞,
//! so no basis ever holds more than one component.

use std::cmp::Reverse;
use std::rc::Rc;

use itertools::Itertools;

use super::cells;
use super::exact::{ExactIdeal, Primes};
use crate::algebra::Polynomial;
use crate::error::Result;
use crate::run::Options;
use crate::split::{Definition, Factors, Locus};

/// A substitution that may make more terms is not taken. Factoring them would cost more than a basis.
const MOST_NEW_TERMS: f64 = 3000.0;

/// A polynomial that does not vanish only helps to drop branches and factors, which a long one seldom does.
const MOST_TERMS_OF_A_CONDITION: usize = 12;

/// The prime ideal of a component, and how it was found.
pub(crate) struct Prime {
    pub(crate) ideal: Rc<ExactIdeal>,
    /// That of the unknowns that were not solved for.
    pub(crate) base: Rc<ExactIdeal>,
    /// Each uses only those unknowns, and the ones that are defined before it.
    pub(crate) definitions: Vec<Definition>,
}

impl Prime {
    pub(crate) fn whole(ideal: Rc<ExactIdeal>) -> Self {
        Self { base: ideal.clone(), ideal, definitions: Vec::new() }
    }
}

/// As [`cells::minimal_primes`].
pub(crate) fn minimal_primes_by_pivots(
    locus: &Locus,
    primes: &Rc<Primes>,
    options: &Options,
) -> Result<Vec<Prime>> {
    let stage = options.stage("finding the components", 1);
    let search = Search { locus, highest_codimension: locus.polynomials.len(), options: &options.silent() };
    let mut candidates = Vec::new();
    let mut open = Vec::from_iter(search.root()?);
    while let Some(branch) = open.pop() {
        stage.advance(0)?;
        match search.step(branch)? {
            Step::Branches(branches) => open.extend(branches.into_iter().rev()),
            Step::Leaf(leaf) => {
                let leaf = Rc::new(leaf);
                for base in search.primes_of(&leaf, primes)? {
                    let dimension =
                        base.leading.dimension(search.options)?.least().unwrap_or(0) - leaf.pivots.len();
                    candidates.push((dimension, base, leaf.clone()));
                }
            }
        }
    }

    candidates.sort_by_key(|(dimension, ..)| Reverse(*dimension));
    let mut found: Vec<Prime> = Vec::new();
    'candidates: for (_, base, leaf) in candidates {
        stage.advance(0)?;
        let Some(ideal) = search.lifted(&base, &leaf.pivots)? else { continue };
        for prime in &found {
            if ideal.includes(&prime.ideal, search.options)? {
                continue 'candidates;
            }
        }
        if !ideal.contains_any(&locus.excluded, search.options)? {
            let definitions = leaf.pivots.iter().rev().map(|pivot| pivot.definition.clone()).collect();
            found.push(Prime { ideal, base, definitions });
        }
    }
    Ok(found)
}

/// An equation that has been solved for an unknown.
struct Pivot {
    definition: Definition,
    /// Those of its divisor.
    factors: Vec<Polynomial>,
}

/// The roots of some equations at which nothing `nonzero` vanishes, with the unknowns that follow from them.
#[derive(Clone)]
struct Branch {
    /// Each as its distinct factors.
    equations: Vec<Vec<Rc<Polynomial>>>,
    nonzero: Vec<Rc<Polynomial>>,
    /// In the order in which they were taken.
    pivots: Vec<Rc<Pivot>>,
}

enum Step {
    Branches(Vec<Branch>),
    /// No equation is a product, or has a pivot that is worth taking.
    Leaf(Branch),
}

struct Search<'a> {
    locus: &'a Locus,
    /// That of any component, by Krull's theorem.
    highest_codimension: usize,
    options: &'a Options,
}

impl Search<'_> {
    fn root(&self) -> Result<Option<Branch>> {
        let Some(locus) = self.locus.clone().tidied() else { return Ok(None) };
        let mut branch = Branch { equations: Vec::new(), nonzero: Vec::new(), pivots: Vec::new() };
        for polynomial in &locus.excluded {
            let factors = self.open_factors(polynomial, &branch.nonzero)?;
            branch.nonzero.extend(factors);
        }
        for polynomial in &locus.polynomials {
            branch.equations.push(self.open_factors(polynomial, &branch.nonzero)?);
        }
        Ok(Some(branch))
    }

    /// The factors that may vanish, of a polynomial that is not zero. One in the parameters alone does not.
    fn open_factors(
        &self,
        polynomial: &Polynomial,
        nonzero: &[Rc<Polynomial>],
    ) -> Result<Vec<Rc<Polynomial>>> {
        let factors = Factors::of(polynomial, self.options)?.0.into_iter().map(|(base, _)| Rc::new(base));
        Ok(factors.filter(|own| own.involves(&self.locus.unknowns) && !nonzero.contains(own)).collect())
    }

    fn step(&self, mut branch: Branch) -> Result<Step> {
        branch.tidy();
        if branch.equations.iter().any(Vec::is_empty) || branch.least_codimension() > self.highest_codimension
        {
            return Ok(Step::Branches(Vec::new()));
        }
        let pivot = self.best_pivot(&branch);
        let products = branch.equations.iter().filter(|factors| factors.len() > 1);
        let product = products.min_by_key(|factors| (factors.len(), factors[0].term_count()));
        if let Some(factors) =
            product.filter(|_| pivot.as_ref().is_none_or(|(_, own)| !own.divisor.is_constant()))
        {
            return Ok(Step::Branches(branch.by_vanishing_of(&factors[0])));
        }

        let Some((index, definition)) = pivot else { return Ok(Step::Leaf(branch)) };
        if let Some(factor) = self.open_factors(&definition.divisor, &branch.nonzero)?.first() {
            let mut branches = branch.by_vanishing_of(factor);
            // Where a vanishes, the equation is b, which is not zero since the equation is irreducible.
            branches[0].equations[index] = self.open_factors(&definition.value, &branch.nonzero)?;
            return Ok(Step::Branches(branches));
        }
        branch.equations.remove(index);
        Ok(Step::Branches(Vec::from_iter(self.substituted(branch, definition)?)))
    }

    /// The index of an irreducible equation, and its solution. A number as the divisor is best, and then a low growth.
    fn best_pivot(&self, branch: &Branch) -> Option<(usize, Definition)> {
        let with_degrees = |factor: &Rc<Polynomial>| (factor.degrees(), factor.term_count() as f64);
        let all = branch
            .equations
            .iter()
            .map(|factors| factors.iter().map(with_degrees).collect_vec())
            .collect_vec();
        let mut best: Option<((bool, f64), usize, Definition)> = None;
        for (index, factors) in branch.equations.iter().enumerate() {
            let ([equation], [(degrees, terms)]) = (&factors[..], &all[index][..]) else { continue };
            for &unknown in self.locus.unknowns.iter().filter(|&&unknown| degrees[unknown] == 1) {
                let others =
                    all.iter().enumerate().filter(|(other, _)| *other != index).flat_map(|(_, own)| own);
                let affected = others.filter(|(degrees, _)| degrees[unknown] > 0);
                let growth: f64 = affected
                    .map(|(degrees, own)| own * (terms - 1.0).max(1.0).powi(degrees[unknown] as i32))
                    .sum();
                if growth > MOST_NEW_TERMS {
                    continue;
                }
                let Some(definition) = Definition::with_any_coefficient(equation, unknown) else { continue };
                let divisor = &definition.divisor;
                let weight = (divisor.total_degree() + 1) as f64 * divisor.term_count() as f64;
                let cost = (!divisor.is_constant(), (growth + terms) * weight);
                if best.as_ref().is_none_or(|(least, ..)| cost < *least) {
                    best = Some((cost, index, definition));
                }
            }
        }
        best.map(|(_, index, definition)| (index, definition))
    }

    /// `None` if something that must not vanish does.
    fn substituted(&self, branch: Branch, definition: Definition) -> Result<Option<Branch>> {
        let unknown = [definition.unknown];
        let (changing, mut nonzero): (Vec<_>, Vec<_>) =
            branch.nonzero.into_iter().partition(|own| own.involves(&unknown));
        for polynomial in changing.iter().filter(|own| own.term_count() <= MOST_TERMS_OF_A_CONDITION) {
            let image = definition.put_into(polynomial, self.options)?;
            if image.is_zero() {
                return Ok(None);
            }
            if image.term_count() <= MOST_TERMS_OF_A_CONDITION {
                let factors = self.open_factors(&image, &nonzero)?;
                nonzero.extend(factors);
            }
        }

        let mut equations = Vec::new();
        'equations: for factors in branch.equations {
            let (changing, mut kept): (Vec<_>, Vec<_>) =
                factors.into_iter().partition(|own| own.involves(&unknown));
            for factor in changing {
                let image = definition.put_into(&factor, self.options)?;
                if image.is_zero() {
                    continue 'equations;
                }
                let new = self
                    .open_factors(&image, &nonzero)?
                    .into_iter()
                    .filter(|own| !kept.contains(own))
                    .collect_vec();
                kept.extend(new);
            }
            equations.push(kept);
        }
        let factors = Factors::of(&definition.divisor, self.options)?.bases().cloned().collect();
        let pivots = [branch.pivots, vec![Rc::new(Pivot { definition, factors })]].concat();
        Ok(Some(Branch { equations, nonzero, pivots }))
    }

    /// Those of the equations of a leaf. The unknowns that have been solved for are free there.
    fn primes_of(&self, leaf: &Branch, primes: &Rc<Primes>) -> Result<Vec<Rc<ExactIdeal>>> {
        let polynomials = leaf.equations.iter().map(|factors| Polynomial::clone(&factors[0])).collect_vec();
        if polynomials.is_empty() {
            return Ok(vec![ExactIdeal::new(&self.locus.ring, &[], primes, self.options)?]);
        }
        let excluded = leaf.nonzero.iter().map(|own| Polynomial::clone(own)).collect();
        let rest = Locus { polynomials, excluded, ..self.locus.clone() };
        cells::up_to_codimension(&rest, self.highest_codimension - leaf.pivots.len(), primes, self.options)
    }

    /// `None` if a divisor vanishes on the base.
    fn lifted(&self, base: &Rc<ExactIdeal>, pivots: &[Rc<Pivot>]) -> Result<Option<Rc<ExactIdeal>>> {
        let mut ideal = base.clone();
        let mut waiting = Vec::new();
        for pivot in pivots.iter().rev() {
            waiting.push(pivot.definition.equation());
            if !pivot.factors.is_empty() {
                ideal = ideal.with(&std::mem::take(&mut waiting), self.options)?;
            }
            for factor in &pivot.factors {
                ideal = ideal.saturated(factor, self.options)?;
            }
            // A divisor that vanishes on all of a prime ideal leaves nothing.
            if ideal.is_whole_ring() {
                return Ok(None);
            }
        }
        ideal.with(&waiting, self.options).map(Some)
    }
}

impl Branch {
    /// Drops the factors that do not vanish, and the equations that have a factor which is one itself.
    fn tidy(&mut self) {
        for factors in &mut self.equations {
            factors.retain(|factor| !self.nonzero.contains(factor));
        }
        self.equations.sort_by_key(Vec::len);
        let mut kept: Vec<Vec<Rc<Polynomial>>> = Vec::new();
        for factors in std::mem::take(&mut self.equations) {
            if !kept.iter().any(|shorter| shorter.iter().all(|own| factors.contains(own))) {
                kept.push(factors);
            }
        }
        self.equations = kept;
    }

    /// Two distinct equations that are irreducible have no hypersurface in common.
    fn least_codimension(&self) -> usize {
        let irreducible = self
            .equations
            .iter()
            .filter(|factors| matches!(&factors[..], [only] if Factors::is_complete_for(only)))
            .count();
        self.pivots.len() + irreducible.min(2).max(self.equations.len().min(1))
    }

    /// Where it vanishes, and where it does not.
    fn by_vanishing_of(&self, polynomial: &Rc<Polynomial>) -> Vec<Self> {
        let [mut zero, mut nonzero] = [self.clone(), self.clone()];
        zero.equations.push(vec![polynomial.clone()]);
        nonzero.nonzero.push(polynomial.clone());
        vec![zero, nonzero]
    }
}
