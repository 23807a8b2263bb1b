//! Counting what a scalar algorithm does, from inside its real code.

/// Told of each step of a scalar search. Searches pass `()`, which compiles to nothing.
///
/// Calls stand on lines of their own that start with `hook.`, so that deleting those lines gives
/// the code to compare instruction counts with.
pub(crate) trait Hook {
    /// The pattern is now aligned at `start`, and may reach past the end of the text.
    #[inline(always)]
    fn window(&mut self, _start: usize) {}

    /// This many text bytes were inspected.
    #[inline(always)]
    fn read(&mut self, _bytes: usize) {}
}

impl Hook for () {}

/// What a scalar algorithm did in one search. The same on every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Text bytes inspected. A byte inspected in two windows counts twice; a comparison counts up
    /// to its first mismatch, however many bytes the CPU loads at once.
    pub bytes_read: u64,
    /// Alignments of the pattern that were tried. The automata, which follow every alignment at
    /// once, try one for each text byte.
    pub windows: u64,
}

impl Hook for Work {
    fn window(&mut self, _start: usize) {
        self.windows += 1;
    }

    fn read(&mut self, bytes: usize) {
        self.bytes_read += bytes as u64;
    }
}
