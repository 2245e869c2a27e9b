//! Random expressions, printed in each spelling and read back; and identities of random matrices.

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::tools::*;

enum Tree {
    Number(i64),
    Name(usize),
    Sum(Box<[Tree; 2]>),
    Difference(Box<[Tree; 2]>),
    Product(Box<[Tree; 2]>),
    Quotient(Box<[Tree; 2]>),
    Power(Box<Tree>, u64),
    Determinant(Box<[Tree; 4]>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Spelling {
    Plain,
    Python,
    Mathematica,
    Unicode,
    Latex,
    /// Each node is a definition or a call.
    Defined,
}

const NAMES: [&str; 3] = ["a", "beta", "x_1"];
const LATEX_NAMES: [&str; 3] = ["a", "\\beta", "x_{1}"];

fn tree(depth: u32, random: &mut Rng) -> Tree {
    let kind = random.u8(..if depth == 0 { 2 } else { 8 });
    let number = random.i64(0..13);
    let mut child = || tree(depth - 1, random);
    match kind {
        0 => Tree::Number(number),
        1 => Tree::Name(number as usize % NAMES.len()),
        2 => Tree::Sum([child(), child()].into()),
        3 => Tree::Difference([child(), child()].into()),
        4 => Tree::Product([child(), child()].into()),
        5 => Tree::Quotient([child(), child()].into()),
        6 => Tree::Power(child().into(), number as u64 % 4),
        _ => Tree::Determinant([child(), child(), child(), child()].into()),
    }
}

impl Tree {
    /// `None` if it divides by 0.
    fn value(&self, point: &[Rational]) -> Option<Rational> {
        let pair = |own: &[Tree; 2]| own[0].value(point).zip(own[1].value(point));
        Some(match self {
            Self::Number(number) => (*number).into(),
            Self::Name(index) => point[*index].clone(),
            Self::Sum(own) => pair(own).map(|(a, b)| a + b)?,
            Self::Difference(own) => pair(own).map(|(a, b)| a - b)?,
            Self::Product(own) => pair(own).map(|(a, b)| a * b)?,
            Self::Quotient(own) => pair(own).and_then(|(a, b)| a.checked_div(&b))?,
            Self::Power(base, exponent) => (0..*exponent).fold(Rational::from(1), {
                let base = base.value(point)?;
                move |power, _| &power * &base
            }),
            Self::Determinant(own) => {
                let [a, b, c, d] = own.each_ref().map(|entry| entry.value(point));
                a? * d? - b? * c?
            }
        })
    }

    /// How tightly it binds.
    fn rank(&self) -> u8 {
        match self {
            Self::Sum(_) | Self::Difference(_) => 0,
            Self::Product(_) | Self::Quotient(_) => 1,
            Self::Power(..) => 2,
            _ => 3,
        }
    }
}

struct Printer<'a> {
    spelling: Spelling,
    definitions: Vec<String>,
    random: &'a mut Rng,
}

impl Printer<'_> {
    fn one_of<'b>(&mut self, choices: &[&'b str]) -> &'b str {
        choices[self.random.usize(..choices.len())]
    }

    /// In brackets, unless it binds at least so tightly.
    fn operand(&mut self, tree: &Tree, rank: u8) -> String {
        let text = self.print(tree);
        match self.spelling {
            _ if tree.rank() >= rank => text,
            Spelling::Latex => self
                .one_of(&["(@)", "\\left( @ \\right)", "\\left[@\\right]", "\\bigl(@\\bigr)"])
                .replace('@', &text),
            _ => format!("({text})"),
        }
    }

    fn print(&mut self, tree: &Tree) -> String {
        let text = self.spelled(tree);
        if self.spelling != Spelling::Defined {
            return text;
        }
        let name = format!("d{}", self.definitions.len());
        let parameters = self.one_of(&["(a)", ""]);
        self.definitions.push(format!("{name}{parameters} := {text}"));
        format!("{name}{parameters}")
    }

    fn spelled(&mut self, tree: &Tree) -> String {
        use Spelling::*;
        let spelling = self.spelling;
        match tree {
            Tree::Number(number) => number.to_string(),
            Tree::Name(index) => (if spelling == Latex { LATEX_NAMES } else { NAMES })[*index].into(),
            Tree::Sum(own) => format!("{} + {}", self.operand(&own[0], 0), self.operand(&own[1], 0)),
            Tree::Difference(own) => {
                let minus = if spelling == Unicode { "−" } else { "-" };
                format!("{} {minus} {}", self.operand(&own[0], 0), self.operand(&own[1], 1))
            }
            Tree::Product(own) => {
                let (left, right) = (self.operand(&own[0], 1), self.operand(&own[1], 2));
                let can_touch = own[0].rank() != 1 && !right.starts_with(|c: char| c.is_ascii_digit());
                let sign = match spelling {
                    Mathematica if can_touch => " ",
                    Unicode => self.one_of(&["·", " × "]),
                    Latex if can_touch => self.one_of(&[" ", "\\,", "\\cdot "]),
                    Latex => self.one_of(&["\\cdot ", " \\times "]),
                    _ => "*",
                };
                format!("{left}{sign}{right}")
            }
            Tree::Quotient(own) if spelling == Latex => {
                format!(
                    "{}{{{}}}{{{}}}",
                    self.one_of(&["\\frac", "\\dfrac "]),
                    self.print(&own[0]),
                    self.print(&own[1])
                )
            }
            Tree::Quotient(own) => format!("{}/{}", self.operand(&own[0], 1), self.operand(&own[1], 2)),
            Tree::Power(base, exponent) => match (self.operand(base, 3), spelling) {
                (base, Python) => format!("{base}**{exponent}"),
                (base, Unicode) => format!("{base}{}", ['⁰', '¹', '²', '³'][*exponent as usize]),
                (base, Latex) if self.random.bool() => format!("{base}^{{{exponent}}}"),
                (base, _) => format!("{base}^{exponent}"),
            },
            Tree::Determinant(own) => match (own.each_ref().map(|entry| self.print(entry)), spelling) {
                ([a, b, c, d], Latex) => {
                    format!("\\begin{{vmatrix}} {a} & {b} \\\\\n {c} & {d} \\end{{vmatrix}}")
                }
                ([a, b, c, d], Mathematica) => format!("Det[{{{{{a}, {b}}}, {{{c}, {d}}}}}]"),
                ([a, b, c, d], Python) => format!("det(Matrix([[{a}, {b}], [{c}, {d}]]))"),
                ([a, b, c, d], Unicode) => format!("cross([{a}, {b}], [{c}, {d}])"),
                ([a, b, c, d], _) => format!("det([[{a}, {b}], [{c}, {d}]])"),
            },
        }
    }
}

