//! The grammar of one statement. Open brackets are kept on a stack of their own, not on the
//! call stack, so that deep nesting meets a limit instead of a crash.
//!
//! This file has the operators. [`names`] has what a name can stand for, and [`levels`] what brackets and bars do.

mod levels;
mod names;

use std::ops::Range;

use self::levels::{Closer, Level, Role};
use super::atoms::{Atoms, Span};
use super::checked::check_exponent;
use super::definitions::Definition;
use super::divisors::Divisors;
use super::expansion::{Operand, Sum};
use super::lexer::{Comparison, Lexer, Token};
use super::reader::{Binding, Defined, Reader, Vocabulary};
use super::statements::{Relation, Statement};
use super::value::Value;
use crate::algebra::{Fraction, Rational, Ring};
use crate::error::{Error, Result};
use crate::run::Limits;
use crate::system::Boundary;

/// What has become of an operand once its exponent was looked for.
#[derive(PartialEq)]
enum Raised {
    /// It is in the product.
    Multiplied,
    /// Its exponent is in brackets, which have been opened.
    Waiting,
}

/// The state of reading one statement.
struct Parser<'a> {
    reader: &'a Reader<'a>,
    /// The parameters of the function whose body this is, with their values.
    locals: &'a [(&'a str, Value)],
    relation: Relation,
    lexer: Lexer<'a>,
    token: Token<'a>,
    span: Range<usize>,
    /// The place of the token before.
    previous: Range<usize>,
    level: Level<'a>,
    outer: Vec<Level<'a>>,
    after_equals: bool,
    /// The sides that the next one is compared with, and how. There are several in `x, y > 0`.
    compared: Vec<Value>,
    comparison: Option<Comparison>,
    found: Expression,
}

/// A statement as it was written.
#[derive(Default)]
pub(super) struct Expression {
    /// Left side minus right side, unless it is an inequality.
    pub(super) sum: Sum,
    /// The left side, if that is a matrix.
    pub(super) left_matrix: Option<Value>,
    /// For each comparison, the larger side minus the smaller one.
    pub(super) excesses: Vec<(Value, Boundary)>,
    pub(super) divisors: Divisors,
}

impl<'a> Reader<'a> {
    pub(super) fn read_statement(&self, text: &str, statement: &Statement) -> Result<Expression> {
        self.read_with(text, statement, &[])
    }

    fn read_with(&self, text: &str, statement: &Statement, locals: &[(&str, Value)]) -> Result<Expression> {
        let mut parser = Parser {
            reader: self,
            locals,
            relation: statement.relation,
            lexer: statement.lexer(text),
            token: Token::End,
            span: 0..0,
            previous: 0..0,
            level: Level::default(),
            outer: Vec::new(),
            after_equals: false,
            compared: Vec::new(),
            comparison: None,
            found: Expression::default(),
        };
        parser.advance()?;
        parser.run()
    }

    fn read_value(&self, text: &str, statement: &Statement, locals: &[(&str, Value)]) -> Result<Defined> {
        let Expression { sum, divisors, .. } = self.read_with(text, statement, locals)?;
        let value =
            sum.value(self.ring(), self.limits).map_err(|error| error.at(text, statement.range.clone()))?;
        Ok(Defined { value, divisors })
    }

    /// What a definition stands for. Those that it uses must be bound.
    pub(super) fn read_definition(&self, text: &str, definition: &'a Definition) -> Result<Binding<'a>> {
        if definition.is_function() {
            return Ok(Binding::Function(definition));
        }
        Ok(Binding::Value(Box::new(self.read_value(text, &definition.body, &[])?)))
    }

    /// Reads a whole text as one scalar.
    pub(super) fn read(&self, text: &str) -> Result<Fraction> {
        let Defined { value, .. } = self.read_value(text, &Statement::of(0..text.len()), &[])?;
        value.into_scalar("this").map_err(|error| error.at(text, 0..text.len()))
    }
}

/// Reads an expression without names.
pub(super) fn read_number(text: &str, limits: &Limits) -> Result<Rational> {
    let atoms = Atoms::new(&Ring::new(Vec::new(), None), &[], 0);
    let value = Reader::new(&atoms, &Vocabulary::default(), limits).read(text)?;
    Ok(value.to_rational().expect("there are no variables"))
}

impl<'a> Parser<'a> {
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

    /// What has just been read.
    fn last_read(&self) -> Span<'a> {
        (self.lexer.text(), self.previous.clone())
    }

