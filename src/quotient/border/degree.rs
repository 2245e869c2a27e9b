//! The normal forms in one more degree.
//!
//! The *candidates* are the variables times the highest standard monomials. One that is a variable times a
//! border monomial is *reducible*: it equals that variable times a known normal form. The others are *free*.
//! Relations among these come from the generators, and from two ways to write one monomial as such a product.
//!
//! ```text
//!               free    lower degrees   reducible
//!             ┌───────┬───────────────┬───────────┐
//!  reducers   │ * * * │ * * * * * * * │ triangular│
//!  relations  │ * * * │ * * * * * * * │ * * * * * │   their pivots join the border
//!             └───────┴───────────────┴───────────┘
//! ```

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Border, HornerStep, Vector};
use crate::error::Result;
use crate::field::{Field, SparsePolynomial, Term};
use crate::groebner::Monomial;
use crate::linear::{Echelon, Panels, RowPlace, add_combinations, gather};
use crate::run::Budget;

/// So many rows are reduced by those before them in one product of matrices, and then by each other one at a time.
const ROWS_AT_ONCE: usize = 32;

/// The border monomials of one degree, and their normal forms. The pivots of relations come first.
pub(super) struct Rules<F: Field> {
    monomials: Vec<Monomial>,
    normal_forms: Vec<Vector<F>>,
    pivots: usize,
}

impl<F: Field> Rules<F> {
    pub(super) fn none() -> Self {
        Self { monomials: Vec::new(), normal_forms: Vec::new(), pivots: 0 }
    }
}

/// A variable times the rule with this index.
#[derive(Clone, Copy)]
struct Multiple {
    variable: usize,
    rule: usize,
}

/// Two multiples with the same monomial.
struct Relation {
    monomial: Monomial,
    sides: [Multiple; 2],
}

/// The place of a candidate among those of its kind.
#[derive(Clone, Copy)]
enum Column {
    Free(usize),
    Reducible(usize),
}

/// A polynomial in the candidates and the standard monomials.
struct Row<F: Field> {
    /// The free candidates and then the lower degrees, which a row that is only tried lacks.
    entries: Vector<F>,
    reducible: Vector<F>,
}

pub(super) struct Degree<'a, 'f, F: Field> {
    border: &'a mut Border<'f, F>,
    below: &'a Rules<F>,
    /// For each variable, the columns of its products with the highest standard monomials.
    columns: Vec<Vec<Column>>,
    /// In falling order, so that the pivot of a relation is its leading monomial.
    free: Vec<Monomial>,
    /// In rising order, so that each needs only those before it.
    reducible: Vec<(Monomial, Multiple)>,
    relations: Vec<Relation>,
    /// The entries of each reducible candidate, one row after the other.
    reducers: Vector<F>,
}

impl<'a, 'f, F: Field> Degree<'a, 'f, F> {
    /// The degree above that of these rules.
    pub(super) fn above(border: &'a mut Border<'f, F>, below: &'a Rules<F>) -> Self {
        let (multiples, relations) = multiples_of(border, below);

        let highest = &border.standard[border.tables[0].images.len()..];
        let mut products = Vec::new();
        for &variable in &border.variables {
            let multiples = highest.iter().map(|&factor| border.monomials.product(factor, variable));
            products.push(multiples.collect_vec());
        }
        let mut candidates = products.iter().flatten().copied().unique().collect_vec();
        candidates.sort_unstable_by(|&a, &b| border.monomials.compare(a, b));

        let with_multiple = |&monomial: &Monomial| Some((monomial, *multiples.get(&monomial)?));
        let reducible = candidates.iter().filter_map(with_multiple).collect_vec();
        let free =
            candidates.into_iter().rev().filter(|monomial| !multiples.contains_key(monomial)).collect_vec();

        let mut column_of = FxHashMap::default();
        column_of.extend(free.iter().copied().zip((0..).map(Column::Free)));
        column_of.extend(reducible.iter().map(|(monomial, _)| *monomial).zip((0..).map(Column::Reducible)));
        let columns =
            products.iter().map(|own| own.iter().map(|product| column_of[product]).collect()).collect();
        Self { border, below, columns, free, reducible, relations, reducers: Vec::new() }
    }

