//! Users' files. It serves the two binaries, and may change in any release.
//!
//! Bytes come from `reader`. `compression` unpacks them, `encoding` gives UTF-8, and `format` tells
//! what the content is; `source` does all that to open a file. `batches` then cuts it into parts that
//! threads can take, and `records` finds the sequences in each. On top of that, `text` loads a file to
//! measure on, and `patterns` a list of patterns. A program may have large files `mapped`.

mod batch;
mod batches;
mod compression;
mod encoding;
mod foreign;
mod format;
mod likeness;
mod mapped;
pub(crate) mod memory;
mod message;
mod paths;
mod patterns;
mod pool;
mod reader;
mod records;
pub(crate) mod residues;
#[cfg(target_os = "linux")]
mod sigbus;
mod source;
mod spelling;
#[cfg(test)]
mod tests;
mod text;
mod window;

pub(crate) use batch::Batch;
pub(crate) use batches::{Batches, Cutting};
pub use format::Format;
pub use mapped::map_large_files;
pub(crate) use message::with_advice;
#[cfg(feature = "harness")]
pub(crate) use paths::visible_entries;
pub use paths::{spell_path, spelled_path};
pub(crate) use patterns::{Origin, Purpose, primer, quoted, read_patterns};
pub(crate) use pool::Pool;
pub use residues::SeqType;
pub use source::ReadOptions;
pub(crate) use source::Source;
pub use spelling::did_you_mean;
pub use text::{FileText, read_records, read_text};
