//! A user's names in LaTeX, and as identifiers.

use itertools::Itertools;

/// The letters that LaTeX has a command for.
const GREEK: &str = "α alpha β beta γ gamma δ delta ε epsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu ν nu ξ xi \
     π pi ρ rho σ sigma τ tau υ upsilon φ phi χ chi ψ psi ω omega ϑ vartheta ϕ varphi Γ Gamma Δ Delta Θ Theta Λ Lambda \
     Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega ℓ ell ℏ hbar";

/// The keywords of C and of Python, the macros of C in lower case, and the names that the code itself uses.
const RESERVED: &str = "alignas alignof and as asm assert async auto await bool break case char class complex const \
     constexpr continue def default del do double elif else enum except extern false finally float for from global goto \
     if import in inline int is lambda long nonlocal not nullptr or pass raise register restrict return short signed \
     sizeof static static_assert struct switch thread_local true try typedef typeof typeof_unqual union unsigned void \
     volatile while with yield False None True I errno i386 imaginary linux math_errhandling noreturn unix \
     abs cabs ccos cos cpow csin csqrt ctan doubles fabs np pow sin sqrt tan values row column";

/// So do all that begin so.
const RESERVED_PREFIXES: [&str; 2] = ["wide", "result"];

fn greek() -> impl Iterator<Item = (&'static str, &'static str)> {
    GREEK.split_whitespace().tuples()
}

/// One that is harmless in both languages, and none of those that are `taken`.
pub(super) fn identifier(name: &str, taken: &[String]) -> String {
    let spelled = |c: char| match greek().find(|(letter, _)| letter.starts_with(c)) {
        Some((_, word)) => word.into(),
        None if c.is_ascii_alphanumeric() => c.to_string(),
        None if c == '\'' => "_prime".into(),
        None if c.is_ascii() => "_".into(),
        None => format!("u{:x}", u32::from(c)),
    };
    let mut identifier = name.chars().map(spelled).collect::<String>().trim_matches('_').to_owned();
    if !identifier.starts_with(|c: char| c.is_ascii_alphabetic()) {
        identifier.insert(0, 'x');
    }
    // The headers of C define ever more macros, and all have several capitals.
    let may_be_a_macro = identifier.chars().filter(char::is_ascii_uppercase).count() > 1;
    let is_reserved = RESERVED.split_whitespace().contains(&identifier.as_str())
        || RESERVED_PREFIXES.iter().any(|prefix| identifier.starts_with(prefix));
    if may_be_a_macro || is_reserved {
        identifier.push('_');
    }
    while taken.contains(&identifier) {
        identifier.push('_');
    }
    identifier
}

/// As it may stand in a comment that ends with its line.
pub(super) fn in_a_comment(name: &str) -> String {
    name.replace(|c: char| c.is_control() || matches!(c, '\\' | '?'), "_")
}

/// As a mathematician writes it: `x1`, `x_1`, `x[1]` and `x(1)` all have an index.
pub(super) fn in_latex(name: &str) -> String {
    let bare = name.trim_end_matches('\'');
    let primes = &name[bare.len()..];
    let (stem, index) = bare.split_at(bare.find(|c: char| !c.is_alphabetic()).unwrap_or(bare.len()));
    let unbracketed =
        index.trim_start_matches('_').trim_start_matches(['(', '[']).trim_end_matches([')', ']']);
    let has_a_plain_index = unbracketed.chars().all(|c| c.is_ascii_alphanumeric() || c == ',' || c == '-');
    if stem.is_empty() || !has_a_plain_index || unbracketed.is_empty() != index.is_empty() {
        return literally(name);
    }
    let stem = match greek().find(|&(letter, word)| stem == letter || stem == word) {
        Some((_, word)) => format!("\\{word}"),
        None if stem.len() == 1 => stem.into(),
        None => literally(stem),
    };
    if index.is_empty() { format!("{stem}{primes}") } else { format!("{stem}_{{{unbracketed}}}{primes}") }
}

/// Character by character, so that no other name looks like it.
pub(super) fn literally(name: &str) -> String {
    let escaped = |c: char| match c {
        '_' | '{' | '}' | '#' | '$' | '%' | '&' => format!("\\{c}"),
        '\\' => "\\backslash ".into(),
        _ if c.is_ascii() => c.into(),
        _ => greek()
            .find(|(letter, _)| letter.starts_with(c))
            .map_or_else(|| format!("\\text{{{c}}}"), |(_, word)| format!("{{\\{word}}}")),
    };
    format!("\\mathrm{{{}}}", name.chars().map(escaped).join(""))
}
