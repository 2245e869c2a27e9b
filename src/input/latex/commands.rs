//! The commands and the environments of LaTeX.

use super::rows::Kind;
use super::words::{TYPEFACES, bare, is_a_conjunction, is_among, is_greek};
use super::{Context, Transcriber};
use crate::error::Result;
use crate::input::lexer::is_blank;
use crate::input::operations::Operation;
use crate::input::symbols::is_a_word_of_its_own;

/// The commands that stand for some plain text.
const SYMBOLS: [(&str, &str); 16] = [
    ("cdot times ast", "*"),
    ("div", "/"),
    ("le leq leqslant leqq", "<="),
    ("ge geq geqslant geqq", ">="),
    ("lt", "<"),
    ("gt", ">"),
    ("ne neq", "!="),
    ("coloneqq", ":="),
    ("land wedge", ","),
    ("degree", "°"),
    ("vert Vert mid |", "|"),
    ("lvert lVert", " abs("),
    ("rvert rVert", ")"),
    ("{ lbrace", " {"),
    ("} rbrace", "}"),
    (
        ", ; : ! > displaystyle textstyle nonumber notag space enspace big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr \
         biggr Biggr",
        " ",
    ),
];

/// The commands that apply an operation to the one item after them.
const OPERATIONS: [(&str, &str); 4] = [("overline bar", "conj"), ("Re", "re"), ("Im", "im"), ("det", "det")];

const ROWS: &str = "align alignat aligned alignedat flalign eqnarray equation gather gathered multline split cases dcases \
     rcases displaymath subequations array matrix";

