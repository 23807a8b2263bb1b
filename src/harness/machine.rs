//! The machine and the build: their description, the clock's cost, and pinning.

use std::sync::OnceLock;
use std::time::Instant;

use super::results::{FORMAT_VERSION, RunInfo};

impl RunInfo {
    /// Describes this machine and this build. The peers, seed and options are left empty.
    pub fn current() -> Self {
        let known = |fact: Option<&str>| fact.unwrap_or("unknown").to_owned();
        Self {
            format_version: FORMAT_VERSION,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            commit: known(option_env!("NEEDLEMAP_COMMIT")),
            cpu: cpu_name(),
            system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
            compiler: known(option_env!("NEEDLEMAP_RUSTC")),
            profile: known(option_env!("NEEDLEMAP_PROFILE")),
            ..Self::default()
        }
    }
}

fn cpu_name() -> String {
    let name = if cfg!(target_os = "macos") {
        let mut sysctl = std::process::Command::new("sysctl");
        let output = sysctl.args(["-n", "machdep.cpu.brand_string"]).output();
        output
            .ok()
            .map(|output| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    } else {
        std::fs::read_to_string("/proc/cpuinfo")
            .ok()
            .and_then(|info| name_in_cpuinfo(&info))
    };
    name.filter(|name| !name.is_empty())
        .unwrap_or_else(|| format!("unknown {}", std::env::consts::ARCH))
}

fn name_in_cpuinfo(info: &str) -> Option<String> {
    let field = |name: &str| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields
            .find(|(key, _)| key.trim() == name)
            .map(|(_, value)| value.trim())
    };
    let Some(name) = field("model name") else {
        return Some(format!(
            "Arm {} part {}",
            field("CPU implementer")?,
            field("CPU part")?
        ));
    };
    // Virtual machines give whole generations one name, such as "AMD EPYC" or "Intel Xeon Processor".
    let is_vague = !name.contains(|c: char| c.is_ascii_digit());
    Some(match (field("cpu family"), field("model")) {
        (Some(family), Some(model)) if is_vague => {
            format!("{name} (family {family} model {model})")
        }
        _ => name.to_owned(),
    })
}

/// The time that the clock shows for doing nothing.
pub(super) fn clock_cost_ns() -> f64 {
    const READINGS: usize = 1001;
    static COST: OnceLock<f64> = OnceLock::new();
    *COST.get_or_init(|| {
        let readings = (0..READINGS).map(|_| Instant::now().elapsed().as_nanos() as f64);
        super::stats::quantile(readings, 0.25)
    })
}

/// Keeps the calling thread on the core that it is on, until dropped.
#[cfg(target_os = "linux")]
pub(super) struct Pin {
    allowed: libc::cpu_set_t,
}

#[cfg(target_os = "linux")]
impl Pin {
    pub fn new() -> Option<Self> {
        const SIZE: usize = size_of::<libc::cpu_set_t>();
        // SAFETY: all zeros is the empty set; each call gets a live set with its size; and the core
        // is checked to be within the set.
        unsafe {
            let core = usize::try_from(libc::sched_getcpu())
                .ok()
                .filter(|&core| core < 8 * SIZE)?;
            let (mut allowed, mut only) = std::mem::zeroed();
            libc::CPU_SET(core, &mut only);
            let pinned = libc::sched_getaffinity(0, SIZE, &mut allowed) == 0
                && libc::sched_setaffinity(0, SIZE, &only) == 0;
            pinned.then(|| Self { allowed })
        }
    }
}

#[cfg(target_os = "linux")]
impl Drop for Pin {
    fn drop(&mut self) {
        // SAFETY: the call gets a live set with its size.
        unsafe { libc::sched_setaffinity(0, size_of_val(&self.allowed), &self.allowed) };
    }
}

/// Threads are pinned on Linux only.
#[cfg(not(target_os = "linux"))]
pub(super) struct Pin;

#[cfg(not(target_os = "linux"))]
impl Pin {
    pub fn new() -> Option<Self> {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vague_cpu_names_get_their_family_and_model() {
        let name = |model| {
            name_in_cpuinfo(&format!(
                "cpu family\t: 25\nmodel\t\t: 17\nmodel name\t: {model}\n"
            ))
        };
        assert_eq!(name("AMD EPYC").unwrap(), "AMD EPYC (family 25 model 17)");
        assert_eq!(name("AMD EPYC 9654").unwrap(), "AMD EPYC 9654");
        let arm = name_in_cpuinfo("CPU implementer\t: 0x41\nCPU part\t: 0xd0c\n");
        assert_eq!(arm.unwrap(), "Arm 0x41 part 0xd0c");
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_pin_holds_until_dropped() {
        let cores = || std::thread::available_parallelism().unwrap().get();
        let before = cores();
        if let Some(_pin) = Pin::new() {
            assert_eq!(cores(), 1);
        }
        assert_eq!(cores(), before);
    }
}
