//! The finder that the flags call for.

use super::expressions::{self, RegexParts};
use super::patterns::PatternList;
use super::request::{Find, Syntax};
use crate::command::Fallible;
use crate::input::{SeqType, did_you_mean};
use crate::mismatch::{Member, MismatchSet};
use crate::search::ByteSet;
use crate::{
    Algorithm, Error, Finder, MismatchAlgorithm, MultiAlgorithm, MultiFinder, RegexAlgorithm,
    RegexFinder,
};

/// Up to this many, one search for each needle beats one for the set.
const MOST_SEPARATE_SEARCHES: usize = 2;

/// An expression with longer matches is searched as if they had no greatest length.
const MAX_BOUNDED_LEN: usize = 64 << 10;

/// Its matches name *needles*: the patterns, each followed by its other strand if that is sought.
pub(super) enum Engine {
    Separate(Vec<Finder>),
    /// With the length of the longest needle.
    Set(MultiFinder, usize),
    /// Likewise.
    Mismatches(MismatchSet, usize),
    /// With the other strand of the text, if that is searched too.
    Regex(RegexFinder, Option<OtherStrand>),
}

/// What pairs with `A` there. As for a literal, the patterns decide that.
#[derive(Clone, Copy)]
pub(super) struct OtherStrand {
    pub is_rna: bool,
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
            let has = |letter| {
                patterns
                    .iter()
                    .any(|it| RegexParts::of(it).has_letter(letter))
            };
            let is_rna = find.both_strands && !find.u_is_t(text) && has('U') && !has('T');
            return Ok(Self::Regex(
                finder,
                find.both_strands.then_some(OtherStrand { is_rna }),
            ));
        }
        let needles = patterns.needles(find, text)?;
        let ignore_case = find.ignore_case && !upper_case;
        let longest = needles.iter().map(Vec::len).max().unwrap_or(1);
        if let Some(k) = find.mismatches {
            let set = with_mismatches(find, patterns, &needles, text, ignore_case, k)?;
            return Ok(Self::Mismatches(set, longest));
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

    /// The bytes that a batch must repeat of the one before. `None` if no number will do.
    pub(super) fn overlap(&self) -> Option<usize> {
        match self {
            Self::Separate(finders) => finders
                .iter()
                .map(|finder| finder.pattern().len() - 1)
                .max(),
            Self::Set(_, longest) | Self::Mismatches(_, longest) => Some(longest - 1),
            Self::Regex(finder, _) => {
                let longest = finder.max_len().filter(|&len| len <= MAX_BOUNDED_LEN)?;
                Some(longest - 1 + self.lag())
            }
        }
    }

    /// A match that ends within so many bytes of a cut is left to the next batch. On the other strand of
    /// the text, the longest match of an expression grows to the right.
    pub(super) fn lag(&self) -> usize {
        match self {
            Self::Regex(finder, Some(_)) => finder
                .max_len()
                .filter(|&len| len <= MAX_BOUNDED_LEN)
                .unwrap_or(0),
            _ => 0,
        }
    }

    /// The finder, if it is one that can search a record as a stream although its matches have no
    /// greatest length.
    pub(super) fn streaming_regex(&self) -> Option<&RegexFinder> {
        match self {
            Self::Regex(finder, None) => Some(finder),
            _ => None,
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
    text: Option<SeqType>,
    ignore_case: bool,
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
    let u_is_t = find.u_is_t(text);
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
    // A reverse complement starts where its pattern ends.
    let [first, last] = find.exact_ends;
    let ends = [[first, last], [last, first]];
    let exact_ends = (0..needles.len()).map(|needle| ends[needle % find.strands()]);
    Ok(MismatchSet::new(members, exact_ends.collect(), algorithm)?)
}
