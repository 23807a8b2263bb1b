//! The paragraphs that say how the figures of a paper were measured.

use super::cast::Cast;
use super::failures;
use crate::harness::results::{Mode, Record, Results, RunInfo, Workload, join, some_of};
use crate::order::{ascending, distinct, grouped};
use crate::report::conditions::machine;
use crate::report::corpus_names::full_name;
use crate::report::format;
use crate::report::map_data::MapData;

/// Plain text, for the `maps` of one experiment's `results`.
pub fn paragraphs(results: &Results, maps: &[MapData], cast: &Cast) -> Vec<String> {
    let rows = Vec::from_iter(maps.iter().flat_map(MapData::records));
    let names = distinct(rows.iter().map(|row| &row.algorithm[..]));
    let is_shown = |name: &str| names.contains(&cast.folded.shown_as(name));
    let mut machine = format!("The processor was {}.", machine(results.cpu(), &rows));
    machine += &match &results.run {
        Some(run) => builds(run, &is_shown),
        None => " The compilers were not recorded, since there was no JSON file beside the CSV."
            .to_owned(),
    };

    let mut remarks = String::new();
    for name in &names {
        if let members @ [_, ..] = &cast.folded.members_of(name)[..] {
            remarks += &format!(
                " For each text and length, {name} stands for the fastest of {}.",
                format::list(members)
            );
        }
    }
    let is_ours =
        |row: &&Record| row.experiment() == rows[0].experiment() && is_shown(&row.algorithm);
    remarks += &failures::explained(
        &Vec::from_iter(cast.folded.original.failures().filter(is_ours)),
        None,
    );
    let plugins = results.run.iter().flat_map(|run| &run.plugins);
    let unusable = Vec::from_iter(plugins.filter(|it| it.1.fault.is_some()).map(|it| it.0));
    if !unusable.is_empty() {
        remarks += &format!(" We could not build or load {}.", some_of(&unusable));
    }
    vec![
        machine,
        work(results, maps, &rows) + &method(results, &rows),
        remarks.trim_start().to_owned(),
    ]
}

fn builds(run: &RunInfo, is_shown: &dyn Fn(&str) -> bool) -> String {
    let RunInfo {
        version,
        commit,
        system,
        compiler,
        profile,
        ..
    } = run;
    // The profile that is called debug is optimised too.
    let level = profile.rsplit(", ").next().unwrap_or_default();
    let mut text = format!(
        " The system was {system}. We measured with needlemap {version} (commit {commit}). The algorithms that come with it are in Rust, were built with {compiler} at {level}, and choose their vector instructions at run time."
    );
    let plugins = run
        .plugins
        .iter()
        .filter(|it| it.1.fault.is_none() && is_shown(it.0));
    let builds = grouped(plugins.map(|(name, it)| ((&it.compiler[..], &it.flags[..]), name)));
    for ((compiler, flags), names) in &builds {
        let who = format::list(&Vec::from_iter(names.iter().map(|it| &it[..])));
        // Those that only silence warnings say nothing about speed.
        let flags = match join(
            flags.split(' ').filter(|flag| !flag.starts_with("-Wno-")),
            " ",
        ) {
            unknown if unknown == "unknown" => "flags that were not recorded".to_owned(),
            flags => format!("the flags {flags}"),
        };
        let verb = if names.len() == 1 { "was" } else { "were" };
        text += &format!(
            " {who} {verb} built with {} and {flags}.",
            compiler
                .replace("GCC:", "GCC")
                .replace("unknown", "an unknown compiler")
        );
    }
    let peers = Vec::from_iter(
        run.peers
            .iter()
            .filter(|it| is_shown(it.0))
            .map(|(name, version)| format!("{name} ({version})")),
    );
    if !peers.is_empty() {
        text += &format!(" Other libraries: {}.", peers.join(", "));
    }
    text
}

/// The texts and the patterns.
fn work(results: &Results, maps: &[MapData], rows: &[&Record]) -> String {
    let corpora = distinct(rows.iter().map(|row| &row.corpus[..]));
    let by_size = grouped(distinct(
        rows.iter().map(|row| (row.text_bytes, &row.corpus[..])),
    ));
    let texts = by_size.iter().map(|(size, own)| {
        let alphabets = Vec::from_iter(own.iter().filter_map(|it| it.strip_prefix("random:")));
        let random = (!alphabets.is_empty())
            .then(|| format!("random text over σ = {} letters", format::list(&alphabets)));
        let others = own
            .iter()
            .filter(|it| !it.starts_with("random:"))
            .map(|it| full_name(it, &corpora));
        let names = Vec::from_iter(random.into_iter().chain(others));
        let each = if own.len() > 1 { " each" } else { "" };
        let names = format::list(&Vec::from_iter(names.iter().map(String::as_str)));
        format!("{}{each} of {names}", format::bytes(*size))
    });
    let count = match ascending(rows.iter().filter_map(|row| row.patterns))[..] {
        [] => "the".to_owned(),
        [only] => only.to_string(),
        [least, .., most] => format!("{least} to {most}"),
    };
    let what = if rows[0].set_size.is_some() {
        "sets of patterns"
    } else {
        "patterns"
    };
    let origin = match results.run.as_ref().map(|run| run.seed).or(rows[0].seed) {
        _ if maps[0].has_own_patterns() => "taken from a file".to_owned(),
        Some(seed) => format!("drawn at random from the text (seed {seed})"),
        None => "drawn at random from the text".to_owned(),
    };
    let lengths = join(ascending(rows.iter().map(|row| row.m)), ", ");
    format!(
        "The texts were {}. The pattern lengths were m = {lengths}. For each text and length, {count} {what} were {origin}, and given to all algorithms.",
        join(texts, "; ")
    )
}

fn method(results: &Results, rows: &[&Record]) -> String {
    let mut text = String::new();
    for workload in ascending(rows.iter().map(|row| row.workload)) {
        text += &match (workload, rows[0].mode) {
            (Workload::Scan, Mode::Count) => {
                " A search counted all occurrences, overlapping ones included.".to_owned()
            }
            (Workload::Scan, _) => {
                " A search reported all occurrences, overlapping ones included.".to_owned()
            }
            _ => format!(" The workload “{workload}” times {}.", workload.summary()),
        };
    }
    let timed = || rows.iter().filter(|row| row.time().is_some());
    let preprocessing = match timed().filter(|row| row.include_setup).count() {
        0 => "was timed apart",
        all if all == timed().count() => "is included in the times",
        _ => "was timed apart, except where a table says otherwise",
    };
    let rounds = match ascending(timed().filter_map(|row| row.rounds))[..] {
        [] => String::new(),
        [only] => format!("{only} "),
        [least, .., most] => format!("{least} to {most} "),
    };
    text += &format!(
        " Every answer was checked against an independent search, and no time is given where one was wrong. Preprocessing {preprocessing}. The algorithms took turns in random order, in {rounds}rounds, with more rounds for those near the lead. \
         The time of a pattern is the lower quartile of its rounds, or the fastest if there are three or fewer, and we report the mean over the patterns. Two algorithms tie if their 95% confidence intervals overlap, so a noisy time may tie where a steadier one does not."
    );
    if results.option("quick") == Some("true") {
        text += " This was a quick run, so the times are rough: measure without --quick before publishing.";
    }
    text
}
