//! What a library's bytes say about how it was built.

use memchr::memmem;

use super::compile::FLAGS_TAG;
use crate::harness::results::{PluginInfo, checksum};

/// Compilers sign an ELF file with strings like these. GCC also signs the start-up code that Clang
/// links in, so it comes last.
const SIGNATURES: [&str; 3] = ["rustc version ", "clang version ", "GCC: "];

pub(super) fn describe(library: &[u8]) -> PluginInfo {
    let string_from = |start: &str| {
        let rest = &library[memmem::find(library, start.as_bytes())?..];
        let string = rest.split(|&byte| byte == 0).next()?;
        Some(String::from_utf8_lossy(string).into_owned())
    };
    let flags = string_from(FLAGS_TAG).map(|tagged| tagged[FLAGS_TAG.len()..].to_owned());
    let known = |fact: Option<String>| fact.unwrap_or("unknown".to_owned());
    PluginInfo {
        checksum: checksum(library),
        compiler: known(SIGNATURES.into_iter().find_map(string_from)),
        flags: known(flags),
        fault: None,
    }
}
