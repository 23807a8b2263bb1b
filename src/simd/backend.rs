//! From an instruction set to a kernel compiled for it.

use super::isa::Isa;
use super::kernel::{DirectKernel, Kernel};

/// An instruction set that this CPU is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Backend(Isa);

/// A back end, by how much code it is worth.
///
/// A kernel may come in many specialised versions, such as one for each number of bytes that it
/// compares. Compiling all of them for back ends that few CPUs use would double the library's size
/// and build time, so those get only the most general versions.
pub(crate) enum Tier {
    Main(MainBackend),
    Baseline(BaselineBackend),
}

/// AVX-512, AVX2 or NEON. These also look up a vector of bytes in a table in one instruction.
#[derive(Clone, Copy)]
pub(crate) struct MainBackend(Isa);

/// SSE2 or plain integers.
#[derive(Clone, Copy)]
pub(crate) struct BaselineBackend(Isa);

impl Backend {
    /// `None` if the CPU lacks the instruction set.
    pub(crate) fn new(isa: Isa) -> Option<Self> {
        isa.is_available().then_some(Self(isa))
    }

    #[inline]
    pub(crate) fn best() -> Self {
        Self(Isa::best())
    }

    pub(crate) fn isa(self) -> Isa {
        self.0
    }

    #[inline(always)]
    pub(crate) fn tier(self) -> Tier {
        match self.0 {
            Isa::Avx512 | Isa::Avx2 | Isa::Neon => Tier::Main(MainBackend(self.0)),
            Isa::Sse2 | Isa::Portable => Tier::Baseline(BaselineBackend(self.0)),
        }
    }

    /// Whether [`Vector::look_up`](super::Vector::look_up) is one instruction, and not a loop.
    pub(crate) fn has_fast_look_up(self) -> bool {
        matches!(self.tier(), Tier::Main(_))
    }

    /// The bits of a byte that [`Vector::look_up_low_bits`](super::Vector::look_up_low_bits) goes by.
    pub(crate) fn index_bits(self) -> u32 {
        if self.0 == Isa::Avx512 { 6 } else { 4 }
    }

    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.tier() {
            Tier::Main(backend) => backend.run(kernel),
            Tier::Baseline(backend) => backend.run(kernel),
        }
    }

    /// `Main` compiled for this back end, or `Baseline` if it is of that tier.
    #[inline]
    pub(crate) fn resolve<Main, Baseline>(self) -> Resolved<Main::Tables, Main::Start, Main::Output>
    where
        Main: DirectKernel,
        Baseline: DirectKernel<Tables = Main::Tables, Start = Main::Start, Output = Main::Output>,
    {
        Resolved(match self.0 {
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512 => super::avx512::run_directly::<Main>,
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2 => super::avx2::run_directly::<Main>,
            #[cfg(target_arch = "x86_64")]
            Isa::Sse2 => super::sse2::run_directly::<Baseline>,
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Isa::Neon => super::neon::run_directly::<Main>,
            _ => super::portable::run_directly::<Baseline>,
        })
    }
}

impl MainBackend {
    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            // SAFETY: a back end only holds an instruction set that was detected.
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512 => unsafe { super::avx512::run(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2 => unsafe { super::avx2::run(kernel) },
            // SAFETY: as above.
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Isa::Neon => unsafe { super::neon::run(kernel) },
            _ => {
                drop(kernel);
                unreachable!("no other instruction set is detected on this architecture")
            }
        }
    }
}

impl BaselineBackend {
    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Isa::Sse2 => super::sse2::run(kernel),
            _ => super::portable::run(kernel),
        }
    }
}

/// A [`DirectKernel`] that is compiled for an instruction set of this CPU.
#[derive(Clone, Copy)]
pub(crate) struct Resolved<T: ?Sized, S, O>(unsafe fn(&T, &[u8], S) -> O);

impl<T: ?Sized, S, O> Resolved<T, S, O> {
    /// Plain code in the place of a kernel.
    pub(crate) const fn scalar(function: fn(&T, &[u8], S) -> O) -> Self {
        Self(function)
    }

    #[inline(always)]
    pub(crate) fn run(&self, tables: &T, text: &[u8], start: S) -> O {
        // SAFETY: the function is safe, or came from a `Backend` and needs only its instruction set.
        unsafe { (self.0)(tables, text, start) }
    }
}
