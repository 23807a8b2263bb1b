//! What is particular to tries and trees.

use std::collections::BTreeMap;

use crate::*;

/// The strings of the inner nodes, read from the drawing.
fn inner_nodes(text: &str) -> Vec<String> {
    let dot = SuffixTree::new(Text::new(text).unwrap())
        .unwrap()
        .to_dot()
        .unwrap();
    let mut strings = BTreeMap::from([("node0".to_owned(), String::new())]);
    for line in dot.lines().filter(|line| line.contains("-> node")) {
        let words: Vec<_> = line.split_whitespace().collect();
        strings.insert(
            words[2].to_owned(),
            strings[words[0]].clone() + &words[3]["[label=\"".len()..],
        );
    }
    let mut strings: Vec<_> = strings.into_values().collect();
    strings.sort();
    strings.split_off(1)
}

#[test]
fn textbook_trees_and_tries() {
    assert_eq!(
        inner_nodes("mississippi"),
        ["i", "issi", "p", "s", "si", "ssi"]
    );
    assert_eq!(inner_nodes("cacao"), ["a", "ca"]);
    let substrings = |text| {
        SuffixTrie::new(Text::new(text).unwrap())
            .unwrap()
            .substrings()
    };
    assert_eq!((substrings("mississippi"), substrings("cacao")), (53, 12));
}

#[test]
fn a_drawing_escapes_what_would_break_it() {
    let dot = SuffixTree::new(Text::new("\"\\\n$").unwrap())
        .unwrap()
        .to_dot()
        .unwrap();
    assert!(
        dot.contains(r#"[label="\\\"\\\\\\n\\x24$ (0, 4)"]"#),
        "{dot}"
    );
}

#[test]
fn the_work_of_the_linear_constructions_grows_linearly() {
    let texts: [fn(usize) -> Vec<u8>; 3] = [
        |len| vec![b'a'; len],
        fibonacci,
        |len| random_text(1, b"ACGT", len),
    ];
    let growth = |text: fn(usize) -> Vec<u8>, how, len: usize| {
        let steps = |len| {
            SuffixTree::with_construction(Text::new(text(len)).unwrap(), how)
                .unwrap()
                .construction_steps()
        };
        steps(10 * len) as f64 / steps(len) as f64
    };
    for text in texts {
        for how in [TreeConstruction::McCreight, TreeConstruction::Ukkonen] {
            assert!(growth(text, how, 20_000) < 12.0, "{how:?}");
        }
    }
    assert!(growth(texts[0], TreeConstruction::Naive, 300) > 90.0);
}

#[test]
fn ten_million_equal_bytes_overflow_no_stack() {
    const LEN: usize = 10_000_000;
    let tree = SuffixTree::new(Text::new(vec![b'a'; LEN]).unwrap()).unwrap();
    assert_eq!(tree.count(b"aaa").unwrap(), LEN - 2);
    assert_eq!(tree.last(b"aaa").unwrap().unwrap().offset, LEN - 3);
    assert_eq!(
        tree.to_suffix_array().unwrap().suffixes()[..2],
        [LEN as u32 - 1, LEN as u32 - 2]
    );
    assert!(tree.memory_bytes() <= 20 * LEN);
}
