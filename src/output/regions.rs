//! Regions with their counts, and the factors of a principal discriminant.

use std::io::{Result, Write};

use itertools::Itertools;

use super::json::{Number, Text, array, object};
use super::solutions::assignments;
use super::text::set;
use super::{Format, Report, code, macaulay2};
use crate::algebra::Polynomial;
use crate::discriminant::{PrincipalDiscriminant, PrincipalFactor};
use crate::regions::{Region, Regions};
use crate::solve::Decimal;
use crate::system::counted;

/// The text shows the ends of intervals with so many digits, unless it takes more to tell them apart.
const FEWEST_DIGITS: u32 = 6;
const ALL_DIGITS: u32 = 16;

impl Regions {
    /// As `0 < r < 3.84: 1 root, as at r = 1`.
    fn write_intervals(&self, out: &mut dyn Write) -> Result<()> {
        let ends = self.regions.iter().flat_map(|own| [&own.from, &own.to]).flatten().dedup().collect_vec();
        let shortened =
            |end: &Decimal, digits: u32| Decimal::of_rational(&end.to_rational(), digits).to_string();
        let tells_apart = |&digits: &u32| ends.iter().map(|end| shortened(end, digits)).all_unique();
        let digits = (FEWEST_DIGITS..ALL_DIGITS).find(tells_apart).unwrap_or(ALL_DIGITS);
        let name = &self.parameters[0];
        for region in &self.regions {
            let interval =
                match [&region.from, &region.to].map(|end| end.as_ref().map(|own| shortened(own, digits))) {
                    [Some(from), Some(to)] => format!("{from} < {name} < {to}"),
                    [Some(from), None] => format!("{name} > {from}"),
                    [None, Some(to)] => format!("{name} < {to}"),
                    [None, None] => format!("all {name}"),
                };
            writeln!(out, "{interval}: {}", self.count_and_sample(region))?;
        }
        Ok(())
    }

    fn count_and_sample(&self, Region { sample, count, .. }: &Region) -> String {
        format!("{}, as at {}", counted(*count as usize, "root"), assignments(&self.parameters, sample))
    }

    fn write_text(&self, out: &mut dyn Write) -> Result<()> {
        let by_count = self
            .regions
            .iter()
            .into_group_map_by(|own| own.count)
            .into_iter()
            .sorted_by_key(|(count, _)| *count);
        let by_count = by_count.collect_vec();
        if by_count.is_empty() {
            return writeln!(out, "no open region of the parameters satisfies their inequalities");
        }
        writeln!(out, "counts: {}", by_count.iter().map(|(count, _)| count).format(", "))?;
        if self.parameters.len() == 1 {
            self.write_intervals(out)?;
        } else {
            for (_, regions) in by_count {
                let lines = regions.into_iter().map(|own| self.count_and_sample(own));
                writeln!(out, "{}", lines.min_by_key(String::len).unwrap_or_default())?;
            }
        }
        self.boundary.iter().try_for_each(|factor| writeln!(out, "boundary: {factor}"))
    }
}

/// Defines the ring of some polynomials, and gives their list in it.
fn list_for_macaulay2<'a>(
    polynomials: impl Iterator<Item = &'a Polynomial>,
    out: &mut dyn Write,
) -> Result<String> {
    let polynomials = polynomials.collect_vec();
    let Some(first) = polynomials.first() else { return Ok("{}".into()) };
    let names = macaulay2::ring(first.ring(), out)?;
    Ok(set(polynomials.iter().map(|own| own.spelled(&names).to_string())))
}

impl Report for Regions {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Text => self.write_text(out),
            Format::Json => {
                let has_intervals = self.parameters.len() == 1;
                let region = |own: &Region| {
                    object! {
                        "sample" => array(own.sample.iter().map(Text)),
                        "count" => own.count,
                        "from" if has_intervals => own.from.as_ref().map(Number),
                        "to" if has_intervals => own.to.as_ref().map(Number),
                    }
                };
                object! {
                    "parameters" => self.parameters,
                    "boundary" => array(self.boundary.iter().map(Text)),
                    "regions" => array(self.regions.iter().map(region)),
                }
                .write(out)
            }
            Format::Macaulay2 => {
                let boundary = list_for_macaulay2(self.boundary.iter(), out)?;
                writeln!(out, "boundaryFactors = {boundary};")?;
                writeln!(
                    out,
                    "result = {}",
                    set(self.regions.iter().map(|own| format!("({}, {})", set(&own.sample), own.count)))
                )
            }
            Format::Latex | Format::C | Format::Numpy => code::write(self, format, out),
        }
    }
}

impl Report for PrincipalDiscriminant {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Text => self.factors.iter().try_for_each(|own| match own.exponent {
                None | Some(1) => writeln!(out, "{}", own.polynomial),
                Some(exponent) if own.polynomial.term_count() == 1 => {
                    writeln!(out, "{}^{exponent}", own.polynomial)
                }
                Some(exponent) => writeln!(out, "({})^{exponent}", own.polynomial),
            }),
            Format::Json => {
                let factor = |own: &PrincipalFactor| {
                    object! { "text" => Text(&own.polynomial), "exponent" => own.exponent, "euler" => own.euler }
                };
                object! {
                    "factors" => array(self.factors.iter().map(factor)),
                    "euler" => self.euler,
                    "complete" => self.is_complete,
                }
                .write(out)
            }
            Format::Macaulay2 => {
                let factors = list_for_macaulay2(self.factors.iter().map(|own| &own.polynomial), out)?;
                let exponent =
                    |own: &PrincipalFactor| own.exponent.map_or("null".into(), |own| own.to_string());
                writeln!(out, "factorExponents = {};", set(self.factors.iter().map(exponent)))?;
                writeln!(out, "result = {factors}")
            }
            Format::Latex | Format::C | Format::Numpy => code::write(self, format, out),
        }
    }
}
