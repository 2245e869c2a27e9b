//! Symbolic preprocessing: from the rows that are to be reduced to a whole [`Macaulay`] matrix, by
//! adding a reducer for each monomial that has one.

use itertools::Itertools;

use super::basis::Basis;
use super::macaulay::{Entry, Macaulay, Row};
use super::monomials::Monomial;
use crate::error::{Error, Result};
use crate::run::Budget;
use crate::run::costs;

/// Marks a monomial that has not occurred.
const UNSEEN: u32 = u32::MAX;

/// The entries, the terms and the monomials are numbered in 31 bits.
const MOST_ENTRIES: usize = 1 << 31;

/// A column, and the row that leads in it.
struct Seen {
    monomial: Monomial,
    reducer: Option<Row>,
}

/// A matrix under construction. Its columns are numbered as they occur.
pub(crate) struct Preprocessing<'a> {
    basis: &'a mut Basis,
    /// The column of each monomial.
    columns: Vec<u32>,
    seen: Vec<Seen>,
    rows: Vec<Row>,
    entries: usize,
    budget: Budget<'a>,
}

impl<'a> Preprocessing<'a> {
    pub(crate) fn new(basis: &'a mut Basis, budget: Budget<'a>) -> Self {
        Self { basis, columns: Vec::new(), seen: Vec::new(), rows: Vec::new(), entries: 0, budget }
    }

    #[inline]
    fn column(&mut self, monomial: Monomial) -> u32 {
        if monomial.index() >= self.columns.len() {
            self.columns.resize(self.basis.monomials.len(), UNSEEN);
        }
        if self.columns[monomial.index()] == UNSEEN {
            self.columns[monomial.index()] = self.seen.len() as u32;
            self.seen.push(Seen { monomial, reducer: None });
        }
        self.columns[monomial.index()]
    }

    fn multiple(&mut self, polynomial: usize, multiplier: Monomial) -> Result<Row> {
        let terms = self.basis.polynomials[polynomial].clone();
        self.entries += terms.len();
        if self.entries.max(self.basis.terms.len()).max(self.basis.monomials.len()) >= MOST_ENTRIES {
            return Err(Error::too_large("a matrix of the Gröbner basis has 2^31 entries"));
        }
        // Each entry is held by its row, and then by its column too.
        let bytes = self.entries * (size_of::<u32>() + size_of::<Entry>()) + size_of_val(&self.seen[..]);
        self.budget.holding(bytes + self.basis.bytes())?;
        self.budget
            .options
            .spend(costs::PREPROCESSED_ROW + costs::PREPROCESSED_ENTRY * terms.len() as f64)?;

        let mut columns = Vec::with_capacity(terms.len());
        for term in terms.clone() {
            let product = self.basis.monomials.product(self.basis.terms[term], multiplier);
            columns.push(self.column(product));
        }
        Ok(Row { first_coefficient: terms.start, columns })
    }

    /// The multiple of a polynomial of the basis that has this leading monomial.
    fn multiple_at(&mut self, polynomial: usize, monomial: Monomial) -> Result<Row> {
        let multiplier = self.basis.monomials.quotient(monomial, self.basis.leading(polynomial));
        self.multiple(polynomial, multiplier)
    }

    /// Adds a row that is to be reduced.
    pub(super) fn add_row(&mut self, polynomial: usize, multiplier: Monomial) -> Result<()> {
        let row = self.multiple(polynomial, multiplier)?;
        self.rows.push(row);
        Ok(())
    }

    /// Adds the multiples of some polynomials that have this leading monomial. The first reduces the
    /// others, which gives their S-polynomials.
    pub(super) fn add_pairs(&mut self, monomial: Monomial, polynomials: &[usize]) -> Result<()> {
        let column = self.column(monomial) as usize;
        self.seen[column].reducer = Some(self.multiple_at(polynomials[0], monomial)?);
        for &polynomial in &polynomials[1..] {
            let row = self.multiple_at(polynomial, monomial)?;
            self.rows.push(row);
        }
        Ok(())
    }

    /// Adds the row of the normal form of a monomial: the rule that replaces it, without the monomial
    /// itself. The monomial must have a reducer.
    pub(crate) fn add_normal_form(&mut self, monomial: Monomial) -> Result<()> {
        let polynomial = self.basis.reducer(monomial).expect("the monomial is not standard");
        let mut row = self.multiple_at(polynomial, monomial)?;
        row.columns.remove(0);
        row.first_coefficient += 1;
        self.rows.push(row);
        Ok(())
    }

    /// Finds a reducer for each monomial that has one, and for those that the reducers bring.
    fn add_reducers(&mut self) -> Result<()> {
        let mut next = 0;
        while let Some(&Seen { monomial, ref reducer }) = self.seen.get(next) {
            if reducer.is_none()
                && let Some(polynomial) = self.basis.reducer(monomial)
            {
                self.seen[next].reducer = Some(self.multiple_at(polynomial, monomial)?);
            }
            next += 1;
        }
        Ok(())
    }

    /// The matrix, and the monomials that have no reducer, in descending order.
    pub(crate) fn finish(mut self) -> Result<(Macaulay, Vec<Monomial>)> {
        self.add_reducers()?;

        // The columns with a reducer come first, and each kind descends.
        let Self { basis, columns, mut seen, mut rows, .. } = self;
        seen.sort_unstable_by(|a, b| {
            let by_kind = a.reducer.is_none().cmp(&b.reducer.is_none());
            by_kind.then_with(|| basis.monomials.compare(b.monomial, a.monomial))
        });
        let mut renumbered = vec![0; seen.len()];
        for (new, column) in seen.iter().enumerate() {
            renumbered[columns[column.monomial.index()] as usize] = new as u32;
        }

        let unreduced = seen.iter().filter(|column| column.reducer.is_none());
        let free = unreduced.map(|column| column.monomial).collect_vec();
        let mut reducers = seen.into_iter().filter_map(|column| column.reducer).collect_vec();
        for column in reducers.iter_mut().chain(&mut rows).flat_map(|row| &mut row.columns) {
            *column = renumbered[*column as usize];
        }
        Ok((Macaulay::new(&reducers, rows, free.len()), free))
    }
}
