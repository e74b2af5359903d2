//! The processor's floating-point settings, which are the host's to change.
//!
//! A library built with `-ffast-math` turns on flush-to-zero for the whole thread, and whoever
//! audits a function may have set a rounding direction. argand's error bounds allow for neither.

/// Does a job with rounding to nearest and gradual underflow, then restores the settings and flags.
#[cfg(target_arch = "x86_64")]
pub fn with_default_floats<T>(job: impl FnOnce() -> T) -> T {
    use std::arch::asm;

    const DEFAULT: u32 = 0x1f80;

    struct Restore(u32);

    fn load(settings: u32) {
        // SAFETY: the value is the default, or one that the register held before.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &settings, options(nostack)) };
    }

    impl Drop for Restore {
        fn drop(&mut self) {
            load(self.0);
        }
    }

    // A call keeps the job's arithmetic from being moved across the loads.
    #[inline(never)]
    fn apart<T>(job: impl FnOnce() -> T) -> T {
        job()
    }

    let mut host = Restore(DEFAULT);
    // SAFETY: stores four bytes into a `u32`.
    unsafe { asm!("stmxcsr [{}]", in(reg) &mut host.0, options(nostack)) };
    load(DEFAULT);
    apart(job)
}

/// Does a job. On this processor the host must keep the default settings.
#[cfg(not(target_arch = "x86_64"))]
pub fn with_default_floats<T>(job: impl FnOnce() -> T) -> T {
    job()
}
