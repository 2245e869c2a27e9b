//! What opens and closes a level: brackets with their lists, bars, and the argument of a sine without brackets.

use std::ops::Range;

use super::Parser;
use crate::algebra::Rational;
use crate::error::{Error, Limit, Result};
use crate::input::definitions::Definition;
use crate::input::expansion::{OpenTerm, Operand, Sum};
use crate::input::lexer::Token;
use crate::input::matrix::Matrix;
use crate::input::operations::Operation;
use crate::input::value::Value;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Closer {
    /// The end of the statement.
    #[default]
    End,
    /// The partner of this one.
    Bracket(char),
    Bar,
    /// Whatever follows one operand, which may have a number before it, as in `sin 2x`.
    Operand {
        awaits_number: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Callee<'a> {
    Operation(Operation),
    Function(&'a Definition),
}

impl Callee<'_> {
    /// Whether the brackets of the call are those of a list too, as in Macaulay2's `matrix{{a, b}, {c, d}}`.
    pub(super) fn takes_a_list(self, closer: Closer) -> bool {
        matches!(self, Self::Operation(Operation::Wrapper)) && closer != Closer::Bracket('(')
    }
}

/// What becomes of the value of a level.
#[derive(Default)]
pub(super) enum Role<'a> {
    #[default]
    Factor,
    Exponent {
        base: Operand,
        /// Whether a minus sign stood before the bracket.
        is_negative: bool,
    },
    Arguments {
        callee: Callee<'a>,
        /// That of `sin^2(x)`.
        exponent: Option<Rational>,
    },
}

/// The sum being read inside one pair of brackets, or outside all.
#[derive(Default)]
pub(super) struct Level<'a> {
    pub(super) sum: Sum,
    pub(super) product: OpenTerm,
    /// Whether the next operand divides the product.
    pub(super) dividing: bool,
    /// The place of a bar that has closed an absolute value, but could have opened one.
    pub(super) doubtful_bar: Option<Range<usize>>,
    /// The values before its commas, and the rows before its semicolons.
    items: Vec<Value>,
    rows: Vec<Value>,
    closer: Closer,
    /// The place of what opened it.
    opening: Range<usize>,
    role: Role<'a>,
}

/// Scalars make a vector, and vectors make the rows of a matrix.
fn stacked(items: Vec<Value>) -> Result<Value> {
    if let Some(Value::Matrix(matrix)) =
        items.iter().find(|item| matches!(item, Value::Matrix(own) if !own.is_vector()))
    {
        return Err(Error::invalid(format!("a list holds scalars or vectors, not {}", matrix.shape())));
    }
    Matrix::of_rows(items.iter().map(|item| item.entries().to_vec()).collect()).map(Value::from)
}

impl<'a> Parser<'a> {
    /// At its bracket or bar, which is passed.
    pub(super) fn open(&mut self, closer: Closer, role: Role<'a>) -> Result<()> {
        self.enter(closer, role, self.span.clone())?;
        self.advance()
    }

    pub(super) fn enter(&mut self, closer: Closer, role: Role<'a>, opening: Range<usize>) -> Result<()> {
        let inner = Level { closer, opening: opening.clone(), role, ..Level::default() };
        self.outer.push(std::mem::replace(&mut self.level, inner));
        let depth = self.outer.len() as f64;
        self.reader.limits.check(Limit::Nesting, depth).map_err(|error| error.at(self.lexer.text(), opening))
    }

    pub(super) fn open_a_bar(&mut self) -> Result<()> {
        self.open(Closer::Bar, Role::Arguments { callee: Callee::Operation(Operation::Abs), exponent: None })
    }

    /// At a bar that opens right after an operand, and so could close what a doubtful one has opened.
    pub(super) fn check_doubtful_bar(&self) -> Result<()> {
        let Some(span) = self.level.doubtful_bar.clone() else { return Ok(()) };
        let message = "this bar could close an absolute value or open one, as `|a|b|c|` could be `abs(a)*b*abs(c)` or \
                       `abs(a*abs(b)*c)`; write `abs`, or `*`";
        Err(Error::invalid(message).at(self.lexer.text(), span))
    }

