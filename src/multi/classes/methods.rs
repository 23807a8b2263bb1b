//! The ways to search for patterns with classes, and what each is expected to cost.
//!
//! Costs are nanoseconds for each text byte. A method has a fixed cost for its pass over the text, and
//! each pattern that it is given adds to that.

use std::sync::Arc;

use super::grams::{Grams, Spacing};
use super::literal::{self, CASELESS_BITS, LiteralParts};
use super::model::{Projection, TextModel};
use super::planes::{self, ClassPlanes, Coding};
use crate::multi::filter::{Fallback, Filtered};
use crate::multi::patterns::{LiteralGroup, PatternSet};
use crate::multi::searcher::Shared;
use crate::search::{Error, costs};
use crate::simd::{Backend, MainBackend, Tier};

/// The bits of each byte that a q-gram may keep: those that tell bases apart, or else all but the
/// case. With fewer, a wildcard multiplies the entries less.
const BASE_BITS: &[u8] = &[0x06];
const OTHER_BITS: &[u8] = &[CASELESS_BITS, 0x0f, 0x03];

#[derive(Clone, Copy)]
pub(super) enum Method {
    ShiftAnd,
    Planes(MainBackend),
    LiteralPart,
    Grams { projection: usize, spacing: Spacing },
}

impl Method {
    pub(super) fn fixed_cost(self) -> f32 {
        match self {
            Self::ShiftAnd => costs::SHIFT_AND_WORD,
            Self::Planes(_) => planes::FIXED_COST,
            Self::LiteralPart => 0.0,
            Self::Grams { spacing, .. } => spacing.fixed_cost(),
        }
    }

    /// Whether it is made to measure for patterns of some length.
    pub(super) fn is_tailored(self) -> bool {
        matches!(self, Self::Grams { .. })
    }
}

/// The methods that could serve one set.
pub(super) struct Methods<'a> {
    /// Shift-And, which takes any pattern, is the first.
    pub(super) all: Vec<Method>,
    set: &'a PatternSet,
    coding: Coding,
    projections: Vec<Projection>,
    backend: Backend,
}

impl<'a> Methods<'a> {
    pub(super) fn new(group: LiteralGroup<'a>, backend: Backend) -> Self {
        let (set, model) = (group.patterns, TextModel::of(group.patterns));
        let mut all = vec![Method::ShiftAnd];
        if let Tier::Main(backend) = backend.tier() {
            all.push(Method::Planes(backend));
        }
        if !model.is_nucleotides {
            all.push(Method::LiteralPart);
        }
        let bits = if model.is_nucleotides {
            BASE_BITS
        } else {
            OTHER_BITS
        };
        for projection in 0..bits.len() {
            let spacings = Spacing::all(group.longest());
            all.extend(spacings.map(|spacing| Method::Grams {
                projection,
                spacing,
            }));
        }
        Self {
            all,
            set,
            coding: Coding::best(set, &model),
            projections: Vec::from_iter(bits.iter().map(|&it| model.project(&set.classes, it))),
            backend,
        }
    }

    /// What a pattern adds to a method. Infinite if the method cannot take it.
    pub(super) fn cost(&self, method: Method, pattern: u32) -> f32 {
        let (set, projections) = (self.set, &self.projections);
        match method {
            Method::ShiftAnd => costs::SHIFT_AND_WORD / 64.0 * set.len_of(pattern) as f32,
            Method::Planes(_) => self.coding.cost(set, pattern),
            Method::LiteralPart => literal::cheapest_run(set, pattern, &projections[0]).0,
            Method::Grams {
                projection,
                spacing,
            } => {
                spacing
                    .cheapest_place(set, pattern, &projections[projection])
                    .0
            }
        }
    }

    /// The pass that searches for `members` by `method`.
    pub(super) fn build(
        &self,
        method: Method,
        members: &[u32],
        shift_and: Fallback,
    ) -> Result<Shared, Error> {
        let (set, projections) = (self.set, &self.projections);
        Ok(match method {
            Method::ShiftAnd => Arc::new(shift_and),
            Method::Planes(backend) => {
                let planes = ClassPlanes::new(set, members, &self.coding, backend);
                Filtered::new(planes, Some(shift_and))
            }
            Method::LiteralPart => {
                let parts = LiteralParts::new(set, members, &projections[0], self.backend)?;
                Filtered::new(parts, Some(shift_and))
            }
            Method::Grams {
                projection,
                spacing,
            } => {
                let grams = Grams::new(set, members, &projections[projection], spacing);
                Filtered::new(grams, Some(shift_and))
            }
        })
    }
}
