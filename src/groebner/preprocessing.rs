//! Symbolic preprocessing: from the rows that are to be reduced to a whole [`Macaulay`] matrix, by
//! adding a reducer for each monomial that has one.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::bands::{BYTES_FOR_AN_ENTRY, Row};
use super::basis::{Basis, Reducers};
use super::macaulay::Macaulay;
use super::monomials::Monomial;
use crate::error::{Error, Result};
use crate::run::{Budget, costs, threads};

/// Marks a monomial that has not occurred.
const UNSEEN: u32 = u32::MAX;

/// The entries, the terms and the monomials are numbered in 31 bits.
const MOST_ENTRIES: usize = 1 << 31;

/// So many rows look up their columns side by side, before the new monomials among them get theirs. A thread takes a
/// few at a time.
const ROWS_OF_A_WAVE: usize = 512;
const ROWS_OF_A_TASK: usize = 32;

/// The multiple of a polynomial of the basis that has this leading monomial.
#[derive(Clone, Copy)]
pub(super) struct Multiple {
    pub(super) polynomial: usize,
    pub(super) leading: Monomial,
}

/// A column, and the row that leads in it.
struct Seen {
    monomial: Monomial,
    reducer: Option<Row>,
}

/// The columns of the terms of a multiple, as far as their codes have told.
struct Lookup {
    columns: Vec<u32>,
    /// The places of the others.
    open: Vec<usize>,
}

impl Lookup {
    fn open(terms: usize) -> Self {
        Self { columns: vec![UNSEEN; terms], open: (0..terms).collect() }
    }
}

/// A matrix under construction. Its columns are numbered as they occur.
pub(crate) struct Preprocessing<'a> {
    basis: &'a mut Basis,
    reducers: Reducers,
    /// The column of each monomial.
    columns: Vec<u32>,
    /// The same by their codes, which spares forming a product. It has only those whose codes are distinct.
    by_code: FxHashMap<u64, u32>,
    seen: Vec<Seen>,
    rows: Vec<Row>,
    entries: usize,
    budget: Budget<'a>,
}

impl<'a> Preprocessing<'a> {
    pub(crate) fn new(basis: &'a mut Basis, budget: Budget<'a>) -> Self {
        Self {
            reducers: Reducers::new(basis),
            basis,
            columns: Vec::new(),
            by_code: FxHashMap::default(),
            seen: Vec::new(),
            rows: Vec::new(),
            entries: 0,
            budget,
        }
    }

    #[inline]
    fn column(&mut self, monomial: Monomial) -> u32 {
        if monomial.index() >= self.columns.len() {
            self.columns.resize(self.basis.monomials.len(), UNSEEN);
        }
        if self.columns[monomial.index()] == UNSEEN {
            self.columns[monomial.index()] = self.seen.len() as u32;
            let table = &self.basis.monomials;
            if table.has_distinct_codes(table.degree(monomial)) {
                self.by_code.insert(table.code(monomial), self.seen.len() as u32);
            }
            self.seen.push(Seen { monomial, reducer: None });
        }
        self.columns[monomial.index()]
    }

    /// Mostly an earlier row of the same wave has had it, and then its code tells.
    #[inline]
    fn column_of_product(&mut self, a: Monomial, b: Monomial) -> u32 {
        let table = &self.basis.monomials;
        if table.has_distinct_codes(table.degree(a) + table.degree(b))
            && let Some(&column) = self.by_code.get(&table.code(a).wrapping_add(table.code(b)))
        {
            return column;
        }
        let product = self.basis.monomials.product(a, b);
        self.column(product)
    }

    fn look_up(&self, Multiple { polynomial, leading }: Multiple) -> Lookup {
        let table = &self.basis.monomials;
        let terms = self.basis.support(polynomial);
        if !table.has_distinct_codes(table.degree(leading)) {
            return Lookup::open(terms.len());
        }
        let multiplier = table.code(leading).wrapping_sub(table.code(terms[0]));
        let mut columns = vec![UNSEEN; terms.len()];
        let mut open = Vec::new();
        for (place, (column, &term)) in columns.iter_mut().zip(terms).enumerate() {
            match self.by_code.get(&table.code(term).wrapping_add(multiplier)) {
                Some(&known) => *column = known,
                None => open.push(place),
            }
        }
        Lookup { columns, open }
    }

