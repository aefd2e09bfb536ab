//! The choice of instruction set.

use pulp::{Scalar128b, Simd, WithSimd};

/// Runs `operation` compiled for the widest instruction set, up to `widest`, that this processor has.
#[inline(always)]
pub(super) fn dispatch<Op: WithSimd>(widest: Level, operation: Op) -> Op::Output {
    #[cfg(feature = "internals")]
    let widest = widest.min(CEILING.get());
    #[cfg(not(target_arch = "x86_64"))]
    let _ = widest;
    #[cfg(target_arch = "x86_64")]
    {
        if widest >= Level::Avx512
            && let Some(simd) = pulp::x86::V4::try_new()
        {
            return Simd::vectorize(simd, operation);
        }
        if widest >= Level::Avx2
            && let Some(simd) = pulp::x86::V3::try_new()
        {
            return Simd::vectorize(simd, operation);
        }
    }
    Scalar128b.vectorize(operation)
}

/// Lets the compiler vectorise the loops of `work` for this processor.
///
/// That reaches only what is inlined, so `work` and all that it calls are marked `#[inline(always)]`.
/// Rust never fuses a product and a sum by itself, so every instruction set gives the same bits.
#[inline(always)]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    struct Work<F>(F);
    impl<R, F: FnOnce() -> R> WithSimd for Work<F> {
        type Output = R;

        #[inline(always)]
        fn with_simd<S: Simd>(self, _: S) -> R {
            self.0()
        }
    }
    dispatch(Level::Avx512, Work(work))
}

/// `function` of each item, in one [`vectorized`] loop.
#[inline(always)]
pub fn map<I: ExactSizeIterator, R>(items: I, function: impl Fn(I::Item) -> R) -> Vec<R> {
    let mut results = Vec::with_capacity(items.len());
    let slots = results.spare_capacity_mut();
    let written = vectorized(
        #[inline(always)]
        move || {
            let mut written = 0;
            for (slot, item) in slots.iter_mut().zip(items) {
                slot.write(function(item));
                written += 1;
            }
            written
        },
    );
    // SAFETY: the first `written` slots were just initialised. `collect` would not be inlined, and so not vectorised.
    unsafe { results.set_len(written) };
    results
}

/// The instruction sets that kernels are compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(not(feature = "internals"), allow(dead_code))]
pub enum Level {
    Fallback,
    Avx2,
    Avx512,
}

impl Level {
    /// For columns of this many bytes. Half of a wide vector is no faster than a narrow one, and can be slower.
    pub(super) fn to_fill(bytes: usize) -> Self {
        if bytes >= 64 { Self::Avx512 } else { Self::Avx2 }
    }
}

#[cfg(feature = "internals")]
thread_local!(static CEILING: std::cell::Cell<Level> = const { std::cell::Cell::new(Level::Avx512) });

/// Runs `work` with this thread's kernels held to `level` at most.
#[cfg(feature = "internals")]
pub fn with_level<R>(level: Level, work: impl FnOnce() -> R) -> R {
    let before = CEILING.replace(level);
    let result = work();
    CEILING.set(before);
    result
}
