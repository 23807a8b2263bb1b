//! Searching files, one after another.

use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::collector::Collector;
use super::engine::Engine;
use super::hints;
use super::line::LineStyle;
use super::output::Output;
use super::patterns::{PatternList, PatternSources};
use super::printer::EarlyEnd;
use super::request::{Find, FindOutcome, Report, Syntax};
use super::search::FileSearch;
use super::unmatched::{TextsSeen, Unmatched};
use super::{streamed, workers};
use crate::command::{Fallible, check_is_not_output, name_of, unless_stdin};
use crate::input::{Batches, Cutting, Origin, SeqType, Source, with_advice};

/// The outer error is the search's, and the inner one the output's.
pub(super) fn search(
    find: &Find,
    out: &mut dyn Write,
    say: &dyn Fn(&str),
    outcome: &mut FindOutcome,
) -> Fallible<io::Result<()>> {
    let sources = PatternSources::open(find, |path| Origin::repeatable(unless_stdin(path)))?;
    // One for each type of text that has come up.
    let mut searches: Vec<(FileSearch<'_>, TextsSeen)> = Vec::new();
    for path in &find.files {
        let tell = |message: &str| say(&format!("{}: {message}", path.display()));
        let mut fail = |error: io::Error| {
            outcome.failed = true;
            say(&format!(
                "error: {}: {}",
                path.display(),
                with_advice(error)
            ));
        };
        let Ok(mut source) = open(find, path, &tell).map_err(&mut fail) else {
            continue;
        };
        let seq_type = source.seq_type;
        let known = searches.iter().position(|it| it.1.seq_type == seq_type);
        if known.is_none() {
            let searched = TextsSeen {
                seq_type,
                ..TextsSeen::default()
            };
            searches.push((prepare(find, &sources, seq_type, say)?, searched));
        }
        let place = known.unwrap_or(searches.len() - 1);
        let (search, searched) = &mut searches[place];
        if find.explain {
            let what = match seq_type {
                None => "one text",
                Some(SeqType::Nucleotide) => "sequences of nucleotides",
                Some(SeqType::Protein) => "sequences of amino acids",
            };
            tell(&format!("read as {what}; {}", search.engine.explain()));
        }
        if find.syntax != Syntax::Hex && !search.patterns.is_ascii() {
            source.check_utf8();
        }
        let style = LineStyle {
            find,
            are_sequences: seq_type.is_some(),
            file_name: name_of(path),
        };
        let mut output = Output::new(style, &mut *out);
        let ended = search_file(search, &mut source, &mut output);
        outcome.found |= output.count() > 0;
        searched.add(&source, ended.is_ok());
        let written = match ended {
            Ok(()) | Err(EarlyEnd::Enough) => output
                .finish_patterns(&search.patterns)
                .and_then(|()| output.finish()),
            Err(EarlyEnd::Write(error)) => Err(error),
            Err(EarlyEnd::Read(error)) => {
                fail(error);
                Ok(())
            }
        };
        if written.is_err() {
            return Ok(written);
        }
        output.warning().iter().for_each(|it| tell(it));
        for hint in hints::of_file(find, &source, &search.patterns, output.count()) {
            tell(&format!("hint: {hint}"));
        }
    }
    for (search, searched) in &searches {
        if find.syntax == Syntax::Regex && search.has_lapped.load(Relaxed) {
            say(
                "warning: an expression matches more than once round a circular record, which hides any shorter match with the same end; bound its repeats, as with .{0,100} in place of .*",
            );
        }
        let mut unmatched = Unmatched::default();
        unmatched.add(find, &search.patterns, searched);
        unmatched.hints().for_each(|hint| say(&hint));
    }
    Ok(Ok(()))
}

fn open(find: &Find, path: &Path, tell: &dyn Fn(&str)) -> io::Result<Source> {
    check_is_not_output(path)?;
    let source = Source::open(unless_stdin(path), find.reading)?;
    source
        .notes
        .iter()
        .for_each(|note| tell(&note.with_advice()));
    // An empty file, such as a filter may leave, passes for any kind.
    if source.seq_type.is_some() || !source.sample.is_empty() {
        let advice = match (source.seq_type, find.reading.format, source.sample.first()) {
            (None, None, Some(b'>' | b'@')) => "; --format fasta or fastq overrides that",
            _ => "",
        };
        (find.check_fits(source.seq_type)).map_err(|cause| io::Error::other(cause + advice))?;
    }
    Ok(source)
}

fn prepare<'a>(
    find: &'a Find,
    sources: &PatternSources<'_>,
    text: Option<SeqType>,
    say: &dyn Fn(&str),
) -> Fallible<FileSearch<'a>> {
    let mut patterns = PatternList::new();
    sources.for_each(text, say, &mut |label, pattern| {
        patterns.push(label, pattern)
    })?;
    let engine = Engine::new(find, &patterns, text)?;
    hints::warnings(find, &patterns, text).for_each(say);
    Ok(FileSearch {
        find,
        seq_type: text,
        patterns,
        engine,
        has_lapped: AtomicBool::new(false),
    })
}

fn search_file(
    search: &FileSearch<'_>,
    source: &mut Source,
    output: &mut Output<'_>,
) -> Result<(), EarlyEnd> {
    let (find, engine, name) = (search.find, &search.engine, output.style.file_name);
    let is_plain = source.seq_type.is_none();
    let can_stream = is_plain && find.report != Report::CountByRecord;
    if find.max_count == Some(0) {
        return Err(EarlyEnd::Enough);
    } else if is_plain && find.check_fits(None).is_err() {
        return Ok(());
    } else if let Some(finder) = engine.streaming_regex().filter(|_| can_stream) {
        return output.print(|printer| streamed::search(search, finder, source, printer));
    }
    let cutting = Cutting {
        overlap: engine.overlap(),
        whole_records: false,
        circular: find.circular,
        threads: find.threads,
    };
    let mut batches = Batches::new(source, name, cutting);
    let style = output.style;
    let mut collector = Collector::new(search, output);
    let mut in_turn = |batches: &mut Batches<'_>| {
        while let Some(batch) = batches.next().map_err(EarlyEnd::Read)? {
            collector.search(batch)?;
        }
        Ok(())
    };
    let ended = match find.threads {
        1 => in_turn(&mut batches),
        _ => workers::search(search, style, &mut batches, &mut collector),
    };
    if let Err(EarlyEnd::Read(_)) = ended {
        collector.salvage()?;
    }
    ended
}
