//! Which statements are definitions, and in which order they can be read.
//!
//! `name := …` is a definition if another statement uses the name, and otherwise a label. A setting is one more
//! definition, which takes the place of any other of its name.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::lexer::{Token, stem};
use super::operations::Operation;
use super::statements::{Breaks, Relation, Statement, split};
use crate::error::{Error, Limit, Place, Result};
use crate::run::Limits;
use crate::system::Note;

/// Each call in a call takes a few kilobytes of the stack, of which a thread has two megabytes.
const DEEPEST_CALL: usize = 100;

/// Beside reading its body, a call takes about as long as so many bytes of input do.
const BYTES_FOR_A_CALL: f64 = 256.0;

#[derive(Clone)]
pub(super) struct Definition {
    pub(super) name: String,
    /// The place of the name.
    pub(super) place: Range<usize>,
    pub(super) parameters: Vec<String>,
    /// The parameters that may be the name in a `diff` of the body.
    pub(super) differentiates_by: Vec<String>,
    pub(super) body: Statement,
    pub(super) is_setting: bool,
}

impl Definition {
    pub(super) fn is_function(&self) -> bool {
        !self.parameters.is_empty()
    }

    /// `name := …`, `name(a, b) := …` or `poly name = …`. A setting has `=` too.
    fn of(text: &str, statement: &Statement, is_setting: bool) -> Option<Self> {
        let mut tokens = statement.lexer(text).tokens().peekable();
        let (Token::Name(mut name), mut place) = tokens.next()? else { return None };
        let mut takes_equals = is_setting;
        if name == "poly"
            && let Some((Token::Name(declared), span)) =
                tokens.next_if(|(token, _)| matches!(token, Token::Name(_)))
        {
            (name, place) = (declared, span);
            takes_equals = true;
        }
        let mut parameters = Vec::new();
        let mut next = tokens.next()?;
        if next.0 == Token::Open('(') {
            while next.0 != Token::Close('(') {
                let (Token::Name(parameter), _) = tokens.next()? else { return None };
                parameters.push(parameter.into_owned());
                next = tokens
                    .next()
                    .filter(|(token, _)| matches!(token, Token::Separator | Token::Close('(')))?;
            }
            next = tokens.next()?;
        }
        if next.0 != Token::Assign && !(takes_equals && next.0 == Token::Equals) {
            return None;
        }
        let body = statement.starting_at(next.1.end);
        let differentiates_by = in_derivatives(text, &body, &parameters);
        Some(Self { name: name.into(), place, parameters, differentiates_by, body, is_setting })
    }

    fn refuse(&self, text: &str, message: String) -> Error {
        Error::invalid(message).at(text, self.place.clone())
    }

    fn whereabouts(&self, text: &str) -> String {
        if self.is_setting {
            "a setting".into()
        } else {
            format!("line {}", Place::new(text, self.place.clone()).line)
        }
    }

    fn check(&self, text: &str) -> Result<()> {
        let Self { name, parameters, body, .. } = self;
        if let Some(parameter) = parameters.iter().duplicates().next() {
            return Err(self.refuse(text, format!("`{name}` has the parameter `{parameter}` twice")));
        }
        if body.relation != Relation::Equals {
            return Err(
                self.refuse(text, format!("`{name}` is used as a value, but it is the label of a condition"))
            );
        }
        if body.lexer(text).tokens().next().is_none() {
            return Err(self.refuse(text, format!("`{name}` has no value")));
        }
        Ok(())
    }
}

/// The `parameters` that stand alone after a comma, if the body has a derivative at all.
fn in_derivatives(text: &str, body: &Statement, parameters: &[String]) -> Vec<String> {
    if parameters.is_empty() {
        return Vec::new();
    }
    let mut has_derivative = false;
    let mut found = Vec::new();
    for (before, token, after) in body.lexer(text).tokens().map(|(token, _)| token).tuple_windows() {
        has_derivative |=
            matches!(&before, Token::Name(name) if Operation::named(name) == Some(Operation::Derivative));
        if let (Token::Separator | Token::Open('['), Token::Name(name), Token::Separator | Token::Close(_)) =
            (before, token, after)
            && has_derivative
        {
            found.extend(parameters.iter().find(|own| **own == name).cloned());
        }
    }
    found
}

