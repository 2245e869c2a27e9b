//! Several conditions on one line: `x > 0 and y > 0`, and `x, y > 0`.

use itertools::Itertools;

use super::lexer::{Token, is_blank};
use super::statements::{Breaks, Relation, Statement, split, unwrap};
use crate::error::{Error, Result};

/// Splits statements at `and`, and joins the names of `x, y > 0` to their inequality.
pub(super) fn regrouped(
    text: &str,
    statements: Vec<Statement>,
    is_defined: &dyn Fn(&str) -> bool,
) -> Result<Vec<Statement>> {
    if statements.iter().all(|statement| statement.relation != Relation::Compares) {
        return Ok(statements);
    }
    let mut found: Vec<Statement> = Vec::new();
    for statement in statements {
        if statement.relation != Relation::Compares {
            found.push(statement);
            continue;
        }
        for mut part in parts(text, statement)? {
            if let Some(Some(subject)) = sides(text, &part).first() {
                let is_subject = |before: &Statement, next: &Statement| {
                    is_a_name(text, before) && are_listed(text, before, next)
                };
                while let Some(before) = found.pop_if(|before| is_subject(before, &part)) {
                    check_not_an_equation(text, &before, is_defined)?;
                    part.range.start = before.range.start;
                }
                if let Some(before) = found.last().filter(|before| are_listed(text, before, &part)) {
                    check_not_one_chain(text, before, &part, subject)?;
                }
            }
            found.push(part);
        }
    }
    Ok(found)
}

fn parts(text: &str, statement: Statement) -> Result<Vec<Statement>> {
    let mut ranges = Vec::new();
    let mut start = statement.range.start;
    for (token, span) in statement.lexer(text).tokens() {
        let is_word = |word: &str| matches!(&token, Token::Name(name) if name.eq_ignore_ascii_case(word));
        if is_word("or") {
            let message = "all conditions hold at once, so there is no `or`; solve each case by itself";
            return Err(Error::invalid(message).at(text, span));
        }
        if is_word("and") {
            ranges.push(start..span.start);
            start = span.end;
        }
    }
    if ranges.is_empty() {
        return Ok(vec![statement]);
    }
    ranges.push(start..statement.range.end);
    let mut parts = Vec::new();
    for range in ranges {
        for part in split(text, range, Breaks::Never)? {
            unwrap(text, part, &|_| true, 0, &mut parts)?;
        }
    }
    Ok(parts)
}

/// For each side of an inequality, the name that it is, if it is one. An equation has none.
fn sides(text: &str, statement: &Statement) -> Vec<Option<String>> {
    if statement.relation != Relation::Compares {
        return Vec::new();
    }
    let tokens = statement.lexer(text).tokens().map(|(token, _)| token).collect_vec();
    let name = |side: &[Token<'_>]| match side {
        [Token::Name(name)] | [.., Token::Separator, Token::Name(name)] => Some(name.to_string()),
        _ => None,
    };
    tokens.split(|token| matches!(token, Token::Compare(_))).map(name).collect()
}

fn is_a_name(text: &str, statement: &Statement) -> bool {
    matches!(statement.lexer(text).tokens().exactly_one(), Ok((Token::Name(_), _)))
}

/// Whether only a comma stands between the two, on one line.
fn are_listed(text: &str, before: &Statement, next: &Statement) -> bool {
    text.get(before.range.end..next.range.start).is_some_and(|gap| gap.trim_matches(is_blank) == ",")
}

/// Refuses `f, x > 0` if f is defined, since a polynomial alone is an equation.
fn check_not_an_equation(text: &str, subject: &Statement, is_defined: &dyn Fn(&str) -> bool) -> Result<()> {
    let name = &text[subject.range.clone()];
    if !is_defined(name) {
        return Ok(());
    }
    let message = format!(
        "this could be the equation `{name} = 0`, or share the inequality after it; write either in full"
    );
    Err(Error::invalid(message).at(text, subject.range.clone()))
}

/// Refuses `0 < x, y < 1`. The `subject` is the name that the `next` inequality starts with.
fn check_not_one_chain(text: &str, before: &Statement, next: &Statement, subject: &str) -> Result<()> {
    let direction = |statement: &Statement| {
        statement.lexer(text).tokens().find_map(|(token, _)| match token {
            Token::Compare(comparison) => Some(comparison.is_left_larger),
            _ => None,
        })
    };
    match (&sides(text, before)[..], &sides(text, next)[..]) {
        ([None, Some(name)], [_, None]) if name != subject && direction(before) == direction(next) => {
            let message = format!(
                "this could bound both `{name}` and `{subject}` on both sides, or each on one side; write a chain \
                 such as `0 < {name} < 1` for each name, or put the two inequalities on lines of their own"
            );
            Err(Error::invalid(message).at(text, before.range.start..next.range.end))
        }
        _ => Ok(()),
    }
}
