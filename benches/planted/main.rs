//! A side for `scripts/bench-versus`: one of our algorithms, with a change that is chosen at build
//! time by the variable `PLANTED`. The first argument names the algorithm.

use std::hint::black_box;

use needlemap::Finder;
use needlemap::harness::{self, Contender, Matcher, Options, Sink};

/// `cell`, `everywhere`, or `edit` and a digit. Anything else changes nothing.
const PLANTED: &[u8] = match option_env!("PLANTED") {
    Some(name) => name.as_bytes(),
    None => b"",
};
const EDIT: usize = match PLANTED {
    [b'e', b'd', b'i', b't', digit] => (*digit - b'0') as usize,
    _ => 0,
};

struct Planted(Finder);

impl Planted {
    /// Never inlined, so that the extra work is done by the very same code.
    #[inline(never)]
    fn scan(&self, text: &[u8], sink: &mut impl Sink, is_wanted: bool) {
        for start in self.0.find_iter(text) {
            if is_wanted {
                sink.push(start);
            }
        }
    }
}

impl Matcher for Planted {
    fn search(&mut self, text: &[u8], sink: &mut impl Sink) {
        let pattern = self.0.pattern();
        let is_the_cell = pattern.len() == 16 && pattern.iter().all(|it| b"ACGT".contains(it));
        let percent_again = match PLANTED {
            b"everywhere" => 5,
            b"cell" if is_the_cell => 20,
            _ => 0,
        };
        self.scan(text, sink, black_box(true));
        if percent_again > 0 {
            self.scan(
                &text[..text.len() / 100 * percent_again],
                sink,
                black_box(false),
            );
        }
    }
}

/// Code and data that no search uses. Their size moves whatever the linker puts after them.
#[inline(never)]
fn unrelated() {
    static TABLE: [u8; 1 + 1100 * EDIT] = [1; _];
    black_box(&TABLE);
    for i in 0..3 * EDIT {
        black_box(i * i * i);
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    unrelated();
    let name = std::env::args().nth(1).ok_or("name an algorithm")?;
    let algorithm = name.parse()?;
    let planted = Contender::new("planted", move |pattern| {
        let finder = Finder::builder().algorithm(algorithm).build(pattern).ok()?;
        // Asking builds the tables that would otherwise wait for the first search.
        finder.memory_bytes();
        Some(Planted(finder))
    });
    harness::run(&Options::default(), vec![planted], |_| {})?;
    Ok(())
}
