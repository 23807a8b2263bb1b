//! The results CSV.

mod columns;
mod dialect;
mod field;
mod parse;

pub(super) use columns::Schema;
pub(super) use parse::parse;
