//! Reading the values of flags.

use std::collections::HashMap;
use std::convert::Infallible;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use needlemap::corpus::{self, Corpus};
use needlemap::harness::{Metric, Mode};
use needlemap::input::{did_you_mean, spell_path, spelled_path};

/// Takes any bytes, for a value that holds a path.
pub fn spelled() -> impl TypedValueParser<Value = String> {
    OsStringValueParser::new().map(|value| spell_path(&value))
}

pub fn corpus(name: &str) -> Result<Corpus, String> {
    name.parse().map_err(|error| match error {
        corpus::Error::UnknownCorpus(_) if spelled_path(name).exists() => {
            format!("{error} (did you mean file:{name}?)")
        }
        corpus::Error::UnknownCorpus(_) => {
            let rest = name.split_once(':').map_or("4", |(_, rest)| rest);
            let valid = [
                "dna",
                "english",
                "protein",
                &format!("random:{rest}"),
                &format!("file:{rest}"),
            ];
            format!("{error}{}", did_you_mean(name, valid))
        }
        _ => error.to_string(),
    })
}

/// Splits at commas, except those in the path of a file that exists.
pub fn split_corpora(list: &str) -> Vec<String> {
    let mut pieces = &list.split(',').collect::<Vec<_>>()[..];
    let mut names = Vec::new();
    while !pieces.is_empty() {
        let name = |count: usize| pieces[..count].join(",").trim_start().to_owned();
        let is_file = |&count: &usize| {
            name(count)
                .strip_prefix("file:")
                .is_some_and(|path| spelled_path(path).exists())
        };
        let count = (1..=pieces.len()).rfind(is_file).unwrap_or(1);
        names.push(name(count));
        pieces = &pieces[count..];
    }
    names
}

pub fn metric() -> impl TypedValueParser<Value = Metric> {
    one_of([("time", Metric::Time), ("reads", Metric::Reads)])
}

pub fn mode() -> impl TypedValueParser<Value = Mode> {
    one_of([("positions", Mode::Positions), ("count", Mode::Count)])
}

fn one_of<T: Copy + Send + Sync + 'static>(
    values: [(&'static str, T); 2],
) -> impl TypedValueParser<Value = T> {
    let by_name = HashMap::from(values);
    PossibleValuesParser::new(values.map(|(name, _)| name)).map(move |name| by_name[name.as_str()])
}

pub fn trimmed(text: &str) -> Result<String, Infallible> {
    Ok(text.trim().to_owned())
}

pub fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    text.split_once('/')
        .and_then(|(shard, count)| length(shard).ok().zip(length(count).ok()))
        .ok_or("give this job's number and the number of jobs, such as 2/4")
}

pub fn length(text: &str) -> Result<usize, &'static str> {
    text.trim()
        .parse()
        .map_err(|_| "give whole numbers from 1, such as 2,4,8")
}

/// A number, or a range with both its ends.
pub fn numbers(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    const MAX_SPAN: usize = 100_000;
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (length(first), length(last.trim_start_matches('='))) {
        (Ok(first), Ok(last)) if first > last => Err("a range goes upwards, as in 1..12"),
        (Ok(first), Ok(last)) if last - first >= MAX_SPAN => {
            Err("a range may have at most 100000 numbers")
        }
        (Ok(first), Ok(last)) => Ok(first..=last),
        _ => Err("give whole numbers from 1, or ranges of them, such as 1..12,16,32"),
    }
}

pub fn length_range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let range = text
        .split_once('-')
        .and_then(|(min, max)| Some(length(min).ok()?..=length(max).ok()?));
    range
        .filter(|range| *range.start() > 0 && !range.is_empty())
        .ok_or("give the least and the greatest length, such as 3-20")
}

pub fn size(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit: Option<u32> = match unit.to_ascii_lowercase().as_str() {
        "" | "b" => Some(1),
        "k" | "kib" => Some(1 << 10),
        "m" | "mib" => Some(1 << 20),
        "g" | "gib" => Some(1 << 30),
        "kb" => Some(1_000),
        "mb" => Some(1_000_000),
        "gb" => Some(1_000_000_000),
        _ => None,
    };
    match (number.trim().parse::<f64>(), unit) {
        (Ok(number), Some(unit)) if number >= 0.0 => {
            Ok((number * f64::from(unit)).round() as usize)
        }
        _ => Err("give from 1 byte to 2GiB, such as 4096, 64KiB or 1MiB"),
    }
}

pub fn percent(text: &str) -> Result<f64, &'static str> {
    text.trim_end_matches('%')
        .parse()
        .map_err(|_| "give a percentage, such as 10")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    const DAY: f64 = 86_400.0;
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds| (1.0..=DAY).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or("give from 1 to 86400 seconds")
}

pub fn plugin(text: String) -> Result<(String, PathBuf), &'static str> {
    // A name or a path may hold `=` too, so the split that names a file comes first.
    let splits = || {
        text.match_indices('=')
            .map(|(at, _)| (&text[..at], &text[at + 1..]))
            .filter(|(name, path)| !name.is_empty() && !path.is_empty())
    };
    let split = splits()
        .find(|(_, path)| spelled_path(path).exists())
        .or_else(|| splits().next());
    split
        .map(|(name, path)| (name.to_owned(), spelled_path(path)))
        .ok_or("give a name and a library, such as mine=./libmine.so")
}

pub fn family(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(name, members)| (name.trim().to_owned(), members.trim().to_owned()))
        .filter(|(name, members)| !name.is_empty() && !members.is_empty())
        .ok_or("give a name and its members, such as hc='hc*' or bm=bm,tbm,tunbm")
}
