//! Some polynomials of a reduced Gröbner basis modulo a prime, and the way to their coefficients at other primes.
//!
//! This is where a basis leaves its field: polynomials go in and come out with integer coefficients.

use itertools::Itertools;

use super::basis::Basis;
use super::f4::Groebner;
use super::ideal::Ideal;
use super::leading::LeadingIdeal;
use super::macaulay::Macaulay;
use super::monomials::{Monomial, Monomials, Order, divides};
use super::preprocessing::Preprocessing;
use super::trace::{F4Trace, Tracing};
use crate::algebra::Integer;
use crate::error::Result;
use crate::field::{Field, PrimeField, WordField, with_prime_field};
use crate::run::{Budget, Options};

/// A coefficient, and a list of exponents with the header of its allocation.
const BYTES_FOR_A_TERM: usize = 48;

/// What is wanted of an ideal. But for the first, it must be homogeneous.
#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    /// The whole basis, for the graded reverse lexicographic order.
    Basis,
    /// Its polynomials of the lowest degree that the last variable divides; none if that is no zero divisor.
    MultiplesOfTheLast,
    /// The polynomials without so many first variables, from a basis for an order that eliminates those.
    Eliminating(usize),
    /// The basis for an order in which so many first variables decide, once the last is 1.
    InBlocks(usize),
    /// Just so much of that as is a basis over the field of the other variables, where it has this leading ideal.
    OverTheOthers(&'a LeadingIdeal),
}

impl Goal<'_> {
    fn order(self) -> Order {
        match self {
            Self::Basis | Self::MultiplesOfTheLast => Order::Graded,
            Self::Eliminating(first) => Order::Eliminating(first),
            Self::InBlocks(first) => Order::Blocks(first),
            Self::OverTheOthers(leading) => Order::Blocks(leading.variables),
        }
    }

    /// Whether the rest of the basis is not needed.
    fn is_reached(self, basis: &Basis) -> bool {
        match self {
            Self::MultiplesOfTheLast => !self.selected(basis).is_empty(),
            Self::OverTheOthers(leading) => {
                let is_led = |wanted: &Vec<u32>| basis.leading_exponents().any(|own| divides(own, wanted));
                leading.monomials.iter().all(is_led)
            }
            _ => false,
        }
    }

    /// The leading monomials of the polynomials that are wanted, in ascending order.
    fn selected(self, basis: &Basis) -> Vec<Monomial> {
        let table = &basis.monomials;
        let all = basis.minimal.iter().map(|&(_, leading)| leading).sorted_by(|&a, &b| table.compare(a, b));
        let last = table.variables().saturating_sub(1);
        let lacks =
            |leading: Monomial, first: usize| table.exponents(leading)[..first].iter().all(|&own| own == 0);
        match self {
            Self::Basis => all.collect(),
            Self::MultiplesOfTheLast => all.filter(|&leading| table.exponents(leading)[last] > 0).collect(),
            Self::Eliminating(first) => all.filter(|&leading| lacks(leading, first)).collect(),
            Self::InBlocks(_) => minimal_in_the_first(last, &all.collect_vec(), table),
            Self::OverTheOthers(leading) => {
                minimal_in_the_first(leading.variables, &all.collect_vec(), table)
            }
        }
    }
}

/// Those whose part in so many first variables is no multiple of another's. Of equal parts the first stays.
fn minimal_in_the_first(variables: usize, monomials: &[Monomial], table: &Monomials) -> Vec<Monomial> {
    let part = |monomial: Monomial| &table.exponents(monomial)[..variables];
    let distinct = monomials.iter().copied().unique_by(|&monomial| part(monomial)).collect_vec();
    let is_minimal =
        |&own: &Monomial| distinct.iter().all(|&other| other == own || !divides(part(other), part(own)));
    distinct.iter().copied().filter(is_minimal).collect()
}

pub(crate) struct Derivation {
    /// The polynomials that were wanted. Each has its leading term first, with coefficient 1.
    pub(crate) residues: Ideal<Integer>,
    trace: F4Trace,
    /// A row for the normal form of each leading monomial.
    tails: Macaulay,
    /// For each polynomial, the free column of each further term.
    columns: Vec<Vec<usize>>,
}

impl Derivation {
    /// So many first generators are `known` to be a reduced basis for the order of the goal, as this one gives them.
    pub(crate) fn new(
        ideal: &Ideal<Integer>,
        known: usize,
        prime: &Integer,
        goal: Goal<'_>,
        tracing: Tracing,
        options: &Options,
    ) -> Result<Self> {
        with_prime_field!(prime, options.chosen_kernel()?, field => {
            Self::in_field(field, ideal, known, goal, tracing, Budget::new(options))
        })
    }

