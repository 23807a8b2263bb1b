//! A scalar search, step by step, as its hook reports it.

use std::ops::Range;

use super::{Hook, TraceTable, Work};

/// The events of one search.
#[derive(Default)]
pub(crate) struct Trace {
    steps: Vec<TracedStep>,
}

#[derive(Default)]
struct TracedStep {
    /// A window's start, or the byte that an automaton takes.
    at: usize,
    is_window: bool,
    compared: Vec<Range<usize>>,
    /// Bytes that were looked up or hashed, and not compared with the byte above them.
    looked_up: Vec<Range<usize>>,
    notes: Vec<String>,
}

/// The hook that counts a search's work, and may note its steps too. One type does both, so that each
/// algorithm is compiled only twice: with this and with no hook.
#[derive(Default)]
pub(crate) struct Recorder {
    pub(crate) work: Work,
    pub(crate) trace: Option<Trace>,
}

impl Recorder {
    #[inline(always)]
    fn record(&mut self, event: HookCall) {
        if let Some(trace) = &mut self.trace {
            trace.record(event);
        }
    }
}

impl Hook for Recorder {
    fn window(&mut self, start: usize) {
        self.work.windows += 1;
        self.record(HookCall::Step {
            at: start,
            is_window: true,
        });
    }

    fn step(&mut self, at: usize) {
        self.work.windows += 1;
        self.record(HookCall::Step {
            at,
            is_window: false,
        });
        self.read(at, 1);
    }

    fn compare(&mut self, at: usize, len: usize) {
        self.work.bytes_read += len as u64;
        self.record(HookCall::Compared(at..at + len));
    }

    fn compare_again(&mut self, at: usize) {
        self.record(HookCall::Compared(at..at + 1));
    }

    fn read(&mut self, at: usize, len: usize) {
        self.work.bytes_read += len as u64;
        self.record(HookCall::LookedUp(at..at + len));
    }

    #[inline(always)]
    fn note(&mut self, note: impl Fn() -> String) {
        if let Some(trace) = &mut self.trace {
            trace.note(&note);
        }
    }
}

enum HookCall {
    Step { at: usize, is_window: bool },
    Compared(Range<usize>),
    LookedUp(Range<usize>),
}

impl Trace {
    #[cold]
    #[inline(never)]
    fn record(&mut self, event: HookCall) {
        match (event, self.steps.last_mut()) {
            (HookCall::Step { at, is_window }, _) => self.steps.push(TracedStep {
                at,
                is_window,
                ..TracedStep::default()
            }),
            (HookCall::Compared(bytes), Some(step)) => step.compared.push(bytes),
            (HookCall::LookedUp(bytes), Some(step)) => step.looked_up.push(bytes),
            (_, None) => {}
        }
    }

    #[cold]
    #[inline(never)]
    fn note(&mut self, note: &dyn Fn() -> String) {
        if let Some(step) = self.steps.last_mut() {
            step.notes.push(note());
        }
    }
}

/// One column for each byte, with a dot for those that have no ASCII glyph.
pub(crate) fn printable(bytes: &[u8]) -> String {
    let glyph = |&byte: &u8| {
        if (b' '..=b'~').contains(&byte) {
            char::from(byte)
        } else {
            '·'
        }
    };
    bytes.iter().map(glyph).collect()
}

/// The line of a trace on which an automaton takes `text[at]`.
pub(crate) fn byte_line(text: &[u8], at: usize, notes: &[String]) -> String {
    let (byte, after) = (printable(&text[at..=at]), text.len() - at - 1);
    let line = format!(
        "{at:>4}  {:at$}{byte}{:after$}  {}",
        "",
        "",
        notes.join("; ")
    );
    line.trim_end().to_owned()
}

pub(crate) fn list_matches(starts: impl Iterator<Item = usize>) -> String {
    match Vec::from_iter(starts.map(|start| start.to_string())).as_slice() {
        [] => "no match".to_owned(),
        [only] => format!("match at {only}"),
        all => format!("matches at {}", all.join(", ")),
    }
}

impl Trace {
    pub(crate) fn render(
        &self,
        tables: &[TraceTable],
        pattern: &[u8],
        text: &[u8],
        matches: &[u32],
        work: Work,
    ) -> String {
        let mut lines: Vec<String> = tables.iter().map(TraceTable::render).collect();
        if self.steps.iter().any(|step| step.is_window) {
            lines.push("Under each window: = equal, x different, ^ looked up.\n".to_owned());
        }
        let width = self
            .steps
            .iter()
            .map(|step| step.at + pattern.len())
            .fold(text.len(), usize::max);
        lines.push(format!("text  {}", printable(text)));
        for (i, step) in self.steps.iter().enumerate() {
            let (at, mut notes) = (step.at, step.notes.clone());
            let start = if step.is_window {
                Some(at)
            } else {
                (at + 1).checked_sub(pattern.len())
            };
            notes.extend(
                start
                    .filter(|&it| matches.contains(&(it as u32)))
                    .map(|it| format!("MATCH at {it}")),
            );
            if !step.is_window {
                lines.push(byte_line(text, at, &notes));
                continue;
            }
            let next = self.steps.get(i + 1);
            notes.extend(next.map(|next| format!("shift {}", next.at - at)));
            lines.push(format!("{at:>4}  {:at$}{}", "", printable(pattern)));
            let marks = step.marks(pattern, text);
            let line = format!("      {marks:width$}  {}", notes.join("; "));
            lines.push(line.trim_end().to_owned());
        }
        let Work {
            bytes_read,
            windows,
        } = work;
        let matches = list_matches(matches.iter().map(|&start| start as usize));
        format!(
            "{}\n\n{matches}; {windows} steps, {bytes_read} bytes read\n",
            lines.join("\n")
        )
    }
}

impl TracedStep {
    fn marks(&self, pattern: &[u8], text: &[u8]) -> String {
        let mark = |(at, byte): (usize, &u8)| {
            let within = |ranges: &[Range<usize>]| ranges.iter().any(|range| range.contains(&at));
            match (within(&self.compared), within(&self.looked_up)) {
                (true, _) if pattern.get(at - self.at) == Some(byte) => '=',
                (true, _) => 'x',
                (_, true) => '^',
                _ => ' ',
            }
        };
        text.iter().enumerate().map(mark).collect()
    }
}