/// The value of an expression at a point of the names, as the resultant of u and u + expression.
fn read_back(expression: &str, definitions: &[String], point: &[Rational]) -> Rational {
    let text = format!(
        "eliminate: u\nparameters: {}\nu + 1\n{expression}\n{}",
        NAMES.join(", "),
        definitions.join("\n")
    );
    let system: System = text.parse().unwrap_or_else(|error| panic!("{text}\n{error}"));
    resultant(&system, &options()).unwrap().evaluate(point).unwrap()
}

fn random_matrix(size: usize, names: usize, random: &mut Rng) -> Vec<Vec<String>> {
    let mut entry = || match random.u8(..4) {
        0 => "0".into(),
        1 if names > 0 => format!("{} + {}", NAMES[random.usize(..names)], random.i8(-2..3)),
        2 if names > 0 && size < 4 => format!("1/({} + 20)", NAMES[random.usize(..names)]),
        _ => random.i8(-3..4).to_string(),
    };
    (0..size).map(|_| (0..size).map(|_| entry()).collect()).collect()
}

fn random_point(random: &mut Rng) -> [Rational; 3] {
    NAMES.map(|_| Rational::new(random.i64(-9..10).into(), random.i64(1..8).into()).unwrap())
}

/// By Gauss's elimination.
fn determinant(mut rows: Vec<Vec<Rational>>) -> Rational {
    let mut product = Rational::from(1);
    for step in 0..rows.len() {
        let Some(place) = rows.iter().position(|row| !row[step].is_zero()) else { return 0.into() };
        let pivot = rows.remove(place);
        product = if place % 2 == 0 { &product * &pivot[step] } else { -(&product * &pivot[step]) };
        for row in &mut rows {
            let factor = row[step].checked_div(&pivot[step]).unwrap();
            *row = row.iter().zip(&pivot).map(|(own, other)| own - &(&factor * other)).collect();
        }
    }
    product
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn each_spelling_reads_back(mut random in randomness()) {
        let tree = tree(3, &mut random);
        let point = random_point(&mut random);
        let Some(expected) = tree.value(&point) else { return Ok(()) };
        for spelling in [Spelling::Plain, Spelling::Python, Spelling::Mathematica, Spelling::Unicode, Spelling::Latex, Spelling::Defined] {
            let mut printer = Printer { spelling, definitions: Vec::new(), random: &mut random };
            let text = format!("u + 1 + {}", printer.print(&tree));
            let mut definitions = printer.definitions;
            random.shuffle(&mut definitions);
            let text = if spelling == Spelling::Latex { format!("$${text}$$") } else { text };
            // A constant term that cancels leaves another support, with the resultant 1.
            let found = read_back(&text.replacen("u + 1 +", "u + 1 + 10^{40} +", 1), &definitions, &point);
            prop_assert_eq!(found - Rational::from(Integer::from(10).pow(40)), expected.clone(), "{}", text);
        }
    }

    #[test]
    fn determinants_agree_with_gauss(mut random in randomness()) {
        let size = if random.u8(..10) == 0 { 13 } else { random.usize(2..7) };
        let rows = random_matrix(size, random.usize(..if size > 7 { 3 } else { 4 }), &mut random);
        let point = random_point(&mut random);
        let offset = Rational::from(Integer::from(10).pow(40));
        let value = |text: &str, definitions: &[String]| {
            read_back(&format!("u + 1 + 10^40 + {text}"), definitions, &point) - offset.clone()
        };
        let numbers = rows.iter().map(|row| row.iter().map(|entry| value(entry, &[])).collect()).collect();
        let matrix = [format!("A := [{}]", rows.iter().map(|row| format!("[{}]", row.join(", "))).join(", "))];
        let expected = determinant(numbers);
        prop_assert_eq!(&value("det(A)", &matrix), &expected, "{}", matrix[0]);
        if size < 5 && !expected.is_zero() {
            prop_assert_eq!(value("det(A^-2*transpose(A)^3)", &matrix), expected);
            prop_assert_eq!(value("trace(inv(A)*A)", &matrix), Rational::from(size as u64));
        }
    }
}
