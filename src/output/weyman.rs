//! Weyman complexes and their matrices.

use std::io::{Result, Write};

use itertools::Itertools;

use super::json::{Text, array, object};
use super::text::{set, tuple};
use super::{Format, Report, macaulay2, market};
use crate::algebra::Fraction;
use crate::error::Error;
use crate::formulas::{Twist, WeymanComplex, WeymanMatrix};
use crate::run::Options;
use crate::system::System;

impl Report for WeymanComplex {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        let (groups, degrees) = match self.twist() {
            Twist::Product { groups, degrees } => (Some(groups), Some(degrees)),
            Twist::Canonical => (None, None),
        };
        match format {
            Format::Text => {
                writeln!(out, "ranks: {}", self.ranks().iter().join(" "))?;
                writeln!(
                    out,
                    "terms: K_{} to K_{}",
                    self.lowest(),
                    self.lowest() + self.ranks().len() as i64 - 1
                )?;
                let Some((groups, degrees)) = groups.zip(degrees) else {
                    return writeln!(out, "twist: canonical");
                };
                writeln!(out, "twist: {}", tuple(&degrees))?;
                writeln!(out, "groups of unknowns: {}", groups.iter().map(set).join(" "))
            }
            Format::Json => {
                let twist =
                    degrees.map_or(serde_json::json!("canonical"), |degrees| serde_json::json!(degrees));
                object! { "ranks" => self.ranks(), "lowest" => self.lowest(), "twist" => twist, "groups" => groups }
                    .write(out)
            }
            Format::Macaulay2 => writeln!(
                out,
                "summary = hashTable {{\"ranks\" => {}, \"lowest\" => {}, \"twist\" => {}, \"groups\" => {}}};",
                set(self.ranks()),
                self.lowest(),
                degrees.map_or("\"canonical\"".into(), set),
                groups.map_or("null".into(), |groups| set(groups.iter().map(set))),
            ),
            Format::Latex | Format::C | Format::Numpy => Err(super::code::unsupported()),
        }
    }
}

/// The matrix of a Weyman complex with the coefficients of its system, ready to be written in one format.
#[derive(Debug)]
pub struct LabelledWeymanMatrix<'a> {
    system: &'a System,
    matrix: WeymanMatrix,
    /// The same in `c_1`, `c_2`, …, if the system has other coefficients and the format needs both.
    generic: Option<WeymanMatrix>,
}

impl<'a> LabelledWeymanMatrix<'a> {
    /// JSON has the entries in `c_1`, `c_2`, … too, which may be far longer. So they are built only for that
    /// `format`, and are otherwise left out.
    ///
    /// # Errors
    /// As for [`WeymanComplex::matrix`].
    pub fn new(
        complex: &WeymanComplex,
        system: &'a System,
        format: Format,
        options: &Options,
    ) -> crate::error::Result<Self> {
        let mut generic = None;
        if format == Format::Json && !system.is_generic() {
            generic = Some(complex.matrix(&System::generic(system.family().clone()), options)?);
        }
        Ok(Self { system, matrix: complex.matrix(system, options)?, generic })
    }

    /// The text of the matrix in Matrix Market's coordinate format.
    ///
    /// # Errors
    /// Unless all entries are integers.
    pub fn matrix_market(&self) -> crate::error::Result<String> {
        let entry =
            |(row, column, value): &(usize, usize, Fraction)| Some((*row, *column, market::integer(value)?));
        let entries: Option<Vec<_>> = self.matrix.entries().iter().map(entry).collect();
        let entries = entries.ok_or_else(|| {
            Error::invalid(
                "Matrix Market holds only numbers, and not all entries are integers that fit a line",
            )
        })?;
        Ok(market::text(self.matrix.size(), &entries, self.system.modulus(), &["resultant = det M".into()]))
    }
}

fn triples(matrix: &WeymanMatrix) -> impl serde::Serialize {
    array(matrix.entries().iter().map(|(row, column, value)| (row, column, Text(value))))
}

impl Report for LabelledWeymanMatrix<'_> {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        let Self { system, matrix, generic } = self;
        let size = matrix.size();
        match format {
            Format::Text => {
                writeln!(out, "resultant = det M; M is {size} x {size}, with these entries other than 0:")?;
                for (row, column, value) in matrix.entries() {
                    writeln!(out, "M[{row},{column}] = {value}")?;
                }
                Ok(())
            }
            Format::Json => object! {
                "size" => size,
                "entries" if generic.is_some() || system.is_generic() => triples(generic.as_ref().unwrap_or(matrix)),
                "minor" => [0; 0],
                "sign" => 1,
                "values" if !system.is_generic() => triples(matrix),
                "supports" => array(system.family().supports().iter().map(|support| support.points())),
                "coefficients" => array(system.coefficients().iter().map(|row| array(row.iter().map(Text)))),
            }
            .write(out),
            Format::Macaulay2 => {
                let denominators = matrix.entries().iter().map(|(.., value)| value.denominator());
                let spelling = macaulay2::Spelling::write(system.ring(), denominators, out)?;
                let entry = |(row, column, value): &(usize, usize, Fraction)| {
                    format!("({row},{column})=>{}", spelling.element(value))
                };
                let entries = matrix.entries().iter().map(entry).collect_vec();
                writeln!(out, "M = {};", macaulay2::sparse_matrix(size, size, entries))
            }
            Format::Latex | Format::C | Format::Numpy => Err(super::code::unsupported()),
        }
    }
}