pub(super) struct Separated {
    /// Those that the statements use. Each comes after those that it uses itself.
    pub(super) definitions: Vec<Definition>,
    pub(super) statements: Vec<Statement>,
    pub(super) notes: Vec<Note>,
}

/// A statement or a setting.
struct Entry {
    statement: Statement,
    label: Option<Definition>,
    /// The entries that define the names in it, once for each occurrence.
    uses: Vec<usize>,
}

/// The `settings` are stretches of the text too.
pub(super) fn separate(
    text: &str,
    statements: Vec<Statement>,
    settings: &[Range<usize>],
    limits: &Limits,
) -> Result<Separated> {
    let entry =
        |statement| Entry { label: Definition::of(text, &statement, false), statement, uses: Vec::new() };
    let mut entries = statements.into_iter().map(entry).collect_vec();
    for range in settings {
        for statement in split(text, range.clone(), Breaks::Never)? {
            let not_one = || Error::invalid("expected `name=value`").at(text, range.clone());
            let label = Some(Definition::of(text, &statement, true).ok_or_else(not_one)?);
            entries.push(Entry { statement, label, uses: Vec::new() });
        }
    }
    let is_used = link(text, &mut entries);
    let is_definition = classify(text, &entries, &is_used)?;
    for (index, entry) in entries.iter_mut().enumerate() {
        // In a label, its own name is a variable.
        entry.uses.retain(|&used| is_definition[used] || used != index);
    }

    let roots = (0..entries.len()).filter(|&index| !is_definition[index]).collect_vec();
    // This refuses a cycle also among the definitions that nothing needs.
    order(text, &entries, 0..entries.len())?;
    let needed = order(text, &entries, roots.iter().copied())?;
    check_calls(text, &entries, &needed, limits)?;

    let mut separated = Separated { definitions: Vec::new(), statements: Vec::new(), notes: Vec::new() };
    separated
        .definitions
        .extend(needed.iter().filter(|&&own| is_definition[own]).flat_map(|&own| entries[own].label.clone()));
    for Entry { statement, label, .. } in roots.iter().map(|&index| &entries[index]) {
        if let Some(Definition { name, body, .. }) = label
            && body.lexer(text).tokens().all(|(token, _)| !matches!(token, Token::Name(_)))
        {
            separated.notes.push(Note::UnusedConstant(name.clone()));
        }
        let function = label.as_ref().filter(|label| label.is_function());
        separated.statements.push(function.map_or(statement, |label| &label.body).clone());
    }
    Ok(separated)
}

/// Finds what each entry uses, and returns the names that an entry other than their own label uses.
fn link(text: &str, entries: &mut [Entry]) -> Vec<String> {
    // Of several labels with one name, the last counts, and that is a setting if there is one.
    let labelled =
        entries.iter().enumerate().filter_map(|(index, entry)| Some((index, entry.label.as_ref()?)));
    let labels: FxHashMap<String, (usize, bool)> =
        labelled.map(|(index, label)| (label.name.clone(), (index, label.is_function()))).collect();
    let mut used = Vec::new();
    if labels.is_empty() {
        return used;
    }
    let repeated = entries.iter().filter_map(|entry| entry.label.as_ref().filter(|label| !label.is_setting));
    let repeated = repeated.map(|label| label.name.clone()).duplicates().collect_vec();
    let called = |name: &str| labels.get_key_value(stem(name)).filter(|(_, (_, is_function))| *is_function);
    for Entry { statement, label, uses } in entries {
        let body = label.as_ref().map_or(&*statement, |label| &label.body);
        for (token, _) in body.lexer(text).tokens() {
            let Token::Name(name) = token else { continue };
            let is_a_parameter = label.iter().flat_map(|label| &label.parameters).any(|own| *own == name);
            if let Some((name, &(index, _))) = labels.get_key_value(&*name).or_else(|| called(&name))
                && !is_a_parameter
            {
                uses.push(index);
                if label.as_ref().is_none_or(|label| label.name != *name || repeated.contains(name)) {
                    used.push(name.clone());
                }
            }
        }
    }
    used.sort_unstable();
    used.dedup();
    used
}