    /// Blames that for an error of arithmetic.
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
        while raised == Raised::Multiplied && self.is_at_a_close() {
            if let Some(group) = self.close()? {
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

    /// Reads a number or a name, or opens a level and returns `None`.
    fn operand(&mut self) -> Result<Option<Operand>> {
        if self.signs()? {
            self.level.product.negate();
        }
        let operand = match &self.token {
            Token::Number(text) => Operand::Number(
                text.parse().map_err(|error: Error| error.at(self.lexer.text(), self.span.clone()))?,
            ),
            Token::Name(name) => match self.reader.binding(name) {
                Some(&Binding::Variable(index)) if self.locals.is_empty() && !self.is_before_a_bracket() => {
                    Operand::Variable(index)
                }
                _ => return self.name(&name.clone()),
            },
            Token::Degree => return self.degree().map(Some),
            &Token::Open(bracket) => return self.open(Closer::Bracket(bracket), Role::Factor).map(|()| None),
            Token::Bar => return self.open_a_bar().map(|()| None),
            _ => return self.expected("a number, a name or `(`"),
        };
        self.advance()?;
        Ok(Some(operand))
    }

    /// Reads the exponent of `base`, if any, and multiplies.
    fn raise(&mut self, base: Operand) -> Result<Raised> {
        let exponent = match &self.token {
            Token::Superscript(digits) => digits.parse(),
            Token::Power => {
                self.advance()?;
                if let Some(transposed) = self.transposed(&base) {
                    self.advance()?;
                    return self.power(transposed, Some(1.into())).map(|()| Raised::Multiplied);
                }
                let is_negative = self.signs()?;
                if let Token::Open(bracket) = self.token {
                    self.open(Closer::Bracket(bracket), Role::Exponent { base, is_negative })?;
                    return Ok(Raised::Waiting);
                }
                self.plain_exponent()?.map(|size| if is_negative { -size } else { size })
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

    /// The token as a number, or as the name of one. The inner error is that of its digits.
    #[inline]
    fn plain_exponent(&self) -> Result<Result<Rational>> {
        let number = match &self.token {
            Token::Number(text) => Some(text.parse()),
            Token::Name(name) => self.number_named(name).map(Ok),
            _ => None,
        };
        number.map_or_else(|| self.expected("a number as the exponent"), Ok)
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
            let base = self.blame(base.into_value(self.reader.ring()).into_scalar("a fractional power"))?;
            let power = self.reader.atoms.power(base, &exponent, &self.last_read(), self.reader.limits);
            return self.multiply(self.blame(power)?.into(), 1);
        }
        self.blame(check_exponent(exponent.to_f64().abs(), self.reader.limits))?;
        self.multiply(base, exponent.numerator().to_i64().unwrap_or_default())
    }

    fn multiply(&mut self, operand: Operand, exponent: i64) -> Result<()> {
        if let Operand::Matrix(matrix) = operand {
            if self.level.dividing {
                return self
                    .blame(Err(Error::invalid("nothing is divided by a matrix; multiply by its `^-1`")));
            }
            let power =
                if exponent == 1 { *matrix } else { self.blame(matrix.power(exponent, self.reader.limits))? };
            self.found.divisors.observe_denominators(power.entries());
            let result = self.level.product.multiply_by_a_matrix(power, self.reader.limits);
            return self.blame(result);
        }
        let exponent = if self.level.dividing { -exponent } else { exponent };
        self.found.divisors.observe(&operand, exponent);
        let result = self.level.product.multiply(operand, exponent, self.reader.limits);
        self.blame(result)
    }

    fn end_term(&mut self) -> Result<()> {
        if self.after_equals && self.outer.is_empty() {
            self.level.product.negate();
        }
        let result = self.level.sum.add(&mut self.level.product, self.reader.ring(), self.reader.limits);
        self.blame(result)
    }

    /// The value of the sum so far. A new one begins.
    fn end_sum(&mut self) -> Result<Value> {
        self.end_term()?;
        let sum = std::mem::take(&mut self.level.sum);
        self.blame(sum.value(self.reader.ring(), self.reader.limits))
    }

    fn operator(&mut self) -> Result<()> {
        let after_division = self.level.dividing;
        self.level.dividing = self.token == Token::Over;
        match self.token {
            Token::Times | Token::Over => self.advance(),
            Token::Plus | Token::Minus => self.end_term(),
            Token::Name(_) | Token::Open(_) | Token::Bar | Token::Degree if after_division => {
                self.fail("it is unclear whether this belongs to the denominator; write `*`, or add brackets")
            }
            Token::Bar => self.check_doubtful_bar(),
            Token::Name(_) | Token::Open(_) | Token::Degree => Ok(()),
            Token::Separator if !self.outer.is_empty() => self.next_item(),
            Token::Separator if self.relation == Relation::Compares && self.comparison.is_none() => {
                let subject = self.end_sum()?;
                self.compared.push(subject);
                self.advance()
            }
            Token::Separator if self.relation == Relation::Comma => self.equals(),
            Token::Differs if self.relation == Relation::Differs => self.equals(),
            Token::Equals | Token::Differs if self.relation == Relation::Compares => {
                self.fail("an equation and an inequality are two statements; put a comma between them")
            }
            Token::Equals => self.equals(),
            Token::Compare(comparison) => self.compare(comparison),
            _ => self.expected("an operator"),
        }
    }

    fn equals(&mut self) -> Result<()> {
        if self.after_equals || !self.outer.is_empty() {
            return self.fail("an equation has one `=` or `!=`, outside all brackets");
        }
        self.end_term()?;
        self.found.left_matrix = self.level.sum.matrix().cloned();
        self.after_equals = true;
        self.level.doubtful_bar = None;
        self.advance()
    }

    fn compare(&mut self, comparison: Comparison) -> Result<()> {
        if self.relation != Relation::Compares || !self.outer.is_empty() {
            return self.fail("an inequality is a statement of its own, outside all brackets");
        }
        self.end_side()?;
        self.comparison = Some(comparison);
        self.level.doubtful_bar = None;
        self.advance()
    }

    /// Compares a side of an inequality with those before it.
    fn end_side(&mut self) -> Result<()> {
        let right = self.end_sum()?;
        if let Some(Comparison { is_left_larger, boundary }) = self.comparison {
            for left in std::mem::take(&mut self.compared) {
                let (larger, smaller) = if is_left_larger { (&left, &right) } else { (&right, &left) };
                let excess = self.blame(larger.excess_over(smaller, self.reader.limits))?;
                self.found.excesses.push((excess, boundary));
            }
        }
        self.compared.push(right);
        Ok(())
    }

    fn finish(mut self) -> Result<Expression> {
        self.check_closed()?;
        if self.comparison.is_some() {
            self.end_side()?;
        } else {
            self.end_term()?;
        }
        Ok(Expression { sum: self.level.sum, ..self.found })
    }
}
