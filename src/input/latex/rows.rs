//! Where a statement of LaTeX ends. A long equation may go on in the next row, and several short ones may share one.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// `\\`. It ends a statement unless that visibly goes on.
    Row,
    /// `&` or `\quad`. It ends one only between two that each have a relation.
    Gap,
}

/// A blank of the plain text that may become a separator.
pub(super) struct Break {
    pub(super) place: usize,
    pub(super) kind: Kind,
}

const RELATIONS: [char; 8] = ['=', '<', '>', '≤', '≥', '≠', '⩽', '⩾'];

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\\'
}

fn is_infix(c: char) -> bool {
    RELATIONS.contains(&c) || matches!(c, '*' | '/' | '^' | ':' | '!')
}

/// Whether a relation comes before the first separator, for characters in either direction.
fn has_a_relation(characters: impl Iterator<Item = char>) -> bool {
    let mut depth = 0i64;
    let mut characters = characters.peekable();
    let mut previous = ' ';
    while let Some(c) = characters.next() {
        let is_continued = previous == '\\' || characters.peek() == Some(&'\\');
        match c {
            _ if RELATIONS.contains(&c) => return true,
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            ',' | ';' if depth == 0 => return false,
            '\n' if !is_continued => return false,
            _ => {}
        }
        previous = c;
    }
    false
}

/// Turns the breaks that end a statement into semicolons.
pub(super) fn settle(text: &mut String, breaks: &[Break]) {
    // A gap that touches an operator only aligns it.
    let is_open = |own: &&Break| {
        let is_operator = |c: char| is_infix(c) || matches!(c, '+' | '-' | '−');
        let before = text[..own.place].trim_end_matches(is_space);
        let after = text[own.place..].trim_start_matches(is_space);
        !before.ends_with(is_operator) && !before.ends_with([',', ';']) && !after.starts_with(is_infix)
    };
    let open: Vec<&Break> = breaks.iter().filter(is_open).collect();

    let mut is_related = false;
    let mut read = 0;
    for (index, Break { place, kind }) in open.iter().enumerate() {
        let stretch = &text[read..*place];
        let goes_on =
            !stretch.contains([',', ';']) && stretch.matches('\n').count() == stretch.matches("\\\n").count();
        is_related = has_a_relation(stretch.chars().rev()) || (is_related && goes_on);
        read = *place;

        let next = open[index + 1..].iter().find(|own| own.kind == Kind::Row || *kind == Kind::Gap);
        let following = &text[*place..next.map_or(text.len(), |own| own.place)];
        let will_be_related = has_a_relation(following.chars());
        let starts_with_a_sign = following.trim_start_matches(is_space).starts_with(['+', '-', '−']);
        let ends = match kind {
            Kind::Row => !starts_with_a_sign || is_related == will_be_related,
            Kind::Gap => is_related && will_be_related,
        };
        if ends {
            text.replace_range(*place..=*place, ";");
            is_related = false;
        }
    }
}
