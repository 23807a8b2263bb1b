//! Reading the clock.

use std::hint::black_box;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::stats::{TYPICAL, quantile};

static DISCOUNTS_PREEMPTION: AtomicBool = AtomicBool::new(false);

/// From now on, times in this process leave out the while for which another process had the core.
/// That takes four system calls a timing, and works on Linux only.
pub(crate) fn discount_preemption() {
    DISCOUNTS_PREEMPTION.store(true, Ordering::Relaxed);
}

/// The nanoseconds that `work` takes, and its result.
#[inline(always)]
pub(super) fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let stopwatch = Stopwatch::start();
    let result = black_box(work());
    (net_ns(stopwatch.elapsed_ns()), result)
}

#[derive(Clone, Copy)]
pub(crate) struct Stopwatch {
    usage: Option<Usage>,
    start: Instant,
}

impl Stopwatch {
    #[inline(never)]
    pub fn start() -> Self {
        let discounts = DISCOUNTS_PREEMPTION.load(Ordering::Relaxed);
        Self {
            usage: discounts.then(Usage::now).flatten(),
            start: Instant::now(),
        }
    }

    #[inline(never)]
    pub fn elapsed_ns(&self) -> u64 {
        let wall = self.start.elapsed();
        let on_core = self.usage.and_then(|before| {
            let after = Usage::now()?;
            // A thread that chooses to wait is slow by its own doing.
            (after.waits == before.waits).then(|| after.on_core - before.on_core)
        });
        wall.min(on_core.unwrap_or(wall)).as_nanos() as u64
    }
}

/// What this thread has done so far.
#[derive(Clone, Copy)]
struct Usage {
    on_core: Duration,
    /// How often it has given up the core.
    waits: libc::c_long,
}

impl Usage {
    #[cfg(target_os = "linux")]
    fn now() -> Option<Self> {
        // SAFETY: all zeros is valid for both structs, and each call gets a live one to fill in.
        unsafe {
            let (mut time, mut usage): (libc::timespec, libc::rusage) = std::mem::zeroed();
            let is_known = libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) == 0
                && libc::getrusage(libc::RUSAGE_THREAD, &mut usage) == 0;
            is_known.then(|| Self {
                on_core: Duration::new(time.tv_sec as u64, time.tv_nsec as u32),
                waits: usage.ru_nvcsw,
            })
        }
    }

    #[cfg(not(target_os = "linux"))]
    fn now() -> Option<Self> {
        None
    }
}

/// A reading of the clock less the clock's own cost. Never zero, so that ratios exist.
pub(crate) fn net_ns(reading: u64) -> f64 {
    const READINGS: usize = 1001;
    static COST: LazyLock<f64> = LazyLock::new(|| {
        let readings = (0..READINGS).map(|_| Instant::now().elapsed().as_nanos() as f64);
        quantile(readings, TYPICAL)
    });
    (reading as f64 - *COST).max(1.0)
}
