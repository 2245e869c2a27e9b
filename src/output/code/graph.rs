//! Formulas as a graph of single operations, in which no operation occurs twice. A sum of monomials follows Horner's rule
//! in one factor after the other.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::syntax::{Function, NamedNumber, Syntax};
use crate::algebra::Rational;

/// A number that is not negative: a double times a power of two.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Constant {
    mantissa_bits: u64,
    pub(super) exponent: i64,
}

impl Constant {
    fn double(value: f64) -> Self {
        Self { mantissa_bits: value.to_bits(), exponent: 0 }
    }

    fn rounded(value: &Rational) -> Self {
        if value.is_zero() {
            return Self::double(0.0);
        }
        let exponent = value.numerator().bits() as i64 - value.denominator().bits() as i64;
        let above = value.numerator().abs().shifted((-exponent).max(0));
        let below = value.denominator().shifted(exponent.max(0));
        let mantissa = Rational::new(above, below).unwrap_or_default().to_f64();
        Self { mantissa_bits: mantissa.to_bits(), exponent }
    }

    pub(super) fn mantissa(self) -> f64 {
        f64::from_bits(self.mantissa_bits)
    }
}

/// The operands are the indices of earlier nodes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Constant(Constant),
    ImaginaryUnit,
    Argument(usize),
    Negative(usize),
    Sum(usize, usize),
    Difference(usize, usize),
    Product(usize, usize),
    Quotient(usize, usize),
    /// The principal one with this index.
    Root(usize, u64),
    Call(Function, usize),
}

impl Operation {
    pub(super) fn operands(self) -> Vec<usize> {
        match self {
            Self::Constant(_) | Self::ImaginaryUnit | Self::Argument(_) => Vec::new(),
            Self::Negative(a) | Self::Root(a, _) | Self::Call(_, a) => vec![a],
            Self::Sum(a, b) | Self::Difference(a, b) | Self::Product(a, b) | Self::Quotient(a, b) => {
                vec![a, b]
            }
        }
    }
}

pub(super) struct Node {
    pub(super) operation: Operation,
    pub(super) is_complex: bool,
    /// About the binary logarithm of its size, where all arguments have size 1.
    pub(super) magnitude: f64,
}

pub(super) struct Argument {
    pub(super) name: String,
    pub(super) is_complex: bool,
}

/// A node, or its negative. A formula and its negative then share all their nodes.
#[derive(Clone, Copy)]
struct Signed {
    node: usize,
    is_negative: bool,
}

/// A number times powers of nodes, which ascend.
struct Monomial {
    coefficient: Rational,
    powers: Vec<(usize, u64)>,
}

pub(super) struct Graph {
    pub(super) arguments: Vec<Argument>,
    pub(super) nodes: Vec<Node>,
    known: FxHashMap<Operation, usize>,
    by_name: FxHashMap<String, usize>,
}

impl Graph {
    /// With these real arguments. Any other name that a formula has becomes a complex one, but for `I` and `pi`.
    pub(super) fn new(names: &[String]) -> Self {
        let mut graph = Self {
            arguments: Vec::new(),
            nodes: Vec::new(),
            known: FxHashMap::default(),
            by_name: FxHashMap::default(),
        };
        for name in names {
            graph.add_argument(Argument { name: name.clone(), is_complex: false });
        }
        graph
    }

    fn add_argument(&mut self, argument: Argument) -> usize {
        let name = argument.name.clone();
        self.arguments.push(argument);
        let node = self.node(Operation::Argument(self.arguments.len() - 1));
        self.by_name.insert(name, node);
        node
    }

    /// The node of a formula.
    pub(super) fn add(&mut self, syntax: &Syntax<'_>) -> usize {
        let mut monomials = match syntax {
            Syntax::Sum(summands) => summands.iter().map(|own| self.monomial(own)).collect(),
            _ => vec![self.monomial(syntax)],
        };
        let order = |&(node, exponent): &(usize, u64)| (node, Reverse(exponent));
        // Those that have no further factor come last.
        let end = [(usize::MAX, 0)];
        monomials.sort_by(|a, b| {
            a.powers.iter().chain(&end).map(order).cmp(b.powers.iter().chain(&end).map(order))
        });
        let Signed { node, is_negative } = self.horner(&monomials, 0);
        if is_negative { self.node(Operation::Negative(node)) } else { node }
    }

    fn node(&mut self, operation: Operation) -> usize {
        if let Some(&index) = self.known.get(&operation) {
            return index;
        }
        let size = |index: usize| self.nodes[index].magnitude;
        let magnitude = match operation {
            Operation::Constant(own) => own.exponent as f64,
            Operation::ImaginaryUnit | Operation::Argument(_) | Operation::Call(..) => 0.0,
            Operation::Negative(a) => size(a),
            Operation::Sum(a, b) | Operation::Difference(a, b) => size(a).max(size(b)),
            Operation::Product(a, b) => size(a) + size(b),
            Operation::Quotient(a, b) => size(a) - size(b),
            Operation::Root(a, index) => size(a) / index as f64,
        };
        let is_complex = match operation {
            Operation::ImaginaryUnit => true,
            Operation::Argument(index) => self.arguments[index].is_complex,
            Operation::Root(a, _) => !matches!(self.nodes[a].operation, Operation::Constant(_)),
            Operation::Call(Function::Size, _) => false,
            _ => operation.operands().into_iter().any(|own| self.nodes[own].is_complex),
        };
        self.nodes.push(Node { operation, is_complex, magnitude });
        self.known.insert(operation, self.nodes.len() - 1);
        self.nodes.len() - 1
    }

