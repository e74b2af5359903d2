//! argand for C. The comments on the exported items become those of `argand.h`.
//!
//! The program has its own MPFR, and this library a private one. Numbers pass between the two as
//! they are, since both lay them out alike and neither resizes or frees the other's. The rest of
//! their state is the job of [`host`].

mod host;
mod number;
mod scalar;
mod session;
mod slices;
