//! The time and the peak memory of a piece of work, as Linux sees them.

use std::fs;
use std::time::Instant;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// Resident memory beyond what there was before. NaN on other systems.
    pub peak_bytes: f64,
}

impl Cost {
    pub fn of<T>(work: impl FnOnce() -> T) -> (Self, T) {
        // Memory that the allocator has kept would be used again without being counted.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        // SAFETY: it takes no pointer.
        unsafe {
            libc::malloc_trim(0);
        }
        let is_reset = fs::write("/proc/self/clear_refs", "5").is_ok();
        let (before, start) = (peak_bytes().filter(|_| is_reset), Instant::now());
        let result = work();
        let seconds = start.elapsed().as_secs_f64();
        let peak_bytes = peak_bytes()
            .zip(before)
            .map_or(f64::NAN, |(after, before)| after - before);
        (
            Self {
                seconds,
                peak_bytes,
            },
            result,
        )
    }
}

fn peak_bytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(1024.0 * line.trim_end_matches("kB").trim().parse::<f64>().ok()?)
}
