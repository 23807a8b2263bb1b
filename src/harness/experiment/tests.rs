use super::draw::{draw_absent, draw_patterns, draw_set, draw_within};
use super::set_kinds::SetKind;
use super::texts::cut_records;
use crate::corpus::{Corpus, Random};

const SEED: u64 = 1;

fn checksum(patterns: &[impl AsRef<[u8]>]) -> u32 {
    let patterns = Vec::from_iter(patterns.iter().map(AsRef::as_ref));
    crc32fast::hash(&patterns.join(&0))
}

/// Results are comparable between releases only while these hold.
#[test]
fn patterns_records_and_sets_never_change() {
    let text = &Corpus::English.text(1 << 16, SEED).unwrap()[..];
    let records = cut_records(text.len(), 100, SEED);
    let drawn = [
        checksum(&Vec::from_iter(records.iter().map(|it| &text[it.clone()]))),
        checksum(&draw_patterns(text, 16, 100, SEED)),
        checksum(&draw_within(text, &records, 64, 100, SEED)),
        checksum(&draw_set(text, 8..=8, 100, SEED).unwrap()),
        checksum(&draw_set(text, 3..=20, 100, SEED).unwrap()),
        checksum(&draw_absent(text, text, 3..=20, 100, SEED)),
    ];
    assert_eq!(
        drawn,
        [
            233157370, 3978104396, 2163695110, 909415695, 3363237672, 106537367
        ]
    );

    let kinds = [
        SetKind::Short,
        SetKind::Words,
        SetKind::Cases,
        SetKind::Prefixes,
    ];
    let present = kinds.map(|kind| checksum(&kind.draw(text, 5, SEED).unwrap()));
    assert_eq!(present, [2607010803, 817628535, 3217389492, 870057320]);
    let absent = kinds.map(|kind| {
        kind.draw_absent(text, text, 5, SEED)
            .map(|it| checksum(&it))
    });
    assert_eq!(
        absent,
        [None, Some(3092673227), Some(1098456878), Some(1705637446)]
    );
}

#[test]
fn the_order_and_the_starts_of_searches_never_change() {
    let (mut random, mut order) = (Random::stream(SEED, 0), Vec::from_iter(0..16));
    random.shuffle(&mut order);
    assert_eq!(
        order,
        [15, 8, 5, 2, 7, 13, 11, 12, 4, 1, 6, 10, 14, 9, 0, 3]
    );
    // The larger bound often needs a second draw.
    let starts = [4097, 3 << 30, 3 << 30, 3 << 30, 4097].map(|bound| random.small_index(bound));
    assert_eq!(starts, [329, 679822540, 1246104049, 2681526507, 3743]);
}
