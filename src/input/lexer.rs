//! Splits polynomials into tokens, and hides the different ways to type the same token.

use std::borrow::Cow;
use std::ops::Range;

use crate::error::{Error, Result};
use crate::system::Boundary;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A decimal, in the form that [`Rational`](crate::Rational) reads.
    Number(Cow<'a, str>),
    /// A name with its subscripts, without white space.
    Name(Cow<'a, str>),
    /// An exponent in raised digits, as plain ones.
    Superscript(String),
    Plus,
    Minus,
    Times,
    Over,
    Power,
    Equals,
    /// `!=`.
    Differs,
    Compare(Comparison),
    /// `:=`.
    Assign,
    Open(char),
    Close(char),
    /// `|`.
    Bar,
    /// `°`.
    Degree,
    /// A comma, a semicolon or `&&`.
    Separator,
    LineEnd,
    End,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    position: usize,
    end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Comparison {
    pub(super) is_left_larger: bool,
    pub(super) boundary: Boundary,
}

/// The bits of a single float. Nobody computes with fewer, so `1.5p2` is a product.
const LEAST_PRECISION: u64 = 24;

/// The names that other systems put around a list or an equation.
pub(super) const WRAPPERS: [&str; 5] = ["ideal", "Ideal", "matrix", "Matrix", "Eq"];

pub(super) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// White space within a line, and the invisible characters that pasting brings along.
#[inline]
pub(super) fn is_blank(c: char) -> bool {
    (c.is_whitespace() && !is_line_end(c))
        || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{1a}')
}

/// The line that opens or closes a block of code in Markdown, once its blanks are gone.
pub(super) fn is_fence(line: &str) -> bool {
    line.starts_with("```") || line.starts_with("~~~")
}

/// The lines that have content, without comments and blanks around them.
pub(super) fn content_lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let lines =
        text.split(is_line_end).map(|line| line.split('#').next().unwrap_or(line).trim_matches(is_blank));
    lines.filter(|line| !line.is_empty() && !is_fence(line)).map(move |line| {
        let start = line.as_ptr().addr() - text.as_ptr().addr();
        start..start + line.len()
    })
}

/// The key and the value, if a line has the form of a header.
pub(super) fn as_header(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once(':')?;
    let is_key =
        key.chars().all(|c| c.is_alphabetic() || is_blank(c)) && key.trim_matches(is_blank).len() > 1;
    (is_key && !value.starts_with('=')).then_some((key, value))
}

/// Reads distinct names, separated by commas or spaces.
pub(super) fn parse_names(text: &str) -> Result<Vec<String>> {
    let mut lexer = Lexer::new(text, 0..text.len());
    let mut names = Vec::<String>::new();
    loop {
        match lexer.next().map_err(|error| error.about("the list of names"))? {
            (Token::Name(name), _) if names.iter().any(|known| *known == name) => {
                return Err(Error::invalid(format!("`{name}` is listed twice")));
            }
            (Token::Name(name), _) => names.push(name.into()),
            (Token::Separator | Token::Open(_) | Token::Close(_), _) => {}
            (Token::End, _) if names.is_empty() => return Err(Error::invalid("expected at least one name")),
            (Token::End, _) => return Ok(names),
            (_, span) => return Err(Error::invalid(format!("expected a name, found `{}`", &text[span]))),
        }
    }
}

/// A name without its indices.
pub(super) fn stem(name: &str) -> &str {
    name.split(['(', '[']).next().unwrap_or(name)
}

fn lowered(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
        .chars()
        .zip("0123456789-+".chars())
        .find(|(raised, _)| *raised == c)
        .map(|(_, plain)| plain)
}

#[inline]
fn continues_name(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || c == '_'
        || c == '\''
        || (!c.is_ascii() && (starts_name(c) || ('₀'..='₉').contains(&c)))
}

/// Raised letters such as `ⁿ` count as alphabetic, but are exponents.
fn starts_name(c: char) -> bool {
    c.is_alphabetic() && !matches!(c, '\u{2b0}'..='\u{2ff}' | 'ⁿ' | 'ⁱ')
}

fn unexpected(c: char) -> Error {
    let shown = if c.is_control() { format!("U+{:04X}", u32::from(c)) } else { format!("`{c}`") };
    Error::invalid(format!("unexpected character {shown}"))
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, range: Range<usize>) -> Self {
        Self { text, position: range.start, end: range.end }
    }

    /// To a place inside the last token.
    pub(super) fn go_back_to(&mut self, position: usize) {
        self.position = position;
    }

    pub(super) fn text(&self) -> &'a str {
        self.text
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..self.end]
    }

    #[inline]
    fn bytes(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.position..self.end]
    }

    #[inline]
    fn skip_while(&mut self, skip: impl Fn(char) -> bool) {
        // Nearly all input is ASCII, which needs no decoding.
        self.position +=
            self.bytes().iter().take_while(|&&byte| byte.is_ascii() && skip(byte.into())).count();
        if self.bytes().first().is_some_and(|byte| !byte.is_ascii()) {
            let rest = self.rest();
            self.position += rest.find(|c| !skip(c)).unwrap_or(rest.len());
        }
    }

    #[inline]
    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let start = self.position;
        self.skip_while(keep);
        &self.text[start..self.position]
    }

    #[inline]
    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.bytes().starts_with(prefix.as_bytes());
        if found {
            self.position += prefix.len();
        }
        found
    }

    /// Reads the next token, and gives its place. The end of the text is a token too.
    #[inline]
    pub(super) fn next(&mut self) -> Result<(Token<'a>, Range<usize>)> {
        self.skip_while(is_blank);
        let start = self.position;
        // A long polynomial is made of little else than these.
        let token = match self.bytes() {
            [b'0'..=b'9', ..] => self.number(),
            [b'a'..=b'z' | b'A'..=b'Z', ..] => self.name(),
            [b'+', ..] => self.single(Token::Plus),
            [b'^', ..] => self.single(Token::Power),
            [b'-', next, ..] if *next != b'-' => self.single(Token::Minus),
            [b'*', next, ..] if *next != b'*' => self.single(Token::Times),
            _ => return self.next_of_any_kind(),
        };
        Ok((token, start..self.position))
    }

    /// The tokens up to the end, or up to the first fault, which a later reading reports.
    pub(super) fn tokens(mut self) -> impl Iterator<Item = (Token<'a>, Range<usize>)> {
        let all = std::iter::from_fn(move || self.next().ok().filter(|(token, _)| *token != Token::End));
        all.filter(|(token, _)| *token != Token::LineEnd)
    }

    #[inline]
    fn single(&mut self, token: Token<'a>) -> Token<'a> {
        self.position += 1;
        token
    }

    #[inline(never)]
    fn next_of_any_kind(&mut self) -> Result<(Token<'a>, Range<usize>)> {
        self.skip_to_a_token();
        let start = self.position;
        let Some(first) = self.rest().chars().next() else {
            return Ok((Token::End, start..start));
        };
        let token = if matches!(self.bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
            self.number()
        } else if starts_name(first) || first == '_' {
            self.name()
        } else if !first.is_ascii() && lowered(first).is_some() {
            let raised = self.take_while(|c| lowered(c).is_some());
            Token::Superscript(raised.chars().filter_map(lowered).collect())
        } else {
            self.position += first.len_utf8();
            self.punctuation(first).ok_or_else(|| unexpected(first).at(self.text, start..self.position))?
        };
        Ok((token, start..self.position))
    }

    /// Passes blanks, comments, and line ends after a backslash.
    fn skip_to_a_token(&mut self) {
        loop {
            self.skip_while(is_blank);
            if self.is_at_a_comment() {
                self.skip_while(|c| !is_line_end(c));
            }
            let is_continued = self.eat("\\\r\n") || self.eat("\\\n");
            if !is_continued {
                return;
            }
        }
    }

    /// Any mark but `#` could be part of a polynomial, unless it starts its line.
    fn is_at_a_comment(&self) -> bool {
        let rest = self.rest();
        let starts_its_line = || {
            let before = self.text[..self.position].trim_end_matches(is_blank);
            before.chars().next_back().is_none_or(is_line_end)
        };
        let is_other_mark = rest.starts_with("//") || rest.starts_with("-- ") || is_fence(rest);
        rest.starts_with('#') || (is_other_mark && starts_its_line())
    }

    fn punctuation(&mut self, first: char) -> Option<Token<'a>> {
        Some(match first {
            '+' => Token::Plus,
            '-' | '−' | '–' | '‐' | '‑' => Token::Minus,
            '*' if self.eat("*") => Token::Power,
            '*' | '×' | '·' | '⋅' | '∙' | '∗' | '\u{2062}' => Token::Times,
            '/' | '÷' | '⁄' | '∕' => Token::Over,
            '^' | 'ˆ' => Token::Power,
            '=' => {
                self.eat("=");
                Token::Equals
            }
            '!' if self.eat("=") => Token::Differs,
            '<' if self.eat(">") => Token::Differs,
            '≠' => Token::Differs,
            '<' | '>' | '≤' | '≥' | '⩽' | '⩾' | '≦' | '≧' => self.comparison(first),
            '|' | '∣' => Token::Bar,
            '°' | '˚' => Token::Degree,
            '(' | '[' | '{' => Token::Open(first),
            ')' => Token::Close('('),
            ']' => Token::Close('['),
            '}' => Token::Close('{'),
            ':' if self.eat("=") => Token::Assign,
            ',' | ';' | '∧' => Token::Separator,
            '&' if self.eat("&") => Token::Separator,
            // Maple's silent terminator.
            ':' if self.rest().trim_start_matches(is_blank).chars().next().is_none_or(is_line_end) => {
                Token::Separator
            }
            _ if is_line_end(first) => Token::LineEnd,
            _ => return None,
        })
    }

    fn comparison(&mut self, sign: char) -> Token<'a> {
        let is_strict = matches!(sign, '<' | '>') && !self.eat("=");
        Token::Compare(Comparison {
            is_left_larger: matches!(sign, '>' | '≥' | '⩾' | '≧'),
            boundary: if is_strict { Boundary::Excluded } else { Boundary::Included },
        })
    }

    #[inline]
    fn number(&mut self) -> Token<'a> {
        let start = self.position;
        self.skip_while(|c| c.is_ascii_digit());
        if matches!(self.bytes(), [b'.' | b'`' | b'p' | b'e' | b'E', ..] | [b'*', b'^', ..]) {
            return self.decimal(start);
        }
        Token::Number(self.text[start..self.position].into())
    }

    /// The rest of a number, after the whole part that began at `start`.
    #[inline(never)]
    fn decimal(&mut self, start: usize) -> Token<'a> {
        let has_point = self.eat(".");
        self.skip_while(|c| c.is_ascii_digit());
        let mantissa = &self.text[start..self.position];
        // Mathematica and Macaulay2 may state a precision: 1.5`20. and .15p200e1.
        if self.eat("`") {
            self.skip_while(|c| c.is_ascii_digit() || c == '.');
        } else if self.has_precision(has_point) {
            self.eat("p");
            self.skip_while(|c| c.is_ascii_digit());
        }
        match self.power_of_ten() {
            Some(exponent) => Token::Number(format!("{mantissa}e{exponent}").into()),
            None => Token::Number(mantissa.into()),
        }
    }

    /// Takes `e-3` or Mathematica's `*^-3`, and gives the exponent.
    fn power_of_ten(&mut self) -> Option<&'a str> {
        let mut ahead = self.clone();
        if !(ahead.eat("e") || ahead.eat("E") || ahead.eat("*^")) {
            return None;
        }
        let start = ahead.position;
        if !ahead.eat("-") {
            ahead.eat("+");
        }
        if ahead.take_while(|c| c.is_ascii_digit()).is_empty() {
            return None;
        }
        *self = ahead;
        Some(&self.text[start..self.position])
    }

    /// Whether `p` and digits follow, and are no factor such as `p1`: they are many bits, or a power of ten follows.
    fn has_precision(&self, has_point: bool) -> bool {
        let mut ahead = self.clone();
        let bits = if ahead.eat("p") { ahead.take_while(|c| c.is_ascii_digit()) } else { "" };
        let Ok(bits) = bits.parse::<u64>() else { return false };
        if ahead.eat("e") {
            ahead.eat("-");
            return ahead.rest().starts_with(|c: char| c.is_ascii_digit());
        }
        has_point && bits >= LEAST_PRECISION && !ahead.rest().starts_with(continues_name)
    }

    #[inline]
    fn name(&mut self) -> Token<'a> {
        let start = self.position;
        let stem = self.take_while(continues_name);
        if !matches!(self.bytes(), [b'(' | b'[' | b'{', ..]) || WRAPPERS.contains(&stem) {
            return Token::Name(stem.into());
        }
        while self.subscript() {}
        Token::Name(self.text[start..self.position].replace(' ', "").into())
    }

    /// Takes a list of indices: `[1]`, Singular's `(1)`, and after an underscore `{1,2}`.
    fn subscript(&mut self) -> bool {
        let mut ahead = self.clone();
        let close = match self.bytes().first() {
            Some(b'[') => "]",
            Some(b'(') => ")",
            Some(b'{') if self.text[..self.position].ends_with('_') => "}",
            _ => return false,
        };
        ahead.position += 1;
        let indices = ahead.take_while(|c| c.is_ascii_digit() || matches!(c, ',' | ' ' | '-'));
        let found = indices.split(',').all(|index| index.trim().parse::<i64>().is_ok()) && ahead.eat(close);
        if found {
            *self = ahead;
        }
        found
    }
}
