//! What a name stands for: a variable, a parameter of a function, a definition, a constant, or a call.

use itertools::Itertools;

use super::Parser;
use super::levels::{Callee, Closer, Role};
use crate::algebra::{Fraction, Meaning, Rational};
use crate::error::{Error, Result};
use crate::input::atoms::{Atom, CERTAIN_PI, not_algebraic_in};
use crate::input::definitions::Definition;
use crate::input::expansion::Operand;
use crate::input::lexer::{Token, stem};
use crate::input::operations::{Call, Operation};
use crate::input::reader::{Binding, Defined};
use crate::input::symbols::operation_not_taken;
use crate::input::value::Value;
use crate::system::counted;

impl<'a> Parser<'a> {
    /// The text after the token.
    #[inline]
    fn rest(&self) -> &'a str {
        &self.lexer.text()[self.span.end..]
    }

    #[inline]
    pub(super) fn is_before_a_bracket(&self) -> bool {
        matches!(self.lexer.text().as_bytes().get(self.span.end), Some(b'(' | b'['))
    }

    fn local(&self, name: &str) -> Option<&'a Value> {
        self.locals.iter().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    /// The value of a parameter or of a definition.
    fn value_named(&self, name: &str) -> Option<&'a Value> {
        match self.reader.binding(name) {
            _ if self.local(name).is_some() => self.local(name),
            Some(Binding::Value(defined)) => Some(&defined.value),
            _ => None,
        }
    }

    pub(super) fn number_named(&self, name: &str) -> Option<Rational> {
        self.value_named(name)?.entries().iter().exactly_one().ok()?.to_rational()
    }

    /// At the exponent of `A^T`.
    pub(super) fn transposed(&self, base: &Operand) -> Option<Operand> {
        let is_the_letter =
            matches!(&self.token, Token::Name(name) if name == "T" && self.number_named(name).is_none());
        match base {
            Operand::Matrix(matrix) if is_the_letter => Some(Value::from(matrix.transposed()).into()),
            _ => None,
        }
    }

    /// What the token calls.
    fn callee(&self, name: &str) -> Option<Callee<'a>> {
        match (self.reader.binding(name), self.reader.binding(stem(name))) {
            _ if self.local(name).is_some() => None,
            (Some(Binding::Function(definition)), _) | (None, Some(Binding::Function(definition))) => {
                Some(Callee::Function(definition))
            }
            (Some(_), _) => None,
            (None, _) => Operation::called(name, self.rest()).map(Callee::Operation),
        }
    }

    pub(super) fn is_at_a_function(&self) -> bool {
        matches!(&self.token, Token::Name(name) if self.callee(name).is_some())
    }

    /// Reads a name, or opens the level of its arguments and returns `None`.
    pub(super) fn name(&mut self, name: &str) -> Result<Option<Operand>> {
        if let Some(callee) = self.callee(name) {
            return self.open_a_call(name, callee).map(|()| None);
        }
        if self.is_before_a_bracket() && !matches!(self.reader.binding(name), Some(Binding::ImaginaryUnit)) {
            return self.fail(operation_not_taken(name).unwrap_or_else(|| {
                format!(
                    "`{name}` is applied like a function; for a product, write `{name}*(…)`, or else define it by \
                     `{name}(t) := …`"
                )
            }));
        }
        if let Some(value) = self.local(name) {
            self.advance()?;
            return Ok(Some(value.clone().into()));
        }
        let atom = |atom: Atom| self.reader.atoms.variable(atom, &(self.lexer.text(), self.span.clone()));
        let operand = match self.reader.binding(name) {
            Some(&Binding::Variable(index)) => Operand::Variable(index),
            Some(Binding::Value(defined)) => {
                self.found.divisors.absorb(&defined.divisors);
                defined.value.clone().into()
            }
            Some(Binding::ImaginaryUnit) => atom(Atom::ImaginaryUnit)?.into(),
            Some(Binding::Degree) => return self.degree().map(Some),
            _ if name == CERTAIN_PI => atom(Atom::Constant(Meaning::Pi))?.into(),
            _ => match self.reader.ring().index_of(name) {
                Some(index) => Operand::Variable(index),
                None => return self.expected("a number"),
            },
        };
        self.advance()?;
        Ok(Some(operand))
    }

    pub(super) fn degree(&mut self) -> Result<Operand> {
        self.advance()?;
        self.blame(self.reader.atoms.degree(&self.last_read())).map(Operand::from)
    }

    fn open_a_call(&mut self, name: &str, callee: Callee<'a>) -> Result<()> {
        // The lexer takes the argument of `f(2)` for an index.
        let word = if self.reader.binding(name).is_some() { name } else { stem(name) };
        if word != name {
            self.span.end = self.span.start + word.len();
            self.lexer.go_back_to(self.span.end);
        }
        let start = self.span.start;
        self.advance()?;
        let is_trigonometric = matches!(callee, Callee::Operation(own) if own.is_trigonometric());
        let exponent = if is_trigonometric { self.exponent_of_a_sine()? } else { None };

        let role = Role::Arguments { callee, exponent };
        match self.token {
            Token::Open(bracket) => {
                self.span.start = start;
                self.open(Closer::Bracket(bracket), role)
            }
            Token::Number(_) | Token::Name(_) if is_trigonometric => {
                let awaits_number = matches!(self.token, Token::Number(_));
                self.enter(Closer::Operand { awaits_number }, role, start..self.previous.end)
            }
            _ => {
                let message = format!("`{word}` is a function; write `{word}(x)`, or `{word}(x)^2`");
                Err(Error::invalid(message).at(self.lexer.text(), start..start + word.len()))
            }
        }
    }

    /// The 2 of `sin^2 x`, `sin² x` or `sin^(2) x`.
    fn exponent_of_a_sine(&mut self) -> Result<Option<Rational>> {
        let exponent = match &self.token {
            Token::Superscript(digits) => digits.parse().ok(),
            Token::Power => {
                self.advance()?;
                let is_bracketed = matches!(self.token, Token::Open(_));
                if is_bracketed {
                    self.advance()?;
                }
                let exponent = self.plain_exponent().ok().and_then(Result::ok);
                if is_bracketed && exponent.is_some() {
                    self.advance()?;
                }
                exponent.filter(|_| !is_bracketed || matches!(self.token, Token::Close(_)))
            }
            _ => return Ok(None),
        };
        if exponent.as_ref().is_none_or(|own| own.numerator().signum() <= 0) {
            return self.fail(
                "only a positive number can be the exponent here, since `sin^-1 x` could be the arcsine or `1/sin(x)`",
            );
        }
        self.advance()?;
        Ok(exponent)
    }

    /// The call has just been read.
    pub(super) fn call(&mut self, callee: Callee<'a>, arguments: Vec<Value>) -> Result<Value> {
        match callee {
            Callee::Operation(operation) => {
                let call =
                    Call { atoms: self.reader.atoms, limits: self.reader.limits, span: self.last_read() };
                self.blame(operation.apply(arguments, &call))
            }
            Callee::Function(definition) => {
                let Defined { value, divisors } = self.blame(self.read_the_body(definition, arguments))?;
                self.found.divisors.absorb(&divisors);
                Ok(value)
            }
        }
    }

    /// A parameter by which the body differentiates gets its value only afterwards.
    fn read_the_body(&self, definition: &'a Definition, arguments: Vec<Value>) -> Result<Defined> {
        let Definition { name, parameters, body, differentiates_by, .. } = definition;
        if arguments.len() != parameters.len() {
            let expected = counted(parameters.len(), "argument");
            return Err(Error::invalid(format!("`{name}` takes {expected}, found {}", arguments.len())));
        }
        let mut postponed = Vec::new();
        let mut locals = Vec::new();
        for (parameter, given) in parameters.iter().zip(&arguments) {
            let mut value = given.clone();
            if let Value::Scalar(argument) = given
                && differentiates_by.contains(parameter)
                && !self.is_its_namesake(argument, parameter)
            {
                let atom = Atom::Placeholder { function: name.clone(), parameter: parameter.clone() };
                let placeholder = self.reader.atoms.variable(atom, &self.last_read())?;
                postponed.push((placeholder.occurring()[0], argument, parameter));
                value = placeholder.into();
            }
            locals.push((parameter.as_str(), value));
        }

        let mut found = self.reader.read_value(self.lexer.text(), body, &locals)?;
        for (placeholder, argument, parameter) in postponed {
            let with_its_value = |entry: &Fraction| {
                let atoms = self.reader.atoms;
                let is_inside = |&own: &usize| {
                    let variable = Fraction::variable(&atoms.ring, own);
                    own != placeholder && atoms.variables_within(&variable).contains(&placeholder)
                };
                if entry.occurring().iter().any(is_inside) {
                    return Err(not_algebraic_in(parameter));
                }
                entry.substituted(placeholder, argument, self.reader.limits)
            };
            found.value = found.value.map(with_its_value)?;
            found.divisors = found.divisors.map(self.reader.ring(), with_its_value)?;
        }
        Ok(found)
    }

    /// Whether an argument is the variable that has the name of its `parameter`.
    fn is_its_namesake(&self, argument: &Fraction, parameter: &str) -> bool {
        argument.as_variable().is_some_and(|variable| self.reader.ring().variables()[variable] == parameter)
    }
}
