//! Where one polynomial ends and the next begins, and the wrappers that other systems put around them.

use std::ops::Range;

use super::lexer::{Lexer, Token, WRAPPERS};
use crate::error::Result;

/// `F = matrix {{f, g}}` has four. A limit keeps the time linear in deep brackets.
const MOST_WRAPPINGS: usize = 4;

/// The types that Singular declares, as in `poly f = …`.
const SINGULAR_TYPES: [&str; 3] = ["poly", "ideal", "list"];

/// What stands between the sides of a statement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Relation {
    /// Or nothing, if it has one side.
    #[default]
    Equals,
    /// That of SymPy's `Eq(left, right)`.
    Comma,
    Differs,
    Compares,
}

/// The text of one polynomial, equation or inequality.
#[derive(Clone, Debug, Default)]
pub(super) struct Statement {
    pub(super) range: Range<usize>,
    pub(super) relation: Relation,
    /// Whether there is a separator inside its brackets.
    has_list: bool,
    /// Whether it starts with a sign, on the line after one that has no separator.
    may_continue: bool,
}

impl Statement {
    pub(super) fn of(range: Range<usize>) -> Self {
        Self { range, ..Self::default() }
    }

    pub(super) fn lexer<'a>(&self, text: &'a str) -> Lexer<'a> {
        Lexer::new(text, self.range.clone())
    }

    /// Whether it has a line of its own that starts with a sign, and no separator before it.
    pub(super) fn looks_continued(&self, text: &str) -> bool {
        self.may_continue && matches!(self.lexer(text).next(), Ok((Token::Plus | Token::Minus, _)))
    }

    /// The rest of it, from this place in the text on.
    pub(super) fn starting_at(&self, start: usize) -> Self {
        Self { range: start..self.range.end, ..self.clone() }
    }
}

/// Whether the end of a line that is not visibly unfinished ends a polynomial.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Breaks {
    Never,
    /// It does, but a line that starts with a sign goes on if all other polynomials end in separators.
    UnlessSeparated,
}

/// What stands between the last token of a polynomial and the next token.
#[derive(Clone, Copy, Default)]
struct Gap {
    has_separator: bool,
    has_line_end: bool,
}

/// How the polynomials of a text are kept apart.
#[derive(Default)]
struct Habits {
    separator_ends_line: bool,
    /// Some line starts a polynomial with neither a separator before it nor a sign.
    bare_line: bool,
}

