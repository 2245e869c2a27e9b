//! Code that Macaulay2 loads.
//!
//! A user's name may be a keyword or a protected function there, or no identifier at all. So the
//! ring's variables are made from strings, and polynomials refer to them by position.

use std::fmt::{self, Display, Formatter, Write as _};
use std::io::{Result, Write};
use std::sync::Arc;

use itertools::Itertools;

use super::text::set;
use super::{Export, Summary};
use crate::algebra::{Factorization, Fraction, Polynomial, Ring};
use crate::complex::{BasisElement, Entry};
use crate::eliminate::EliminationIdeal;
use crate::resultant::symmetry::Sliced;
use crate::solve::RootClass;
use crate::system::System;

/// The names that our code defines.
const DEFINED: &str = "A C M E result summary coeffs supports cellList mon choice differentials admissibleMinors cayleySign quotientSign initialOrder formulas nonzero named privateNames";

/// Writes the ring `A`, modulo the minimal polynomials of its numbers, and returns how to spell its variables. A variable that would hide one of
/// Macaulay2's names, or ours, gets a symbol that prints the same but is not in scope.
pub(super) fn ring(ring: &Ring, out: &mut dyn Write) -> Result<Vec<String>> {
    let base = match (ring.modulus(), ring.residues()) {
        (Some(prime), _) => format!("(ZZ/{prime})"),
        // Macaulay2 has no `ZZ/N` unless N is a prime.
        (None, Some(modulus)) => format!("(ZZ[]/{modulus})"),
        (None, None) => "QQ".into(),
    };
    let variables = ring.variables().iter().map(|name| variable(name, ring.variables())).join(", ");
    writeln!(out, "privateNames = new GlobalDictionary;")?;
    writeln!(
        out,
        "named = s -> if member(s, {}) or any(dictionaryPath, d -> d =!= User#\"private dictionary\" and d#?s) \
         then getGlobalSymbol(privateNames, s) else getSymbol s;",
        set(DEFINED.split(' ').map(|name| format!("\"{name}\"")))
    )?;
    writeln!(out, "A = ({base}[{variables}]);")?;
    let names = (0..ring.variable_count()).map(|index| format!("A_{index}")).collect_vec();
    let relation =
        |(index, minimal): (usize, &Polynomial)| minimal.spelled(&names[index..=index]).to_string();
    let relations = ring.numbers().map(relation).join(", ");
    if !relations.is_empty() {
        writeln!(out, "A = A/ideal({relations});")?;
    }
    Ok(names)
}

/// Macaulay2 has no field of fractions modulo a prime of more bits.
const BITS_FOR_FRACTIONS: u64 = 29;

/// How the ring `A` is written, and its elements.
pub(super) struct Spelling {
    names: Vec<String>,
    /// If `A` is no field, but has the inverse of this polynomial as its last variable.
    inverted: Option<Polynomial>,
}

impl Spelling {
    /// Writes a ring `A` in which one can divide by these `denominators`.
    pub(super) fn write<'a>(
        own: &Arc<Ring>,
        denominators: impl IntoIterator<Item = &'a Polynomial>,
        out: &mut dyn Write,
    ) -> Result<Self> {
        let mut distinct: Vec<&Polynomial> = Vec::new();
        for denominator in denominators.into_iter().filter(|denominator| !denominator.is_constant()) {
            if !distinct.contains(&denominator) {
                distinct.push(denominator);
            }
        }
        if distinct.is_empty() || own.modulus().is_none_or(|prime| prime.bits() <= BITS_FOR_FRACTIONS) {
            let names = ring(own, out)?;
            if !distinct.is_empty() {
                writeln!(out, "A = frac A;")?;
            }
            return Ok(Self { names, inverted: None });
        }

        let common = distinct
            .into_iter()
            .fold(Polynomial::constant(own, 1), |all, one| all.mul(&one.divide(&all.gcd(one))));
        let mut spare = std::iter::successors(Some(String::from("inverse")), |name| Some(format!("{name}'")));
        let inverse = spare.find(|name| own.index_of(name).is_none());
        let wider = own.with_variables(own.variables().iter().cloned().chain(inverse).collect());
        let mut names = ring(&wider, out)?;
        let last = names.pop().unwrap_or_default();
        writeln!(out, "A = A/ideal({last}*{} - 1);", sum(common.spelled(&names)))?;
        Ok(Self { names, inverted: Some(common) })
    }

    fn polynomial(&self, polynomial: &Polynomial) -> String {
        sum(polynomial.spelled(&self.names)).to_string()
    }

    /// The inverse of a divisor of the denominators.
    fn inverse(&self, divisor: &Polynomial, inverted: &Polynomial) -> String {
        format!("A_{}*{}", self.names.len(), self.polynomial(&inverted.divide(divisor)))
    }

    pub(super) fn element(&self, value: &Fraction) -> String {
        if value.denominator().is_constant() {
            return sum(value.spelled(&self.names)).to_string();
        }
        let numerator = self.polynomial(value.numerator());
        match &self.inverted {
            None => format!("({numerator}) / ({})", self.polynomial(value.denominator())),
            Some(inverted) => format!("{numerator}*{}", self.inverse(value.denominator(), inverted)),
        }
    }

    pub(super) fn product(&self, value: &Factorization) -> String {
        let power = |(factor, exponent): &(Polynomial, i64)| match &self.inverted {
            Some(inverted) if *exponent < 0 => {
                format!(", Power {{{}, {}}}", self.inverse(factor, inverted), -exponent)
            }
            _ => format!(", Power {{{}, {exponent}}}", factor.spelled(&self.names)),
        };
        format!(
            "Product {{Power {{({})*1_A, 1}}{}}}",
            value.constant(),
            value.factors().iter().map(power).join("")
        )
    }
}

