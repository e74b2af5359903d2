//! The shapes of the built-in tables. The build script, which computes them, reads this file too.

/// How many values the digit of a stage can have.
pub const DIGITS: usize = 259;

/// A table of fractions of one length, lowest limb first: atan(digit/256^stage) stage by stage,
/// and then 0, π/8 and π/4.
#[derive(Clone, Copy)]
pub struct Shape {
    pub limbs: usize,
    pub stages: usize,
}

impl Shape {
    /// The size of the table in limbs.
    pub const fn size(self) -> usize {
        (self.stages * DIGITS + 3) * self.limbs
    }
}

/// The built-in tables, which stand in one file in this order. Short entries have tables of their
/// own, because several of them share a cache line.
pub const SHAPES: [Shape; 5] = [
    shape(3, 3),
    shape(5, 4),
    shape(10, 6),
    shape(20, 4),
    shape(68, 2),
];

const fn shape(limbs: usize, stages: usize) -> Shape {
    Shape { limbs, stages }
}

/// The bits in a word of the vector kernel, which are what its multiplier takes.
pub const WORD_BITS: u32 = 52;

/// The table of the vector kernel, in words, highest first. It ends with 0, π/2 and π, whose whole
/// parts stand above the bits of their first words.
pub const VECTOR_SHAPE: Shape = shape(12, 3);