pub(super) fn split(text: &str, body: Range<usize>, breaks: Breaks) -> Result<Vec<Statement>> {
    let mut lexer = Lexer::new(text, body);
    let mut statements = Vec::<Statement>::new();
    let mut habits = Habits::default();
    let mut gap = Gap { has_separator: true, has_line_end: false };
    let mut depth = 0usize;
    let mut is_unfinished = false;
    loop {
        let (token, span) = lexer.next()?;
        match token {
            Token::End => break,
            Token::LineEnd => {
                gap.has_line_end =
                    gap.has_separator || (breaks != Breaks::Never && depth == 0 && !is_unfinished);
                continue;
            }
            Token::Separator if depth == 0 => {
                gap.has_separator = true;
                continue;
            }
            Token::Open(_) => depth += 1,
            Token::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        let is_sign = matches!(token, Token::Plus | Token::Minus);
        let is_infix = matches!(
            token,
            Token::Times
                | Token::Over
                | Token::Power
                | Token::Equals
                | Token::Differs
                | Token::Compare(_)
                | Token::Assign
        );
        if gap.has_separator || (gap.has_line_end && !is_infix) {
            habits.separator_ends_line |= gap.has_separator && gap.has_line_end && !statements.is_empty();
            habits.bare_line |= !gap.has_separator && !is_sign;
            statements.push(Statement {
                range: span.clone(),
                may_continue: !gap.has_separator,
                ..Statement::default()
            });
        }

        let current = statements.last_mut().expect("the first token starts a statement");
        current.range.end = span.end;
        current.has_list |= token == Token::Separator;
        match token {
            Token::Differs => current.relation = current.relation.max(Relation::Differs),
            Token::Compare(_) => current.relation = Relation::Compares,
            _ => {}
        }
        is_unfinished = is_infix || is_sign;
        gap = Gap::default();
    }

    let lines_go_on = habits.separator_ends_line && !habits.bare_line;
    Ok(if lines_go_on { joined(statements) } else { statements })
}

/// With each line that starts with a sign added to the one before.
fn joined(lines: Vec<Statement>) -> Vec<Statement> {
    let mut statements: Vec<Statement> = Vec::new();
    for line in lines {
        let Some(before) = statements.last_mut().filter(|_| line.may_continue) else {
            statements.push(line);
            continue;
        };
        before.range.end = line.range.end;
        before.has_list |= line.has_list;
        before.relation = before.relation.max(line.relation);
    }
    statements
}

/// Takes off `f :=`, `poly f =`, `ideal I =`, and lists such as `[f, g]`, `F = {f, g}` and `ideal(f, g)`. A name that
/// `is_defined` is no label.
pub(super) fn unwrap(
    text: &str,
    statement: Statement,
    is_defined: &dyn Fn(&str) -> bool,
    depth: usize,
    found: &mut Vec<Statement>,
) -> Result<()> {
    let wrapping =
        if depth > MOST_WRAPPINGS { Wrapping::None } else { wrapping(text, &statement, is_defined)? };
    match wrapping {
        Wrapping::None => found.push(statement),
        Wrapping::Label { end } => unwrap(text, statement.starting_at(end), is_defined, depth + 1, found)?,
        Wrapping::Pair(range) => found.push(Statement { relation: Relation::Comma, ..Statement::of(range) }),
        Wrapping::List(range) => {
            for inner in split(text, range, Breaks::Never)? {
                unwrap(text, inner, is_defined, depth + 1, found)?;
            }
        }
    }
    Ok(())
}

/// The outermost layer around a statement.
enum Wrapping {
    None,
    /// A name is given to the rest.
    Label {
        end: usize,
    },
    /// SymPy's `Eq(left, right)`, by its inside.
    Pair(Range<usize>),
    List(Range<usize>),
}

fn wrapping(text: &str, statement: &Statement, is_defined: &dyn Fn(&str) -> bool) -> Result<Wrapping> {
    let mut lexer = statement.lexer(text);
    let head = [lexer.next()?, lexer.next()?, lexer.next()?];
    Ok(match &head {
        [(Token::Name(kind), _), (Token::Name(_), _), (Token::Equals, span)]
            if SINGULAR_TYPES.contains(&&**kind) =>
        {
            Wrapping::Label { end: span.end }
        }
        [(Token::Name(_), _), (Token::Assign, span), _] => Wrapping::Label { end: span.end },
        [(Token::Name(name), _), (Token::Equals, span), _] if statement.has_list && !is_defined(name) => {
            match enclosure(text, &statement.starting_at(span.end))? {
                Wrapping::None => Wrapping::None,
                _ => Wrapping::Label { end: span.end },
            }
        }
        _ => enclosure(text, statement)?,
    })
}

/// The brackets around a whole statement, with their wrapper.
fn enclosure(text: &str, statement: &Statement) -> Result<Wrapping> {
    let mut tokens = statement.lexer(text).tokens();
    Ok(match [tokens.next(), tokens.next()] {
        [Some((Token::Name(kind), _)), Some((Token::Open(_), span))] if WRAPPERS.contains(&&*kind) => {
            match bracketed(text, &statement.starting_at(span.start))? {
                Some(inside) if kind == "Eq" => Wrapping::Pair(inside),
                Some(inside) => Wrapping::List(inside),
                None => Wrapping::None,
            }
        }
        [Some((Token::Open(bracket), span)), _]
            if statement.has_list || bracket != '(' || statement.relation == Relation::Compares =>
        {
            bracketed(text, &statement.starting_at(span.start))?.map_or(Wrapping::None, Wrapping::List)
        }
        _ => Wrapping::None,
    })
}

/// The inside, if the statement is one pair of brackets.
fn bracketed(text: &str, statement: &Statement) -> Result<Option<Range<usize>>> {
    let mut lexer = statement.lexer(text);
    let (Token::Open(bracket), first) = lexer.next()? else { return Ok(None) };
    let mut depth = 1usize;
    loop {
        match lexer.next()? {
            (Token::Open(_), _) => depth += 1,
            (Token::Close(kind), last) if depth == 1 => {
                return Ok(
                    (kind == bracket && last.end == statement.range.end).then_some(first.end..last.start)
                );
            }
            (Token::Close(_), _) => depth -= 1,
            (Token::End, _) => return Ok(None),
            _ => {}
        }
    }
}
