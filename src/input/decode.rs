//! From the bytes of a file to its text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Limit, Result};
use crate::run::Limits;

/// The encoding is guessed from so many bytes.
const SAMPLED_BYTES: usize = 4096;

/// Few characters of UTF-16 have a low byte that is zero, while binary data has zeros at either place.
const HIGH_ZEROS_FOR_A_LOW_ONE: usize = 4;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Windows-1252.
///
/// # Errors
/// If the bytes are too many, break the encoding that they announce, or are not text.
pub fn decode<'a>(bytes: &'a [u8], limits: &Limits) -> Result<Cow<'a, str>> {
    limits.check(Limit::InputSize, bytes.len() as f64)?;
    if let Ok(text) = std::str::from_utf8(bytes)
        && !text.contains('\0')
    {
        return Ok(text.trim_start_matches('\u{feff}').into());
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) if !text.contains('\0') => Ok(text),
        Some(_) => Err(Error::invalid(
            "the input has zero bytes, so it is not text in UTF-8, UTF-16 or Windows-1252",
        )),
        None => {
            Err(Error::invalid(format!("the input starts as {}, but does not go on so", encoding.name())))
        }
    }
}

/// For bytes without a mark that are no UTF-8. Text has no zero bytes, except that UTF-16 has one in every ASCII
/// character.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLED_BYTES)];
    let zeros = |parity: usize| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let characters = sample.len() / 2;
    let are_high_bytes = |parity: usize| {
        let is_mostly_ascii = zeros(parity) > characters / 2;
        is_mostly_ascii && zeros(parity) > HIGH_ZEROS_FOR_A_LOW_ONE * zeros(1 - parity)
    };
    if are_high_bytes(1) {
        UTF_16LE
    } else if are_high_bytes(0) {
        UTF_16BE
    } else {
        WINDOWS_1252
    }
}