    fn is_one(&self, node: usize) -> bool {
        self.nodes[node].operation == Operation::Constant(Constant::double(1.0))
    }

    fn product(&mut self, a: usize, b: usize) -> usize {
        if self.is_one(a) { b } else { self.node(Operation::Product(a, b)) }
    }

    /// By squaring, for a positive exponent.
    fn power(&mut self, base: usize, exponent: u64) -> usize {
        if exponent == 1 {
            return base;
        }
        let half = self.power(base, exponent / 2);
        let square = self.product(half, half);
        if exponent % 2 == 1 { self.product(square, base) } else { square }
    }

    fn times_a_power(&mut self, value: Signed, base: usize, exponent: u64) -> Signed {
        let power = self.power(base, exponent);
        Signed { node: self.product(value.node, power), ..value }
    }

    fn sum(&mut self, first: Option<Signed>, second: Signed) -> Signed {
        let Some(first) = first else { return second };
        let operation =
            if first.is_negative == second.is_negative { Operation::Sum } else { Operation::Difference };
        Signed { node: self.node(operation(first.node, second.node)), ..first }
    }

    /// The sum of some monomials, which are in order, without so many first powers that they share.
    fn horner(&mut self, monomials: &[Monomial], shared: usize) -> Signed {
        let base_of = |own: &Monomial| own.powers.get(shared).map(|&(base, _)| base);
        let mut total = None;
        for group in monomials.chunk_by(|a, b| base_of(a) == base_of(b)) {
            let part = match base_of(&group[0]) {
                Some(base) => self.in_one_base(group, shared, base),
                None => {
                    let number = group.iter().fold(Rational::default(), |sum, own| sum + &own.coefficient);
                    let node = self.node(Operation::Constant(Constant::rounded(&number)));
                    Signed { node, is_negative: number.numerator().signum() < 0 }
                }
            };
            total = Some(self.sum(total, part));
        }
        total.expect("a sum has a summand")
    }

    /// The same, if the next power of each has this `base`.
    fn in_one_base(&mut self, monomials: &[Monomial], shared: usize, base: usize) -> Signed {
        let exponent_of = |own: &Monomial| own.powers[shared].1;
        let mut groups = monomials.chunk_by(|a, b| exponent_of(a) == exponent_of(b)).peekable();
        let mut total = None;
        while let Some(group) = groups.next() {
            let coefficient = self.horner(group, shared + 1);
            let sum = self.sum(total, coefficient);
            let next = groups.peek().map_or(0, |own| exponent_of(&own[0]));
            total = Some(self.times_a_power(sum, base, exponent_of(&group[0]) - next));
        }
        total.expect("a group has a monomial")
    }

    fn monomial(&mut self, syntax: &Syntax<'_>) -> Monomial {
        let mut monomial = Monomial { coefficient: 1.into(), powers: Vec::new() };
        self.multiply(&mut monomial, syntax);
        let joined =
            |a: (usize, u64), b: (usize, u64)| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) };
        monomial.powers = monomial.powers.into_iter().sorted().coalesce(joined).collect();
        monomial
    }

    fn multiply(&mut self, monomial: &mut Monomial, factor: &Syntax<'_>) {
        if let Some(number) = number_of(factor) {
            monomial.coefficient = &monomial.coefficient * &number;
            return;
        }
        match factor {
            Syntax::Negative(size) => {
                monomial.coefficient = -std::mem::take(&mut monomial.coefficient);
                self.multiply(monomial, size);
            }
            Syntax::Product(factors) => {
                for own in factors {
                    self.multiply(monomial, own);
                }
            }
            Syntax::Power(_, 0, _) => {}
            Syntax::Power(base, above, below) => {
                let mut base = self.add(base);
                if *below > 1 {
                    base = self.node(Operation::Root(base, *below));
                }
                if *above < 0 {
                    let one = self.node(Operation::Constant(Constant::double(1.0)));
                    base = self.node(Operation::Quotient(one, base));
                }
                monomial.powers.push((base, above.unsigned_abs()));
            }
            _ => monomial.powers.push((self.atom(factor), 1)),
        }
    }

    fn atom(&mut self, syntax: &Syntax<'_>) -> usize {
        let operation = match syntax {
            Syntax::Name(name) => match (self.by_name.get(*name), NamedNumber::of(name)) {
                (Some(&node), _) => return node,
                (None, Some(NamedNumber::ImaginaryUnit)) => Operation::ImaginaryUnit,
                (None, Some(NamedNumber::Pi)) => Operation::Constant(Constant::double(std::f64::consts::PI)),
                (None, None) => {
                    return self.add_argument(Argument { name: (*name).into(), is_complex: true });
                }
            },
            Syntax::Quotient(parts) => Operation::Quotient(self.add(&parts[0]), self.add(&parts[1])),
            Syntax::Call(function, argument) => Operation::Call(*function, self.add(argument)),
            Syntax::Degrees(angle) => {
                let degree = self.node(Operation::Constant(Constant::double(1f64.to_radians())));
                Operation::Product(self.add(angle), degree)
            }
            _ => return self.add(syntax),
        };
        self.node(operation)
    }
}

/// That of a decimal, or of a quotient of two.
fn number_of(syntax: &Syntax<'_>) -> Option<Rational> {
    match syntax {
        Syntax::Number(_, value) => Some(value.clone()),
        Syntax::Quotient(parts) => number_of(&parts[0])?.checked_div(&number_of(&parts[1])?),
        _ => None,
    }
}
