//! Derivatives.

mod derivative;
