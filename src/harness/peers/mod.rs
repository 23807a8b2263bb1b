//! Other libraries as contenders, each called in its best way for each workload.

#[cfg(feature = "peers")]
mod bio;
#[cfg(feature = "peers")]
mod bio_index;
#[cfg(feature = "peers")]
pub(super) mod genedex;
#[cfg(feature = "hyperscan")]
mod hyperscan;

#[cfg(unix)]
mod libc;
mod memchr;
mod overlapping;
mod sets;
mod standard;
#[cfg(feature = "peers")]
mod stringzilla;
#[cfg(test)]
mod tests;
#[cfg(feature = "peers")]
mod triple_accel;

use super::measure::Contender;

/// The peers in this build that search for one pattern.
pub(super) fn for_patterns() -> Vec<Contender> {
    let mut peers = vec![memchr::contender(), standard::contender()];
    #[cfg(unix)]
    peers.push(libc::contender());
    #[cfg(feature = "peers")]
    peers.push(stringzilla::contender());
    #[cfg(feature = "hyperscan")]
    peers.push(hyperscan::contender());
    #[cfg(feature = "peers")]
    peers.extend(bio::contenders());
    peers
}

/// The peers in this build that search for sets.
pub(super) fn for_sets() -> impl Iterator<Item = Contender> {
    let peers = sets::contenders().into_iter();
    #[cfg(feature = "hyperscan")]
    let peers = peers.chain([hyperscan::set_contender()]);
    peers
}

/// The peers in this build that search with mismatches.
pub(super) fn for_mismatches() -> Option<Contender> {
    #[cfg(feature = "peers")]
    return Some(triple_accel::contender());
    #[cfg(not(feature = "peers"))]
    None
}

/// The peers in this build that index.
pub(super) fn for_indexes() -> Vec<Contender> {
    #[cfg(feature = "peers")]
    return genedex::contenders()
        .into_iter()
        .chain([bio_index::contender()])
        .collect();
    #[cfg(not(feature = "peers"))]
    Vec::new()
}
