//! Writing a result so that no file is ever left half written, and nothing that was there is lost.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::failure::Failure;
use super::source::is_standard;
use super::{linux, signals};

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// The size of a pipe's buffer.
const BUFFER_BYTES: usize = 1 << 16;

/// Where the result goes.
pub struct Destination {
    name: String,
    way: Way,
}

enum Way {
    /// A stream of this process, a device, or the file behind a descriptor: written from where it stands.
    Open(File),
    /// Opening one waits for its reader, so that is left to the end.
    NamedPipe(PathBuf),
    /// A file that appears, or is replaced, once the result is whole. The path is no link.
    Replaced(PathBuf),
}

impl Destination {
    /// Fails now, and not after the job, if the result cannot be written.
    pub fn new(path: Option<&Path>) -> Result<Self, Failure> {
        let (name, way) = match path.filter(|_| !is_standard(path)) {
            Some(path) => (path.display().to_string(), Way::to(path)),
            // As a file it does without the search for line ends, which a result of one long line does not need.
            None => ("standard output".into(), duplicate(io::stdout().as_fd()).map(Way::Open)),
        };
        let way = way.map_err(|error| Failure::io("write", &name, &error))?;
        Ok(Self { name, way })
    }

    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        match &self.way {
            Way::Open(file) => buffered(file, content),
            Way::NamedPipe(path) => appending(path).and_then(|pipe| buffered(&pipe, content)),
            Way::Replaced(path) => replace(path, content),
        }
        .map_err(|error| Failure::io("write", &self.name, &error))
    }
}

impl Way {
    fn to(path: &Path) -> io::Result<Self> {
        let existing = match fs::metadata(path) {
            Ok(metadata) => metadata,
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Self::through_links(path),
            Err(error) => return Err(error),
        };
        if let Some(stream) = own_stream(&existing) {
            Ok(Self::Open(stream))
        } else if existing.is_file() {
            Self::through_links(path)
        } else if existing.file_type().is_fifo() {
            Ok(Self::NamedPipe(path.into()))
        } else {
            appending(path).map(Self::Open)
        }
    }

    /// For a plain file, which need not exist yet.
    fn through_links(path: &Path) -> io::Result<Self> {
        let mut path = path.to_path_buf();
        for _ in 0..MOST_LINKS {
            if names_a_descriptor(&path) {
                return appending(&path).map(Self::Open);
            }
            match fs::read_link(&path) {
                Ok(target) => path = directory(&path).join(target),
                Err(_) => return check_replaceable(&path).map(|()| Self::Replaced(path)),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }
}

fn duplicate(descriptor: BorrowedFd<'_>) -> io::Result<File> {
    descriptor.try_clone_to_owned().map(File::from)
}

fn appending(path: &Path) -> io::Result<File> {
    File::options().append(true).open(path)
}

/// Standard output or standard error, if it is this very file.
fn own_stream(file: &Metadata) -> Option<File> {
    let is_the_file = |own: Metadata| (own.dev(), own.ino()) == (file.dev(), file.ino());
    let streams = [duplicate(io::stdout().as_fd()), duplicate(io::stderr().as_fd())];
    streams.into_iter().flatten().find(|stream| stream.metadata().is_ok_and(is_the_file))
}

fn names_a_descriptor(path: &Path) -> bool {
    let Ok(directory) = fs::canonicalize(directory(path)) else { return false };
    directory == Path::new("/dev/fd") || linux::lists_descriptors(&directory)
}

fn directory(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn check_replaceable(path: &Path) -> io::Result<()> {
    if path.as_os_str().as_encoded_bytes().ends_with(b"/") {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    temporary_beside(path)?.close()
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let mut unfinished = signals::unfinished();
    let temporary = tempfile::Builder::new()
        .prefix(".rescomplex-")
        .make_in(directory(path), |path| File::create_new(path))?;
    *unfinished = Some(temporary.path().into());
    Ok(temporary)
}

fn buffered(file: &File, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, file);
    content(&mut out)?;
    out.flush()
}

/// Writes beside the file, and renames.
fn replace(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let temporary = temporary_beside(path)?;
    if let Ok(existing) = fs::metadata(path) {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    buffered(temporary.as_file(), content)?;
    temporary.as_file().sync_all()?;
    temporary.persist(path).map(drop).map_err(|error| error.error)
}
