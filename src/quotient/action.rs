//! An elimination template: the multiples of some equations that give the matrix of multiplication by a linear form.
//! See Larsson, Åström and Oskarsson, "Efficient solvers for minimal problems by syzygy-based reduction".
//!
//! ```text
//!               excess   reducible   basis
//!             ┌────────┬───────────┬───────┐
//! multiples   │    E   │     R     │   B   │      with (E R) square and invertible
//!             └────────┴───────────┴───────┘
//! ```
//!
//! The basis is that of the standard monomials. The reducible monomials are the unknowns, and the products of the form's
//! unknowns and the basis, as far as they are not in it. Solving the square part expresses them in the basis. The
//! template is found at one point modulo a prime, and holds for general coefficients of the same family.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::field::{Field, WordField};
use crate::groebner::{Groebner, Ideal, Staircase};
use crate::linear::{Echelon, Insertion};
use crate::run::Budget;
use crate::system::{monomial_count, monomials_up_to};

type Exponents = Vec<u32>;

/// An equation, by its index, times a monomial.
#[derive(Clone)]
struct Multiple {
    equation: usize,
    multiplier: Exponents,
}

/// For each coefficient of a multiple, its index among those of all equations, and its column.
pub(crate) type Row = Vec<(usize, usize)>;

pub(crate) struct ActionTemplate {
    /// As many as there are excess and reducible columns.
    pub(crate) rows: Vec<Row>,
    pub(crate) excess: usize,
    /// The number of roots, and of the basis monomials. The first of those is 1.
    pub(crate) roots: usize,
    /// The column of each unknown.
    pub(crate) unknowns: Vec<usize>,
    /// For each unknown of the form, the columns of its products with the basis.
    pub(crate) products: Vec<Vec<usize>>,
}

/// The roots of an ideal at the point where templates are learnt.
pub(crate) struct Quotient<'a> {
    field: &'a WordField,
    ideal: &'a Ideal<u64>,
    basis: Vec<Exponents>,
    budget: Budget<'a>,
}

fn product(a: &[u32], b: &[u32]) -> Exponents {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

fn degree(monomial: &[u32]) -> u32 {
    monomial.iter().sum()
}

impl<'a> Quotient<'a> {
    /// # Errors
    /// Unless there are some roots, and finitely many.
    pub(crate) fn new(field: &'a WordField, ideal: &'a Ideal<u64>, budget: Budget<'a>) -> Result<Self> {
        let mut groebner = Groebner::new(field, ideal, budget)?;
        if !groebner.has_roots() {
            return Err(Error::invalid("there is no root for general values of the parameters"));
        }
        if !groebner.basis.unbounded_variables().is_empty() {
            return Err(Error::invalid(
                "there are infinitely many roots for general values of the parameters; a line `a != b` can leave \
                 out those that are not wanted",
            ));
        }
        let staircase = Staircase::whole(&mut groebner.basis, budget)?;
        let basis =
            staircase.monomials.iter().map(|&monomial| groebner.basis.monomials.exponents(monomial).to_vec());
        Ok(Self { field, ideal, basis: basis.collect(), budget })
    }

    /// The same, whose templates are refused by another budget.
    pub(crate) fn within<'b>(&self, budget: Budget<'b>) -> Quotient<'b>
    where
        'a: 'b,
    {
        Quotient { basis: self.basis.clone(), budget, ..*self }
    }

    pub(crate) fn root_count(&self) -> usize {
        self.basis.len()
    }

    fn unknown(&self, index: usize) -> Exponents {
        (0..self.ideal.variables).map(|variable| u32::from(variable == index)).collect()
    }

    /// For a linear form in these unknowns.
    pub(crate) fn template(&self, acting: &[usize]) -> Result<ActionTemplate> {
        let unknowns = (0..self.ideal.variables).map(|index| self.unknown(index)).collect_vec();
        let times_basis =
            |&index: &usize| self.basis.iter().map(|b| product(&unknowns[index], b)).collect_vec();
        let products = acting.iter().map(times_basis).collect_vec();
        let wanted = products.iter().flatten().chain(&unknowns);
        let reducible =
            wanted.filter(|monomial| !self.basis.contains(monomial)).unique().cloned().collect_vec();
        let matrix = Matrix::new(self, &self.lowest_that_reduce(&reducible)?, &reducible)?;

        // An excess monomial that is no pivot drops out with the others.
        let excess = matrix.excess_pivots()?;
        let kept = excess.iter().copied().chain(matrix.excess..matrix.columns.len());
        let places: FxHashMap<usize, usize> = kept.zip(0..).collect();
        let columns = |monomials: &[Exponents]| {
            monomials.iter().map(|monomial| places[&matrix.columns[monomial]]).collect()
        };
        let row = |row: &Row| {
            row.iter().filter_map(|(index, column)| Some((*index, *places.get(column)?))).collect()
        };
        Ok(ActionTemplate {
            rows: matrix.rows.iter().map(row).collect(),
            excess: excess.len(),
            roots: self.basis.len(),
            unknowns: columns(&unknowns),
            products: products.iter().map(|own| columns(own)).collect(),
        })
    }

    /// The multiples of the lowest degree that reduce these monomials to the basis.
    fn lowest_that_reduce(&self, reducible: &[Exponents]) -> Result<Vec<Multiple>> {
        let mut highest = reducible.iter().map(|monomial| degree(monomial)).max().unwrap_or(0);
        loop {
            if let Some(needed) = self.needed(&self.multiples(highest)?, reducible)? {
                return Ok(needed);
            }
            highest += 1;
        }
    }

    /// Each equation with each multiplier up to this total degree, those of low degree first.
    fn multiples(&self, highest: u32) -> Result<Vec<Multiple>> {
        let n = self.ideal.variables;
        // The echelon form has a row for each monomial at most, and a record of the same size.
        let count = monomial_count(n, highest.into()) as usize;
        self.budget.holding_table(count, count, 2 * size_of::<u64>())?;

        let mut multiples = Vec::new();
        for (equation, terms) in self.ideal.generators.iter().enumerate() {
            let Some(own) = terms.iter().map(|(_, exponents)| degree(exponents)).max() else { continue };
            for multiplier in monomials_up_to(n, i64::from(highest) - i64::from(own)) {
                let multiplier = multiplier.into_iter().map(|exponent| exponent as u32).collect_vec();
                multiples.push((own + degree(&multiplier), Multiple { equation, multiplier }));
            }
        }
        multiples.sort_by_key(|&(degree, _)| degree);
        Ok(multiples.into_iter().map(|(_, multiple)| multiple).collect())
    }

    /// The independent multiples that it takes to reduce the `reducible` monomials; `None` if they cannot.
    fn needed(&self, multiples: &[Multiple], reducible: &[Exponents]) -> Result<Option<Vec<Multiple>>> {
        let matrix = Matrix::new(self, multiples, reducible)?;
        let (echelon, independent) = matrix.echelon()?;
        if echelon.pivots().iter().filter(|&&pivot| pivot >= matrix.excess).count() < reducible.len() {
            return Ok(None);
        }

        // Again, with a column for each row that records how it is combined.
        let mut recording =
            Echelon::recording(self.field, matrix.excess + reducible.len(), independent.len());
        for (place, &row) in independent.iter().enumerate() {
            let mut entries = matrix.dense_row(row);
            entries.resize(entries.len() + place, 0);
            entries.push(*self.field.one());
            recording.insert(entries);
        }
        let mut is_needed = vec![false; independent.len()];
        for column in matrix.excess..matrix.excess + reducible.len() {
            let unit = [vec![0; column], vec![*self.field.one()]].concat();
            if let Insertion::Dependent(weights) = recording.insert(unit) {
                for place in weights.iter().positions(|weight| !WordField::is_zero(weight)) {
                    is_needed[place] = true;
                }
            }
        }
        let needed = independent.iter().zip(is_needed).filter(|(_, is_needed)| *is_needed);
        Ok(Some(needed.map(|(&row, _)| multiples[row].clone()).collect()))
    }
}

