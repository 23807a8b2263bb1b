use crate::harness::results::{Contest, Metric};

/// What [`draw_with`](super::draw_with) draws, and how. Start from [`Options::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// With [`Metric::Reads`], the maps of bytes read are drawn too.
    pub metric: Metric,
    /// The only contenders to draw, if any are given: names, or the groups `textbook`, `classic`,
    /// `scalar`, `simd` and `peers`. They all compete on `map-all`, even `auto` and the peers.
    pub algorithms: Vec<String>,
    /// A title for every chart, whose own then opens its caption. An empty one leaves the title out.
    pub title: Option<String>,
    /// Whether greys and hatching take the place of colours.
    pub greyscale: bool,
    /// Whether a chart is as wide as a journal's column, 89 mm. One with several panels spans two.
    pub column: bool,
    /// Whether charts are also written as PDF.
    pub pdf: bool,
}

impl Options {
    pub(super) fn of(metric: Metric) -> Self {
        Self {
            metric,
            ..Self::default()
        }
    }

    /// Who competes on the map of all.
    pub(super) fn all(&self) -> Contest {
        if self.algorithms.is_empty() {
            Contest::Ours
        } else {
            Contest::Everyone
        }
    }
}
