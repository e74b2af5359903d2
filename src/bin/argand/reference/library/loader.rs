//! Finds a library's own code for a symbol.

use std::path::{Path, PathBuf};

use super::LoadError;
use super::call::Address;

/// A function, and the file that holds its code.
pub struct Found {
    pub address: Address,
    pub file: PathBuf,
}

/// Loads a library for good, since its threads or destructors may outlive the audit.
///
/// # Safety
///
/// Its initialisers run.
pub unsafe fn find(path: &Path, symbol: &str) -> Result<Found, LoadError> {
    // The loader would look for a bare name only on the system's search path.
    let local = Path::new(".").join(path);
    // SAFETY: as the caller's.
    unsafe { find_at(if local.is_file() { &local } else { path }, symbol) }
}

/// Here a library's symbols and calls are its own already.
#[cfg(not(unix))]
unsafe fn find_at(path: &Path, symbol: &str) -> Result<Found, LoadError> {
    // SAFETY: the caller vouches for the library, and the address is not called here.
    let address = unsafe { *Box::leak(Box::new(libloading::Library::new(path)?)).get(symbol)? };
    Ok(Found {
        address,
        file: path.into(),
    })
}

#[cfg(unix)]
unsafe fn find_at(path: &Path, symbol: &str) -> Result<Found, LoadError> {
    use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};

    // Without this flag, the library's calls of its own `atan2` would go to the libm that argand
    // has already loaded. macOS binds them at link time.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    const OWN_FIRST: i32 = libc::RTLD_DEEPBIND;
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    const OWN_FIRST: i32 = 0;

    // SAFETY: the caller vouches for the library.
    let library = unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL | OWN_FIRST) }?;
    // SAFETY: the address is not called here, and the library is never unloaded.
    let address = unsafe { library.get::<Address>(symbol) }.map(|symbol| *symbol);
    let (handle, address) = (library.into_raw(), address?);
    let file = file_of(address).ok_or_else(|| LoadError::NotAFunction(symbol.into()))?;
    // A lookup also searches the library's dependencies. One file has one handle, whatever its name.
    // SAFETY: the file is loaded already, so nothing runs.
    let owner = unsafe { Library::open(Some(&file), RTLD_NOW | libc::RTLD_NOLOAD) };
    let file = file.canonicalize().unwrap_or(file);
    if owner.map(Library::into_raw).ok() != Some(handle) {
        return Err(LoadError::Borrowed {
            symbol: symbol.into(),
            library: path.into(),
            owner: file,
        });
    }
    if is_data(address) {
        return Err(LoadError::NotAFunction(symbol.into()));
    }
    Ok(Found { address, file })
}

#[cfg(unix)]
fn file_of(address: Address) -> Option<PathBuf> {
    use std::ffi::{CStr, OsStr};
    use std::os::unix::ffi::OsStrExt;

    // SAFETY: the struct is only pointers, for which zero is valid. On success the loader leaves a
    // name there that lasts as long as its file stays loaded.
    unsafe {
        let mut place: libc::Dl_info = std::mem::zeroed();
        let is_known =
            libc::dladdr(address as *const _, &mut place) != 0 && !place.dli_fname.is_null();
        is_known.then(|| OsStr::from_bytes(CStr::from_ptr(place.dli_fname).to_bytes()).into())
    }
}

/// Whether the symbol table says that a variable is at the address.
#[cfg(all(target_os = "linux", target_env = "gnu", target_pointer_width = "64"))]
fn is_data(address: Address) -> bool {
    const RTLD_DL_SYMENT: i32 = 1;
    const STT_OBJECT: u8 = 1;
    let mut entry = std::ptr::null_mut();
    // SAFETY: as in `file_of`; with this flag `entry` stays null or points into the symbol table.
    unsafe {
        libc::dladdr1(
            address as *const _,
            &mut std::mem::zeroed(),
            &mut entry,
            RTLD_DL_SYMENT,
        );
        (entry.cast::<libc::Elf64_Sym>().as_ref())
            .is_some_and(|entry| entry.st_info & 0xf == STT_OBJECT)
    }
}

#[cfg(all(
    unix,
    not(all(target_os = "linux", target_env = "gnu", target_pointer_width = "64"))
))]
fn is_data(_: Address) -> bool {
    false
}
