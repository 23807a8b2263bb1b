//! Raita's matcher (1992): Horspool's shifts, with the last, first and middle bytes compared first.

/// A searcher for one pattern.
pub struct Raita {
    pattern: Vec<u8>,
    shifts: [usize; 256],
}

impl Raita {
    /// `None` for the empty pattern.
    pub fn new(pattern: &[u8]) -> Option<Self> {
        let (_, before_last) = pattern.split_last()?;
        let mut shifts = [pattern.len(); 256];
        for (i, &byte) in before_last.iter().enumerate() {
            shifts[usize::from(byte)] = before_last.len() - i;
        }
        let pattern = pattern.to_vec();
        Some(Self { pattern, shifts })
    }

    /// Calls `found` with the start of every match, overlapping ones included.
    pub fn search(&self, text: &[u8], mut found: impl FnMut(usize)) {
        let (pattern, m) = (&self.pattern[..], self.pattern.len());
        let mut start = 0;
        while let Some(window) = text.get(start..start + m) {
            let agrees = |at: usize| window[at] == pattern[at];
            if agrees(m - 1) && agrees(0) && agrees(m / 2) && window == pattern {
                found(start);
            }
            start += self.shifts[usize::from(window[m - 1])];
        }
    }
}
