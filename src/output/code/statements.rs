//! From a graph to a list of assignments. A short value that is used once is written where it is used. The others go
//! into variables, and each of those is taken again after its last use, so that few arrays are alive at once.

use itertools::Itertools;

use super::graph::{Constant, Node, Operation};
use super::program::Routine;
use super::syntax::Function;

/// A longer expression gets a variable, so that a line stays short.
const LONGEST_OPERAND: usize = 50;

/// What C and Python write differently. The flags say whether an operand or a result is complex.
pub(super) trait Language {
    const IMAGINARY_UNIT: &str;
    fn root(radicand: &str, index: u64, is_complex: bool) -> String;
    fn function(function: Function, is_complex: bool) -> String;
}

/// How tightly an expression binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Atom,
}

#[derive(Clone)]
struct Expression {
    text: String,
    binding: Binding,
    /// The variables that it reads.
    reads: Vec<usize>,
}

impl Expression {
    fn at_least(&self, binding: Binding) -> String {
        if self.binding < binding { format!("({})", self.text) } else { self.text.clone() }
    }
}

pub(super) struct Variable {
    pub(super) name: String,
    pub(super) is_complex: bool,
    /// How often its present value is yet to be read.
    readers: usize,
}

/// The body of a function.
pub(super) struct Statements {
    pub(super) variables: Vec<Variable>,
    /// As `t1 = a * b`.
    pub(super) assignments: Vec<String>,
    /// An expression for each result.
    pub(super) results: Vec<String>,
    /// For each argument, whether it is used.
    pub(super) is_used: Vec<bool>,
}

impl Statements {
    pub(super) fn new<L: Language>(routine: &Routine, is_wide: bool) -> Self {
        let nodes = &routine.graph.nodes;
        let identifiers = routine.identifiers();
        let uses = uses_of(nodes, &routine.results());
        let mut body = Self {
            variables: Vec::new(),
            assignments: Vec::new(),
            results: Vec::new(),
            is_used: vec![false; identifiers.len()],
        };
        let mut pool = Pool::new(&identifiers);
        let mut expressions: Vec<Option<Expression>> = vec![None; nodes.len()];
        for (index, node) in nodes.iter().enumerate().filter(|&(index, _)| uses[index] > 0) {
            let operands = node
                .operation
                .operands()
                .into_iter()
                .filter_map(|own| expressions[own].as_ref())
                .collect_vec();
            if let Operation::Argument(own) = node.operation {
                body.is_used[own] = true;
            }
            let (text, binding) = if is_wide {
                (in_wide_numbers::<L>(node.operation, &identifiers, &operands), Binding::Atom)
            } else {
                in_doubles::<L>(node, nodes, &identifiers, &operands)
            };
            let reads = operands.iter().flat_map(|own| &own.reads).copied().collect_vec();
            let is_free = operands.is_empty() && !is_wide;
            expressions[index] = Some(if is_free || (uses[index] == 1 && text.len() <= LONGEST_OPERAND) {
                Expression { text, binding, reads }
            } else {
                pool.release(&reads, &mut body.variables);
                let place = pool.take(node.is_complex && !is_wide, uses[index], &mut body.variables);
                let name = body.variables[place].name.clone();
                body.assignments.push(format!("{name} = {text}"));
                Expression { text: name, binding: Binding::Atom, reads: vec![place] }
            });
        }
        let text_of = |node: usize| Some(expressions[node].as_ref()?.text.clone());
        body.results = routine.results().into_iter().filter_map(text_of).collect();
        body
    }
}

/// How often each node is read on the way to the `results`.
fn uses_of(nodes: &[Node], results: &[usize]) -> Vec<usize> {
    let mut uses = vec![0; nodes.len()];
    for &result in results {
        uses[result] += 1;
    }
    for (index, node) in nodes.iter().enumerate().rev() {
        if uses[index] > 0 {
            for operand in node.operation.operands() {
                uses[operand] += 1;
            }
        }
    }
    uses
}

/// The variables that hold nothing.
struct Pool {
    /// No argument is this with a number after it.
    prefix: String,
    /// The real ones, and the complex ones.
    idle: [Vec<usize>; 2],
}

impl Pool {
    fn new(arguments: &[String]) -> Self {
        let mut prefix = String::from("t");
        let is_numbered = |rest: &str| rest.parse::<u64>().is_ok();
        while arguments.iter().any(|name| name.strip_prefix(&prefix).is_some_and(is_numbered)) {
            prefix.push('t');
        }
        Self { prefix, idle: Default::default() }
    }

    fn release(&mut self, reads: &[usize], variables: &mut [Variable]) {
        for &place in reads {
            variables[place].readers -= 1;
            if variables[place].readers == 0 {
                self.idle[usize::from(variables[place].is_complex)].push(place);
            }
        }
    }

    fn take(&mut self, is_complex: bool, readers: usize, variables: &mut Vec<Variable>) -> usize {
        let place = self.idle[usize::from(is_complex)].pop().unwrap_or(variables.len());
        if place == variables.len() {
            variables.push(Variable { name: format!("{}{}", self.prefix, place + 1), is_complex, readers });
        }
        variables[place].readers = readers;
        place
    }
}

fn in_doubles<L: Language>(
    node: &Node,
    nodes: &[Node],
    identifiers: &[String],
    operands: &[&Expression],
) -> (String, Binding) {
    let infix = |sign: char, binding: Binding, right: Binding| {
        (format!("{} {sign} {}", operands[0].at_least(binding), operands[1].at_least(right)), binding)
    };
    let atom = |text: String| (text, Binding::Atom);
    match node.operation {
        Operation::Constant(own) => atom(format!("{:?}", own.mantissa() * (own.exponent as f64).exp2())),
        Operation::ImaginaryUnit => atom(L::IMAGINARY_UNIT.into()),
        Operation::Argument(own) => atom(identifiers[own].clone()),
        Operation::Negative(_) => (format!("-{}", operands[0].at_least(Binding::Atom)), Binding::Sum),
        Operation::Sum(..) => infix('+', Binding::Sum, Binding::Product),
        Operation::Difference(..) => infix('-', Binding::Sum, Binding::Product),
        Operation::Product(..) => infix('*', Binding::Product, Binding::Atom),
        Operation::Quotient(..) => infix('/', Binding::Product, Binding::Atom),
        Operation::Root(_, index) => atom(L::root(&operands[0].text, index, node.is_complex)),
        Operation::Call(function, argument) => {
            atom(format!("{}({})", L::function(function, nodes[argument].is_complex), operands[0].text))
        }
    }
}

/// Both languages define these functions alike.
fn in_wide_numbers<L: Language>(
    operation: Operation,
    identifiers: &[String],
    operands: &[&Expression],
) -> String {
    let call = |name: &str| format!("wide_{name}({})", operands.iter().map(|own| &own.text).format(", "));
    match operation {
        Operation::Constant(own @ Constant { exponent, .. }) => {
            format!("wide_number({:?}, {exponent})", own.mantissa())
        }
        Operation::Argument(own) => format!("wide_number({}, 0)", identifiers[own]),
        Operation::ImaginaryUnit => format!("wide_number({}, 0)", L::IMAGINARY_UNIT),
        Operation::Negative(_) => call("negative"),
        Operation::Sum(..) => call("sum"),
        Operation::Difference(..) => call("difference"),
        Operation::Product(..) => call("product"),
        Operation::Quotient(..) => call("quotient"),
        Operation::Root(_, index) => format!("wide_root({}, {index})", operands[0].text),
        Operation::Call(function, _) => call(function.name()),
    }
}
