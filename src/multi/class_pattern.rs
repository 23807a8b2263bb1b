//! Patterns with a set of bytes at each position.

use crate::search::{ByteSet, Error};

/// Each IUPAC nucleotide code, and the bases that it stands for.
const IUPAC: [(u8, &[u8]); 17] = [
    (b'A', b"A"),
    (b'C', b"C"),
    (b'G', b"G"),
    (b'T', b"TU"),
    (b'U', b"TU"),
    (b'R', b"AG"),
    (b'Y', b"CTU"),
    (b'S', b"CG"),
    (b'W', b"ATU"),
    (b'K', b"GTU"),
    (b'M', b"AC"),
    (b'B', b"CGTU"),
    (b'D', b"AGTU"),
    (b'H', b"ACTU"),
    (b'V', b"ACG"),
    (b'N', b"ACGTU"),
    (b'I', b"ACGTU"),
];

/// A pattern that accepts a set of bytes at each position. Search for it with
/// [`build_classes`](crate::MultiFinderBuilder::build_classes).
///
/// ```
/// use needlemap::{ClassPattern, MultiFinder};
///
/// let patterns = [ClassPattern::iupac("GANTC")?, ClassPattern::wildcard("C?G", b'?')];
/// let finder = MultiFinder::builder().build_classes(&patterns)?;
/// assert_eq!(finder.count(b"GACTCAG"), 2);
/// # Ok::<(), needlemap::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClassPattern(pub(crate) Vec<ByteSet>);

impl ClassPattern {
    /// Accepts at each position the bytes listed for it, as in `["Tt", "h", "aeiou"]`.
    pub fn new(classes: impl IntoIterator<Item: AsRef<[u8]>>) -> Self {
        let sets = classes
            .into_iter()
            .map(|class| class.as_ref().iter().copied().collect());
        Self(sets.collect())
    }

    /// Accepts any byte where `pattern` has `wildcard`.
    pub fn wildcard(pattern: impl AsRef<[u8]>, wildcard: u8) -> Self {
        let any: ByteSet = (0..=u8::MAX).collect();
        let set = |&byte: &u8| {
            if byte == wildcard {
                any
            } else {
                ByteSet::from_iter([byte])
            }
        };
        Self(pattern.as_ref().iter().map(set).collect())
    }

    /// Reads IUPAC nucleotide codes. A code accepts its bases in its own case, with `T` and `U`
    /// alike. It accepts no other code, so `N` does not match an `N` of the text. `I`, for
    /// inosine, is read as `N`.
    ///
    /// # Errors
    /// If a byte is no IUPAC code.
    pub fn iupac(pattern: impl AsRef<[u8]>) -> Result<Self, Error> {
        let set = |(position, &byte): (usize, &u8)| {
            let code = IUPAC
                .iter()
                .find(|(code, _)| code.eq_ignore_ascii_case(&byte));
            let (code, bases) = code.ok_or(Error::NotIupac { byte, position })?;
            Ok(bases.iter().map(|base| base | (byte ^ code)).collect())
        };
        let sets = pattern.as_ref().iter().enumerate().map(set);
        sets.collect::<Result<_, _>>().map(Self)
    }
}
