//! `needlemap index`: from a user's file to an index file.

use std::path::Path;
use std::time::Duration;

use indicatif::{HumanBytes, ProgressBar, ProgressFinish, ProgressStyle};

use super::{Fallible, ReadOptions, name_of, unless_stdin};
use crate::index::{self, FmIndexBuilder, SuffixArray, Text};
use crate::input::{Batches, Cutting, Source, memory, with_advice};
use crate::staged::Staged;

/// The index to build.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum IndexKind {
    /// Under half a byte a base for DNA
    FmIndex,
    /// Five bytes a character; faster for patterns with many matches
    SuffixArray,
}

impl IndexKind {
    /// About the most memory that building takes, for a text of `len` bytes.
    fn peak_bytes(self, len: u64) -> u64 {
        let tenths = match (self, len > index::MAX_NARROW_LEN as u64) {
            (Self::FmIndex, false) => 55,
            (Self::FmIndex, true) => 95,
            (Self::SuffixArray, false) => 50,
            (Self::SuffixArray, true) => 130,
        };
        len * tenths / 10
    }
}

/// Builds and saves the index, at `rates` if it is an FM-index. Hands `say` any notes, and then a
/// line that describes it.
pub fn build_index(
    input: &Path,
    output: &Path,
    reading: ReadOptions,
    kind: IndexKind,
    rates: FmIndexBuilder,
    say: &dyn Fn(&str),
) -> Fallible<()> {
    // What can be refused is refused before minutes are spent.
    rates.check()?;
    if output
        .canonicalize()
        .is_ok_and(|output| input.canonicalize().is_ok_and(|input| input == output))
    {
        return Err(format!(
            "the index would replace {}; name another file",
            input.display()
        )
        .into());
    }
    Staged::remove_on_interrupt();
    Staged::new(output)
        .map_err(|cause| format!("cannot write the index {}: {cause}", output.display()))?;

    // It is drawn only on a terminal.
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")?;
    let progress = ProgressBar::new_spinner()
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    progress.enable_steady_tick(Duration::from_millis(200));
    let tell = |note: &str| progress.suspend(|| say(&format!("{}: {note}", input.display())));
    let mut limit = memory::limit();
    let mut on_len = |len: u64| {
        progress.set_message(format!("step 1 of 3: reading, {} so far", HumanBytes(len)));
        if let Some(limit) = limit.take_if(|limit| kind.peak_bytes(len) > *limit) {
            tell(&format!(
                "warning: indexing it needs at least {} of memory, and there is only {}; split the text, or search it without an index",
                HumanBytes(kind.peak_bytes(len)),
                HumanBytes(limit)
            ));
        }
    };
    let (text, records, bytes) = read(input, reading, &tell, &mut on_len)
        .map_err(|cause| format!("{}: {cause}", input.display()))?;

    progress.set_message(format!(
        "step 2 of 3: sorting the suffixes of {}",
        HumanBytes(bytes)
    ));
    let writing = || progress.set_message("step 3 of 3: writing the index");
    let name = match kind {
        IndexKind::FmIndex => rates
            .build(text)
            .inspect(|_| writing())?
            .save(output)
            .map(|()| "an FM-index")?,
        IndexKind::SuffixArray => SuffixArray::new(text)
            .inspect(|_| writing())?
            .save(output)
            .map(|()| "a suffix array")?,
    };
    progress.finish_and_clear();
    let plural = if records == 1 { "" } else { "s" };
    say(&format!(
        "wrote {}: {name} of {bytes} bytes in {records} record{plural}",
        output.display()
    ));
    Ok(())
}

/// The text, and how many records and bytes it has. `on_len` learns the least that its length will be.
fn read(
    path: &Path,
    reading: ReadOptions,
    tell: &dyn Fn(&str),
    on_len: &mut dyn FnMut(u64),
) -> Fallible<(Text, usize, u64)> {
    // Whether U is T is left to each search.
    let reading = ReadOptions {
        keep_u: true,
        ..reading
    };
    let mut source = Source::open(unless_stdin(path), reading).map_err(with_advice)?;
    source
        .notes
        .iter()
        .for_each(|note| tell(&note.with_advice()));
    let (mut text, mut records, mut bytes) = (Text::default(), 0, 0);
    if source.seq_type.is_some() {
        text.mark_as_sequences();
    } else if let Some(len) = source.known_len() {
        text.check_room(usize::try_from(len).unwrap_or(usize::MAX))?;
        on_len(len);
    }
    let mut batches = Batches::new(&mut source, name_of(path), Cutting::ANYWHERE);
    while let Some(batch) = batches.next().map_err(with_advice)? {
        on_len(bytes + batch.text().len() as u64);
        for piece in 0..batch.count() {
            if records == 0 || batch.begins_record(piece) {
                text.push_record(batch.name(piece), [])?;
                records += 1;
            }
            text.extend_record(&batch.text()[batch.span(piece)])?;
        }
        bytes += batch.text().len() as u64;
    }
    if bytes == 0 {
        return Err("it has nothing to index".into());
    }
    Ok((text, records, bytes))
}
