//! DNA and protein: fresh sequence, interrupted by imperfect copies of what came before.

use std::ops::RangeInclusive;

use super::random::{Random, urn};

const BASES: [u8; 4] = *b"ACGT";

/// Percentages of A, C, G and T after each pair of bases, counted in the first 1.5 million bases
/// of *Escherichia coli* 536 (RefSeq NC_008253).
const NEXT_BASE: [[usize; 4]; 16] = [
    [33, 24, 19, 24], // AA
    [23, 28, 29, 20], // AC
    [24, 33, 22, 21], // AG
    [20, 27, 26, 27], // AT
    [23, 19, 34, 24], // CA
    [31, 16, 34, 19], // CC
    [21, 31, 26, 22], // CG
    [11, 17, 46, 26], // CT
    [32, 20, 16, 32], // GA
    [25, 23, 31, 21], // GC
    [21, 33, 19, 27], // GG
    [20, 20, 27, 32], // GT
    [32, 24, 13, 31], // TA
    [31, 21, 27, 22], // TC
    [26, 28, 27, 18], // TG
    [20, 24, 24, 32], // TT
];

/// Bases between two repeats. With the lengths below, about 4% of the text is repeats.
const UNIQUE_LEN: RangeInclusive<usize> = 500..=7500;
/// One repeat in ten is as long as an insertion sequence.
const LONG_REPEAT_PERCENT: usize = 10;
const LONG_REPEAT_LEN: RangeInclusive<usize> = 300..=2000;
const SHORT_REPEAT_LEN: RangeInclusive<usize> = 20..=150;
const REPEAT_DIVERGENCE_PERCENT: RangeInclusive<usize> = 0..=8;
const TANDEM_PERCENT: usize = 25;
const TANDEM_PERIOD: RangeInclusive<usize> = 1..=12;
const TANDEM_LEN: RangeInclusive<usize> = 8..=40;

/// Amino acids per thousand residues, about as in the protein databases.
const RESIDUES: [u8; 20] = *b"ACDEFGHIKLMNPQRSTVWY";
const RESIDUE_WEIGHTS: [usize; 20] = [
    83, 14, 55, 67, 39, 71, 23, 59, 58, 97, 24, 41, 47, 39, 55, 66, 54, 69, 11, 29,
];
const PROTEIN_LEN: RangeInclusive<usize> = 60..=600;
const HOMOLOGUE_PERCENT: usize = 15;
const HOMOLOGUE_DIVERGENCE_PERCENT: RangeInclusive<usize> = 2..=60;

/// Appends at least `size` bases from a second-order Markov chain, with repeats.
pub(super) fn dna(text: &mut Vec<u8>, size: usize, random: &mut Random) {
    let next_base = NEXT_BASE.map(|weights| urn((0..4u8).zip(weights)));
    let mut pair = 0;
    while text.len() < size {
        text.extend((0..random.within(UNIQUE_LEN)).map(|_| {
            let base = usize::from(random.pick(&next_base[pair]));
            pair = (pair * 4 + base) % 16;
            BASES[base]
        }));
        let (distances, lengths) = if random.chance(TANDEM_PERCENT) {
            (TANDEM_PERIOD, TANDEM_LEN)
        } else if random.chance(LONG_REPEAT_PERCENT) {
            (1..=text.len(), LONG_REPEAT_LEN)
        } else {
            (1..=text.len(), SHORT_REPEAT_LEN)
        };
        let (distance, len) = (random.within(distances), random.within(lengths));
        let divergence = random.within(REPEAT_DIVERGENCE_PERCENT);
        repeat(text, distance, len, divergence, &BASES, random);
    }
}

/// Appends at least `size` residues: proteins end to end, some of them related to earlier ones.
pub(super) fn protein(text: &mut Vec<u8>, size: usize, random: &mut Random) {
    let residues = urn(RESIDUES.into_iter().zip(RESIDUE_WEIGHTS));
    while text.len() < size {
        let len = random.within(PROTEIN_LEN);
        text.push(b'M');
        if text.len() > len && random.chance(HOMOLOGUE_PERCENT) {
            let distance = random.within(len..=text.len());
            let divergence = random.within(HOMOLOGUE_DIVERGENCE_PERCENT);
            repeat(text, distance, len, divergence, &residues, random);
        } else {
            text.extend((0..len).map(|_| random.pick(&residues)));
        }
    }
}

/// Appends `len` letters copied from `distance` back, redrawing `divergence` percent of them.
/// A distance shorter than the length makes a tandem repeat.
fn repeat(
    text: &mut Vec<u8>,
    distance: usize,
    len: usize,
    divergence: usize,
    letters: &[u8],
    random: &mut Random,
) {
    for _ in 0..len {
        let letter = if random.chance(divergence) {
            random.pick(letters)
        } else {
            text[text.len() - distance]
        };
        text.push(letter);
    }
}
