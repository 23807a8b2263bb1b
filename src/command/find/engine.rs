//! The finder that the flags call for, and its search of one batch.

use super::expressions;
use super::patterns::PatternList;
use super::request::{Find, Syntax};
use crate::command::Fallible;
use crate::input::residues::reverse_complement;
use crate::input::{Batch, SeqType, did_you_mean};
use crate::mismatch::{Member, MismatchSet};
use crate::search::ByteSet;
use crate::{
    Algorithm, Error, Finder, Match, MismatchAlgorithm, MultiAlgorithm, MultiFinder,
    RegexAlgorithm, RegexFinder,
};

/// Up to this many, one search for each needle beats one for the set.
const MOST_SEPARATE_SEARCHES: usize = 2;

/// Its matches name *needles*: the patterns, each followed by its other strand if that is sought.
pub(super) enum Engine {
    Separate(Vec<Finder>),
    /// With the length of the longest needle.
    Set(MultiFinder, usize),
    /// Likewise.
    Mismatches(MismatchSet, usize),
    /// With whether the other strand of the text is searched too.
    Regex(RegexFinder, bool),
}

/// Takes the matches in a batch's text, in ascending order.
pub(super) trait Receiver: Sized {
    type Output;

    /// Each comes with its number of mismatches.
    fn take_counted(self, matches: impl Iterator<Item = (Match, usize)>) -> Self::Output;

    fn take(self, matches: impl Iterator<Item = Match>) -> Self::Output {
        self.take_counted(matches.map(|found| (found, 0)))
    }
}

impl Engine {
    /// For a text of this type, where `None` is a plain one.
    pub(super) fn new(
        find: &Find,
        patterns: &PatternList,
        text: Option<SeqType>,
    ) -> Fallible<Self> {
        let name = find.algorithm.as_deref().unwrap_or("auto");
        // Sequences are put in upper case as they are read.
        let upper_case = text.is_some() && !find.reading.keep_case;
        if find.syntax == Syntax::Regex {
            let finder = regex(
                name,
                patterns,
                find.ignore_case || upper_case,
                find.u_is_t(text),
            )?;
            return Ok(Self::Regex(finder, find.both_strands));
        }
        let needles = patterns.needles(find, text)?;
        let ignore_case = find.ignore_case && !upper_case;
        let longest = needles.iter().map(Vec::len).max().unwrap_or(1);
        if let Some(k) = find.mismatches {
            return Ok(Self::Mismatches(
                with_mismatches(
                    find,
                    patterns,
                    &needles,
                    [ignore_case, find.u_is_t(text)],
                    k,
                )?,
                longest,
            ));
        }
        let is_few = needles.len() <= MOST_SEPARATE_SEARCHES;
        let for_sets = match (name.parse::<Algorithm>(), name.parse::<MultiAlgorithm>()) {
            (Ok(_), Err(_)) if find.syntax == Syntax::Iupac => {
                return Err(format!("{name} cannot search for IUPAC codes; shift-and can").into());
            }
            (Ok(one), Ok(many))
                if !is_few
                    || find.syntax == Syntax::Iupac
                    || ignore_case && !one.can_ignore_case() =>
            {
                many
            }
            (Ok(algorithm), _) => {
                let builder = Finder::builder()
                    .algorithm(algorithm)
                    .ascii_case_insensitive(ignore_case);
                return Ok(Self::Separate(
                    needles
                        .iter()
                        .map(|it| builder.build(it))
                        .collect::<Result<_, _>>()?,
                ));
            }
            (_, Ok(many)) => many,
            (Err(unknown), _) => {
                let names = Vec::from_iter(MultiAlgorithm::all().map(MultiAlgorithm::name));
                let all = Algorithm::all().map(Algorithm::name).chain(names.clone());
                let (names, hint) = (names.join(", "), did_you_mean(name, all));
                return Err(format!("{unknown}; and for sets: {names}{hint}").into());
            }
        };
        let builder = MultiFinder::builder()
            .algorithm(for_sets)
            .ascii_case_insensitive(ignore_case);
        let finder = match find.syntax {
            Syntax::Iupac => builder.build_classes(&patterns.iupac(find, &needles)?),
            _ => builder.build(&needles),
        };
        Ok(Self::Set(finder?, longest))
    }

    pub(super) fn explain(&self) -> String {
        match self {
            Self::Separate(finders) if finders.len() == 1 => finders[0].explain(),
            Self::Separate(finders) => format!(
                "{} separate searches, the first by {}",
                finders.len(),
                finders[0].explain()
            ),
            Self::Set(finder, _) => format!("one search for the set, by {}", finder.explain()),
            Self::Mismatches(set, _) => set.explain(),
            Self::Regex(finder, _) => finder.explain(),
        }
    }

    /// The bytes that a batch must repeat of the one before. `None` if records must come whole.
    pub(super) fn overlap(&self) -> Option<usize> {
        match self {
            Self::Separate(finders) => finders
                .iter()
                .map(|finder| finder.pattern().len() - 1)
                .max(),
            Self::Set(_, longest) | Self::Mismatches(_, longest) => Some(longest - 1),
            Self::Regex(..) => None,
        }
    }

