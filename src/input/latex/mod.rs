//! LaTeX, as a spelling of the one grammar. It is written out in plain spelling, line for line, and read like that:
//! `\frac{a}{b}` becomes `((a)/(b))`, `2xy` becomes `2 x y`, and `\\` becomes `;`.
//!
//! This file walks the lines and the characters. [`words`] has names and exponents, [`commands`] what follows a
//! backslash, and [`rows`] decides where a statement ends.

mod commands;
mod rows;
mod words;

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use self::rows::Break;
use super::lexer::{Lexer, Token, as_header, content_lines, is_blank, is_fence, is_line_end};
use crate::error::{Error, Limit, Result};
use crate::run::Limits;
use crate::system::Note;

/// Groups are read by recursion. So many fit the stack of any thread, and no formula has more.
const DEEPEST_GROUP: usize = 200;

pub(super) struct Transcript {
    pub(super) text: String,
    /// Where each piece of the text starts, and what it stands for in the original.
    pub(super) origins: Vec<(usize, Range<usize>)>,
    pub(super) notes: Vec<Note>,
}

impl Transcript {
    fn new() -> Self {
        Self { text: String::new(), origins: vec![(0, 0..0)], notes: Vec::new() }
    }

    fn push(&mut self, piece: &str, origin: Range<usize>) {
        self.origins.push((self.text.len(), origin));
        self.text.push_str(piece);
    }
}

/// What a sequence of items is a part of.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    /// A line outside all delimiters, which ends it.
    Line,
    /// A formula, in which `\\` ends a row.
    Rows,
    /// The rows of a matrix, whose entries `&` separates.
    Matrix,
}

struct Transcriber<'a> {
    source: &'a str,
    position: usize,
    /// Where the item that is being read starts.
    start: usize,
    /// The words that headers list or that are defined. Any other is a product of its letters.
    known: FxHashSet<&'a str>,
    splits_words: bool,
    depth: usize,
    breaks: Vec<Break>,
    out: Transcript,
    limits: &'a Limits,
}

fn is_comment(line: &str) -> bool {
    ["#", "%", "//", "-- "].iter().any(|mark| line.starts_with(mark)) || is_fence(line)
}

/// Whether a text has a command, or a formula between dollar signs, outside its comments.
pub(super) fn recognise(text: &str) -> bool {
    if !text.contains('\\') && !text.contains('$') {
        return false;
    }
    let lines = || content_lines(text).map(|line| &text[line]).filter(|line| !is_comment(line));
    let has_a_command = |line: &str| line.trim_end_matches('\\').contains('\\') || line.ends_with("\\\\");
    lines().any(has_a_command) || lines().map(|line| line.matches('$').count()).sum::<usize>() >= 2
}

/// The words of the `context`, which are options, count as known.
pub(super) fn transcribe(text: &str, context: &str, limits: &Limits) -> Result<Transcript> {
    let mut transcriber = Transcriber::new(text, limits);
    transcriber.known = words::known_in(text).chain(words::words_of(context)).collect();
    while !transcriber.rest().is_empty() {
        transcriber.line()?;
    }
    rows::settle(&mut transcriber.out.text, &transcriber.breaks);
    Ok(transcriber.out)
}

/// For a list of names, in which a word is one name.
pub(super) fn transcribe_words(text: &str, limits: &Limits) -> Result<String> {
    let mut transcriber = Transcriber { splits_words: false, ..Transcriber::new(text, limits) };
    transcriber.until("", Context::Rows)?;
    Ok(transcriber.out.text)
}

/// In plain spelling `x_{1}` is a name of its own, unless `x_1` is there too, in the text or in its `context`.
pub(super) fn with_twins_alike(text: &str, context: &str) -> Option<Transcript> {
    if !text.contains("_{") {
        return None;
    }
    let names =
        |text| Lexer::new(text, 0..text.len()).tokens().filter(|(token, _)| matches!(token, Token::Name(_)));
    let plain: FxHashSet<&str> = words::words_of(text).chain(words::words_of(context)).collect();
    let mut out = Transcript::new();
    let mut copied = 0;
    for line in content_lines(text) {
        let start = line.end - as_header(&text[line.clone()]).map_or(line.len(), |(_, value)| value.len());
        for (_, span) in names(&text[start..line.end]) {
            let span = start + span.start..start + span.end;
            let twin = text[span.clone()].replace(['{', '}', ' '], "");
            if twin.len() < span.len() && plain.contains(&*twin) {
                out.push(&text[copied..span.start], copied..span.start);
                copied = span.end;
                out.push(&twin, span);
            }
        }
    }
    out.push(&text[copied..], copied..text.len());
    (copied > 0).then_some(out)
}