/// For each entry, whether it is a definition. The `used` names are sorted.
fn classify(text: &str, entries: &[Entry], used: &[String]) -> Result<Vec<bool>> {
    let mut earlier = FxHashMap::<(&str, bool), &Definition>::default();
    let mut is_definition = vec![false; entries.len()];
    for (index, label) in
        entries.iter().enumerate().filter_map(|(index, own)| Some((index, own.label.as_ref()?)))
    {
        let name = &label.name;
        is_definition[index] = used.binary_search(name).is_ok();
        if !is_definition[index] {
            if label.is_setting {
                return Err(label.refuse(text, format!("no line uses `{name}`")));
            }
            continue;
        }
        label.check(text)?;
        if let Some(first) = earlier.insert((name, label.is_setting), label) {
            return Err(label.refuse(
                text,
                format!("`{name}` is defined a second time, after {}", first.whereabouts(text)),
            ));
        }
    }
    Ok(is_definition)
}

/// These entries and all that they use, each after those that it uses.
fn order(text: &str, entries: &[Entry], starts: impl Iterator<Item = usize>) -> Result<Vec<usize>> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        OnThePath,
        Done,
    }
    let mut states = vec![State::New; entries.len()];
    let mut ordered = Vec::new();
    for start in starts {
        let mut path = Vec::new();
        if states[start] == State::New {
            states[start] = State::OnThePath;
            path.push((start, entries[start].uses.iter()));
        }
        while let Some((index, uses)) = path.last_mut() {
            let Some(&used) = uses.next() else {
                states[*index] = State::Done;
                ordered.push(*index);
                path.pop();
                continue;
            };
            match states[used] {
                State::Done => {}
                State::New => {
                    states[used] = State::OnThePath;
                    path.push((used, entries[used].uses.iter()));
                }
                State::OnThePath => {
                    let cycle = path.iter().map(|(own, _)| *own).skip_while(|&own| own != used);
                    return Err(circular(
                        text,
                        &cycle.filter_map(|own| entries[own].label.as_ref()).collect_vec(),
                    ));
                }
            }
        }
    }
    Ok(ordered)
}

fn circular(text: &str, cycle: &[&Definition]) -> Error {
    /// More would bury the message.
    const MOST_SHOWN: usize = 8;
    let step = |own: &&Definition| format!("`{}` ({})", own.name, own.whereabouts(text));
    let mut steps = cycle.iter().take(MOST_SHOWN).map(step).collect_vec();
    if cycle.len() > MOST_SHOWN {
        steps.push("…".into());
    }
    cycle[0].refuse(
        text,
        format!("this definition is circular: {} uses `{}`", steps.join(" uses "), cycle[0].name),
    )
}

/// A function is read again at each call, so all its calls must keep to the limits on size and nesting.
fn check_calls(text: &str, entries: &[Entry], ordered: &[usize], limits: &Limits) -> Result<()> {
    let is_function = |index: usize| entries[index].label.as_ref().is_some_and(Definition::is_function);
    let mut bytes = vec![0.0; entries.len()];
    let mut depths = vec![0; entries.len()];
    let mut total = 0.0;
    for &index in ordered {
        let Entry { statement, uses, .. } = &entries[index];
        let calls = || uses.iter().copied().filter(|&used| is_function(used));
        let of_calls: f64 = calls().map(|called| bytes[called]).sum();
        bytes[index] = BYTES_FOR_A_CALL + statement.range.len() as f64 + of_calls;
        depths[index] = calls().map(|called| depths[called] + 1).max().unwrap_or(0);
        total += of_calls;

        let blame = |error: Error| error.at(text, statement.range.clone());
        limits
            .check(Limit::InputSize, total)
            .map_err(|error| blame(error.about("with its calls written out")))?;
        limits.check(Limit::Nesting, depths[index] as f64).map_err(blame)?;
        if depths[index] > DEEPEST_CALL {
            return Err(blame(Error::too_large(format!(
                "functions call each other more than {DEEPEST_CALL} deep"
            ))));
        }
    }
    Ok(())
}