    /// The finder, if it is one that can search a record as a stream although its matches have no
    /// greatest length.
    pub(super) fn streaming_regex(&self) -> Option<&RegexFinder> {
        match self {
            Self::Regex(finder, false) => Some(finder),
            _ => None,
        }
    }

    pub(super) fn search<R: Receiver>(&self, batch: &Batch, receiver: R) -> R::Output {
        let text = batch.text();
        let records =
            (0..batch.count()).map(|piece| batch.span(piece).start..batch.wrapped_end(piece));
        let records = records.map(|span| (span.start, &text[span]));
        match self {
            Self::Set(finder, _) => receiver.take(finder.find_iter(text)),
            Self::Separate(finders) if finders.len() == 1 => {
                receiver.take(matches_of(&finders[0], 0, text))
            }
            Self::Separate(finders) => {
                let each = finders
                    .iter()
                    .enumerate()
                    .flat_map(|(i, finder)| matches_of(finder, i, text));
                receiver.take(sorted(each))
            }
            Self::Mismatches(set, _) => receiver.take_counted(set.find_all(text).into_iter()),
            Self::Regex(finder, false) => receiver
                .take(records.flat_map(|(at, record)| {
                    finder.find_iter(record).map(move |it| moved(it, at))
                })),
            Self::Regex(finder, true) => {
                let on_both = |(at, record): (usize, &[u8])| {
                    let (other, n) = (reverse_complement(record), record.len());
                    let forward = finder.find_iter(record).map(|it| Match {
                        pattern: 2 * it.pattern,
                        ..it
                    });
                    let mirror = |it: Match| Match {
                        start: n - it.end,
                        end: n - it.start,
                        pattern: 2 * it.pattern + 1,
                    };
                    sorted(forward.chain(finder.find_iter(&other).map(mirror)))
                        .map(move |it| moved(it, at))
                };
                receiver.take(records.flat_map(on_both))
            }
        }
    }
}

fn regex(
    name: &str,
    patterns: &PatternList,
    ignore_case: bool,
    u_is_t: bool,
) -> Fallible<RegexFinder> {
    let as_text = |(i, pattern): (usize, &[u8])| {
        let pattern = if u_is_t {
            expressions::u_to_t(pattern)
        } else {
            pattern.to_vec()
        };
        String::from_utf8(pattern)
            .map_err(|_| patterns.error_naming(i, r"it is not UTF-8; write a byte as (?-u:\xE9)"))
    };
    let expressions: Vec<_> = patterns
        .iter()
        .enumerate()
        .map(as_text)
        .collect::<Result<_, _>>()?;
    let algorithm = if name == "auto" {
        Default::default()
    } else {
        let hint = did_you_mean(name, RegexAlgorithm::all());
        name.parse().map_err(|unknown| format!("{unknown}{hint}"))?
    };
    let builder = RegexFinder::builder()
        .algorithm(algorithm)
        .case_insensitive(ignore_case);
    builder
        .build_many(&expressions)
        .map_err(|error| match error {
            Error::Regex { index, cause } => patterns.error_naming(index, cause).into(),
            other => other.into(),
        })
}

fn with_mismatches(
    find: &Find,
    patterns: &PatternList,
    needles: &[Vec<u8>],
    [ignore_case, u_is_t]: [bool; 2],
    k: usize,
) -> Fallible<MismatchSet> {
    let name = find.algorithm.as_deref().unwrap_or("auto");
    let hint = || did_you_mean(name, MismatchAlgorithm::all());
    let algorithm = name
        .parse()
        .map_err(|unknown| format!("with --mismatches: {unknown}{}", hint()))?;
    let classes = (find.syntax == Syntax::Iupac)
        .then(|| patterns.iupac(find, needles))
        .transpose()?;
    // A text whose U is read as T has none, and classes without it have far fewer spellings.
    let in_text = |class: &ByteSet| {
        class
            .bytes()
            .filter(|byte| !(u_is_t && b"Uu".contains(byte)))
            .collect()
    };
    let member = |(i, needle): (usize, &Vec<u8>)| {
        let member = match &classes {
            Some(classes) => Member::with_classes(
                &Vec::from_iter(classes[i].0.iter().map(in_text)),
                ignore_case,
                k,
            ),
            None => Member::literal(needle, ignore_case, k),
        };
        member.map_err(|cause| patterns.error_naming(i / find.strands(), cause))
    };
    let members = needles
        .iter()
        .enumerate()
        .map(member)
        .collect::<Result<_, _>>()?;
    Ok(MismatchSet::new(members, algorithm)?)
}

fn matches_of(finder: &Finder, pattern: usize, text: &[u8]) -> impl Iterator<Item = Match> {
    let len = finder.pattern().len();
    finder.find_iter(text).map(move |start| Match {
        start,
        end: start + len,
        pattern,
    })
}

fn moved(found: Match, by: usize) -> Match {
    Match {
        start: found.start + by,
        end: found.end + by,
        ..found
    }
}

fn sorted(matches: impl Iterator<Item = Match>) -> std::vec::IntoIter<Match> {
    let mut matches = Vec::from_iter(matches);
    matches.sort();
    matches.into_iter()
}
