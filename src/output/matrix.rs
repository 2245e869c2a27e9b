//! The matrix of a formula, and initial forms.

use std::io::{Result, Write};

use itertools::Itertools;

use super::json::{Number, Text, array, object, triple};
use super::text::{set, tuple};
use super::{Format, Report, macaulay2, market};
use crate::algebra::Integer;
use crate::formulas::{FormulaMatrix, InitialForm};
use crate::system::System;

/// Matrix Market limits the length of a line.
const INDICES_IN_A_LINE: usize = 20;

/// A [`FormulaMatrix`] with the coefficients of its system.
#[derive(Debug)]
pub struct LabelledMatrix<'a> {
    matrix: &'a FormulaMatrix,
    system: &'a System,
}

impl<'a> LabelledMatrix<'a> {
    /// Pairs a matrix with a system.
    ///
    /// # Errors
    /// If the system has another family.
    pub fn new(matrix: &'a FormulaMatrix, system: &'a System) -> crate::error::Result<Self> {
        system.check_family(matrix.family())?;
        Ok(Self { matrix, system })
    }

    /// Writes M in Matrix Market's coordinate format: the entries themselves if all are integers,
    /// and otherwise k for the coefficient c_k. The comments say which, and list the c_k and the minor.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_matrix_market(&self, out: &mut dyn Write) -> Result<()> {
        let integers = self.integers();
        let meaning = match integers {
            Some(_) => "entries are the coefficients",
            None => "an entry k stands for the coefficient c_k",
        };
        let sign = self.matrix.sign();
        let mut comments = vec![meaning.into()];
        if integers.is_none() {
            let coefficients = self.system.coefficients().iter().flatten();
            comments.extend((1..).zip(coefficients).map(|(k, value)| format!("c_{k} = {value}")));
        }
        comments
            .push(format!("resultant = {sign} * det M / det E, with E on these rows and columns, from 1:"));
        let minor = self.matrix.minor();
        comments.extend(
            minor.chunks(INDICES_IN_A_LINE).map(|indices| indices.iter().map(|index| index + 1).join(" ")),
        );

        let value =
            |k: usize| integers.as_ref().map_or_else(|| (k as u64 + 1).into(), |values| values[k].clone());
        let entries = self.matrix.entries().into_iter();
        let entries = entries.map(|entry| (entry.row, entry.column, value(entry.coefficient))).collect_vec();
        out.write_all(market::text(self.matrix.size(), &entries, self.system.modulus(), &comments).as_bytes())
    }

    /// Whether the entries in Matrix Market's format are labels, and not the coefficients themselves.
    pub fn has_labels_in_matrix_market(&self) -> bool {
        self.integers().is_none()
    }

    fn integers(&self) -> Option<Vec<Integer>> {
        self.system.coefficients().iter().flatten().map(market::integer).collect()
    }

    fn write_text(&self, out: &mut dyn Write) -> Result<()> {
        let matrix = self.matrix;
        let values =
            self.system.coefficients().iter().flatten().map(|c| c.to_string().replace(' ', "")).collect_vec();
        let labels = matrix
            .rows()
            .iter()
            .map(|row| {
                format!(
                    "{} x^{} f_{}",
                    if row.mixed { ' ' } else { 'E' },
                    tuple(&row.multiplier),
                    row.polynomial
                )
            })
            .collect_vec();
        let columns = matrix.rows().iter().map(|row| tuple(&row.point)).collect_vec();
        let entries = matrix.entries();
        let mut widths = columns.iter().map(String::len).collect_vec();
        for entry in entries.iter() {
            widths[entry.column] = widths[entry.column].max(values[entry.coefficient].chars().count());
        }
        let margin = labels.iter().map(String::len).max().unwrap_or(0);
        let line = |label: &str, cells: Vec<&str>| {
            format!(
                "{label:margin$} {}",
                cells.iter().zip(&widths).map(|(cell, &width)| format!("{cell:>width$}")).join(" ")
            )
        };
        let size = matrix.size();
        let minor = matrix.minor().len();
        let sign = if matrix.sign() < 0 { "-" } else { "" };
        writeln!(
            out,
            "resultant = {sign}det M / det E; M is {size} x {size}, and E, on the marked rows and their columns, is {minor} x {minor}"
        )?;
        writeln!(out, "{}", line("", columns.iter().map(String::as_str).collect()))?;
        for (label, row) in labels.iter().zip(entries.chunk_by(|a, b| a.row == b.row)) {
            let mut cells = vec!["."; size];
            for entry in row.iter() {
                cells[entry.column] = &values[entry.coefficient];
            }
            writeln!(out, "{}", line(label, cells))?;
        }
        Ok(())
    }
}

impl Report for LabelledMatrix<'_> {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        let matrix = self.matrix;
        match format {
            Format::Text => self.write_text(out),
            Format::Json => object! {
                "size" => matrix.size(),
                "entries" => array(matrix.entries().into_iter().map(triple)),
                "minor" => matrix.minor(),
                "sign" => matrix.sign(),
                "rows" => array(matrix.rows().iter().map(|row| object! { "polynomial" => row.polynomial, "multiplier" => row.multiplier })),
                "columns" => array(matrix.rows().iter().map(|row| &row.point)),
                "supports" => array(matrix.family().supports().iter().map(|support| support.points())),
                "coefficients" => array(self.system.coefficients().iter().map(|row| array(row.iter().map(Text)))),
            }
            .write(out),
            Format::Macaulay2 => {
                macaulay2::coefficients(self.system, out)?;
                writeln!(out, "M = {};", macaulay2::matrix(matrix.size(), matrix.size(), matrix.entries().into_iter()))?;
                writeln!(out, "E = submatrix(M, {0}, {0});", set(matrix.minor()))?;
                writeln!(out, "quotientSign = {};", matrix.sign())
            }
            Format::Latex | Format::C | Format::Numpy => Err(super::code::unsupported()),
        }
    }
}

impl Report for InitialForm {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Text => writeln!(out, "order: {}\ninitial part: {}", self.order, self.initial_part),
            Format::Json => object! { "order" => Number(&self.order), "cells" => self.cells, "initial_part" => Text(&self.initial_part) }.write(out),
            Format::Macaulay2 => {
                writeln!(out, "initialOrder = {};", self.order)?;
                self.initial_part.write(format, out)
            }
            Format::Latex | Format::C | Format::Numpy => self.initial_part.write(format, out),
        }
    }
}
