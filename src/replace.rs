//! Replacing every match.

use std::ops::Range;

use crate::multi::MultiFinder;
use crate::single::Finder;

impl Finder {
    /// A copy of the text in which `with` stands for each match, as [`str::replace`] gives it. Of matches
    /// that overlap, the first is replaced.
    ///
    /// ```
    /// let finder = needlemap::Finder::new("ana")?;
    /// assert_eq!(finder.replace_all(b"bananas", "o"), b"bonas");
    /// # Ok::<(), needlemap::Error>(())
    /// ```
    #[must_use]
    pub fn replace_all(&self, text: &[u8], with: impl AsRef<[u8]>) -> Vec<u8> {
        let (m, with) = (self.pattern().len(), with.as_ref());
        let matches = self.find_iter_non_overlapping(text);
        replace(text, matches.map(|start| (start..start + m, with)))
    }
}

impl MultiFinder {
    /// A copy of the text in which `with[i]` stands for each match of pattern `i`. A pattern past the end
    /// of `with` stands for itself.
    ///
    /// The leftmost match is replaced, then the leftmost after its end, and so on. Of several with one
    /// start it is the longest, or for [`LeftmostFirst`](crate::MatchKind::LeftmostFirst) the one that was
    /// given first.
    ///
    /// ```
    /// let finder = needlemap::MultiFinder::new(["<", ">", "<>"])?;
    /// assert_eq!(finder.replace_all(b"a<>b<c", &["&lt;", "&gt;", "!="]), b"a!=b&lt;c");
    /// # Ok::<(), needlemap::Error>(())
    /// ```
    #[must_use]
    pub fn replace_all(&self, text: &[u8], with: &[impl AsRef<[u8]>]) -> Vec<u8> {
        let matches = self.find_iter_leftmost(text);
        replace(
            text,
            matches.filter_map(|it| Some((it.range(), with.get(it.pattern)?.as_ref()))),
        )
    }
}

#[inline(always)]
fn replace<'a>(text: &[u8], changes: impl Iterator<Item = (Range<usize>, &'a [u8])>) -> Vec<u8> {
    let (mut new, mut copied) = (Vec::with_capacity(text.len()), 0);
    for (range, with) in changes {
        append(&mut new, &text[copied..], range.start - copied);
        match *with {
            [] => {}
            [byte] => new.push(byte),
            _ => new.extend_from_slice(with),
        }
        copied = range.end;
    }
    new.extend_from_slice(&text[copied..]);
    new
}

/// Appends the first `len` of `bytes`. A copy of a fixed length takes no call, and no branch on `len`.
#[inline(always)]
fn append(new: &mut Vec<u8>, bytes: &[u8], len: usize) {
    const SHORT: usize = 64;
    match bytes.first_chunk::<SHORT>() {
        Some(short) if len <= SHORT => {
            new.extend_from_slice(short);
            new.truncate(new.len() - SHORT + len);
        }
        _ => new.extend_from_slice(&bytes[..len]),
    }
}
