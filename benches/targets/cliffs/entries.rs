//! What the peers of all calls share.

use crate::cliff_calls::Run;

/// A DFA for more bytes of patterns takes seconds to build, and is slower than the NFA.
pub(super) const MOST_DFA_BYTES: usize = 64 << 10;

pub(super) type Entries<'a> = Vec<(&'static str, Option<Run<'a>>)>;
