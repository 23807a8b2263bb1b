//! The patterns of a search, from an argument or from files.

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::request::{Find, Patterns, Syntax};
use crate::ClassPattern;
use crate::command::{Fallible, check_is_not_output};
use crate::input::residues::{
    are_nucleotides, has_u, is_nucleotide, reverse_complement, reverse_complement_as, u_to_t,
};
use crate::input::{Origin, Purpose, SeqType, memory, primer, quoted, read_patterns, with_advice};

/// The argument or the files that hold the patterns. How they are read depends on the text.
pub(super) struct PatternSources<'a> {
    find: &'a Find,
    files: Vec<(&'a Path, Origin)>,
}

/// Takes a pattern's label and the pattern, or says why not.
type OnLabelledPattern<'a> = dyn FnMut(&[u8], &[u8]) -> Fallible<()> + 'a;

fn failed(path: &Path) -> impl Fn(io::Error) -> String {
    move |cause| format!("the patterns in {}: {}", path.display(), with_advice(cause))
}

impl<'a> PatternSources<'a> {
    pub(super) fn open(find: &'a Find, origin: fn(&Path) -> io::Result<Origin>) -> Fallible<Self> {
        let mut files = Vec::new();
        if let Patterns::Files(paths) = &find.patterns {
            for path in paths {
                check_is_not_output(path).map_err(failed(path))?;
                files.push((path.as_path(), origin(path).map_err(failed(path))?));
            }
        }
        Ok(Self { find, files })
    }

    /// Hands over the patterns as they are meant for a text of this type, where `None` is a plain one.
    pub(super) fn for_each(
        &self,
        text: Option<SeqType>,
        say: &dyn Fn(&str),
        on_pattern: &mut OnLabelledPattern<'_>,
    ) -> Fallible<()> {
        let find = self.find;
        let purpose = match (find.syntax, text) {
            (Syntax::Hex, _) => Purpose::Lines,
            (Syntax::Regex, Some(_)) => Purpose::Expressions,
            (Syntax::Regex, None) => Purpose::Text,
            (_, Some(seq_type)) => Purpose::Primers(seq_type),
            (Syntax::Literal, None) if !find.both_strands => Purpose::Text,
            (_, None) => Purpose::Primers(SeqType::Nucleotide),
        };
        let mut take = |name: &[u8], written: &[u8]| {
            let decoded = (find.syntax == Syntax::Hex)
                .then(|| from_hex(written))
                .transpose()?;
            match decoded.as_deref().unwrap_or(written) {
                [] => Err(crate::Error::EmptyPattern.into()),
                pattern => on_pattern(if name.is_empty() { written } else { name }, pattern),
            }
        };
        match (&find.patterns, purpose) {
            (Patterns::One(written), Purpose::Primers(_)) => {
                let primer = primer(written);
                primer.note.inspect(|note| say(&format!("note: {note}")));
                take(b"", &primer.letters)?;
            }
            (Patterns::One(written), _) => take(b"", written)?,
            (Patterns::Files(_), _) => {}
        }
        for (path, origin) in &self.files {
            let mut take = |name: &_, written: &_| take(name, written).map_err(|it| it.to_string());
            for note in read_patterns(origin, purpose, &mut take).map_err(failed(path))? {
                say(&format!(
                    "warning: {}: {}",
                    path.display(),
                    note.with_advice()
                ));
            }
        }
        Ok(())
    }
}

/// Patterns and their labels, end to end.
pub(super) struct PatternList {
    bytes: Vec<u8>,
    /// Where each label starts, then its pattern, and where the last pattern ends.
    bounds: Vec<u32>,
    has_matched: Vec<AtomicBool>,
}

impl PatternList {
    pub(super) fn new() -> Self {
        Self {
            bytes: Vec::new(),
            bounds: vec![0],
            has_matched: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, label: &[u8], pattern: &[u8]) -> Fallible<()> {
        /// About what a needle takes besides its bytes.
        const OVERHEAD: usize = 64;
        if self.bytes.len() + OVERHEAD * self.len() + label.len() + pattern.len() >= memory::room()
        {
            let limit = memory::described(memory::room());
            return Err(format!("they take more than {limit}; split the file").into());
        }
        for part in [label, pattern] {
            self.bytes.extend_from_slice(part);
            self.bounds.push(self.bytes.len() as u32);
        }
        self.has_matched.push(AtomicBool::new(false));
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.has_matched.len()
    }

    /// The bytes of the labels and the patterns.
    pub(super) fn size(&self) -> usize {
        self.bytes.len()
    }

    fn part(&self, i: usize) -> &[u8] {
        &self.bytes[self.bounds[i] as usize..self.bounds[i + 1] as usize]
    }

    /// What stands for a pattern in the output: its name, or else itself.
    pub(super) fn label(&self, index: usize) -> &[u8] {
        self.part(2 * index)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|index| self.part(2 * index + 1))
    }