    /// Adds so many standard monomials and their products to the border, and returns the new rules. `None` if
    /// the `generators` of this degree and the relations leave more than that.
    pub(super) fn settle(
        mut self,
        generators: &[&SparsePolynomial<F::Element>],
        standard_count: usize,
        budget: Budget<'_>,
    ) -> Result<Option<Rules<F>>> {
        let field = self.border.field;
        let rank = self.free.len() - standard_count;
        let rows = self.below.monomials.len() + 2 * (self.reducible.len() + rank);
        let budget = budget.holding_table(rows, self.width(), field.element_bytes())?;
        budget.spend(field, (rank * (rank + self.reducible.len()) * self.width()) as f64)?;
        self.find_reducers(budget)?;

        let mut rows: Vec<_> =
            generators.iter().map(|terms| self.generator_row(terms, budget)).try_collect()?;
        let Some(useful) = self.useful_relations(&rows, rank, budget)? else { return Ok(None) };
        rows.extend(self.relation_rows(&useful, budget)?);

        let mut echelon = Echelon::recording(field, self.free.len(), self.border.dimension());
        for rows in &rows.into_iter().chunks(ROWS_AT_ONCE) {
            budget.check_cancelled()?;
            for row in echelon.reduce_all(rows.collect()) {
                echelon.insert(row);
            }
        }
        echelon.back_substitute();

        let staying = (0..self.free.len()).filter(|column| !echelon.pivots().contains(column)).collect_vec();
        let rules = self.rules(&echelon, &staying);
        self.extend_border(&rules, &staying);
        Ok(Some(rules))
    }

    fn width(&self) -> usize {
        self.free.len() + self.border.dimension()
    }

    /// The row with this part in the lower degrees.
    fn row(&self, lower: &[F::Element]) -> Row<F> {
        let mut entries = F::zeros(self.free.len() + lower.len());
        entries[self.free.len()..].clone_from_slice(lower);
        Row { entries, reducible: F::zeros(self.reducible.len()) }
    }

    /// The row of a variable times a vector, given its `lower` part. The highest part takes no arithmetic.
    fn product_row(&self, variable: usize, vector: &Vector<F>, lower: &[F::Element]) -> Row<F> {
        let mut row = self.row(lower);
        let columns = &self.columns[variable];
        for (column, coordinate) in columns.iter().zip(&vector[vector.len() - columns.len()..]) {
            match *column {
                Column::Free(index) => row.entries[index] = coordinate.clone(),
                Column::Reducible(index) => row.reducible[index] = coordinate.clone(),
            }
        }
        row
    }

    fn rows_of(&self, factors: &[(usize, &Vector<F>)], budget: Budget<'_>) -> Result<Vec<Row<F>>> {
        let lower_parts = self.border.products(factors, budget)?;
        let row = |(&(variable, vector), lower): (_, Vector<F>)| self.product_row(variable, vector, &lower);
        Ok(factors.iter().zip(lower_parts).map(row).collect())
    }

    fn factors(&self, multiple: Multiple) -> (usize, &'a Vector<F>) {
        (multiple.variable, &self.below.normal_forms[multiple.rule])
    }

    /// `row` += `factor` · `other`.
    fn add(&self, row: &mut Row<F>, factor: &F::Element, other: &Row<F>) {
        self.border.field.add_multiple(&mut row.entries, factor, &other.entries);
        self.border.field.add_multiple(&mut row.reducible, factor, &other.reducible);
    }

    /// The entries, once each reducible candidate is replaced by its reducer.
    fn reduced(&self, Row { mut entries, reducible }: Row<F>) -> Vector<F> {
        let used = reducible.iter().positions(|weight| !F::is_zero(weight));
        let terms = used.map(|index| Term { weight: index, start: index * self.width() }).collect_vec();
        if !terms.is_empty() {
            gather(self.border.field, &mut entries, &terms, &reducible, &self.reducers);
        }
        entries
    }

    /// The same for many rows at once.
    fn all_reduced(&self, rows: Vec<Row<F>>) -> Vec<Vector<F>> {
        let (mut entries, weights): (Vec<_>, Vec<_>) =
            rows.into_iter().map(|row| (row.entries, row.reducible)).unzip();
        let starts = (0..self.reducible.len()).map(|index| index * self.width()).collect_vec();
        add_combinations(self.border.field, &mut entries, &weights, &self.reducers, &starts);
        entries
    }

    fn find_reducers(&mut self, budget: Budget<'_>) -> Result<()> {
        let factors = self.reducible.iter().map(|&(_, multiple)| self.factors(multiple)).collect_vec();
        self.reducers.reserve(factors.len() * self.width());
        for row in self.rows_of(&factors, budget)? {
            budget.check_cancelled()?;
            let reducer = self.reduced(row);
            self.reducers.extend(reducer);
        }
        Ok(())
    }

    fn generator_row(
        &mut self,
        terms: &SparsePolynomial<F::Element>,
        budget: Budget<'_>,
    ) -> Result<Vector<F>> {
        let HornerStep { standard_part, cofactors } = self.border.split(terms.clone(), budget)?;
        let factors = cofactors.iter().map(|(variable, cofactor)| (*variable, cofactor)).collect_vec();
        let mut sum = self.row(&standard_part);
        for row in self.rows_of(&factors, budget)? {
            self.add(&mut sum, self.border.field.one(), &row);
        }
        Ok(self.reduced(sum))
    }

