//! What only Linux tells a process about itself, through `/proc`. Other systems get the answer "unknown".

use std::ffi::c_int;
use std::fs;
use std::path::Path;

/// Whether the process ignores this signal; `None` where the system does not tell.
pub fn ignores(signal: c_int) -> Option<bool> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let digits = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    let mask = u64::from_str_radix(digits.trim(), 16).ok()?;
    Some(mask & (1 << (signal - 1)) != 0)
}

/// Whether a directory, given without links, lists the open descriptors of a process.
pub fn lists_descriptors(directory: &Path) -> bool {
    directory.starts_with("/proc") && directory.ends_with("fd")
}
