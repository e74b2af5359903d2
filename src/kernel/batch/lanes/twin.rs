//! Two vectors as one. The method is a long chain of dependent steps, and interleaving
//! several chains keeps the CPU's units busy.

use super::{Doubles, Lanes};

/// As many vectors as are worth interleaving.
#[cfg(not(debug_assertions))]
pub(in crate::kernel::batch) type Wide<V> = Twin<Twin<V>>;
/// Unoptimised code gives each step its own stack slots, and four vectors would take 800 kB.
#[cfg(debug_assertions)]
pub(in crate::kernel::batch) type Wide<V> = Twin<V>;

#[derive(Clone, Copy)]
pub(in crate::kernel::batch) struct Twin<V>(V, V);

macro_rules! on_both_halves {
    ($($name:ident($($argument:ident),*);)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: Self),*) -> Self {
            Self(self.0.$name($($argument.0),*), self.1.$name($($argument.1),*))
        }
    )*};
}

impl<V: Lanes> Lanes for Twin<V> {
    type Scalar = V::Scalar;
    type Cpu = V::Cpu;
    type Mask = (V::Mask, V::Mask);
    const COUNT: usize = 2 * V::COUNT;

    on_both_halves! {
        add(other);
        sub(other);
        mul(other);
        div(other);
        min(other);
        max(other);
        max_abs(other);
        mul_add(factor, term);
        sub_product(a, b);
        rough_div_add(divisor, term);
        residual(a, b);
        and(other);
        xor(other);
        add_bits(other);
        sub_bits(other);
    }

    #[inline(always)]
    fn load(cpu: Self::Cpu, values: &[V::Scalar]) -> Self {
        Self(V::load(cpu, values), V::load(cpu, &values[V::COUNT..]))
    }

    #[inline(always)]
    fn store(self, out: &mut [V::Scalar]) {
        self.0.store(out);
        self.1.store(&mut out[V::COUNT..]);
    }

    #[inline(always)]
    fn splat_bits(self, bits: u64) -> Self {
        let half = self.0.splat_bits(bits);
        Self(half, half)
    }

    #[inline(always)]
    fn look_up(self, table: &[V::Scalar; 16]) -> Self {
        Self(self.0.look_up(table), self.1.look_up(table))
    }

    #[inline(always)]
    fn less(self, other: Self) -> Self::Mask {
        (self.0.less(other.0), self.1.less(other.1))
    }

    #[inline(always)]
    fn select(mask: Self::Mask, if_true: Self, if_false: Self) -> Self {
        Self(
            V::select(mask.0, if_true.0, if_false.0),
            V::select(mask.1, if_true.1, if_false.1),
        )
    }

    #[inline(always)]
    fn both(first: Self::Mask, second: Self::Mask) -> Self::Mask {
        (V::both(first.0, second.0), V::both(first.1, second.1))
    }

    #[inline(always)]
    fn bits(mask: Self::Mask) -> u64 {
        V::bits(mask.0) | (V::bits(mask.1) << V::COUNT)
    }
}

impl<V: Doubles> Doubles for Twin<V> {
    #[inline(always)]
    fn load_f32(cpu: Self::Cpu, values: &[f32]) -> Self {
        Self(
            V::load_f32(cpu, values),
            V::load_f32(cpu, &values[V::COUNT..]),
        )
    }

    #[inline(always)]
    fn store_f32(self, out: &mut [f32]) {
        self.0.store_f32(out);
        self.1.store_f32(&mut out[V::COUNT..]);
    }
}