    fn in_field<F: PrimeField>(
        field: &F,
        ideal: &Ideal<Integer>,
        known: usize,
        goal: Goal<'_>,
        tracing: Tracing,
        budget: Budget<'_>,
    ) -> Result<Self> {
        let table = Monomials::in_order(goal.order(), ideal.variables);
        let is_reached = |basis: &Basis| goal.is_reached(basis);
        // A rule leads with −1.
        let negated = ideal.map(|coefficient| field.neg(&field.integer(coefficient)));
        let (mut groebner, trace) =
            Groebner::until(field, &negated, known, table, &is_reached, tracing, budget)?;

        let leading = goal.selected(&groebner.basis);
        let mut preprocessing = Preprocessing::new(&mut groebner.basis, budget);
        for &monomial in &leading {
            preprocessing.add_normal_form(monomial)?;
        }
        let (tails, free) = preprocessing.finish()?;

        let exponents = |monomial: Monomial| groebner.basis.monomials.exponents(monomial).to_vec();
        let term_bytes = BYTES_FOR_A_TERM + size_of::<u32>() * ideal.variables;
        let mut budget_left = budget.holding(trace.bytes())?;
        let mut generators = Vec::new();
        let mut columns = Vec::new();
        tails.reduce(field, &groebner.coefficients, budget, |row| {
            let present = row.iter().positions(|entry| !F::is_zero(entry)).collect_vec();
            budget_left = budget_left.holding(present.len() * term_bytes)?;
            let residues = field.residues(&coefficients(field, &row, &present));
            let monomials =
                [leading[generators.len()]].into_iter().chain(present.iter().map(|&own| free[own]));
            generators.push(residues.into_iter().zip(monomials.map(exponents)).collect());
            columns.push(present);
            Ok(())
        })?;
        Ok(Self { residues: Ideal { variables: ideal.variables, generators }, trace, tails, columns })
    }

    /// From the coefficients of the generators to those of the polynomials, one after the other. `None` if this prime
    /// or the first is unlucky. The trace must have been kept.
    pub(crate) fn replay(
        &self,
        field: &WordField,
        given: Vec<u64>,
        options: &Options,
    ) -> Result<Option<Vec<u64>>> {
        let budget = Budget::new(options);
        let Some(all) = self.trace.replay(field, field.scaled(&given, field.minus_one()), budget)? else {
            return Ok(None);
        };
        let mut found = Vec::new();
        let mut has_other_terms = false;
        let mut columns = self.columns.iter();
        self.tails.reduce(field, &all, budget, |row| {
            let present = columns.next().expect("a row for each polynomial");
            let is_nonzero = |column: &usize| !WordField::is_zero(&row[*column]);
            has_other_terms |= (0..row.len()).filter(is_nonzero).count()
                > present.iter().copied().filter(is_nonzero).count();
            found.extend(coefficients(field, &row, present));
            Ok(())
        })?;
        Ok(Some(found).filter(|_| !has_other_terms))
    }
}

/// Those of a leading monomial minus its normal form.
fn coefficients<F: Field>(field: &F, normal_form: &[F::Element], columns: &[usize]) -> Vec<F::Element> {
    [field.one().clone()]
        .into_iter()
        .chain(columns.iter().map(|&column| field.neg(&normal_form[column])))
        .collect()
}

/// For each polynomial, whether it lies in the ideal with the `basis` that [`Goal::Basis`] gives modulo this prime.
pub(crate) fn are_members(
    polynomials: &Ideal<Integer>,
    basis: &Ideal<Integer>,
    prime: &Integer,
    options: &Options,
) -> Result<Vec<bool>> {
    let mut table = Basis::of_generators(basis, Monomials::new(basis.variables))?;
    table.accept(basis.generators.len());
    let mut rows = Vec::new();
    for terms in &polynomials.generators {
        let support: Vec<Monomial> =
            terms.iter().map(|(_, own)| table.monomials.insert(own)).try_collect()?;
        rows.push(table.push(support));
    }
    let budget = Budget::new(options);
    let mut preprocessing = Preprocessing::new(&mut table, budget);
    for row in rows {
        preprocessing.add_row(row, Monomials::ONE)?;
    }
    let (matrix, _) = preprocessing.finish()?;

    let mut answers = Vec::new();
    with_prime_field!(prime, options.chosen_kernel()?, field => {
        // A reducer leads with −1.
        let all = basis.coefficients().chain(polynomials.coefficients()).map(|own| field.integer(&-own)).collect_vec();
        matrix.reduce(field, &all, budget, |row| {
            answers.push(is_zero(field, &row));
            Ok(())
        })?
    });
    Ok(answers)
}

fn is_zero<F: Field>(_: &F, row: &[F::Element]) -> bool {
    row.iter().all(F::is_zero)
}
