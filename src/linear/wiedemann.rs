//! Block Wiedemann. The matrix of multiplication by an element t of an algebra goes in, and its characteristic
//! polynomial comes out, with other elements as fractions in t. See Hyun, Neiger, Rahkooy and Schost, "Block-Krylov
//! techniques in the context of sparse-FGLM algorithms".
//!
//! Take a column W of random linear forms on the quotient. For each element a, the series
//! Σ W(t^k·a)/T^(k+1) is P⁻¹·N_a, with one matrix P of polynomials whose determinant χ is the
//! characteristic polynomial of t. For a row y of its adjugate, a = y·N_a / y·N_1 at the roots of χ.

use itertools::Itertools;

use super::berlekamp_massey::{PolynomialMatrix, Sequence, minimal_generator};
use super::elements::Elements;
use super::operator::{Operator, RowPlace};
use crate::error::Result;
use crate::field::{Field, TILE_HEIGHT, Univariate};
use crate::run::Budget;

/// The linear forms that are carried along together, so that the matrix is read from memory once for
/// all of them.
const FORMS: usize = TILE_HEIGHT;

/// With fewer dense rows than this, one form is faster, since its recurrence costs less.
const ROWS_FOR_BLOCKS: usize = 32;

/// Terms beyond those that a generic sequence needs. They show that the recurrence is the only one.
const SPARE_TERMS: usize = 2;

/// The vectors that are held for each form or random element, and for each series.
const VECTORS_FOR_A_FORM: usize = 3;
const VECTORS_FOR_A_SERIES: usize = 6;

/// The terms of the series of some elements.
pub(crate) struct Series<E> {
    dimension: usize,
    /// Of random elements, which determine P.
    of_random: Sequence<E>,
    /// Of 1 and the coordinates: for each k, each element and each form.
    of_coordinates: Vec<Vec<E>>,
}

/// P, the first row of its adjugate, and χ.
struct Recurrence<E> {
    generator: PolynomialMatrix<E>,
    adjugate: Vec<Vec<E>>,
    determinant: Vec<E>,
}

/// Some elements as functions of t: at each root of χ, their values are in the ratio of the numerators.
pub(crate) struct InPowers<E> {
    pub(crate) characteristic: Vec<E>,
    pub(crate) numerators: Vec<Vec<E>>,
}

/// Each method gives `None` if the random choices have failed.
impl<E: Clone + Default> Series<E> {
    pub(crate) fn characteristic_polynomial<F: Field<Element = E>>(
        &self,
        field: &F,
        budget: Budget<'_>,
    ) -> Result<Option<Vec<E>>> {
        Ok(recurrence(field, self, budget)?.map(|recurrence| recurrence.determinant))
    }

    /// For the `count` elements that the series was made for.
    pub(crate) fn fractions<F: Field<Element = E>>(
        &self,
        field: &F,
        count: usize,
        budget: Budget<'_>,
    ) -> Result<Option<InPowers<E>>> {
        let Some(recurrence) = recurrence(field, self, budget)? else { return Ok(None) };
        let ring = Univariate::new(field, budget);
        let mut numerators = Vec::new();
        for element in 0..count {
            budget.check_cancelled()?;
            let column = numerator(&ring, &recurrence.generator, &self.of_coordinates, element);
            numerators.push(row_times_column(&ring, &recurrence.adjugate, column.iter()));
        }
        Ok(Some(InPowers { characteristic: recurrence.determinant, numerators }))
    }
}

/// χ of an operator; `None` if the random choices fail.
pub(crate) fn of_operator<F: Field>(
    field: &F,
    operator: &Operator<F::Element>,
    random: &mut fastrand::Rng,
    budget: Budget<'_>,
) -> Result<Option<Vec<F::Element>>> {
    Multiplication::series_of(field, operator, Vec::new(), random, budget)?
        .characteristic_polynomial(field, budget)
}

/// The multiplication by t, and the size of the blocks that suit it.
pub(crate) struct Multiplication<'a, F: Field> {
    field: &'a F,
    images: &'a [RowPlace],
    dense: Elements<'a, F>,
    dense_count: usize,
    /// The numbers of forms and of random elements.
    height: usize,
    width: usize,
}

