//! The rounding mode and the format that a row may name for itself.

use super::layouts::Fault;
use super::logbook::{Logbook, Omission};
use super::{Demand, Own};
use crate::number::{Format, Rounding, Storage};
use crate::reference::Reference;
use crate::reference::error::Error;

/// The names of the columns or keys that hold them.
const ROUNDING_KEYS: [&str; 6] = ["round", "rounding", "mode", "rounding_mode", "rnd", "rm"];
const FORMAT_KEYS: [&str; 4] = ["format", "dtype", "type", "precision"];

/// The settings that a job insists on, whatever a row names for itself. An audit of the file's
/// results leaves out the rows that differ; other jobs take only their inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// The only rounding mode.
    pub rounding: Option<Rounding>,
    /// The only format.
    pub format: Option<Storage>,
}

/// Decides what becomes of the rows that name their own settings.
#[derive(Clone, Debug)]
pub(super) struct Sieve {
    pub(super) only: Selection,
    pub(super) logbook: Logbook,
    pub(super) job: Reference,
    /// Whether results are read, which were made under the row's settings.
    pub(super) has_results: bool,
}

impl Sieve {
    pub(super) fn new(only: Selection, logbook: Logbook, demand: Demand) -> Self {
        Self {
            only,
            logbook,
            job: *demand.reference,
            has_results: demand.results,
        }
    }

    /// The settings that differ from the job's and are to be used, unless the row is left out.
    pub(super) fn admit(&self, named: Own) -> Result<Option<Own>, Error> {
        let job = &self.job;
        let mut own = Own {
            rounding: named.rounding.filter(|&own| own != job.rounding),
            format: named.format.filter(|&own| Some(own) != job.sole_format()),
        };
        let is_exact = job.target.storage().is_none();
        let refused_format = own.format.take_if(|&mut own| {
            is_exact || (self.only.format).is_some_and(|only| only != Storage::Float(own))
        });
        let refused_rounding = own.rounding.take_if(|&mut own| {
            (is_exact && !self.has_results) || self.only.rounding.is_some_and(|only| only != own)
        });
        let omission = (refused_format.map(Omission::other_format))
            .or(refused_rounding.map(Omission::other_rounding));
        match omission {
            Some(_) if !self.has_results => self.logbook.count_overruled(),
            Some(_) if is_exact && refused_format.is_some() => return Err(Fault::OwnFormat.into()),
            Some(omission) => {
                self.logbook.leave_out(omission);
                return Ok(None);
            }
            None if own != Own::NONE => self.logbook.count_own(),
            None => {}
        }
        Ok(Some(own))
    }

    /// The same for the cells of a plain table.
    pub(super) fn admit_cells(
        &self,
        rounding: Option<&str>,
        format: Option<&str>,
    ) -> Result<Option<Own>, Error> {
        let mode =
            |name| rounding_named(name).ok_or_else(|| Fault::expected("a rounding mode", name));
        let is_overruled = self.only.format.is_some() || self.job.target.storage().is_none();
        let rounding = rounding
            .filter(|cell| !cell.is_empty())
            .map(mode)
            .transpose()?;
        match format
            .filter(|cell| !cell.is_empty())
            .map(|name| (name, format_named(name)))
        {
            Some((name, None)) if self.has_results || !is_overruled => {
                if !Setting::Format.is_value(name) {
                    return Err(Fault::expected("a format", name));
                }
                self.logbook.leave_out(Omission::lacking_format(name));
                Ok(None)
            }
            named => self.admit(Own {
                rounding,
                format: named.and_then(|(_, format)| format),
            }),
        }
    }
}

/// One of the two settings.
#[derive(Clone, Copy)]
pub(super) enum Setting {
    Rounding,
    Format,
}

impl Setting {
    pub(super) const BOTH: [Self; 2] = [Self::Rounding, Self::Format];

    /// Whether a column or key of this name may hold it.
    pub(super) fn is_key(self, name: &str) -> bool {
        let keys: &[&str] = match self {
            Self::Rounding => &ROUNDING_KEYS,
            Self::Format => &FORMAT_KEYS,
        };
        keys.iter().any(|key| name.eq_ignore_ascii_case(key))
    }

    pub(super) fn is_value(self, cell: &str) -> bool {
        const LACKING: [&str; 7] = [
            "ibm128",
            "m68k96",
            "decimal32",
            "decimal64",
            "decimal128",
            "long double",
            "np.longdouble",
        ];
        match self {
            Self::Rounding => rounding_named(cell).is_some(),
            Self::Format => format_named(cell).is_some() || LACKING.contains(&cell),
        }
    }
}

/// A rounding mode as C, MPFR, musl, glibc, RISC-V, TestFloat or argand spell it.
pub(super) fn rounding_named(name: &str) -> Option<Rounding> {
    let name = Some(name)
        .filter(|name| name.len() < 32)?
        .to_ascii_lowercase();
    let name = ["fe_", "mpfr_", "round_", "round"]
        .iter()
        .fold(&*name, |name, prefix| {
            name.strip_prefix(prefix).unwrap_or(name)
        });
    Some(match &*name.replace(['-', '_'], "") {
        "rn" | "rne" | "rndn" | "nearest" | "tonearest" | "nearesteven" | "neareven"
        | "tiestoeven" => Rounding::NearestEven,
        "rna" | "rmm" | "nearestaway" | "nearmaxmag" | "tiestoaway" => Rounding::NearestAway,
        "rz" | "rtz" | "rndz" | "towardzero" | "minmag" => Rounding::TowardZero,
        "ra" | "rnda" | "awayfromzero" => Rounding::AwayFromZero,
        "ru" | "rup" | "rndu" | "upward" | "towardpositive" => Rounding::Upward,
        "rd" | "rdn" | "rndd" | "downward" | "towardnegative" => Rounding::Downward,
        _ => return None,
    })
}

/// A format as C, glibc, NumPy, Rust or argand spell it.
pub(super) fn format_named(name: &str) -> Option<Format> {
    let name = Some(name)
        .filter(|name| name.len() < 32)?
        .to_ascii_lowercase();
    Format::from_name(&name).or(match name.strip_prefix("np.").unwrap_or(&name) {
        "float16" | "f16" | "half" => Some(Format::Binary16),
        "bf16" => Format::from_name("bfloat16"),
        "float32" | "f32" | "float" | "single" | "flt-32" => Some(Format::Binary32),
        "float64" | "f64" | "double" | "dbl-64" => Some(Format::Binary64),
        "intel96" | "ldbl-96-intel" => Some(Format::Binary80),
        "f128" | "quad" | "ldbl-128" => Some(Format::Binary128),
        _ => None,
    })
}