    /// The row of a multiple.
    fn completed(&mut self, polynomial: usize, multiplier: Monomial, lookup: Lookup) -> Result<Row> {
        let terms = self.basis.polynomials[polynomial].clone();
        self.entries += terms.len();
        if self.entries.max(self.basis.terms.len()).max(self.basis.monomials.len()) >= MOST_ENTRIES {
            return Err(Error::too_large("a matrix of the Gröbner basis has 2^31 entries"));
        }
        let bytes = self.entries * BYTES_FOR_AN_ENTRY + size_of_val(&self.seen[..]);
        self.budget.holding(bytes + self.basis.bytes())?;
        self.budget
            .options
            .spend(costs::PREPROCESSED_ROW + costs::PREPROCESSED_ENTRY * terms.len() as f64)?;

        let Lookup { mut columns, open } = lookup;
        for place in open {
            columns[place] = self.column_of_product(self.basis.terms[terms.start + place], multiplier);
        }
        Ok(Row { first_coefficient: terms.start, columns })
    }

    fn rows_of(&mut self, multiples: &[Multiple]) -> Result<Vec<Row>> {
        let mut rows = Vec::with_capacity(multiples.len());
        for wave in multiples.chunks(ROWS_OF_A_WAVE) {
            let entries: usize = wave.iter().map(|own| self.basis.support(own.polynomial).len()).sum();
            let look_up = |task: &[Multiple]| task.iter().map(|&own| self.look_up(own)).collect_vec();
            let tasks = wave.chunks(ROWS_OF_A_TASK).collect();
            let known = threads::map(tasks, costs::PREPROCESSED_ENTRY * entries as f64, look_up);
            for (&Multiple { polynomial, leading }, lookup) in wave.iter().zip(known.into_iter().flatten()) {
                let multiplier = self.basis.monomials.quotient(leading, self.basis.leading(polynomial));
                rows.push(self.completed(polynomial, multiplier, lookup)?);
            }
        }
        Ok(rows)
    }

    /// Adds a row that is to be reduced. Its terms may be in any order.
    pub(super) fn add_row(&mut self, polynomial: usize, multiplier: Monomial) -> Result<()> {
        let lookup = Lookup::open(self.basis.support(polynomial).len());
        let row = self.completed(polynomial, multiplier, lookup)?;
        self.rows.push(row);
        Ok(())
    }

    /// Of the multiples with the same leading monomial, the first reduces the others, which gives their S-polynomials.
    pub(super) fn add_pairs(&mut self, multiples: &[Multiple]) -> Result<()> {
        for row in self.rows_of(multiples)? {
            match &mut self.seen[row.columns[0] as usize].reducer {
                Some(_) => self.rows.push(row),
                vacant => *vacant = Some(row),
            }
        }
        Ok(())
    }

    /// Adds the row of the normal form of a monomial: the rule that replaces it, without the monomial
    /// itself. The monomial must have a reducer.
    pub(crate) fn add_normal_form(&mut self, monomial: Monomial) -> Result<()> {
        let polynomial = self.reducers.of(self.basis, monomial).expect("the monomial is not standard");
        let mut row = self.rows_of(&[Multiple { polynomial, leading: monomial }])?.remove(0);
        row.columns.remove(0);
        row.first_coefficient += 1;
        self.rows.push(row);
        Ok(())
    }

    /// Finds a reducer for each monomial that has one, and for those that the reducers bring.
    fn add_reducers(&mut self) -> Result<()> {
        let mut done = 0;
        while done < self.seen.len() {
            let open = self.seen[done..].iter().filter(|column| column.reducer.is_none()).collect_vec();
            done = self.seen.len();
            let reducer = |column: &&Seen| {
                let polynomial = self.reducers.of(self.basis, column.monomial)?;
                Some(Multiple { polynomial, leading: column.monomial })
            };
            let search = |task: &[&Seen]| task.iter().filter_map(reducer).collect_vec();
            let work = costs::DIVISIBILITY * open.len() as f64 * self.basis.minimal.len() as f64;
            let reducers = threads::map(open.chunks(ROWS_OF_A_TASK).collect(), work, search).concat();
            for row in self.rows_of(&reducers)? {
                let pivot = row.columns[0] as usize;
                self.seen[pivot].reducer = Some(row);
            }
        }
        Ok(())
    }

    /// The matrix, and the monomials that have no reducer, in descending order.
    pub(crate) fn finish(mut self) -> Result<(Macaulay, Vec<Monomial>)> {
        self.add_reducers()?;

        // The columns with a reducer come first, and each kind descends.
        let Self { basis, columns, mut seen, mut rows, entries, .. } = self;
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
        let renumber = |task: &mut [Row]| {
            for row in task {
                for column in &mut row.columns {
                    *column = renumbered[*column as usize];
                }
            }
        };
        let tasks = reducers.chunks_mut(ROWS_OF_A_WAVE).chain(rows.chunks_mut(ROWS_OF_A_TASK)).collect();
        threads::map(tasks, costs::RENUMBERED_ENTRY * entries as f64, renumber);
        Ok((Macaulay::new(reducers, rows, free.len()), free))
    }
}
