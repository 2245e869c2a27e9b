//! The list of cells that are yet to be split, and the steps on one of them.

use std::rc::Rc;

use itertools::Itertools;

use super::exact::{ExactIdeal, Primes};
use super::fibres::Fibre;
use super::irreducibility::{Sections, Verdict};
use super::minimal::{MinimalPolynomials, Splitting};
use crate::algebra::Polynomial;
use crate::error::{Error, Result};
use crate::groebner::derivation::Goal;
use crate::run::{Options, briefly};
use crate::split::{Factors, Locus, Substituted};

/// A step that only saves work may cost so many times the basis of its ideal, and a few milliseconds.
const BASES_FOR_A_SHORTCUT: f64 = 10.0;
const WORK_FOR_A_SHORTCUT: f64 = 5e7;

/// The primes of the components that have roots over general values of the parameters, and on which nothing excluded
/// vanishes. They come by descending dimension.
pub(crate) fn minimal_primes(
    locus: &Locus,
    primes: &Rc<Primes>,
    options: &Options,
) -> Result<Vec<Rc<ExactIdeal>>> {
    // Krull's theorem.
    up_to_codimension(locus, locus.polynomials.len(), primes, options)
}

/// Only those of no higher codimension.
pub(super) fn up_to_codimension(
    locus: &Locus,
    highest: usize,
    primes: &Rc<Primes>,
    options: &Options,
) -> Result<Vec<Rc<ExactIdeal>>> {
    let stage = options.stage("finding the components", 1);
    let options = &options.silent();
    let mut decomposition = Decomposition {
        least_dimension: locus.ring.variable_count().saturating_sub(highest.min(locus.polynomials.len())),
        waiting: Vec::new(),
        found: Vec::new(),
        options,
    };
    decomposition.begin(locus.clone(), primes)?;
    while let Some(highest) = decomposition.waiting.iter().position_max_by_key(|cell| cell.dimension) {
        stage.advance(0)?;
        let cell = decomposition.waiting.remove(highest);
        decomposition.step(cell)?;
    }
    Ok(decomposition.found)
}

#[derive(Clone)]
struct Cell {
    ideal: Rc<ExactIdeal>,
    /// Generators that the ideal has yet to take.
    added: Vec<Polynomial>,
    /// Components on which one of these vanishes are not wanted, or belong to other cells.
    nonzero: Vec<Polynomial>,
    /// The same for those on which all of these vanish, if there are any.
    not_all_zero: Vec<Polynomial>,
    /// The same for those that have no roots over general values of these variables.
    free: Vec<usize>,
    /// A bound on that of the components that are wanted.
    dimension: usize,
    /// Whether the ideal has nothing else, not even embedded, and finitely many roots over those values.
    is_peeled: bool,
}

impl Cell {
    fn with(&self, added: Vec<Polynomial>) -> Self {
        Self { added, is_peeled: false, ..self.clone() }
    }
}

struct Decomposition<'a> {
    least_dimension: usize,
    waiting: Vec<Cell>,
    /// No later one has a higher dimension.
    found: Vec<Rc<ExactIdeal>>,
    options: &'a Options,
}

