use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use hwpolicy::MAX_INPUT_BYTES;
use hwpolicy::hosts::Disk;

use crate::output::{Trouble, repository, words};

/// Permits reading the repository of `folder`, or that folder if it is not in a repository.
pub(crate) fn permit_repository_of(folder: &Path, disk: &mut Disk) {
    if let Ok(real) = Path::new(".").join(folder).canonicalize() {
        disk.permit(real.ancestors().find(|ancestor| repository::is_root(ancestor)).unwrap_or(&real));
    }
}

pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, Trouble> {
    File::open(path).and_then(read_all).map_err(|error| cannot_read(path, error))
}

pub(crate) fn read_stdin() -> Result<Vec<u8>, Trouble> {
    read_all(io::stdin().lock()).map_err(|error| cannot_read(Path::new(&words::standard_input()), error))
}

/// Reads at most one byte past the size limit, so that the library can refuse the input.
fn read_all(reader: impl Read) -> io::Result<Vec<u8>> {
    // Reserving space for a whole policy avoids asking for the file's size.
    let mut bytes = Vec::with_capacity(16 << 10);
    reader.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(crate) fn cannot_read(path: &Path, error: impl std::fmt::Display) -> Trouble {
    Trouble::new(words::cannot_read(path.display(), error))
}
