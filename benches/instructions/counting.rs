//! Marks the work that callgrind counts.

use std::hint::black_box;

use needlemap::corpus::Corpus;
use needlemap::harness::internals::DEFAULT_SEED;
use needlemap::{MultiFinder, MultiFinderBuilder};

use crate::arena;

const TEXT_BYTES: usize = 256 << 10;

pub fn text_of(corpus: &Corpus) -> Vec<u8> {
    let text = corpus.text(TEXT_BYTES, DEFAULT_SEED).unwrap();
    arena::on_new_page(|| text.clone())
}

/// Has one run of `work` counted. The label is an algorithm, an operation and a cell, between tabs.
pub fn measure<T>(label: &str, work: impl Fn() -> T) -> T {
    println!("{label}");
    // What happens only once in a process, such as detecting the CPU, is charged to nobody.
    let _first = black_box(work());
    let mut result = None;
    arena::on_new_page(|| needlemap_counted(black_box(&mut || result = Some(work()))));
    result.expect("the work has run")
}

#[unsafe(no_mangle)]
#[inline(never)]
fn needlemap_counted(work: &mut dyn FnMut()) {
    work();
    // Keeps the call above from becoming a jump, after which callgrind might miss the return.
    black_box(());
}

/// With the tables that would otherwise wait for a long text.
pub fn studied(
    builder: MultiFinderBuilder,
    patterns: impl IntoIterator<Item: AsRef<[u8]>>,
) -> MultiFinder {
    let finder = builder.build(patterns).unwrap();
    finder.memory_bytes();
    finder
}
