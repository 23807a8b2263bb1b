//! What the harness and a plug-in's process say to each other.
//!
//! The worker opens with a [`Greeting`]. Each [`Request`] is then followed by the text, if that
//! has changed, and answered with a [`Call`] for each part of it, up to the first that fails.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// Whether the library declares itself scalar, or why it did not load.
pub(super) type Greeting = Result<bool, String>;

#[derive(Serialize, Deserialize)]
pub(super) struct Request {
    pub new_text: bool,
    pub pattern: Vec<u8>,
    pub parts: Vec<Range<usize>>,
}

/// One call of the plug-in's `search`.
#[derive(Serialize, Deserialize)]
pub(super) struct Call {
    pub returned: i32,
    /// The time up to the end of the set-up, if the plug-in marked that.
    pub build_ns: Option<u64>,
    /// The time from then on, up to the end of the search if the plug-in marked that.
    pub search_ns: u64,
}