impl<'a, F: Field> Multiplication<'a, F> {
    /// Its dense rows are yet to be pushed.
    pub(crate) fn new(field: &'a F, images: &'a [RowPlace], dense_count: usize) -> Self {
        let height = if dense_count < ROWS_FOR_BLOCKS { 1 } else { FORMS };
        // A random element costs about as much as two dense rows, or twice that beside narrow ones. This number of
        // them balances that against the terms that they save, and fills the tiles.
        let rows_for_one = if field.narrow().is_some() { 4 } else { 2 };
        let width = (height * dense_count / (2 * rows_for_one)).isqrt().next_power_of_two();
        let dense = Elements::new(field, height);
        Self { field, images, dense, dense_count, height, width }
    }

    /// The series of some `vectors` under an operator that is stored already.
    pub(crate) fn series_of(
        field: &'a F,
        operator: &'a Operator<F::Element>,
        vectors: Vec<Vec<F::Element>>,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Series<F::Element>> {
        let dimension = operator.images.len();
        let mut multiplication = Self::new(field, &operator.images, operator.rows.len() / dimension);
        let budget = multiplication.hold(vectors.len(), budget)?;
        budget.spend(field, operator.rows.len() as f64 * dimension as f64)?;
        for row in operator.rows.chunks(dimension) {
            multiplication.push(row.to_vec());
        }
        multiplication.series(vectors.into_iter(), random, budget)
    }

    pub(crate) fn push(&mut self, dense_row: Vec<F::Element>) {
        self.dense.push(dense_row);
    }

    /// What is left beside the series of so many coordinates.
    pub(crate) fn hold<'b>(&self, coordinates: usize, budget: Budget<'b>) -> Result<Budget<'b>> {
        // Beside those of the coordinates there are the series of 1, and that of the random elements.
        let series = coordinates + 2;
        let vectors = self.dense_count
            + VECTORS_FOR_A_FORM * (self.height + self.width)
            + VECTORS_FOR_A_SERIES * series;
        budget.holding_table(vectors, self.images.len(), self.field.element_bytes())
    }

    /// With b forms and m random elements, D/b + D/m terms determine P, for the dimension D.
    pub(crate) fn series(
        mut self,
        coordinates: impl Iterator<Item = Vec<F::Element>>,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Series<F::Element>> {
        self.dense.close_panel();
        let Self { field, images, dense, height, width, .. } = self;
        let dimension = images.len();
        let length = dimension.div_ceil(height) + dimension.div_ceil(width) + SPARE_TERMS;
        let coordinates = Elements::of(field, height, coordinates);
        let projections =
            Elements::of(field, height, (0..width).map(|_| field.random_point(dimension, random)));

        let mut forms = field.random_point(dimension * height, random);
        let mut next = Vec::new();
        let runs = images.chunk_by(are_neighbours).collect_vec();
        let mut series = Series {
            dimension,
            of_random: Sequence { height, width, matrices: Vec::new() },
            of_coordinates: Vec::new(),
        };
        for _ in 0..length {
            budget.check_cancelled()?;
            let present = dense.forms(&forms);
            let by_columns = projections.values(&present);
            let by_rows = (0..height).flat_map(|form| by_columns.iter().skip(form).step_by(height)).cloned();
            series.of_random.matrices.push(by_rows.collect());
            series.of_coordinates.push(coordinates.values(&present));

            // The next forms take on each monomial the values that these take on its multiple.
            let on_dense = dense.values(&present);
            next.clear();
            for run in &runs {
                next.extend_from_slice(match run[0] {
                    RowPlace::Unit(first) => &forms[first * height..][..run.len() * height],
                    RowPlace::Dense(first) => &on_dense[first * height..][..run.len() * height],
                });
            }
            std::mem::swap(&mut forms, &mut next);
        }
        Ok(series)
    }
}

/// Whether two images follow each other, so that one copy serves both.
fn are_neighbours(a: &RowPlace, b: &RowPlace) -> bool {
    match (*a, *b) {
        (RowPlace::Unit(a), RowPlace::Unit(b)) | (RowPlace::Dense(a), RowPlace::Dense(b)) => a + 1 == b,
        _ => false,
    }
}