    /// The `text` of a needle's match as `--show-match` prints it: on the strand of its pattern.
    pub(super) fn shown_match(
        &self,
        find: &Find,
        seq_type: Option<SeqType>,
        needle: usize,
        text: &[u8],
    ) -> Vec<u8> {
        let pattern = self.part(2 * (needle / find.strands()) + 1);
        let is_rna = || has_u(text) || !find.u_is_t(seq_type) && has_u(pattern);
        match needle % find.strands() {
            _ if !find.show_match => Vec::new(),
            0 => text.to_vec(),
            _ => reverse_complement_as(text, is_rna()),
        }
    }

    pub(super) fn is_ascii(&self) -> bool {
        self.iter().all(<[u8]>::is_ascii)
    }

    #[inline]
    pub(super) fn note_match(&self, index: usize) {
        // Stored only once, so that the threads can share the cache line.
        if !self.has_matched[index].load(Relaxed) {
            self.has_matched[index].store(true, Relaxed);
        }
    }

    /// The label and the bytes of each pattern that has had no match.
    pub(super) fn unmatched(&self) -> impl Iterator<Item = (&[u8], &[u8])> {
        let indices = (0..self.len()).filter(|&index| !self.has_matched[index].load(Relaxed));
        indices.map(|index| (self.label(index), self.part(2 * index + 1)))
    }

    /// An error that names a pattern.
    pub(super) fn error_naming(&self, index: usize, cause: impl std::fmt::Display) -> String {
        format!(
            "cannot use the pattern {}: {cause}",
            quoted(self.label(index))
        )
    }

    /// The *needles*, which are what is looked for: each pattern, spelt as the text is read, and
    /// followed by its reverse complement if both strands are sought.
    pub(super) fn needles(&self, find: &Find, text: Option<SeqType>) -> Fallible<Vec<Vec<u8>>> {
        let mut needles = Vec::new();
        for (index, pattern) in self.iter().enumerate() {
            let mut needle = pattern.to_vec();
            if text.is_some() && !find.reading.keep_case {
                needle.make_ascii_uppercase();
            }
            if find.u_is_t(text) && are_nucleotides(pattern) {
                u_to_t(&mut needle);
            }
            let other_strand = find.both_strands.then(|| reverse_complement(&needle));
            if find.both_strands
                && let Some(at) = pattern.iter().position(|&byte| !is_nucleotide(byte))
            {
                let cause = match str::from_utf8(pattern).is_ok_and(|it| Path::new(it).is_file()) {
                    true => "it is the name of a file; put -f before it to read the patterns from that file".to_owned(),
                    false => format!(
                        "{} at position {} is no nucleotide, so it has no other strand",
                        first_character(&pattern[at..]),
                        at + 1
                    ),
                };
                return Err(self.error_naming(index, cause).into());
            }
            needles.extend([needle].into_iter().chain(other_strand));
        }
        Ok(needles)
    }

    /// The needles of a search for IUPAC codes.
    pub(super) fn iupac(&self, find: &Find, needles: &[Vec<u8>]) -> Fallible<Vec<ClassPattern>> {
        let parse = |(i, needle): (usize, &Vec<u8>)| {
            let mut classes = ClassPattern::iupac(needle)
                .map_err(|cause| self.error_naming(i / find.strands(), cause))?;
            for (class, &code) in classes.0.iter_mut().zip(needle) {
                if find.reading.keep_u && b"TUtu".contains(&code) {
                    *class = [code].into_iter().collect();
                } else if find.mismatches.is_some() && b"Nn".contains(&code) {
                    // An unknown base is a mismatch, except where any base will do.
                    class.extend([code]);
                }
            }
            Ok(classes)
        };
        needles.iter().enumerate().map(parse).collect()
    }
}

/// The character that some bytes start with, for a message. One that is not ASCII gets its number,
/// since it may look like a letter that is.
pub(super) fn first_character(bytes: &[u8]) -> String {
    match bytes
        .utf8_chunks()
        .next()
        .and_then(|chunk| chunk.valid().chars().next())
    {
        Some(character) if !character.is_ascii() => {
            format!("'{character}' (U+{:04X})", u32::from(character))
        }
        _ => format!("'{}'", bytes[..1].escape_ascii()),
    }
}

/// Reads digits in pairs. Spaces, colons and commas may part them, and `0x` may lead them.
fn from_hex(written: &[u8]) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    for word in written.split(|byte| byte.is_ascii_whitespace() || b":,".contains(byte)) {
        let digits = word
            .strip_prefix(b"0x")
            .unwrap_or(word)
            .iter()
            .map(|&digit| {
                let value = char::from(digit).to_digit(16);
                value.ok_or_else(|| format!("'{}' is no hexadecimal digit", digit.escape_ascii()))
            });
        let digits: Vec<u32> = digits.collect::<Result<_, _>>()?;
        let (pairs, []) = digits.as_chunks() else {
            return Err(
                "a hexadecimal pattern needs two digits for each byte, as in 0d0a".to_owned(),
            );
        };
        bytes.extend(pairs.iter().map(|[high, low]| (high << 4 | low) as u8));
    }
    Ok(bytes)
}
