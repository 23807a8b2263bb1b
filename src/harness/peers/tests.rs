use crate::corpus::Corpus;
use crate::harness::measure::{Contender, MatchOrder, Sink, Tally, Task};
use crate::harness::results::{Mode, Status, Workload};

/// Whether the peer supports the pattern; if so, it must agree with a naive search in both modes,
/// and on the first match.
fn check(peer: &Contender, pattern: &[u8], text: &[u8]) -> bool {
    let mut positions = Tally::default();
    for (start, window) in text.windows(pattern.len()).enumerate() {
        if window == pattern {
            positions.push(start);
        }
    }
    let mut first = Tally::default();
    if let Some(start) = text
        .windows(pattern.len())
        .position(|window| window == pattern)
    {
        first.push(start + pattern.len());
    }
    let whole = 0..text.len();
    for (workload, mode, expected) in [
        (Workload::Scan, Mode::Positions, positions),
        (Workload::Scan, Mode::Count, positions),
        (Workload::Records, Mode::Positions, first),
        (Workload::OneShot, Mode::Positions, first),
    ] {
        let task = Task {
            k: 0,
            patterns: &[pattern],
            text,
            text_id: 0,
            workload,
            match_kind: MatchOrder::EarliestEnd,
            parts: std::slice::from_ref(&whole),
            mode,
        };
        if let Err(failure) = peer
            .prepare(&task)
            .and_then(|mut it| it.time(&task, expected))
        {
            assert_eq!(
                failure.status,
                Status::Unsupported,
                "{}: {pattern:?}",
                peer.name()
            );
            return false;
        }
    }
    true
}

#[test]
fn peers_find_every_overlapping_match_up_to_their_limits() {
    let mut texts = [Corpus::Random(2), Corpus::Random(256), Corpus::English]
        .map(|corpus| corpus.text(3000, 1).unwrap())
        .to_vec();
    texts.push(vec![0; 3000]);
    for peer in &super::for_patterns() {
        let one_word = matches!(peer.name(), "bio-shift-and" | "bio-bndm");
        for text in &texts {
            for m in [1, 2, 3, 8, 33, 63, 64, 65, 257, 1024] {
                for pattern in [&text[..m], &text[text.len() - m..]] {
                    let supported = check(peer, pattern, text);
                    let is_unreadable = peer.name() == "std-str" && !text.is_ascii();
                    assert_eq!(
                        supported,
                        !is_unreadable && (!one_word || m < 64),
                        "{}, m = {m}",
                        peer.name()
                    );
                }
            }
        }
        assert!(check(peer, b"wxyz", b"wx"));
        assert!(check(peer, b"wxyz", b""));
    }
}

#[test]
fn the_standard_library_searches_a_text_that_is_cut_inside_characters() {
    let text = &"яя-яяя-я".as_bytes()[1..13];
    assert!(check(&super::standard::contender(), "я".as_bytes(), text));
    assert!(!check(&super::standard::contender(), &text[..2], text));
}

#[test]
fn peers_state_their_versions() {
    for peer in super::for_patterns() {
        assert_ne!(
            peer.peer_version.as_deref().unwrap(),
            "unknown",
            "{}",
            peer.name()
        );
    }
}