fn recurrence<F: Field>(
    field: &F,
    series: &Series<F::Element>,
    budget: Budget<'_>,
) -> Result<Option<Recurrence<F::Element>>> {
    let Some(generator) = minimal_generator(field, &series.of_random, series.dimension, budget)? else {
        return Ok(None);
    };
    let ring = Univariate::new(field, budget);
    let adjugate = first_row_of_adjugate(&ring, field, &generator);
    let determinant = ring.monic(&row_times_column(&ring, &adjugate, generator.iter().map(|row| &row[0])));
    let is_whole = determinant.len() == series.dimension + 1;
    Ok(is_whole.then_some(Recurrence { generator, adjugate, determinant }))
}

fn row_times_column<'a, F: Field<Element: 'a>>(
    ring: &Univariate<'_, F>,
    row: &[Vec<F::Element>],
    column: impl Iterator<Item = &'a Vec<F::Element>>,
) -> Vec<F::Element> {
    let pairs = row.iter().zip(column).map(|(f, g)| (&f[..], &g[..])).collect_vec();
    ring.sum_of_products(0..usize::MAX, &pairs)
}

/// N_a for the `element` with this index: the part of P times its series that has no negative power.
fn numerator<F: Field>(
    ring: &Univariate<'_, F>,
    generator: &PolynomialMatrix<F::Element>,
    terms: &[Vec<F::Element>],
    element: usize,
) -> Vec<Vec<F::Element>> {
    let height = generator.len();
    let degree = generator.iter().flatten().map(|entry| entry.len() - 1).max().unwrap_or(0);
    // Each series times T^degree.
    let raised = |form: usize| {
        terms[..degree].iter().rev().map(|term| term[element * height + form].clone()).collect()
    };
    let series: Vec<Vec<F::Element>> = (0..height).map(raised).collect();
    let entry = |row: &Vec<Vec<F::Element>>| {
        let pairs = row.iter().zip(&series).map(|(f, g)| (&f[..], &g[..])).collect_vec();
        ring.sum_of_products(degree..usize::MAX, &pairs)
    };
    generator.iter().map(entry).collect()
}

/// The cofactors of the entries of the first column, by Laplace's expansion.
fn first_row_of_adjugate<F: Field>(
    ring: &Univariate<'_, F>,
    field: &F,
    matrix: &[impl AsRef<[Vec<F::Element>]>],
) -> Vec<Vec<F::Element>> {
    let cofactor = |left_out: usize| {
        let others = matrix.iter().enumerate().filter(|(index, _)| *index != left_out);
        let minor: Vec<&[Vec<F::Element>]> = others.map(|(_, row)| &row.as_ref()[1..]).collect();
        if minor.is_empty() {
            return ring.one();
        }
        let cofactors = first_row_of_adjugate(ring, field, &minor);
        let determinant = row_times_column(ring, &cofactors, minor.iter().map(|row| &row[0]));
        if left_out.is_multiple_of(2) { determinant } else { field.scaled(&determinant, field.minus_one()) }
    };
    (0..matrix.len()).map(cofactor).collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::algebra::Prime;
    use crate::field::WordField;
    use crate::linear::operator::Space;
    use crate::run::Options;

    fn field() -> WordField {
        WordField::new(Prime::new(536_870_923).unwrap(), Options::default().chosen_kernel().unwrap())
    }

    /// The sizes lie on both sides of that for blocks.
    #[test]
    fn characteristic_polynomials_agree_with_elimination() {
        let options = Options::default();
        let budget = Budget::new(&options);
        let field = field();
        let mut random = fastrand::Rng::with_seed(1);
        for (dimension, dense) in [(1, 1), (2, 1), (7, 7), (31, 10), (40, 33), (90, 90), (130, 64)] {
            let shifts = (0..dimension - dense).map(|index| RowPlace::Unit(index + dense));
            let images = shifts.chain((0..dense).map(RowPlace::Dense)).collect();
            let operator =
                Operator { images, rows: Arc::new(field.random_point(dense * dimension, &mut random)) };
            let expected =
                Space { field: &field, dimension, budget }.characteristic_polynomial(&operator).unwrap();
            assert_eq!(of_operator(&field, &operator, &mut random, budget).unwrap(), Some(expected));
        }
    }

    #[test]
    fn a_matrix_that_is_far_from_cyclic_is_declined() {
        let options = Options::default();
        let field = field();
        let identity = Operator { images: (0..9).map(RowPlace::Unit).collect(), rows: Arc::default() };
        let found = of_operator(&field, &identity, &mut fastrand::Rng::with_seed(1), Budget::new(&options));
        assert_eq!(found.unwrap(), None);
    }
}