pub(super) fn denominators(value: &Factorization) -> impl Iterator<Item = &Polynomial> {
    value.factors().iter().filter(|(_, exponent)| *exponent < 0).map(|(factor, _)| factor)
}

/// The code for the variable `name`, which is one of `all`.
fn variable(name: &str, all: &[String]) -> String {
    indexed_variable(name, all).unwrap_or_else(|| format!("named \"{}\"", symbol(name, all)))
}

/// `c_2` and `x_(1,2)` become indexed variables, unless the stem is a variable too.
fn indexed_variable(name: &str, all: &[String]) -> Option<String> {
    let (stem, subscript) = name.split_once('_')?;
    if stem.is_empty() || stem.contains('[') || all.iter().any(|other| other == stem) {
        return None;
    }
    let indices = subscript.trim_matches(['(', ')']).split(',').map(|index| index.parse().ok());
    let indices: Vec<i64> = indices.collect::<Option<_>>()?;
    let list = indices.iter().join(",");
    let plain_subscript = if indices.len() == 1 { list.clone() } else { format!("({list})") };
    (subscript == plain_subscript).then(|| format!("(named \"{stem}\")_({list})"))
}

/// A name that can be no symbol, such as `x[1]`, gets primes for its punctuation: `x'1'`.
fn symbol(name: &str, all: &[String]) -> String {
    let is_punctuation = |c: char| !c.is_alphanumeric();
    let primed = |name: &str| name.replace(is_punctuation, "'");
    let mut symbol = primed(name);

    // Names that differ only in their punctuation are kept apart by more primes than any name has, and their place.
    if symbol != name && all.iter().filter(|other| primed(other) == symbol).count() > 1 {
        let most_primes = all.iter().map(|other| other.matches(is_punctuation).count()).max().unwrap_or(0);
        let place = all.iter().take_while(|other| *other != name).count();
        symbol += &"'".repeat(most_primes + 1 + place);
    }
    if symbol.starts_with(char::is_alphabetic) { symbol } else { format!("v{symbol}") }
}

/// Macaulay2 copies the sum so far for each term that it adds, so terms are added in packs of so many.
const TERMS_IN_A_PACK: usize = 200;

/// An expanded polynomial, as the sum of a list of its terms.
fn sum(polynomial: impl Display) -> impl Display {
    fmt::from_fn(move |f| {
        write!(f, "sum(pack({TERMS_IN_A_PACK}, {{0_A, ")?;
        write!(Listed(f), "{polynomial}")?;
        f.write_str("}), sum)")
    })
}

/// Turns the signs between terms into commas. A polynomial never writes half of a term.
struct Listed<'a, 'b>(&'a mut Formatter<'b>);

impl fmt::Write for Listed<'_, '_> {
    fn write_str(&mut self, terms: &str) -> fmt::Result {
        self.0.write_str(&terms.replace(" + ", ", ").replace(" - ", ", -"))
    }
}

pub(super) fn sliced(value: &Sliced, out: &mut dyn Write) -> Result<()> {
    let names = ring(value.ring(), out)?;
    writeln!(out, "result = {}", sum(value.spelled(&names)))
}

pub(super) fn ideal(ideal: &EliminationIdeal, out: &mut dyn Write) -> Result<()> {
    let names = ring(ideal.ring(), out)?;
    let basis = ideal.basis.iter().map(|polynomial| sum(polynomial.spelled(&names)));
    writeln!(out, "result = ideal {}", if ideal.basis.is_empty() { "0_A".into() } else { set(basis) })
}

pub(super) fn fraction(value: &Fraction, out: &mut dyn Write) -> Result<()> {
    let spelling = Spelling::write(value.ring(), [value.denominator()], out)?;
    writeln!(out, "result = {}", spelling.element(value))
}

pub(super) fn factorization(value: &Factorization, out: &mut dyn Write) -> Result<()> {
    let spelling = Spelling::write(value.ring(), denominators(value), out)?;
    writeln!(out, "result = {}", spelling.product(value))
}

