//! `argand._native`: handles and plain records, which the package in `python/` makes into its
//! public classes. `python/argand/_native.pyi` has the signatures.

/// A `dict` with these keys and values.
macro_rules! record {
    ($py:expr; $($key:ident: $value:expr),* $(,)?) => {{
        let record = pyo3::types::PyDict::new($py);
        $(record.set_item(stringify!($key), $value)?;)*
        record
    }};
}

mod answers;
#[allow(unsafe_code)]
mod arrays;
mod audit;
mod binary;
mod engine;
#[allow(unsafe_code)]
mod environment;
mod errors;
mod limits;
mod node;
#[allow(unsafe_code)]
mod process;
mod words;
mod worker;

/// The native half of argand. It is no part of the public interface.
// A fork is safe only because the quick calls, which skip the gate in `process`, hold the GIL.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::{
        arrays::atan2_into,
        audit::{audit, function_names},
        engine::Engine,
        node::Node,
        process::{after_fork_in_child, after_fork_in_parent, before_fork},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
