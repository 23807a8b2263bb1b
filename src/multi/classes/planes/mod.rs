//! The filter for one pattern or a few: search one or two bits of every byte, 512 windows at a time.
//!
//! A *plane* is the same bit of each text byte. Two bits tell the four bases apart, and each IUPAC
//! code for two bases fixes one of the bits or their exclusive or, which is the third plane. The
//! planes are extracted once for all the patterns. As in `bit-planes` for a literal, a *probe* then
//! looks up a byte of a plane in two tables, which tell with which of eight neighbouring windows it
//! agrees. [`plan`] chooses the probes of each pattern, and [`scan`] runs them.

mod plan;
mod scan;

pub(super) use plan::{ClassPlanes, Coding, FIXED_COST};
