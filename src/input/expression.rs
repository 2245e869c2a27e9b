//! The grammar of one polynomial. Open brackets are kept on a stack of their own, not on the
//! call stack, so that deep nesting meets a limit instead of a crash.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::atoms::{Atom, Atoms, Function};
use super::divisors::Divisors;
use super::expansion::{OpenTerm, Operand, Sum, check_exponent};
use super::lexer::{Lexer, Token};
use super::symbols::operation_not_taken;
use crate::algebra::{Fraction, Rational, Ring};
use crate::error::{Error, Limit, Result};
use crate::run::Limits;

/// Reads expressions in the variables of one ring.
pub(super) struct Reader<'a> {
    ring: &'a Arc<Ring>,
    atoms: &'a Atoms,
    indices: FxHashMap<&'a str, usize>,
    imaginary_units: &'a [&'a str],
    limits: &'a Limits,
}

/// What becomes of the value inside a pair of brackets.
#[derive(Default)]
enum Role {
    #[default]
    Factor,
    Exponent {
        base: Operand,
        /// Whether a minus sign stood before the bracket.
        is_negative: bool,
    },
    Argument(Function),
}

/// What has become of an operand once its exponent was looked for.
#[derive(PartialEq)]
enum Raised {
    /// It is in the product.
    Multiplied,
    /// Its exponent is in brackets, which have been opened.
    Waiting,
}

/// The sum being read inside one pair of brackets, or outside all.
#[derive(Default)]
struct Level {
    sum: Sum,
    product: OpenTerm,
    /// Whether the next operand divides the product.
    dividing: bool,
    /// The bracket that opened this level, and its place.
    bracket: Option<(char, Range<usize>)>,
    role: Role,
}

/// The state of reading one expression.
struct Parser<'a> {
    reader: &'a Reader<'a>,
    lexer: Lexer<'a>,
    token: Token<'a>,
    span: Range<usize>,
    /// The place of the token before.
    previous: Range<usize>,
    level: Level,
    outer: Vec<Level>,
    after_equals: bool,
    divisors: Divisors,
}

/// An expression as it was written.
pub(super) struct Expression {
    pub(super) sum: Sum,
    pub(super) divisors: Divisors,
}

impl<'a> Reader<'a> {
    pub(super) fn new(atoms: &'a Atoms, imaginary_units: &'a [&'a str], limits: &'a Limits) -> Self {
        let ring = &atoms.ring;
        let indices = ring.variables().iter().map(String::as_str).zip(0..).collect();
        Self { ring, atoms, indices, imaginary_units, limits }
    }

    /// Whether the order in which expressions are read makes no difference.
    pub(super) fn has_no_atoms(&self) -> bool {
        self.atoms.spare() == 0
    }

    pub(super) fn expand(&self, sum: &Sum) -> Result<Fraction> {
        sum.expand(self.ring, self.limits)
    }

    /// Reads all that the lexer holds, with `left = right` as `left - right`.
    pub(super) fn read_expression(&self, lexer: Lexer<'_>) -> Result<Expression> {
        let mut parser = Parser {
            reader: self,
            lexer,
            token: Token::End,
            span: 0..0,
            previous: 0..0,
            level: Level::default(),
            outer: Vec::new(),
            after_equals: false,
            divisors: Divisors::default(),
        };
        parser.advance()?;
        parser.run()
    }

    pub(super) fn read(&self, text: &str, range: Range<usize>) -> Result<Fraction> {
        self.read_expression(Lexer::new(text, range.clone()))?
            .sum
            .expand(self.ring, self.limits)
            .map_err(|error| error.at(text, range))
    }
}

/// Reads an expression without names.
pub(super) fn read_number(text: &str, limits: &Limits) -> Result<Rational> {
    let atoms = Atoms::new(&Ring::new(Vec::new(), None), 0);
    let value = Reader::new(&atoms, &[], limits).read(text, 0..text.len())?;
    Ok(value.to_rational().expect("there are no variables"))
}

impl Parser<'_> {
    fn advance(&mut self) -> Result<()> {
        self.previous = self.span.clone();
        loop {
            (self.token, self.span) = self.lexer.next()?;
            if self.token != Token::LineEnd {
                return Ok(());
            }
        }
    }

    fn fail<T>(&self, message: impl Into<String>) -> Result<T> {
        let span =
            if self.token == Token::End && !self.previous.is_empty() { &self.previous } else { &self.span };
        Err(Error::invalid(message).at(self.lexer.text(), span.clone()))
    }

