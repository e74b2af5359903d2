//! The layouts in which math libraries keep their test vectors, recognised from their content.
//!
//! A [`Reader`] turns lines into [`Entry`] values and knows nothing of the job. The [`Feed`] turns
//! entries into rows.

mod arm;
mod arrays;
mod c;
mod cmsis;
mod entry;
mod fault;
mod feed;
mod glibc;
mod numpy;
mod recognise;
mod results;

pub(super) use arrays::are_parallel_arrays;
pub(in crate::reference) use fault::Fault;
pub(super) use feed::Feed;
pub(super) use recognise::recognise;
pub(super) use results::Results;

use super::Columns;
use super::stream::TextStream;
use crate::reference::error::Error;
use crate::reference::{AnyFunction, Storage};
use entry::Item;

/// One way of writing test vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    Arm,
    /// Parallel arrays in one JSON object.
    Arrays,
    Bionic,
    /// Any other array of structures in C.
    CTable,
    Cmsis,
    GlibcGenerated,
    GlibcSource,
    Musl,
    Newlib,
    Numpy,
}

impl Layout {
    pub(super) fn description(self) -> &'static str {
        match self {
            Self::Arm => "Arm's .tst lines",
            Self::Arrays => "parallel JSON arrays, as stdlib has them",
            Self::Bionic => "bionic's entries, with the result first",
            Self::CTable => "an array in C",
            Self::Cmsis => "a CMSIS-DSP pattern, with the inputs by turns",
            Self::GlibcGenerated => "glibc's auto-libm-test-out",
            Self::GlibcSource => "glibc's TEST_ macros",
            Self::Musl => "libc-test's T(...) rows",
            Self::Newlib => "newlib's vectors",
            Self::Numpy => "NumPy's validation set",
        }
    }

    fn reader(self, columns: Option<&Columns>) -> Box<dyn Reader> {
        match self {
            Self::Arm => Box::new(arm::Arm),
            Self::Arrays => Box::new(arrays::Arrays::new(columns)),
            Self::Cmsis => Box::<cmsis::Pattern>::default(),
            Self::GlibcGenerated => Box::new(glibc::Generated),
            Self::Numpy => Box::<numpy::ValidationSet>::default(),
            Self::Bionic | Self::CTable | Self::GlibcSource | Self::Musl | Self::Newlib => {
                Box::new(c::Source::new(self, columns))
            }
        }
    }
}

/// What a reader may have to know of the job.
#[derive(Clone, Copy)]
struct Job {
    function: AnyFunction,
    /// The format of the inputs, unless they are taken exactly.
    storage: Option<Storage>,
}

trait Reader {
    /// Reads as many lines as the next item takes.
    fn next(&mut self, lines: &mut TextStream, job: Job) -> Result<Option<Item>, Error>;
}
