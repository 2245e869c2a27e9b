//! Reading inputs, and writing a result so that no file is ever left half written.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use rescomplex::Limits;

use crate::failure::Failure;

/// The text of an input, and what to call it.
pub struct Source {
    pub name: String,
    pub text: String,
}

pub fn is_standard(path: Option<&Path>) -> bool {
    path.is_none_or(|path| path == Path::new("-"))
}

impl Source {
    pub fn read(path: Option<&Path>, limits: &Limits) -> Result<Self, Failure> {
        let path = path.filter(|_| !is_standard(path));
        let name = path.map_or("standard input".into(), |path| path.display().to_string());
        let mut bytes = Vec::new();
        let most = limits.input_size.saturating_add(1);
        match path {
            Some(path) => File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
            None => io::stdin().take(most).read_to_end(&mut bytes),
        }
        .map_err(|error| Failure::io("read", &name, &error))?;
        Ok(Self { name, text: rescomplex::decode(&bytes, limits)?.into_owned() })
    }

    pub fn blame(&self, error: rescomplex::Error) -> Failure {
        Failure::within(error, Some(self))
    }
}

/// The temporary file that is being written, for an interrupt to remove.
static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

/// Ends the process at once, leaving no temporary file behind.
pub fn abandon(status: i32) -> ! {
    let unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(path) = &*unfinished {
        let _ = fs::remove_file(path);
    }
    std::process::exit(status)
}

/// Where the result goes.
pub struct Destination(Option<PathBuf>);

impl Destination {
    /// Fails now, and not after the job, if the file's directory does not exist.
    pub fn new(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|_| !is_standard(path)) else { return Ok(Self(None)) };
        let check = if path.is_dir() {
            Err(io::ErrorKind::IsADirectory.into())
        } else {
            fs::metadata(directory(path)).map(drop)
        };
        check.map_err(|error| Failure::io("write", &path.display().to_string(), &error))?;
        Ok(Self(Some(path.into())))
    }

    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        match &self.0 {
            Some(path) => replace(path, content)
                .map_err(|error| Failure::io("write", &path.display().to_string(), &error)),
            None => buffered(standard_output(), content)
                .map_err(|error| Failure::io("write", "standard output", &error)),
        }
    }
}

/// Standard output without its search for line ends, which a result of one long line does not need.
fn standard_output() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(File::from(descriptor));
    }
    Box::new(io::stdout())
}

fn buffered(out: impl Write, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    content(&mut out)?;
    out.flush()
}

fn directory(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes beside the file and renames. A link is followed, and a device or a pipe is written in place.
fn replace(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return buffered(File::create(path)?, content);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let temporary = {
        let mut unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
        let temporary = tempfile::Builder::new()
            .prefix(".rescomplex-")
            .make_in(directory(&target), |path| File::create_new(path))?;
        *unfinished = Some(temporary.path().into());
        temporary
    };
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    buffered(temporary.as_file(), content)?;
    temporary.as_file().sync_all()?;
    temporary.persist(target).map(drop).map_err(|error| error.error)
}
