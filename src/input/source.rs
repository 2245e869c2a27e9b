//! The text that the grammar reads: the input in plain spelling, and then the settings. Errors point into the original.

use std::borrow::Cow;
use std::ops::Range;

use super::latex::{self, Transcript};
use super::{InputOptions, foreign};
use crate::error::{Error, Place, Result};
use crate::system::Note;

pub(super) struct Source<'a> {
    original: &'a str,
    /// Its lines are those of the original.
    text: Cow<'a, str>,
    /// Where the input ends in the text.
    end: usize,
    pub(super) settings: Vec<Range<usize>>,
    /// If the input was spelled anew: where each piece of the text starts, and what it stands for in the original.
    origins: Vec<(usize, Range<usize>)>,
    pub(super) notes: Vec<Note>,
}

impl<'a> Source<'a> {
    pub(super) fn new(original: &'a str, options: &InputOptions) -> Result<Self> {
        let given = options.eliminate.iter().flatten().chain(&options.set).map(String::as_str);
        let context = given.collect::<Vec<_>>().join("\n");
        // Other solvers allow any text after the polynomials.
        let is_foreign = || matches!(foreign::recognise(original, options.eliminate.is_some()), Ok(Some(_)));
        let transcript = if latex::recognise(original) && !is_foreign() {
            Some(latex::transcribe(original, &context, &options.limits)?)
        } else {
            latex::with_twins_alike(original, &context)
        };
        let (mut text, origins, notes) = match transcript {
            Some(Transcript { text, origins, notes }) => (Cow::Owned(text), origins, notes),
            None => (Cow::Borrowed(original), Vec::new(), Vec::new()),
        };

        let end = text.len();
        let mut settings = Vec::new();
        for setting in &options.set {
            text.to_mut().push('\n');
            let start = text.len();
            text.to_mut().push_str(&plain_option(setting, !origins.is_empty(), options)?);
            settings.push(start..text.len());
        }
        Ok(Self { original, text, end, settings, origins, notes })
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// The text without the settings.
    pub(super) fn input(&self) -> &str {
        &self.text[..self.end]
    }

    /// The value of an option, spelled as the text is.
    pub(super) fn option<'b>(&self, value: &'b str, options: &InputOptions) -> Result<Cow<'b, str>> {
        plain_option(value, !self.origins.is_empty(), options)
    }

    /// The same error with its place in the original, or with the setting that it is about.
    pub(super) fn blame(&self, mut error: Error) -> Error {
        let Some(span) = error.place().map(|place| place.span.clone()) else { return error };
        if let Some(setting) = self.settings.iter().rfind(|setting| setting.start <= span.start) {
            return error.about(&format!("the setting `{}`", self.text[setting.clone()].trim()));
        }
        if let Error::Invalid { place, .. } | Error::TooLarge { place, .. } = &mut error
            && !self.origins.is_empty()
        {
            let start = self.origin(span.start).start;
            let end = self.origin(span.end.saturating_sub(1)).end.max(start);
            *place = Some(Place::new(self.original, start..end));
        }
        error
    }

    /// What one byte of the text stands for.
    fn origin(&self, position: usize) -> Range<usize> {
        let piece = self.origins.partition_point(|(start, _)| *start <= position).max(1) - 1;
        let (start, origin) = self.origins[piece].clone();
        let end = self.origins.get(piece + 1).map_or(self.end, |(next, _)| *next);
        let is_a_copy = self.text.get(start..end) == self.original.get(origin.clone());
        if !is_a_copy {
            return origin;
        }
        let own = (origin.start + position.saturating_sub(start)).min(origin.end);
        own..(own + 1).min(origin.end)
    }
}

fn plain_option<'a>(value: &'a str, is_spelled_anew: bool, options: &InputOptions) -> Result<Cow<'a, str>> {
    let is_latex = latex::recognise(value) || (is_spelled_anew && value.contains('{'));
    if !is_latex {
        return Ok(value.into());
    }
    let plain = latex::transcribe_words(value, &options.limits)
        .map_err(|error| error.about(&format!("`{value}`")))?;
    Ok(plain.into())
}
