//! Progress, cancellation, interrupts, failing outputs and checkpoints.

use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use rescomplex::*;

use crate::process::{SIGINT, let_children_hear_interrupts};
use crate::tools::*;

const DENSE: &str = "benches/inputs/parametric-bivariate.txt";
const SPARSE: &str = "benches/inputs/generic-sylvester-7-7.json";
const NUMERIC: &str = "benches/inputs/numeric-dense-2d.txt";

#[test]
fn progress_reaches_its_total_and_a_flag_cancels() {
    let (mut options, highest, flag) =
        (options(), Arc::new(AtomicU64::new(0)), Arc::new(AtomicBool::new(false)));
    let seen = highest.clone();
    options.progress = Some(Arc::new(move |progress| {
        assert!(progress.done <= progress.total);
        seen.fetch_max(progress.done, Ordering::Relaxed);
    }));
    resultant(&system(&read(DENSE)), &options).unwrap();
    assert_eq!(highest.load(Ordering::Relaxed) % 901, 0, "a value for each term and prime");
    assert!(highest.load(Ordering::Relaxed) > 0);

    options.cancel = Some(flag.clone());
    options.progress = Some(Arc::new(move |_| flag.store(true, Ordering::Relaxed)));
    for file in [DENSE, SPARSE, NUMERIC] {
        options.cancel.as_ref().unwrap().store(false, Ordering::Relaxed);
        assert_eq!(resultant(&system(&read(file)), &options), Err(Error::Cancelled));
    }
}

/// Waits until the checkpoint has grown beyond `size`, or the child has ended.
fn wait_for_growth(child: &mut std::process::Child, directory: &Path, size: u64) {
    while child.try_wait().unwrap().is_none()
        && directory.join("pieces").metadata().map_or(0, |file| file.len()) <= size
    {
        std::thread::sleep(Duration::from_micros(200));
    }
}

#[test]
fn an_interrupt_leaves_the_output_file_alone() {
    let_children_hear_interrupts();
    let directory = tempfile::tempdir().unwrap();
    let (file, pieces) = (directory.path().join("result"), directory.path().join("checkpoint"));
    std::fs::write(&file, "precious").unwrap();
    let slow = [
        "benches/inputs/parametric-sparse-3d.txt",
        "--modulus",
        "2^127-1",
        "-o",
        file.to_str().unwrap(),
        "--checkpoint",
        pieces.to_str().unwrap(),
    ];
    let mut child = command(&slow).spawn().unwrap();
    wait_for_growth(&mut child, &pieces, 0);
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!((child.wait().unwrap().signal(), read(&file).as_str()), (Some(SIGINT), "precious"));
    assert_eq!(std::fs::read_dir(directory.path()).unwrap().count(), 2);
}

#[test]
fn a_closed_pipe_and_a_full_disk() {
    let mut child = command(&[SPARSE]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), &ended.stderr[..]), (Some(0), &[][..]));
    if let Ok(full) = std::fs::File::options().write(true).open("/dev/full") {
        let ended = command(&["complexes/folium.txt"]).stdout(full).output().unwrap();
        assert!(
            ended.status.code() == Some(1)
                && String::from_utf8_lossy(&ended.stderr).contains("No space left")
        );
    }
}

#[test]
fn runs_that_are_killed_at_random_moments_resume() {
    let mut random = fastrand::Rng::with_seed(1);
    for (file, step) in [(DENSE, 2000), ("benches/inputs/generic-groh-5d.json", 100_000)] {
        let directory = tempfile::tempdir().unwrap();
        let arguments = [file, "--checkpoint", directory.path().to_str().unwrap()];
        let mut size = 0;
        for _ in 0..4 {
            size += random.u64(..step);
            let mut child = command(&arguments).stdout(std::process::Stdio::null()).spawn().unwrap();
            wait_for_growth(&mut child, directory.path(), size);
            child.kill().unwrap();
            child.wait().unwrap();
        }
        let resumed = run(&[&arguments[..], &["--threads", "1", "--kernel", "portable"]].concat(), "");
        assert!(
            resumed.out.trim_end() == output(&[file], "")
                && resumed.err.contains("checkpoint gave")
                && !resumed.err.contains("gave 0"),
            "{}",
            resumed.err
        );
    }
}

/// The result with a checkpoint, and its pieces that were stored, reused and damaged.
fn resume(text: &str, directory: &Path) -> (Fraction, [usize; 3]) {
    let (mut options, checkpoint) = (options(), Arc::new(Checkpoint::open(directory).unwrap()));
    options.checkpoint = Some(checkpoint.clone());
    (
        resultant(&system(text), &options).unwrap(),
        [checkpoint.stored(), checkpoint.reused(), checkpoint.damaged()],
    )
}

#[test]
fn damaged_and_foreign_pieces_are_never_used() {
    for file in [NUMERIC, "data/problems/eliminate/bicubic.txt"] {
        let (directory, text) = (tempfile::tempdir().unwrap(), read(file));
        let (expected, _) = resume(&text, directory.path());
        let (again, [stored, reused, damaged]) = resume(&text, directory.path());
        assert!(again == expected && stored > 3 && (reused, damaged) == (stored, 0));

        let pieces = directory.path().join("pieces");
        let mut bytes = std::fs::read(&pieces).unwrap();
        bytes[40] ^= 1;
        bytes.pop();
        std::fs::write(&pieces, bytes).unwrap();
        assert_eq!(resume(&text, directory.path()), (expected, [stored - 2, stored - 2, 2]));

        let other = format!("{} + 1", text.trim_end());
        let (found, [_, reused, _]) = resume(&other, directory.path());
        assert_eq!((found.to_string(), reused), (resultant_of(&other), 0));
    }
}

#[test]
fn a_checkpoint_of_each_version_opens_whole() {
    let text = read("complexes/folium.txt");
    for version in [1, 2, 3] {
        let directory = tempfile::tempdir().unwrap();
        let stored = path(&format!("data/formats/checkpoint-{version}/pieces"));
        std::fs::copy(stored, directory.path().join("pieces")).unwrap();
        let (found, counts) = resume(&text, directory.path());
        assert_eq!((found.to_string(), counts), (resultant_of(&text), [1, 1, 0]), "version {version}");
    }
}

/// Those hold values of the complex, which these jobs would not take otherwise.
#[test]
fn checkpoints_of_version_1_resume_on_their_own_route() {
    for name in ["dense-curves", "generic-quartics"] {
        let directory = tempfile::tempdir().unwrap();
        std::fs::copy(path(&format!("data/formats/{name}-1/pieces")), directory.path().join("pieces"))
            .unwrap();
        let text = read(format!("data/formats/{name}-1/input.txt"));
        let (found, [stored, reused, damaged]) = resume(&text, directory.path());
        assert_eq!((found.to_string(), reused, damaged), (resultant_of(&text), stored, 0));
        assert!(stored > 0);
    }
}

#[test]
fn help_completions_and_the_manual() {
    let help = output(&["--help"], "");
    let commands = help
        .split("Commands:")
        .nth(1)
        .unwrap()
        .split("\n\n")
        .next()
        .unwrap()
        .lines()
        .filter(|line| !line.starts_with("   "));
    let commands: Vec<&str> =
        commands.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help").collect();
    assert!(commands.len() > 10 && help.contains("Example:"));
    let (script, manual) = (output(&["completions", "bash"], ""), output(&["man"], ""));
    for name in commands {
        assert!(
            output(&[name, "--help"], "").contains("Example:")
                && script.contains(name)
                && manual.contains(&name.replace('-', "\\-")),
            "{name}"
        );
    }
}
