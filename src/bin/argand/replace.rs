//! Writing over a file so that a failure leaves the old one whole.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Keeps the file's permissions, and any link that leads to it.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    if !path.is_file() {
        return fs::write(path, contents);
    }
    let path = path.canonicalize()?;
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    file.as_file()
        .set_permissions(path.metadata()?.permissions())?;
    file.write_all(contents)?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}
