//! The functions that the code of a result defines, in no language yet.
//!
//! They compute in doubles. If a constant comes near the end of their range, all functions compute in *wide* numbers, each
//! a double with an exponent of its own.

use std::io::Result;

use itertools::Itertools;

use super::graph::Graph;
use super::names::{identifier, in_a_comment};
use super::syntax::{Syntax, own_names};
use crate::algebra::natural_order;

/// The binary logarithm of the largest size that is left to doubles. As much again is left for the arguments.
const LARGEST_MAGNITUDE: f64 = 500.0;

pub(super) enum Output {
    /// A polynomial or a fraction, by its node.
    Value(usize),
    /// The names of some coordinates, and a row of nodes for each root.
    Roots(Vec<String>, Vec<Vec<usize>>),
}

pub(super) struct Routine {
    pub(super) name: String,
    /// What it gives, as the start of a sentence.
    purpose: String,
    pub(super) graph: Graph,
    pub(super) output: Output,
}

impl Routine {
    /// One for each argument.
    pub(super) fn identifiers(&self) -> Vec<String> {
        let mut taken = Vec::new();
        for argument in &self.graph.arguments {
            taken.push(identifier(&argument.name, &taken));
        }
        taken
    }

    pub(super) fn results(&self) -> Vec<usize> {
        match &self.output {
            Output::Value(node) => vec![*node],
            Output::Roots(_, rows) => rows.concat(),
        }
    }

    pub(super) fn is_complex(&self) -> bool {
        self.results().into_iter().any(|node| self.graph.nodes[node].is_complex)
    }

    /// The power of two that a value is divided by, so that it fits a double at moderate arguments.
    pub(super) fn scale(&self) -> i64 {
        let Output::Value(node) = self.output else { return 0 };
        let magnitude = self.graph.nodes[node].magnitude;
        if magnitude.abs() > LARGEST_MAGNITUDE { magnitude as i64 } else { 0 }
    }

    /// The lines of the comment above it.
    pub(super) fn comment(&self) -> Vec<String> {
        let mut lines = vec![match &self.output {
            Output::Value(_) if self.scale() != 0 => {
                format!("{}, divided by 2^{}_scale.", self.purpose, self.name)
            }
            Output::Value(_) => format!("{}.", self.purpose),
            Output::Roots(names, _) => {
                format!("{}, with a column for each of: {}", self.purpose, names.join(", "))
            }
        }];
        for (argument, identifier) in self.graph.arguments.iter().zip(self.identifiers()) {
            if argument.name != identifier {
                lines.push(format!("{identifier} stands for {}", argument.name));
            }
        }
        lines.iter().map(|line| in_a_comment(line)).collect()
    }
}

pub(in crate::output) struct Program {
    /// The real arguments of the next function.
    parameters: Vec<String>,
    pub(super) routines: Vec<Routine>,
    pub(super) is_wide: bool,
    pub(super) is_complex: bool,
}

impl Program {
    /// For formulas in these `symbols`.
    pub(super) fn new<'a>(symbols: impl IntoIterator<Item = &'a String>) -> Result<Self> {
        let mut program =
            Self { parameters: Vec::new(), routines: Vec::new(), is_wide: false, is_complex: false };
        program.take_arguments(symbols)?;
        Ok(program)
    }

    /// Those of the functions from now on. A symbol such as `cos(a)` is computed from its own names.
    pub(super) fn take_arguments<'a>(&mut self, symbols: impl IntoIterator<Item = &'a String>) -> Result<()> {
        let mut parameters = Vec::new();
        for symbol in symbols {
            parameters.extend(own_names(symbol)?.into_iter().map(str::to_owned));
        }
        self.parameters = parameters.into_iter().unique().sorted_by(|a, b| natural_order(a, b)).collect();
        Ok(())
    }

    pub(super) fn add_value(&mut self, name: &str, purpose: &str, formula: impl ToString) -> Result<()> {
        let mut graph = Graph::new(&self.parameters);
        let output = Output::Value(graph.add(&Syntax::of(&formula.to_string())?));
        self.push(Routine { name: name.into(), purpose: purpose.into(), graph, output });
        Ok(())
    }

    /// A function for each, with its number after the `name`.
    pub(super) fn add_values(
        &mut self,
        name: &str,
        purpose: &str,
        formulas: impl IntoIterator<Item: ToString>,
    ) -> Result<()> {
        for (number, formula) in (1..).zip(formulas) {
            self.add_value(&format!("{name}_{number}"), purpose, formula)?;
        }
        Ok(())
    }

    /// Each of the `roots` has a formula for each of the `variables`.
    pub(super) fn add_roots(
        &mut self,
        name: &str,
        purpose: &str,
        variables: &[String],
        roots: impl IntoIterator<Item = Vec<String>>,
    ) -> Result<()> {
        let mut graph = Graph::new(&self.parameters);
        let mut rows = Vec::new();
        for root in roots {
            rows.push(
                root.iter().map(|formula| Syntax::of(formula).map(|own| graph.add(&own))).try_collect()?,
            );
        }
        let output = Output::Roots(variables.to_vec(), rows);
        self.push(Routine { name: name.into(), purpose: purpose.into(), graph, output });
        Ok(())
    }

    fn push(&mut self, routine: Routine) {
        self.is_wide |= routine.graph.nodes.iter().any(|node| node.magnitude.abs() > LARGEST_MAGNITUDE);
        self.is_complex |= routine.graph.nodes.iter().any(|node| node.is_complex);
        self.routines.push(routine);
    }
}