impl Decomposition<'_> {
    /// One cell, unless its basis is hard and an equation is a product.
    fn begin(&mut self, locus: Locus, primes: &Rc<Primes>) -> Result<()> {
        let Some(locus) = locus.tidied() else { return Ok(()) };
        let ideal = |options: &Options| ExactIdeal::new(&locus.ring, &locus.polynomials, primes, options);
        let product = if self.options.splits() { locus.shortest_product(self.options)? } else { None };
        let ideal = match product {
            None => ideal(self.options)?,
            Some((index, factors)) => {
                match briefly(self.options.thresholds.work_for_a_first_basis, self.options, ideal)? {
                    Some(ideal) => ideal,
                    None => return self.begin_with_each_factor(locus, index, &factors, primes),
                }
            }
        };

        let mut nonzero = Vec::new();
        for polynomial in &locus.excluded {
            nonzero.extend(Factors::of(polynomial, self.options)?.bases().cloned());
        }
        self.waiting.push(Cell {
            ideal,
            added: Vec::new(),
            nonzero,
            not_all_zero: Vec::new(),
            free: locus.parameters(),
            dimension: locus.ring.variable_count(),
            is_peeled: false,
        });
        Ok(())
    }

    fn begin_with_each_factor(
        &mut self,
        mut locus: Locus,
        index: usize,
        factors: &Factors,
        primes: &Rc<Primes>,
    ) -> Result<()> {
        for base in factors.bases() {
            locus.polynomials[index] = base.clone();
            // Substitution shows further products, and empty cells.
            let Substituted { mut rest, definitions } = locus.with_constants_substituted(self.options)?;
            rest.polynomials.extend(definitions.iter().map(|definition| definition.equation()));
            self.begin(Locus { unknowns: locus.unknowns.clone(), ..rest }, primes)?;
            locus.excluded.push(base.clone());
        }
        Ok(())
    }

    fn step(&mut self, mut cell: Cell) -> Result<()> {
        let options = self.options;
        cell.ideal = cell.ideal.with(&std::mem::take(&mut cell.added), options)?;
        if cell.ideal.is_whole_ring() {
            return Ok(());
        }
        let over = cell.ideal.fibre(&cell.free, options)?;
        let Some(dimension) = over.leading.dimension(options)?.least().map(|own| own + cell.free.len())
        else {
            return Ok(());
        };
        if dimension < self.least_dimension || self.is_needless(&cell)? {
            return Ok(());
        }
        if dimension < cell.dimension {
            self.waiting.push(Cell { dimension, ..cell });
            return Ok(());
        }

        if !cell.not_all_zero.is_empty() {
            return self.split_by_the_first_nonzero(cell);
        }
        if let Some(factors) = cell.ideal.factors_of_a_member(options)? {
            self.split_by_factors(&cell, factors.bases().cloned().collect());
            return Ok(());
        }
        if cell.is_peeled || dimension == 0 {
            return self.split_generically(cell, over);
        }
        if let Some(ideal) = self.without_unwanted_parts(&cell)? {
            self.waiting.push(Cell { ideal, ..cell });
            return Ok(());
        }
        if self.is_visibly_prime(&cell.ideal)? {
            self.found.push(cell.ideal);
            return Ok(());
        }
        let fibre = cell.ideal.short_fibre(&over, options)?;
        self.peel(cell, &fibre)
    }

    /// Whether something vanishes on all of it that should not, or it lies in a component that is known.
    fn is_needless(&self, cell: &Cell) -> Result<bool> {
        if cell.ideal.contains_any(&cell.nonzero, self.options)? {
            return Ok(true);
        }
        for prime in &self.found {
            if cell.ideal.includes(prime, self.options)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn split_by_the_first_nonzero(&mut self, mut cell: Cell) -> Result<()> {
        let candidates = std::mem::take(&mut cell.not_all_zero);
        let are_zero = cell.ideal.contains_each(&candidates, self.options)?;
        let mut open =
            candidates.into_iter().zip(are_zero).filter(|(_, is_zero)| !is_zero).map(|(own, _)| own);
        let Some(first) = open.next() else { return Ok(()) };
        let others = open.collect_vec();
        if !others.is_empty() {
            self.waiting.push(Cell { not_all_zero: others, ..cell.with(vec![first.clone()]) });
        }
        cell.ideal = cell.ideal.saturated(&first, self.options)?;
        cell.nonzero.push(first);
        self.waiting.push(cell);
        Ok(())
    }

    /// The product of the factors vanishes on the cell. Each new cell leaves out those before it.
    fn split_by_factors(&mut self, cell: &Cell, factors: Vec<Polynomial>) {
        let mut nonzero = cell.nonzero.clone();
        let mut cells = Vec::new();
        for factor in factors.into_iter().filter(|factor| !cell.nonzero.contains(factor)) {
            cells.push(Cell { nonzero: nonzero.clone(), ..cell.with(vec![factor.clone()]) });
            nonzero.push(factor);
        }
        self.waiting.extend(cells.into_iter().rev());
    }

    fn allowance(ideal: &ExactIdeal) -> f64 {
        WORK_FOR_A_SHORTCUT + BASES_FOR_A_SHORTCUT * ideal.work
    }

    /// A larger ideal for the same cell, if one is soon found.
    fn without_unwanted_parts(&self, cell: &Cell) -> Result<Option<Rc<ExactIdeal>>> {
        let mut ideal = cell.ideal.clone();
        briefly(Self::allowance(&ideal), self.options, |options| {
            for polynomial in cell.nonzero.iter().sorted_by_key(|own| (own.total_degree(), own.term_count()))
            {
                ideal = ideal.saturated(polynomial, options)?;
            }
            Ok(())
        })?;
        Ok(Some(ideal).filter(|ideal| !Rc::ptr_eq(ideal, &cell.ideal)))
    }

    /// For an ideal whose components, also the embedded ones, are seen to have one dimension. That is so for a complete
    /// intersection, and if the leading monomials lack as many variables as the dimension.
    fn is_visibly_prime(&self, ideal: &Rc<ExactIdeal>) -> Result<bool> {
        match ideal.nonlinear_members().at_most_one() {
            Ok(None) => return Ok(true),
            Ok(Some(only)) => {
                let (_, factors) = ideal.basis_element(only, self.options)?.factor(&self.options.limits)?;
                return Ok(matches!(factors[..], [(_, 1)]));
            }
            Err(_) => {}
        }
        let top = ideal.leading.top_dimension(self.options)?.expect("the cell is not empty");
        let codimension = ideal.ring.variable_count() - top.dimension;
        let involved =
            (0..ideal.ring.variable_count()).filter(|&variable| ideal.leading.involves(variable)).count();
        if ![ideal.generators.len(), ideal.residues().len(), involved].contains(&codimension) {
            return Ok(false);
        }
        let verdict = briefly(Self::allowance(ideal), self.options, |options| {
            if involved == codimension {
                Sections::along(ideal, &ideal.fibre(&top.independent[0], options)?, options)?.verdict(options)
            } else {
                Sections::by_hyperplanes(ideal, top.dimension, top.degree, options)?.verdict(options)
            }
        })?;
        Ok(verdict == Some(Verdict::Irreducible))
    }

    /// Separates the components that have roots in the fibre from all others. On those others, a leading coefficient of
    /// a basis over the free variables vanishes.
    fn peel(&mut self, cell: Cell, fibre: &Fibre) -> Result<()> {
        let options = self.options;
        let mut divisors: Vec<Polynomial> = Vec::new();
        if fibre.free.iter().any(|&variable| cell.ideal.leading.involves(variable)) {
            let basis =
                cell.ideal.in_blocks(&fibre.dependent, Goal::OverTheOthers(&fibre.leading), options)?;
            for coefficient in basis.leading_coefficients(options)?.into_iter().dedup() {
                divisors.extend(Factors::of(&coefficient, options)?.bases().cloned());
            }
        }
        divisors.sort_by_cached_key(|own| (own.total_degree(), own.term_count(), own.to_string()));
        divisors.dedup();

        let mut rest = cell.clone();
        for divisor in divisors {
            let saturated = rest.ideal.saturated(&divisor, options)?;
            let new = saturated.generators[rest.ideal.generators.len()..].to_vec();
            let may_vanish = !rest.nonzero.contains(&divisor)
                && divisor.occurring().iter().any(|own| !cell.free.contains(own));
            if may_vanish && !new.is_empty() {
                self.waiting.push(Cell { not_all_zero: new, ..rest.with(vec![divisor.clone()]) });
            }
            rest.ideal = saturated;
            rest.nonzero.push(divisor);
        }
        self.waiting.push(Cell { ideal: rest.ideal, free: fibre.free.clone(), is_peeled: true, ..cell });
        Ok(())
    }

    /// All components of the ideal have roots in the fibre, which is finite.
    fn split_generically(&mut self, cell: Cell, fibre: Fibre) -> Result<()> {
        let options = self.options;
        let verdict = Sections::along(&cell.ideal, &fibre, options)?.verdict(options)?;
        let mut splitting = match verdict {
            Verdict::Irreducible => Splitting::Prime,
            _ => MinimalPolynomials { ideal: &cell.ideal, fibre: &fibre, options }.splitting(verdict)?,
        };
        if let Splitting::Inseparable = splitting {
            splitting = self.over_other_variables(&cell.ideal, fibre.free.len())?;
        }
        match splitting {
            Splitting::Prime => self.found.push(cell.ideal),
            Splitting::Factors(factors) => self.split_by_factors(&cell, factors),
            Splitting::Inseparable => return Err(Error::Unable("find a separating set of variables".into())),
        }
        Ok(())
    }

    /// Over a perfect field, each component is separable over some of the variables. The ideal has no parts of lower
    /// dimension, so it has none beside the fibre unless a leading coefficient is a zero divisor.
    fn over_other_variables(&self, ideal: &Rc<ExactIdeal>, dimension: usize) -> Result<Splitting> {
        let options = self.options;
        for free in (0..ideal.ring.variable_count()).combinations(dimension) {
            let fibre = ideal.fibre(&free, options)?;
            if fibre.length() == 0 {
                continue;
            }
            let basis = ideal.in_blocks(&fibre.dependent, Goal::OverTheOthers(&fibre.leading), options)?;
            for coefficient in basis.leading_coefficients(options)? {
                if let Some(other) =
                    ideal.saturated(&coefficient, options)?.generators.get(ideal.generators.len())
                {
                    return Ok(Splitting::Factors(vec![coefficient, other.clone()]));
                }
            }
            match (MinimalPolynomials { ideal, fibre: &fibre, options }).splitting(Verdict::Unknown)? {
                Splitting::Inseparable => {}
                splitting => return Ok(splitting),
            }
        }
        Ok(Splitting::Inseparable)
    }
}