/// A list of (minimal polynomial, denominator, numerators, multiplicity).
pub(super) fn classes(classes: &[RootClass], out: &mut dyn Write) -> Result<()> {
    let Some(first) = classes.first() else { return writeln!(out, "result = {{}}") };
    let names = ring(first.minimal.ring(), out)?;
    let element = |polynomial: &Polynomial| format!("0_A + {}", polynomial.spelled(&names));
    let class = |RootClass { minimal, denominator, numerators, multiplicity, .. }: &RootClass| {
        let numerators = set(numerators.iter().map(element));
        format!("({}, {}, {numerators}, {multiplicity})", element(minimal), element(denominator))
    };
    writeln!(out, "result = {}", set(classes.iter().map(class)))
}

fn lists<T: Display>(rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>) -> String {
    set(rows.into_iter().map(set))
}

pub(super) fn summary(Summary { complex, lift, .. }: &Summary<'_>, out: &mut dyn Write) -> Result<()> {
    let heights = lift.heights().iter().map(|heights| {
        heights.iter().map(|height| height.as_ref().map_or("null".into(), ToString::to_string))
    });
    let facets = complex
        .facets()
        .into_iter()
        .map(|facet| [set(facet.normal), facet.height.to_string(), facet.divisor.to_string()]);
    let entries = [
        ("ranks", set(complex.ranks())),
        ("degrees", set(complex.degrees())),
        ("essential", complex.essential().map_or("null".into(), set)),
        ("multiplicity", complex.multiplicity().to_string()),
        ("cell_count", complex.subdivision().cells().len().to_string()),
        ("lift", lists(heights)),
        ("shift", set(complex.shift().coordinates())),
        ("facets", lists(facets)),
    ];
    writeln!(
        out,
        "summary = hashTable {{\n{}\n}};",
        entries.iter().map(|(key, value)| format!("  \"{key}\" => {value}")).join(",\n")
    )
}

/// Writes the ring `A` and the list `coeffs` of the system's coefficients.
pub(super) fn coefficients(system: &System, out: &mut dyn Write) -> Result<()> {
    let all = || system.coefficients().iter().flatten();
    let spelling = Spelling::write(system.ring(), all().map(Fraction::denominator), out)?;
    let element = |value: &Fraction| match spelling.inverted {
        Some(_) => spelling.element(value),
        None => value.spelled(&spelling.names).to_string(),
    };
    writeln!(out, "coeffs = apply({}, f -> f*1_A);", set(all().map(element)))
}

/// A matrix over `A` whose entries are in `coeffs`.
pub(super) fn matrix(rows: usize, columns: usize, entries: impl Iterator<Item = Entry>) -> String {
    let entries = entries
        .map(|entry| {
            format!(
                "({},{})=>{}coeffs#{}",
                entry.row,
                entry.column,
                if entry.negated { "-" } else { "" },
                entry.coefficient
            )
        })
        .collect_vec();
    sparse_matrix(rows, columns, entries)
}

/// A matrix over `A` with entries such as `(0,1)=>2`.
pub(super) fn sparse_matrix(rows: usize, columns: usize, entries: Vec<String>) -> String {
    format!("map(A^{rows}, A^{columns}, {})", if entries.is_empty() { "0".into() } else { set(entries) })
}

/// `C`, `mon` and `choice` are what `resultantComplex` of Groh's package returns.
pub(super) fn complex(Export(head @ Summary { system, .. }): &Export<'_>, out: &mut dyn Write) -> Result<()> {
    let complex = head.complex;
    let n = system.family().dimension();
    writeln!(out, "needsPackage \"Complexes\";")?;
    coefficients(system, out)?;
    summary(head, out)?;
    let supports = system.family().supports().iter().map(|support| lists(support.points()));
    writeln!(out, "supports = {};", set(supports))?;
    let cells = complex.subdivision().cells().iter().map(|cell| lists(cell.faces()));
    writeln!(out, "cellList = {};", set(cells))?;

    let by_subset = |i: usize, show: fn(&BasisElement) -> String| {
        let of_subset = |subset: Vec<usize>| {
            complex.terms()[i].iter().filter(move |element| element.subset == subset).map(show)
        };
        lists((0..=n).combinations(i).map(of_subset))
    };
    let column = |element: &BasisElement| format!("matrix {}", lists(element.exponent.iter().map(|x| [x])));
    writeln!(out, "mon = {};", set((0..=n).map(|i| by_subset(i, column))))?;
    let admissible = (1..=n).map(|i| by_subset(i, |element| element.admissible.to_string()));
    writeln!(out, "choice = {};", set(["null".into()].into_iter().chain(admissible)))?;

    let maps = complex
        .differentials()
        .iter()
        .map(|d| format!("  {}", matrix(d.rows(), d.columns(), d.entries())))
        .join(",\n");
    writeln!(out, "differentials = {{\n{maps}\n}};")?;
    let minors = complex
        .minors()
        .iter()
        .enumerate()
        .map(|(i, minor)| {
            format!("  submatrix(differentials#{i}, {}, {})", set(minor.rows()), set(minor.columns()))
        })
        .join(",\n");
    writeln!(out, "admissibleMinors = {{\n{minors}\n}};")?;
    writeln!(out, "cayleySign = {};", complex.sign())?;
    writeln!(out, "C = complex differentials")
}
