//! The corpora of the search for cliffs: the real ones in `corpora/`, and some generated ones.

use std::collections::BTreeMap;

use needlemap::corpus::Corpus;

use crate::cliff_case::repetitive;

const MOST_BYTES: usize = 4 << 20;
const GENERATED: [&str; 5] = ["dna", "english", "random:2", "random:16", "random:256"];

pub type Corpora = BTreeMap<String, Vec<u8>>;

pub fn load() -> Corpora {
    let text = |name: &str| {
        name.parse::<Corpus>()
            .unwrap()
            .text(MOST_BYTES, 1)
            .unwrap()
            .to_vec()
    };
    let mut corpora = Corpora::from(GENERATED.map(|name| (name.to_owned(), text(name))));
    corpora
        .extend(["run", "period"].map(|it| (it.to_owned(), repetitive(it, MOST_BYTES).unwrap())));
    for file in std::fs::read_dir("corpora").expect("scripts/fetch-corpora has been run") {
        let file = file.unwrap();
        if file.path().is_dir() {
            continue;
        }
        let name = file.file_name().to_string_lossy().into_owned();
        corpora.insert(name, text(&format!("file:{}", file.path().display())));
    }
    corpora
}