    /// After an operand.
    #[inline]
    pub(super) fn is_at_a_close(&mut self) -> bool {
        match (&mut self.level.closer, &self.token) {
            (Closer::Operand { awaits_number }, token) => {
                let was_a_number = std::mem::take(awaits_number);
                let goes_on = was_a_number && matches!(token, Token::Name(_) | Token::Degree);
                !goes_on || self.is_at_a_function()
            }
            (_, Token::Close(_)) | (Closer::Bar, Token::Bar) => true,
            _ => false,
        }
    }

    /// At a comma or a semicolon inside brackets.
    pub(super) fn next_item(&mut self) -> Result<()> {
        if self.level.closer == Closer::Bar {
            return self.check_closed();
        }
        let item = self.end_sum()?;
        self.level.items.push(item);
        self.level.doubtful_bar = None;
        if &self.lexer.text()[self.span.clone()] == ";" {
            let row = stacked(std::mem::take(&mut self.level.items));
            self.level.rows.push(self.blame(row)?);
        }
        self.advance()
    }

    pub(super) fn check_closed(&self) -> Result<()> {
        let opener = match self.level.closer {
            Closer::Bracket(bracket) => bracket,
            Closer::Bar => '|',
            Closer::End | Closer::Operand { .. } => return Ok(()),
        };
        Err(Error::invalid(format!("this `{opener}` is never closed"))
            .at(self.lexer.text(), self.level.opening.clone()))
    }

    fn check_closer(&self) -> Result<()> {
        match (self.level.closer, &self.token) {
            (Closer::Bracket(open), Token::Close(bracket)) if open != *bracket => {
                self.fail(format!("this bracket does not match the `{open}` before it"))
            }
            (Closer::Bar, Token::Close(_)) => self.check_closed(),
            (Closer::End, _) => self.fail("this bracket closes nothing"),
            (Closer::Operand { .. }, Token::Name(_) | Token::Open(_) | Token::Degree | Token::Over)
                if !self.is_at_a_function() =>
            {
                let call = self.lexer.text()[self.level.opening.start..self.previous.end].trim();
                let (function, argument) = call.split_at(self.level.opening.len());
                let (argument, next) = (argument.trim(), &self.lexer.text()[self.span.clone()]);
                let next = if matches!(self.token, Token::Name(_)) {
                    format!("*{next}")
                } else {
                    format!("{next}…")
                };
                self.fail(format!(
                    "this could be `{function}({argument}{next})` or `{function}({argument}){next}`; add brackets"
                ))
            }
            _ => Ok(()),
        }
    }

    /// Closes the level. Returns its value, unless that is in the product already.
    pub(super) fn close(&mut self) -> Result<Option<Operand>> {
        self.check_closer()?;
        let last = self.end_sum()?;
        let Level { mut items, mut rows, closer, opening, role, .. } =
            std::mem::replace(&mut self.level, self.outer.pop().unwrap_or_default());
        if !matches!(closer, Closer::Operand { .. }) {
            self.advance()?;
        }
        if closer == Closer::Bar && matches!(self.token, Token::Name(_) | Token::Number(_) | Token::Open(_)) {
            self.level.doubtful_bar = Some(self.previous.clone());
        }
        self.previous.start = opening.start;

        items.push(last);
        if !rows.is_empty() {
            rows.push(self.blame(stacked(items))?);
            items = vec![self.blame(stacked(rows))?];
        }
        match role {
            Role::Factor => self.listed(items, closer).map(|value| Some(value.into())),
            Role::Exponent { base, is_negative } => {
                let value = self.listed(items, closer)?;
                let exponent = self.blame(value.into_scalar("an exponent"))?.to_rational();
                self.power(base, exponent.map(|size| if is_negative { -size } else { size })).map(|()| None)
            }
            Role::Arguments { callee, exponent } => {
                if callee.takes_a_list(closer) {
                    items = vec![self.listed(items, closer)?];
                }
                let value = Operand::from(self.call(callee, items)?);
                if exponent.is_none() {
                    return Ok(Some(value));
                }
                self.power(value, exponent).map(|()| None)
            }
        }
    }

    /// Brackets around one value only group it, but `[[a, b]]` is a row.
    fn listed(&self, mut items: Vec<Value>, closer: Closer) -> Result<Value> {
        let is_a_row =
            matches!(&items[0], Value::Matrix(own) if own.is_vector() && closer != Closer::Bracket('('));
        if items.len() == 1 && !is_a_row { Ok(items.remove(0)) } else { self.blame(stacked(items)) }
    }
}
