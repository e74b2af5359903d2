//! What the work of this folder is charged, so that a step takes about as long as any other.

/// One product of two terms of germs.
pub(super) const GERM_TERM: u64 = 6;

/// One operation of a tape on intervals.
pub(super) fn interval(precision: u32) -> u64 {
    let limbs = u64::from(precision / 256);
    2 + limbs * limbs.isqrt()
}

/// One operation whose result is a Taylor model of `length` terms. Most have a short operand.
pub(super) fn model(length: usize, precision: u32) -> u64 {
    let length = length as u64;
    interval(precision) * (1 + length + length * length / 16)
}

/// Moving a polynomial of `length` terms to another centre.
pub(super) fn shift(length: usize, precision: u32) -> u64 {
    let length = length as u64;
    interval(precision) * (10 + length * length / 6)
}
