//! A fair part of a workload, for a contender that would take too long over all of it.
//!
//! A set-up of a millisecond, repeated for ten thousand records, would take ten seconds for each
//! pattern and round. Such a contender searches one record in `n`, and its time is scaled up.

use std::ops::Range;

use super::clock::timed;
use super::contender::{Contender, Prepared};
use super::setting::Setting;
use super::task::{Failure, Task};
use crate::harness::results::Workload;

/// A contender that needs longer than this for each byte of text is timed on a sample of the
/// workload. At 1 MiB that holds a search to 2 ms, and `--workload all` to a few minutes.
const MOST_NS_PER_BYTE: f64 = 2.0;
/// Nobody is timed on a sample to save less than this.
const LEAST_LIMIT_NS: f64 = 1e6;
/// A single long text is sampled in this many blocks, spread evenly over it.
const BLOCKS: usize = 16;
/// A block has at least this many times the pattern's length, so that few matches are cut.
const PATTERNS_PER_BLOCK: usize = 16;
/// The mean length of the sampled records is within this factor of that of all records.
const LENGTH_TOLERANCE: f64 = 1.25;

/// Elsewhere a contender's time is bounded by the length of the text.
pub(super) fn may_be_slow(contender: &Contender, workload: Workload) -> bool {
    matches!(workload, Workload::Restart | Workload::OneShot)
        || workload.has_records() && contender.only_counts
}

/// The portions on offer for patterns of up to `m` bytes: the whole, then ever sparser samples.
pub(super) fn portions(setting: &Setting<'_>, m: usize) -> Vec<Portion> {
    let (workload, all) = (setting.workload, setting.text.parts(setting.workload));
    let is_needed = (setting.contenders.iter()).any(|it| may_be_slow(it, workload));
    let sparsest = match all {
        _ if !is_needed => 1,
        [whole] if workload == Workload::Restart => whole.len() / (BLOCKS * PATTERNS_PER_BLOCK * m),
        _ => all.len(),
    };
    let portion = |halvings: u32| Portion::one_in(2usize.pow(halvings), all, workload);
    (0..=sparsest.max(1).ilog2()).filter_map(portion).collect()
}

/// Which of the `portions` is the densest that `prepared` searches within the limit. They are tried
/// from the sparsest, until the next one, which is twice the work, would take too long.
pub(super) fn choose(
    portions: &[Portion],
    prepared: &mut Prepared,
    task: &Task<'_>,
) -> Result<usize, Failure> {
    let limit = LEAST_LIMIT_NS.max(MOST_NS_PER_BYTE * task.text.len() as f64);
    for (i, Portion { parts, .. }) in portions.iter().enumerate().skip(1).rev() {
        let mut fills_limit = || {
            let (ns, outcome) = timed(|| prepared.search(&Task { parts, ..*task }));
            outcome.map(|_| 2.0 * ns > limit)
        };
        // Asked twice, so that no interruption decides.
        if fills_limit()? && fills_limit()? {
            return Ok(i);
        }
    }
    Ok(0)
}

/// The parts of the text that a contender searches.
pub(super) struct Portion {
    /// They are one in this many of all.
    pub n: usize,
    pub parts: Vec<Range<usize>>,
    /// The time of the whole workload ÷ the time of these parts.
    pub scale: f64,
}

impl Portion {
    /// One in `n` of `all`, unless that would be unlike the whole.
    fn one_in(n: usize, all: &[Range<usize>], workload: Workload) -> Option<Self> {
        let parts: Vec<_> = match all {
            _ if n == 1 => all.to_vec(),
            [whole] => {
                let step = whole.len() / BLOCKS;
                let starts = (0..BLOCKS).map(|block| whole.start + block * step);
                starts.map(|start| start..start + step / n).collect()
            }
            _ => {
                // Taking them in order of length gives short and long ones their due share.
                let sort_by = |parts: &mut [Range<usize>], key: fn(&Range<usize>) -> usize| {
                    parts.sort_by_key(key)
                };
                let mut parts = all.to_vec();
                sort_by(&mut parts, Range::len);
                parts = parts.into_iter().skip(n / 2).step_by(n).collect();
                sort_by(&mut parts, |part| part.start);
                parts
            }
        };
        let bytes = |parts: &[Range<usize>]| parts.iter().map(Range::len).sum::<usize>() as f64;
        let (by_bytes, by_count) = (
            bytes(all) / bytes(&parts),
            all.len() as f64 / parts.len() as f64,
        );
        let is_fair = all.len() == 1 || (by_bytes / by_count).ln().abs() <= LENGTH_TOLERANCE.ln();
        let scale = if workload == Workload::OneShot {
            by_count
        } else {
            by_bytes
        };
        is_fair.then_some(Self { n, parts, scale })
    }
}

#[test]
fn a_sample_has_the_records_mean_length_or_is_refused() {
    let records: Vec<_> = (0..1024)
        .map(|i| 200 * i..200 * i + 1 + i * 37 % 199)
        .collect();
    let sample = Portion::one_in(256, &records, Workload::OneShot).unwrap();
    assert_eq!((sample.parts.len(), sample.scale), (4, 256.0));
    let bytes: usize = sample.parts.iter().map(Range::len).sum();
    assert!((380..420).contains(&bytes), "{bytes}");

    let chromosome_and_plasmids = [0..1_000_000, 1_000_000..1_002_000, 1_002_000..1_004_000];
    assert!(Portion::one_in(2, &chromosome_and_plasmids, Workload::OneShot).is_none());
}
