//! Sharing patterns among Teddy's buckets.
//!
//! A bucket accepts every mixture of its patterns' bytes. So patterns go together where that adds
//! the fewest mixtures: case variants of a word first, and a short pattern with a long one last.

use crate::multi::patterns::LiteralGroup;

pub(super) const BUCKETS: usize = 8;
/// With more, every bucket accepts nearly everything.
pub(crate) const MAX_PATTERNS: usize = 128;
/// The places, near the patterns' ends, by which they are compared.
const PLACES: usize = 8;

#[derive(Clone, Copy, Default)]
struct Bucket {
    /// A bit for each pattern.
    members: u128,
    /// For each place, a bit for each table entry that it accepts.
    accepted: [u64; PLACES],
    /// The share of a text's ends that it would accept.
    rate: f32,
}

/// The bucket of each pattern. `weights` has the share of a text for each entry of a table.
pub(super) fn share_out(
    group: LiteralGroup<'_>,
    window: usize,
    weights: &[f32],
) -> [u8; MAX_PATTERNS] {
    let mut shared = std::array::from_fn(|i| i as u8);
    if group.len() <= BUCKETS {
        return shared;
    }
    let accepted = |pattern: &[u8], back: usize| match pattern.iter().nth_back(back) {
        Some(&byte) => {
            let [one, other] = group
                .patterns
                .cases(byte)
                .map(|it| usize::from(it) & (weights.len() - 1));
            1 << one | 1 << other
        }
        None => u64::MAX,
    };
    // A place at which all agree tells nothing about which to put together.
    let first = group.patterns.get(group.members[0]);
    let differs = |&back: &usize| {
        group
            .iter()
            .any(|it| accepted(it, back) != accepted(first, back))
    };
    let mut backs = [usize::MAX; PLACES];
    for (slot, back) in backs.iter_mut().zip((0..window).filter(differs)) {
        *slot = back;
    }
    let per_entry: f32 = weights.iter().map(|it| it * it).sum();
    let join = |a: &Bucket, b: &Bucket| {
        let accepted: [u64; PLACES] = std::array::from_fn(|i| a.accepted[i] | b.accepted[i]);
        let shares = accepted.map(|it| (it.count_ones() as f32 * per_entry).min(1.0));
        Bucket {
            members: a.members | b.members,
            accepted,
            rate: shares.iter().product(),
        }
    };

    // Each pattern starts in a bucket of its own. Once that is one too many, the two join that lose
    // the least by it. `losses` has that for each pair, unless one of them is `stale`.
    let mut buckets = [Bucket::default(); BUCKETS + 1];
    let mut losses = [[0.0; BUCKETS + 1]; BUCKETS + 1];
    let (mut free, mut stale) = (0, u32::MAX);
    for (i, pattern) in group.iter().enumerate() {
        let own = Bucket {
            members: 1 << i,
            accepted: backs.map(|back| accepted(pattern, back)),
            rate: 0.0,
        };
        buckets[free] = join(&own, &own);
        if i < BUCKETS {
            free += 1;
            continue;
        }
        let mut least = (f32::INFINITY, 0, 0);
        for b in 1..=BUCKETS {
            for a in 0..b {
                if stale & (1 << a | 1 << b) != 0 {
                    let (one, other) = (&buckets[a], &buckets[b]);
                    losses[a][b] = join(one, other).rate - one.rate - other.rate;
                }
                if losses[a][b] < least.0 {
                    least = (losses[a][b], a, b);
                }
            }
        }
        let (_, a, b) = least;
        buckets[a] = join(&buckets[a], &buckets[b]);
        (free, stale) = (b, 1 << a | 1 << b);
    }
    buckets.swap(free, BUCKETS);
    for (i, slot) in shared[..group.len()].iter_mut().enumerate() {
        let bucket = buckets.iter().position(|it| it.members >> i & 1 == 1);
        *slot = bucket.expect("every pattern has joined one") as u8;
    }
    shared
}
