//! The header of a saved session.

use std::io;

/// The first line of a saved session, up to its version. What follows it is in argand's notation.
pub const SCRIPT_HEADER: &str = "# argand script, version ";
/// The version of the scripts that this release saves.
pub const SCRIPT_VERSION: u32 = 1;

#[derive(Debug, thiserror::Error)]
#[error("it is a version {0} script, which needs a later argand")]
struct LaterVersion(u32);

/// Refuses a script whose first line says that it is from a later release.
///
/// # Errors
///
/// If its version is past [`SCRIPT_VERSION`].
pub fn check_version(text: &str) -> io::Result<()> {
    let stated = text
        .lines()
        .next()
        .and_then(|line| line.strip_prefix(SCRIPT_HEADER));
    match stated.and_then(|version| version.trim().parse().ok()) {
        Some(version) if version > SCRIPT_VERSION => Err(io::Error::other(LaterVersion(version))),
        _ => Ok(()),
    }
}