impl Transcriber<'_> {
    /// At a backslash.
    pub(super) fn command(&mut self, context: Context) -> Result<()> {
        self.eat("\\");
        let mut name = self.take_while(|c| c.is_ascii_alphabetic());
        if name.is_empty() {
            let Some(mark) = self.rest().chars().next().filter(|c| !c.is_whitespace()) else {
                // A space, or a line that goes on.
                self.skip_space(Context::Rows);
                return Ok(());
            };
            name = &self.rest()[..mark.len_utf8()];
            self.position += name.len();
        }
        match name {
            "\\" | "newline" | "cr" => self.row_end(context),
            "frac" | "dfrac" | "tfrac" | "cfrac" => return self.fraction(),
            "sqrt" => return self.root(),
            "left" => return self.fence(context),
            "begin" => return self.environment(),
            "right" | "end" | "]" | ")" => {
                return self.fail("this closes nothing, or a group before it is still open");
            }
            "quad" | "qquad" => self.gap(context),
            "hspace" | "tag" | "label" => {
                self.eat("*");
                self.raw_argument()?;
                self.gap(context);
            }
            _ => return self.named_command(name),
        }
        Ok(())
    }

    fn named_command(&mut self, name: &str) -> Result<()> {
        if let Some((_, plain)) = SYMBOLS.iter().find(|(names, _)| is_among(names, name)) {
            self.emit(plain);
            Ok(())
        } else if let Some((_, operation)) = OPERATIONS.iter().find(|(names, _)| is_among(names, name)) {
            self.operation(operation)
        } else if is_among(TYPEFACES, name) {
            self.typeset_word()
        } else if is_greek(name) || is_a_word_of_its_own(name) {
            self.name(name)
        } else if name == "in" {
            self.fail(
                "write an interval as a chain such as `0 \\le t \\le 1`, and real unknowns in a line `real:`",
            )
        } else {
            self.fail(format!("the command `\\{name}` has no meaning here"))
        }
    }

    /// Without brackets, it applies to one item.
    fn operation(&mut self, plain: &str) -> Result<()> {
        self.take_while(is_blank);
        self.emit(&format!(" {plain}"));
        if self.rest().starts_with('(') {
            return Ok(());
        }
        self.emit("(");
        self.skip_space(Context::Rows);
        self.item(Context::Rows)?;
        self.emit(")");
        Ok(())
    }

    /// The text of `\mathrm`, `\text` and their like is one name, or joins two statements.
    fn typeset_word(&mut self) -> Result<()> {
        self.take_while(is_blank);
        if !self.rest().starts_with('{') {
            return self.item(Context::Rows);
        }
        let raw = self.raw_argument()?;
        let word = bare(raw);
        if is_a_conjunction(raw) || word == "," {
            self.emit(",");
            return Ok(());
        }
        if word.is_empty() || word == "." {
            return Ok(());
        }
        let is_a_name =
            word.starts_with(char::is_alphabetic) && word.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_a_name || raw.trim().contains(' ') || is_among("or if otherwise else", &word) {
            return self
                .fail("this text is not understood; all statements hold at once, and a name is one word");
        }
        match Operation::named(&word) {
            Some(operation) if !operation.is_trigonometric() => self.operation(&word),
            _ => self.name(&word),
        }
    }

    fn row_end(&mut self, context: Context) {
        self.eat("*");
        let spacing =
            self.rest().strip_prefix('[').and_then(|inside| inside.split_once(']')).map(|(own, _)| own);
        if let Some(spacing) =
            spacing.filter(|own| ["pt", "em", "ex", "mm", "cm"].iter().any(|unit| own.ends_with(unit)))
        {
            self.position += spacing.len() + "[]".len();
        }
        if context != Context::Matrix {
            self.possible_break(Kind::Row);
            self.skip_space(Context::Rows);
        } else if !self.rest().trim_start().starts_with("\\end") {
            self.emit("], [");
        }
    }

    /// The number of an equation may follow it.
    fn gap(&mut self, context: Context) {
        let rest = self.rest().trim_start_matches(is_blank);
        let number = rest.strip_prefix('(').map(|own| own.trim_start_matches(|c: char| c.is_ascii_digit()));
        if let Some(after) = number.and_then(|own| own.strip_prefix(')')) {
            self.position = self.source.len() - after.len();
        }
        if context != Context::Matrix {
            self.possible_break(Kind::Gap);
        }
    }

    fn fraction(&mut self) -> Result<()> {
        let start = self.start;
        let before = self.written().rsplit(' ').next().unwrap_or_default();
        let follows_a_number = !before.is_empty() && before.bytes().all(|byte| byte.is_ascii_digit());
        let function =
            before.split('^').next().and_then(Operation::named).filter(|own| own.is_trigonometric());

        self.emit(" (");
        let above = self.argument_as_written()?;
        self.emit("/");
        let below = self.argument_as_written()?;
        self.emit(")");

        self.start = start;
        let is_whole = |part: &String| part.bytes().all(|byte| byte.is_ascii_digit());
        if follows_a_number && is_whole(&above) && is_whole(&below) {
            return self.fail(
                "after a whole number, this fraction could be a summand or a factor; write `+` or `\\cdot`",
            );
        }
        if above.starts_with('d') && below.starts_with('d') && below[1..].starts_with(char::is_alphabetic) {
            return self
                .fail("this could be a derivative or a quotient; write `diff(f, x)`, or cancel the `d`");
        }
        let next = self.rest().trim_start_matches(is_blank);
        let word =
            next.trim_start_matches('\\').split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
        let is_a_factor =
            is_greek(word) || (next.starts_with(char::is_alphabetic) && !is_a_word_of_its_own(word));
        if function.is_some() && is_a_factor {
            return self
                .fail("what follows this fraction could be inside the angle or outside it; add brackets");
        }
        Ok(())
    }

    /// Reads an argument, and gives its letters and signs. Those of a command keep their backslash.
    fn argument_as_written(&mut self) -> Result<String> {
        /// Enough to tell a number and a differential.
        const MOST: usize = 32;
        let start = self.position;
        self.argument()?;
        let written = self.source[start..self.position].chars();
        Ok(written.filter(|c| !c.is_whitespace() && !matches!(c, '{' | '}')).take(MOST).collect())
    }

    fn root(&mut self) -> Result<()> {
        self.take_while(is_blank);
        if !self.eat("[") {
            self.emit(" sqrt");
            return if self.rest().starts_with('(') { Ok(()) } else { self.argument() };
        }
        let index = bare(self.take_while(|c| c.is_alphanumeric() || is_blank(c) || matches!(c, '{' | '}')));
        if !self.eat("]") {
            return self.fail("the index of a root must be a number or a name");
        }
        self.emit(" (");
        self.argument()?;
        self.emit(&format!("^(1/{index}))"));
        Ok(())
    }

    /// What a `\left` or a `\right` is followed by.
    fn delimiter(&mut self) -> Result<Delimiter> {
        const ALL: [(&str, Delimiter); 4] = [
            ("( ) [ ]", Delimiter::Bracket),
            ("\\{ \\} \\lbrace \\rbrace", Delimiter::Brace),
            ("| \\| \\vert \\lvert \\rvert \\Vert \\lVert \\rVert", Delimiter::Bar),
            (".", Delimiter::Unseen),
        ];
        self.take_while(is_blank);
        match ALL.into_iter().find(|(spellings, _)| spellings.split(' ').any(|own| self.eat(own))) {
            Some((_, delimiter)) => Ok(delimiter),
            None => self.fail("expected a bracket, a brace, a bar or `.`"),
        }
    }

    /// A brace without a partner gathers the rows of a system.
    fn fence(&mut self, context: Context) -> Result<()> {
        let left = self.delimiter()?;
        let holds_a_matrix = self.rest().trim_start().trim_start_matches('{').starts_with("\\begin");
        match left {
            Delimiter::Bracket if self.ends_in_an_operation() => self.emit("("),
            Delimiter::Bracket => self.emit(" ("),
            Delimiter::Bar => self.emit(if holds_a_matrix { " det(" } else { " abs(" }),
            Delimiter::Brace | Delimiter::Unseen => self.emit(" {"),
        }
        let opener = self.out.text.len() - 1;
        self.until("\\right", if context == Context::Matrix { context } else { Context::Rows })?;
        match (left, self.delimiter()?) {
            (Delimiter::Unseen, Delimiter::Brace | Delimiter::Unseen)
            | (Delimiter::Brace, Delimiter::Unseen) => {
                self.out.text.replace_range(opener..=opener, " ");
            }
            (Delimiter::Brace, Delimiter::Brace) => self.emit("}"),
            (left, right) if left == right => self.emit(")"),
            _ => return self.fail("this does not match the `\\left` before it"),
        }
        Ok(())
    }

    fn environment(&mut self) -> Result<()> {
        let name = self.raw_argument()?;
        let kind = name.trim_end_matches('*');
        if is_among("array alignat alignedat", kind) {
            self.raw_argument()?;
        }
        let is_bracketed = is_among("array matrix smallmatrix", kind) && self.written().ends_with('(');
        if is_among("pmatrix bmatrix Bmatrix vmatrix", kind) || is_bracketed {
            let (opener, closer) = if kind == "vmatrix" { (" det([[", "]])") } else { (" [[", "]]") };
            self.emit(opener);
            self.until("\\end", Context::Matrix)?;
            self.emit(closer);
        } else if is_among(ROWS, kind) {
            let before =
                self.written().trim_end_matches(|c: char| c == '{' || c.is_whitespace() || c == '\\');
            if before.ends_with(['=', '+', '-', '*', '<', '>']) {
                return self.fail("a value that is given by cases is not taken; solve each case by itself");
            }
            self.until("\\end", Context::Rows)?;
            self.emit(";");
        } else {
            return self.fail(format!("the environment `{name}` has no meaning here"));
        }
        if self.raw_argument()? != name {
            return self.fail(format!("this does not end the `{name}` before it"));
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Delimiter {
    Bracket,
    Brace,
    Bar,
    Unseen,
}