/// Some multiples, with all their monomials as columns.
struct Matrix<'a> {
    quotient: &'a Quotient<'a>,
    coefficients: Vec<u64>,
    rows: Vec<Row>,
    columns: FxHashMap<Exponents, usize>,
    excess: usize,
}

impl<'a> Matrix<'a> {
    fn new(quotient: &'a Quotient<'a>, multiples: &[Multiple], reducible: &[Exponents]) -> Result<Self> {
        let equations = &quotient.ideal.generators;
        let monomials = |Multiple { equation, multiplier }: &Multiple| {
            equations[*equation].iter().map(|(_, exponents)| product(exponents, multiplier)).collect_vec()
        };
        let permitted = reducible.iter().chain(&quotient.basis).cloned().collect_vec();
        let mut excess =
            multiples.iter().flat_map(monomials).unique().filter(|m| !permitted.contains(m)).collect_vec();
        excess.sort_by_key(|monomial| std::cmp::Reverse((degree(monomial), monomial.clone())));
        quotient.budget.holding_table(excess.len(), excess.len() + multiples.len(), size_of::<u64>())?;

        let excess_count = excess.len();
        let columns: FxHashMap<Exponents, usize> = excess.into_iter().chain(permitted).zip(0..).collect();
        let row = |multiple: &Multiple| {
            let first: usize = equations[..multiple.equation].iter().map(Vec::len).sum();
            (first..).zip(monomials(multiple).iter().map(|monomial| columns[monomial])).collect()
        };
        let rows = multiples.iter().map(row).collect();
        let coefficients = quotient.ideal.coefficients().copied().collect();
        Ok(Self { quotient, coefficients, rows, columns, excess: excess_count })
    }

    /// Without the basis, in which no combination of rows can lead.
    fn dense_row(&self, row: usize) -> Vec<u64> {
        let mut entries = vec![0; self.columns.len()];
        for &(coefficient, column) in &self.rows[row] {
            entries[column] = self.coefficients[coefficient];
        }
        entries.truncate(self.columns.len() - self.quotient.basis.len());
        entries
    }

    /// In ascending order.
    fn excess_pivots(&self) -> Result<Vec<usize>> {
        let (echelon, _) = self.echelon()?;
        Ok(echelon.pivots().iter().copied().filter(|&pivot| pivot < self.excess).sorted().collect())
    }

    /// With the rows that are independent of those before.
    fn echelon(&self) -> Result<(Echelon<'a, WordField>, Vec<usize>)> {
        let mut echelon = Echelon::new(self.quotient.field, self.columns.len() - self.quotient.basis.len());
        let mut independent = Vec::new();
        for row in 0..self.rows.len() {
            self.quotient.budget.check_cancelled()?;
            if echelon.insert(self.dense_row(row)).is_independent() {
                independent.push(row);
            }
        }
        Ok((echelon, independent))
    }
}
