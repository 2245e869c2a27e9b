//! Reading an input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rescomplex::Limits;

use super::failure::Failure;

/// The text of an input, and what to call it.
pub struct Source {
    name: String,
    pub text: String,
}

/// Whether this stands for standard input or output.
pub fn is_standard(path: Option<&Path>) -> bool {
    path.is_none_or(|path| path == Path::new("-"))
}

pub fn check_one_standard_input(system: Option<&Path>, points: &Path) -> Result<(), Failure> {
    if is_standard(system) && is_standard(Some(points)) {
        return Err(Failure::usage("the system and the points cannot both come from standard input"));
    }
    Ok(())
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
        Failure::within(error, &self.name, &self.text)
    }
}