    /// The relations that bring the rows of the generators up to this `rank`, as told by the free candidates alone.
    fn useful_relations(
        &self,
        generators: &[Vector<F>],
        rank: usize,
        budget: Budget<'_>,
    ) -> Result<Option<Vec<&Relation>>> {
        let field = self.border.field;
        let mut span = Echelon::new(field, self.free.len());
        for row in generators {
            if !span.insert(row[..self.free.len()].to_vec()).is_independent() {
                return Ok(None);
            }
        }
        let mut useful = Vec::new();
        let mut untried = self.relations.iter();
        while span.rank() < rank {
            budget.check_cancelled()?;
            let Some(relation) = untried.next() else { return Ok(None) };
            let [mut difference, other] = relation.sides.map(|side| {
                let (variable, vector) = self.factors(side);
                self.product_row(variable, vector, &[])
            });
            self.add(&mut difference, field.minus_one(), &other);
            if span.insert(self.reduced(difference)).is_independent() {
                useful.push(relation);
            }
        }
        Ok(Some(useful))
    }

    fn relation_rows(&self, relations: &[&Relation], budget: Budget<'_>) -> Result<Vec<Vector<F>>> {
        let sides = relations.iter().flat_map(|relation| relation.sides);
        let factors = sides.map(|side| self.factors(side)).collect_vec();
        let mut rows = Vec::new();
        for (mut difference, other) in self.rows_of(&factors, budget)?.into_iter().tuples() {
            self.add(&mut difference, self.border.field.minus_one(), &other);
            rows.push(difference);
        }
        Ok(self.all_reduced(rows))
    }

    /// The free candidates in the `staying` columns become standard. Each row of the echelon form reads as the rule
    /// for its pivot, and the reducers are rewritten by those.
    fn rules(&self, echelon: &Echelon<'_, F>, staying: &[usize]) -> Rules<F> {
        let without_pivots = |entries: &[F::Element]| {
            let (free, lower) = entries.split_at(self.free.len());
            lower.iter().chain(staying.iter().map(|&column| &free[column])).cloned().collect_vec()
        };
        let mut normal_forms = (0..echelon.rank()).map(|row| without_pivots(echelon.row(row))).collect_vec();
        let of_pivots = Panels::of_rows(&normal_forms);

        let reducers = self.reducers.chunks(self.width()).collect_vec();
        let mut of_reducible = reducers.iter().map(|reducer| without_pivots(reducer)).collect_vec();
        let weight = |reducer: usize, row: usize| &reducers[reducer][echelon.pivots()[row]];
        of_pivots.add_combinations(self.border.field, &mut of_reducible, weight);
        normal_forms.extend(of_reducible);

        let pivots = echelon.pivots().iter().map(|&column| self.free[column]);
        let monomials = pivots.chain(self.reducible.iter().map(|(monomial, _)| *monomial)).collect();
        Rules { monomials, normal_forms, pivots: echelon.rank() }
    }

    fn extend_border(self, rules: &Rules<F>, staying: &[usize]) {
        let border = self.border;
        for &column in staying {
            border.index_of.insert(self.free[column], border.standard.len());
            border.standard.push(self.free[column]);
        }
        let rule_of: FxHashMap<_, _> = rules.monomials.iter().zip(&rules.normal_forms).collect();
        for (table, columns) in border.tables.iter_mut().zip(&self.columns) {
            let mut dense_rows = Vec::new();
            for column in columns {
                let product = match *column {
                    Column::Free(index) => self.free[index],
                    Column::Reducible(index) => self.reducible[index].0,
                };
                if let Some(&index) = border.index_of.get(&product) {
                    table.images.push(RowPlace::Unit(index));
                } else {
                    let row = table.factors.len();
                    table.factors.push(table.images.len());
                    table.images.push(RowPlace::Dense(row));
                    dense_rows.push(rule_of[&product]);
                }
            }
            table.dense.extend(&dense_rows);
        }
    }
}

/// For each product of a variable and a rule, the way to it by the last variable that has one. Every other way
/// gives a relation. Those of pivots come first, and among them the smallest, since they mostly suffice.
fn multiples_of<F: Field>(
    border: &mut Border<'_, F>,
    rules: &Rules<F>,
) -> (FxHashMap<Monomial, Multiple>, Vec<Relation>) {
    let mut multiples = FxHashMap::default();
    let mut of_pivots = Vec::new();
    let mut others = Vec::new();
    for (variable, &factor) in border.variables.iter().enumerate().rev() {
        for (rule, &monomial) in rules.monomials.iter().enumerate() {
            let monomial = border.monomials.product(monomial, factor);
            let multiple = Multiple { variable, rule };
            let first = *multiples.entry(monomial).or_insert(multiple);
            if first.variable != variable {
                let list = if rule < rules.pivots { &mut of_pivots } else { &mut others };
                list.push(Relation { monomial, sides: [multiple, first] });
            }
        }
    }
    of_pivots.sort_by(|a, b| border.monomials.compare(a.monomial, b.monomial));
    of_pivots.extend(others);
    (multiples, of_pivots)
}
