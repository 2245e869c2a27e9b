//! The command `mixed-volume`.

use super::arguments::{Common, Format};
use super::failure::Failure;
use super::job::{Job, check_no_code};

pub fn run(is_affine: bool, common: &Common) -> Result<(), Failure> {
    check_no_code(common, "`mixed-volume`")?;
    let job = Job::start(common)?;
    let given = job.square_family()?;
    let family = if is_affine { given.with_origins()? } else { given };
    let volume = rescomplex::mixed_volume(&family, &job.options)?;
    job.write(|out| match common.format {
        Format::Json => writeln!(out, "{{\"mixed_volume\":{volume}}}"),
        Format::M2 => writeln!(out, "result = {volume}"),
        _ => writeln!(out, "{volume}"),
    })
}
