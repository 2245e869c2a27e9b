//! The steps of the Cayley formula.

use std::io::{Result, Write};

use itertools::Itertools;

use super::json::{Text, array, object};
use super::text::{cayley_formula, set};
use super::{Format, Report, macaulay2};
use crate::algebra::Factorization;
use crate::formulas::{FactoredBlock, FactoredMinor, Working};
use crate::system::counted;

impl Working {
    fn write_text(&self, out: &mut dyn Write) -> Result<()> {
        for (i, minor) in (1..).zip(&self.minors) {
            writeln!(out, "M_{i}, {0} x {0}", minor.size)?;
            for FactoredBlock { size, count, determinant } in &minor.blocks {
                writeln!(out, "  {} of size {size}: {determinant}", counted(*count, "block"))?;
            }
            writeln!(out, "  det M_{i} = {}", minor.determinant)?;
        }
        let formula = cayley_formula(self.minors.len(), self.sign);
        match &self.cancelled {
            Some(factors) => writeln!(out, "cancelled in {formula}: {factors}")?,
            None => writeln!(out, "the denominator of {formula} is 0, so its limit along a line is taken")?,
        }
        writeln!(out, "resultant = {}", self.resultant)
    }

    fn write_json(&self, out: &mut dyn Write) -> Result<()> {
        let block = |block: &FactoredBlock| {
            object! { "size" => block.size, "count" => block.count, "determinant" => Text(&block.determinant) }
        };
        let minor = |minor: &FactoredMinor| {
            let blocks = minor.blocks.iter().map(block);
            object! { "size" => minor.size, "blocks" => array(blocks), "determinant" => Text(&minor.determinant) }
        };
        object! {
            "minors" => array(self.minors.iter().map(minor)),
            "sign" => self.sign,
            "cancelled" => self.cancelled.as_ref().map(Text),
            "resultant" => Text(&self.resultant),
        }
        .write(out)
    }

    fn write_macaulay2(&self, out: &mut dyn Write) -> Result<()> {
        let blocks = self.minors.iter().flat_map(|minor| &minor.blocks);
        let denominators = blocks.flat_map(|block| macaulay2::denominators(&block.determinant));
        let spelling = macaulay2::Spelling::write(self.resultant.ring(), denominators, out)?;
        let product = |value: &Factorization| spelling.product(value);
        let block = |block: &FactoredBlock| {
            format!("({}, {}, {})", block.size, block.count, product(&block.determinant))
        };
        let entries = [
            ("blocks", set(self.minors.iter().map(|minor| set(minor.blocks.iter().map(block))))),
            ("determinants", set(self.minors.iter().map(|minor| product(&minor.determinant)))),
            ("sign", self.sign.to_string()),
            ("cancelled", self.cancelled.as_ref().map_or("null".into(), product)),
        ];
        let entries = entries.iter().map(|(key, value)| format!("  \"{key}\" => {value}")).join(",\n");
        writeln!(out, "summary = hashTable {{\n{entries}\n}};")?;
        writeln!(out, "result = {}", product(&self.resultant))
    }
}

impl Report for Working {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Text => self.write_text(out),
            Format::Json => self.write_json(out),
            Format::Macaulay2 => self.write_macaulay2(out),
            Format::Latex | Format::C | Format::Numpy => Err(super::code::unsupported()),
        }
    }
}
