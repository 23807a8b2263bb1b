//! The share of a random text that the skipping algorithms read: counted, expected, and at least.

use crate::harness::results::{Cell, Metric};
use crate::report::chart::{Colour, Curves, Panel, Role, Series};
use crate::report::map_data::MapData;

/// The share of a text that an algorithm is expected to read, given σ and m.
type Expectation = fn(f64, f64) -> f64;

/// The shifts of BOM depend on which other strings than the factors its oracle happens to accept.
const ALGORITHMS: [(&str, Option<Expectation>); 3] = [
    ("horspool", Some(horspool)),
    ("bndm", Some(bndm)),
    ("bom", None),
];
const MOST_PANELS: usize = 4;
/// No pattern and window agree by chance in more bytes than this.
const LONGEST_CHANCE: f64 = 64.0;

/// The bytes compared in a window, divided by the mean shift. Baeza-Yates and Régnier (1992).
fn horspool(sigma: f64, m: f64) -> f64 {
    let differs = 1.0 - 1.0 / sigma;
    let (compared, shift) = (
        (1.0 - sigma.powf(-m)) / differs,
        sigma * (1.0 - differs.powf(m)),
    );
    compared / shift
}

/// The same, taking the pattern's factors to be independent. A window is read past its last k bytes if
/// they are a factor, and is shifted by m less the longest of its suffixes that is a prefix.
fn bndm(sigma: f64, m: f64) -> f64 {
    let (mut read, mut shift, mut none_longer) = (1.0, m, 1.0);
    for k in (1..m.min(LONGEST_CHANCE) as u32).rev().map(f64::from) {
        let chance = sigma.powf(-k);
        read += 1.0 - (1.0 - chance).powf(m - k + 1.0);
        shift -= k * chance * none_longer;
        none_longer *= 1.0 - chance;
    }
    read / shift
}

/// Up to a constant factor, no algorithm reads less on average. Yao (1979).
fn yao(sigma: f64, m: f64) -> f64 {
    // The margin keeps an exact power from being rounded up.
    (m.log(sigma) - 1e-9).ceil().max(1.0) / m
}

/// A panel for each of a few alphabet sizes, if reads were counted in random text at several lengths.
pub fn reads(data: &MapData) -> Option<Curves> {
    let rows = data.grid.rows.iter().zip(data.rows());
    let panels = rows.filter_map(|(sigma, (_, name, cells))| panel(name, sigma.value, &cells));
    let mut panels = Vec::from_iter(panels);
    let (last, mut index) = (panels.len().checked_sub(1)?, 0..);
    // The smallest alphabets differ the most.
    panels.retain(|_| {
        let index = index.next();
        last < MOST_PANELS || [0, 1, last / 2, last].map(Some).contains(&index)
    });
    Some(Curves {
        title: data.title("The share of a random text that is read, against theory"),
        x_title: data.grid.x_title.clone(),
        y_title: "bytes read, % of the text".to_owned(),
        x_ticks: data.grid.columns.clone(),
        panels,
        reference: None,
        caption: vec![
            format!("Counted, not timed, so the same on every CPU; {}. Each point is the mean of a few patterns, which scatter.", data.texts),
            "Dashed curves are computed. They include the m bytes of the one match that a pattern is sure to have. There is no formula for BOM.".to_owned(),
            "Yao's bound is ⌈log m ÷ log σ⌉ ÷ m. It holds up to a constant factor, so a curve may dip below it.".to_owned(),
        ],
    })
}

fn panel(title: String, sigma: f64, cells: &[&Cell]) -> Option<Panel> {
    let mut series = Vec::new();
    let percent = |cell: &Cell, share: f64| (cell.key.m as f64, 100.0 * share);
    let theory = |name: &str, colour, points| Series {
        role: Role::Theory,
        ..Series::new(name, colour, points)
    };
    let mut counted_cells = Vec::new();
    for (name, expectation) in ALGORITHMS {
        let share = |cell: &Cell| {
            Some(Metric::Reads.cost(cell.get(name)?)?.value / cell.key.text_bytes as f64)
        };
        let counted = Vec::from_iter(cells.iter().filter_map(|&cell| Some((cell, share(cell)?))));
        if counted.len() < 2 {
            continue;
        }
        counted_cells = Vec::from_iter(counted.iter().map(|it| it.0));
        let points = counted.iter().map(|&(cell, share)| percent(cell, share));
        series.push(Series::new(name, Colour::of(name), points.collect()));
        series.extend(expectation.map(|expected| {
            let point = |cell: &&Cell| {
                let (m, n) = (cell.key.m as f64, cell.key.text_bytes as f64);
                percent(cell, expected(sigma, m) + m / n)
            };
            theory(
                &format!("{name}, expected"),
                Colour::of(name),
                counted_cells.iter().map(point).collect(),
            )
        }));
    }
    series.first()?;
    let bound = counted_cells
        .iter()
        .map(|cell| percent(cell, yao(sigma, cell.key.m as f64)));
    series.push(theory("Yao's bound", Colour::INK, bound.collect()));
    Some(Panel {
        title,
        series,
        backdrop: Vec::new(),
    })
}

#[test]
fn counted_reads_agree_with_the_formulas() {
    const PATTERNS: usize = 100;
    for sigma in [2, 4, 16, 256] {
        let corpus = crate::corpus::Corpus::Random(sigma);
        let [text, patterns] = [1, 2].map(|seed| corpus.text(1 << 14, seed).unwrap());
        for m in [2, 8, 32, 100] {
            for (name, expectation) in ALGORITHMS {
                let builder = crate::Finder::builder().algorithm(name.parse().unwrap());
                let read = |pattern| {
                    builder
                        .build(pattern)
                        .unwrap()
                        .work(&text)
                        .unwrap()
                        .bytes_read
                };
                let read: u64 = patterns.chunks(m).take(PATTERNS).map(read).sum();
                let share = read as f64 / (PATTERNS * text.len()) as f64;
                let (sigma, m) = (sigma as f64, m as f64);
                // Reads go by 1 ÷ the shift, so patterns whose shifts differ widely read more than the mean one.
                let range = match expectation {
                    Some(_) if sigma <= 4.0 => 0.95..1.2,
                    Some(_) => 0.97..1.06,
                    None => 0.97..1.6,
                };
                let ratio = share / expectation.unwrap_or(bndm)(sigma, m);
                assert!(
                    range.contains(&ratio),
                    "{name}, σ = {sigma}, m = {m}: {ratio}"
                );
                assert!(share > yao(sigma, m) / 2.0, "{name}, σ = {sigma}, m = {m}");
            }
        }
    }
}