    fn expected<T>(&self, what: &str) -> Result<T> {
        match self.token {
            Token::End => self.fail(format!("expected {what}, but the polynomial ends here")),
            _ => self.fail(format!("expected {what}, found `{}`", &self.lexer.text()[self.span.clone()])),
        }
    }

    /// Blames the token just read for an error of arithmetic.
    fn blame<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.at(self.lexer.text(), self.previous.clone()))
    }

    fn run(mut self) -> Result<Expression> {
        loop {
            let Some(operand) = self.operand()? else { continue };
            if self.after_operand(operand)? == Raised::Waiting {
                continue;
            }
            if self.token == Token::End {
                return self.finish();
            }
            self.operator()?;
        }
    }

    /// Reads up to the next operator: the exponent of the operand, and any closing brackets with theirs.
    fn after_operand(&mut self, operand: Operand) -> Result<Raised> {
        let mut raised = self.raise(operand)?;
        while raised == Raised::Multiplied
            && let Token::Close(bracket) = self.token
        {
            if let Some(group) = self.close(bracket)? {
                raised = self.raise(group)?;
            }
        }
        Ok(raised)
    }

    /// Reads signs, and says whether they amount to a minus.
    fn signs(&mut self) -> Result<bool> {
        let mut negative = false;
        while matches!(self.token, Token::Plus | Token::Minus) {
            negative ^= self.token == Token::Minus;
            self.advance()?;
        }
        Ok(negative)
    }

    /// Reads a number or a name, or opens a bracket and returns `None`.
    fn operand(&mut self) -> Result<Option<Operand>> {
        if self.signs()? {
            self.level.product.negate();
        }
        let operand = match &self.token {
            Token::Number(text) => Operand::Number(
                text.parse().map_err(|error: Error| error.at(self.lexer.text(), self.span.clone()))?,
            ),
            Token::Name(name) => match self.reader.indices.get(&**name) {
                Some(_) if self.lexer.text()[self.span.end..].starts_with(['(', '[']) => {
                    return self.fail(operation_not_taken(name).unwrap_or_else(|| {
                        format!("`{name}` is applied like a function; for a product, write `{name}*(…)`")
                    }));
                }
                Some(&index) => Operand::Variable(index),
                None if self.reader.imaginary_units.contains(&&**name) => {
                    let span = (self.lexer.text(), self.span.clone());
                    Operand::Group(self.reader.atoms.variable(Atom::ImaginaryUnit, &span)?)
                }
                None => return self.function(&name.clone()),
            },
            &Token::Open(bracket) => return self.open(bracket, Role::Factor).map(|()| None),
            _ => return self.expected("a number, a name or `(`"),
        };
        self.advance()?;
        Ok(Some(operand))
    }

    /// Reads a function of an integer, or opens the bracket of another argument and returns `None`.
    fn function(&mut self, name: &str) -> Result<Option<Operand>> {
        let Some(function) = Function::named(name) else { return self.expected("a number") };
        self.advance()?;
        if let Some(start) = name.find(['(', '[']) {
            let integer = self.blame(name[start + 1..name.len() - 1].parse::<Rational>())?;
            return self.apply(function, Operand::Number(integer).into_fraction(self.reader.ring)).map(Some);
        }
        match self.token {
            Token::Open(bracket) => {
                self.span.start = self.previous.start;
                self.open(bracket, Role::Argument(function)).map(|()| None)
            }
            _ => self.blame(Err(Error::invalid(format!(
                "`{name}` is a function; write `{name}(x)`, or `{name}(x)^2`"
            )))),
        }
    }

    /// The function and its argument have just been read.
    fn apply(&self, function: Function, argument: Fraction) -> Result<Operand> {
        let span = (self.lexer.text(), self.previous.clone());
        self.blame(self.reader.atoms.apply(function, argument, &span, self.reader.limits)).map(Operand::from)
    }

    fn open(&mut self, bracket: char, role: Role) -> Result<()> {
        let inner = Level { bracket: Some((bracket, self.span.clone())), role, ..Level::default() };
        self.outer.push(std::mem::replace(&mut self.level, inner));
        self.advance()?;
        self.blame(self.reader.limits.check(Limit::Nesting, self.outer.len() as f64))
    }

    /// Reads the exponent of `base`, if any, and multiplies.
    fn raise(&mut self, base: Operand) -> Result<Raised> {
        let exponent = match &self.token {
            Token::Superscript(digits) => digits.parse(),
            Token::Power => {
                self.advance()?;
                let is_negative = self.signs()?;
                match &self.token {
                    Token::Number(text) => {
                        text.parse::<Rational>().map(|size| if is_negative { -size } else { size })
                    }
                    &Token::Open(bracket) => {
                        self.open(bracket, Role::Exponent { base, is_negative })?;
                        return Ok(Raised::Waiting);
                    }
                    _ => return self.expected("a number as the exponent"),
                }
            }
            _ => {
                self.multiply(base, 1)?;
                return Ok(Raised::Multiplied);
            }
        };
        self.advance()?;
        self.power(base, Some(self.blame(exponent)?))?;
        Ok(Raised::Multiplied)
    }

    fn power(&mut self, base: Operand, exponent: Option<Rational>) -> Result<()> {
        let Some(exponent) = exponent else {
            return self.blame(Err(Error::invalid(
                "an exponent must be a rational number; any other is transcendental",
            )));
        };
        if matches!(self.token, Token::Power | Token::Superscript(_)) {
            return self.fail("a power of a power is read differently by different systems; add brackets");
        }
        if !exponent.denominator().is_one() {
            let span = (self.lexer.text(), self.previous.clone());
            let power = self.reader.atoms.power(
                base.into_fraction(self.reader.ring),
                &exponent,
                &span,
                self.reader.limits,
            );
            return self.multiply(self.blame(power)?.into(), 1);
        }
        self.blame(check_exponent(exponent.to_f64().abs(), self.reader.limits))?;
        self.multiply(base, exponent.numerator().to_i64().unwrap_or_default())
    }

    fn multiply(&mut self, operand: Operand, exponent: i64) -> Result<()> {
        let exponent = if self.level.dividing { -exponent } else { exponent };
        self.divisors.observe(&operand, exponent);
        let result = self.level.product.multiply(operand, exponent, self.reader.limits);
        self.blame(result)
    }

    fn end_term(&mut self) -> Result<()> {
        if self.after_equals && self.outer.is_empty() {
            self.level.product.negate();
        }
        let result = self.level.sum.add(&mut self.level.product, self.reader.ring, self.reader.limits);
        self.blame(result)
    }

    /// Closes a bracket. Returns its value, unless it was an exponent.
    fn close(&mut self, bracket: char) -> Result<Option<Operand>> {
        match self.level.bracket {
            Some((open, _)) if open == bracket => self.end_term()?,
            Some((open, _)) => {
                return self.fail(format!("this bracket does not match the `{open}` before it"));
            }
            None => return self.fail("this bracket closes nothing"),
        }
        let inner = std::mem::replace(&mut self.level, self.outer.pop().unwrap_or_default());
        self.advance()?;
        self.previous.start = inner.bracket.map_or(0, |(_, span)| span.start);
        let value = self.blame(inner.sum.expand(self.reader.ring, self.reader.limits))?;
        match inner.role {
            Role::Factor => Ok(Some(value.into())),
            Role::Argument(function) => self.apply(function, value).map(Some),
            Role::Exponent { base, is_negative } => {
                let exponent = value.to_rational().map(|size| if is_negative { -size } else { size });
                self.power(base, exponent).map(|()| None)
            }
        }
    }

    fn operator(&mut self) -> Result<()> {
        let after_division = self.level.dividing;
        self.level.dividing = self.token == Token::Over;
        match self.token {
            Token::Times | Token::Over => self.advance(),
            Token::Plus | Token::Minus => self.end_term(),
            Token::Equals if self.after_equals || !self.outer.is_empty() => {
                self.fail("an equation has one `=` or `!=`, outside all brackets")
            }
            Token::Equals => {
                self.end_term()?;
                self.after_equals = true;
                self.advance()
            }
            Token::Name(_) | Token::Open(_) if after_division => {
                self.fail("it is unclear whether this belongs to the denominator; write `*`, or add brackets")
            }
            Token::Name(_) | Token::Open(_) => Ok(()),
            _ => self.expected("an operator"),
        }
    }

    fn finish(mut self) -> Result<Expression> {
        if let Some((bracket, span)) = self.level.bracket {
            return Err(
                Error::invalid(format!("this `{bracket}` is never closed")).at(self.lexer.text(), span)
            );
        }
        self.end_term()?;
        Ok(Expression { sum: self.level.sum, divisors: self.divisors })
    }
}