impl<'a> Transcriber<'a> {
    fn new(source: &'a str, limits: &'a Limits) -> Self {
        Self {
            source,
            position: 0,
            start: 0,
            known: FxHashSet::default(),
            splits_words: true,
            depth: 0,
            breaks: Vec::new(),
            out: Transcript::new(),
            limits,
        }
    }

    fn rest(&self) -> &'a str {
        &self.source[self.position..]
    }

    fn rest_of_the_line(&self) -> &'a str {
        self.rest().split(is_line_end).next().unwrap_or_default()
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        if found {
            self.position += prefix.len();
        }
        found
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !keep(c)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    /// It stands for the item that is being read.
    fn emit(&mut self, piece: &str) {
        self.out.push(piece, self.start..self.position);
    }

    /// The text so far, without white space at its end.
    fn written(&self) -> &str {
        self.out.text.trim_end_matches(|c: char| c.is_whitespace() || c == '\\')
    }

    fn fail<T>(&self, message: impl Into<String>) -> Result<T> {
        Err(Error::invalid(message).at(self.source, self.start..self.position.max(self.start + 1)))
    }

    /// From the start of a line to that of the next one outside all delimiters.
    fn line(&mut self) -> Result<()> {
        self.take_while(is_blank);
        self.start = self.position;
        let line = self.rest_of_the_line();
        if is_comment(line) {
            self.position += line.len();
        } else if let Some((key, value)) = as_header(line.split(['#', '%']).next().unwrap_or(line)) {
            self.header(key, value)?;
        } else if ["$", "\\[", "\\("].iter().any(|opener| line.replace("\\\\", "").contains(opener)) {
            self.text_with_formulas()?;
        } else {
            self.until("", Context::Line)?;
        }
        self.position += self.rest_of_the_line().len();
        self.start = self.position;
        if self.eat_a_line_end() {
            self.emit("\n");
        }
        Ok(())
    }

    fn eat_a_line_end(&mut self) -> bool {
        let Some(end) = self.rest().chars().next().filter(|&c| is_line_end(c)) else { return false };
        if !self.eat("\r\n") {
            self.position += end.len_utf8();
        }
        true
    }

    fn header(&mut self, key: &str, value: &str) -> Result<()> {
        self.position += key.len() + 1;
        self.emit(&self.source[self.start..self.position]);
        self.start = self.position;
        self.position += value.len();
        if !value.contains(['\\', '$', '{']) {
            self.emit(value);
            return Ok(());
        }
        let plain = transcribe_words(&value.replace('$', " "), self.limits)
            .map_err(|error| error.about("in this header").at(self.source, self.start..self.position))?;
        self.emit(&plain);
        Ok(())
    }

    /// Beside its formulas, such a line may only join them.
    fn text_with_formulas(&mut self) -> Result<()> {
        const DELIMITERS: [(&str, &str); 4] = [("$$", "$$"), ("$", "$"), ("\\[", "\\]"), ("\\(", "\\)")];
        loop {
            self.take_while(|c| is_blank(c) || matches!(c, ',' | ';' | '.'));
            self.start = self.position;
            if self.rest().chars().next().is_none_or(|c| is_line_end(c) || matches!(c, '%' | '#')) {
                return Ok(());
            }
            if let Some((_, closer)) = DELIMITERS.into_iter().find(|(opener, _)| self.eat(opener)) {
                self.until(closer, Context::Rows)?;
                self.emit(",");
            } else if !words::is_a_conjunction(self.take_while(char::is_alphabetic)) {
                return self
                    .fail("this stands outside the formulas; remove it, or put `#` before a line of text");
            }
        }
    }

    /// Passes white space and comments. In a formula, a line end is white space too.
    fn skip_space(&mut self, context: Context) {
        loop {
            if !self.take_while(|c| is_blank(c) || c == '~').is_empty() {
                self.out.push(" ", self.position..self.position);
            }
            if self.rest().starts_with(['%', '#']) {
                self.position += self.rest_of_the_line().len();
            }
            if context == Context::Line || !self.eat_a_line_end() {
                return;
            }
            self.out.push("\\\n", self.position..self.position);
        }
    }

    /// Reads items up to a `closer`, and passes that. An empty one stands for the end of the text or of the line.
    fn until(&mut self, closer: &str, context: Context) -> Result<()> {
        let opening = self.start..self.position;
        loop {
            self.skip_space(context);
            self.start = self.position;
            let is_at_the_end = self.rest().chars().next().is_none_or(is_line_end);
            if is_at_the_end && !closer.is_empty() {
                let message = format!("this `{}` is never closed", &self.source[opening.clone()]);
                return Err(Error::invalid(message).at(self.source, opening));
            }
            let is_longer =
                self.rest().get(closer.len()..).is_some_and(|rest| rest.starts_with(char::is_alphabetic));
            let is_another_command = is_longer && closer.ends_with(char::is_alphabetic);
            if is_at_the_end || (!closer.is_empty() && !is_another_command && self.eat(closer)) {
                return Ok(());
            }
            self.item(context)?;
        }
    }

    fn item(&mut self, context: Context) -> Result<()> {
        self.start = self.position;
        self.depth += 1;
        self.limits
            .check(Limit::Nesting, self.depth as f64)
            .map_err(|error| error.at(self.source, self.start..self.start))?;
        if self.depth > DEEPEST_GROUP {
            let error =
                Error::too_large(format!("groups of LaTeX are nested more than {DEEPEST_GROUP} deep"));
            return Err(error.at(self.source, self.start..self.start));
        }
        let outcome = match self.rest().as_bytes() {
            [] => self.fail("the formula ends too early"),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number(),
            [b'\\', ..] => self.command(context),
            [b'{', ..] => self.group(),
            _ if self.rest().starts_with(char::is_alphabetic) => self.word(),
            _ => self.symbol(context),
        };
        self.depth -= 1;
        outcome
    }

    fn number(&mut self) -> Result<()> {
        let (_, span) = Lexer::new(self.source, self.position..self.source.len()).next()?;
        self.out.push(" ", span.start..span.start);
        self.position = span.end;
        self.emit(&self.source[span]);
        Ok(())
    }

    /// Braces that only hold an environment, or nothing, leave no trace.
    fn group(&mut self) -> Result<()> {
        self.eat("{");
        let inside = self.rest().trim_start();
        let is_unseen = inside.starts_with('}') || inside.starts_with("\\begin");
        self.emit(if is_unseen { " " } else { " (" });
        self.until("}", Context::Rows)?;
        self.emit(if is_unseen { " " } else { ")" });
        Ok(())
    }

    /// The argument of a command, in brackets: a group, a command, or one character.
    fn argument(&mut self) -> Result<()> {
        self.emit("(");
        self.skip_space(Context::Rows);
        self.start = self.position;
        match self.rest().chars().next().filter(|c| c.is_alphanumeric()) {
            Some(single) => {
                self.position += single.len_utf8();
                self.emit(&single.to_string());
            }
            None if self.rest().starts_with(['{', '\\']) => self.item(Context::Rows)?,
            None => return self.fail("expected an argument in braces"),
        }
        self.emit(")");
        Ok(())
    }

    fn symbol(&mut self, context: Context) -> Result<()> {
        let symbol = self.rest().chars().next().unwrap_or_default();
        self.position += symbol.len_utf8();
        match symbol {
            '^' => return self.exponent(),
            '}' => return self.fail("this brace closes nothing"),
            '$' => return self.fail("this `$` closes nothing, or a group before it is still open"),
            '_' => return self.fail("a subscript must follow a name"),
            '&' if context == Context::Matrix => self.emit(","),
            '&' => self.possible_break(rows::Kind::Gap),
            // The full stop of a sentence.
            '.' => self.emit(" "),
            '(' | '[' if !self.ends_in_an_operation() => self.emit(&format!(" {symbol}")),
            _ => self.emit(&symbol.to_string()),
        }
        Ok(())
    }

    fn possible_break(&mut self, kind: rows::Kind) {
        self.breaks.push(Break { place: self.out.text.len(), kind });
        self.emit(" ");
    }

    /// The text between the braces that follow, as it stands. `None` unless they are there, on this line.
    fn braced(&mut self) -> Option<&'a str> {
        self.take_while(is_blank);
        let inside = self.rest().strip_prefix('{')?;
        let mut depth = 1;
        let ends = |&(_, c): &(usize, char)| {
            depth += i64::from(c == '{') - i64::from(c == '}');
            depth == 0
        };
        let (end, _) = inside.char_indices().take_while(|&(_, c)| !is_line_end(c)).find(ends)?;
        self.position += end + "{}".len();
        Some(&inside[..end])
    }

    fn raw_argument(&mut self) -> Result<&'a str> {
        self.braced().map_or_else(|| self.fail("expected an argument in braces, on the same line"), Ok)
    }

    fn note(&mut self, note: Note) {
        if !self.out.notes.iter().contains(&note) {
            self.out.notes.push(note);
        }
    }
}
