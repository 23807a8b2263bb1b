//! A cell for each kind of input that was once a cliff.

use needlemap::Isa;

use crate::arena;
use crate::cliff_calls::ours;
use crate::cliff_case::{Case, repetitive};
use crate::cliff_kinds::KNOWN;
use crate::counting::{measure, text_of};

const MOST_BYTES: usize = 64 << 10;
const MOST_TEXTS: usize = 64;

pub fn all(isa: Isa) {
    for line in KNOWN {
        let case = Case::parse(line).unwrap();
        let generated = || text_of(&case.text.parse().unwrap())[..MOST_BYTES].to_vec();
        let corpus =
            arena::on_new_page(|| repetitive(&case.text, MOST_BYTES).unwrap_or_else(generated));
        let (patterns, mut texts) = case.draw(&corpus);
        texts.truncate(MOST_TEXTS);
        let run = ours(&case, &patterns, isa).unwrap();
        measure(&format!("auto\tformer cliff\t{case}"), || run(&texts));
    }
}
