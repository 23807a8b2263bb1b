//! Puts cells into the rows and columns of a map.

use super::chart::{Grid, Strip, Tick};
use super::corpus_names::{display_name, is_synthetic, qualifier};
use super::format;
use crate::corpus::{Corpus, effective_alphabet};
use crate::harness::results::{Cell, CellKey, Contest, Lattice, PASSES, Status};
use crate::order::{ascending, distinct, grouped, sorted_by};

/// Enough generated text to estimate its effective alphabet size, when no row states it.
const SAMPLE_BYTES: usize = 1 << 16;

type CellRow<'a> = Vec<Option<Cell<'a>>>;

/// A cell's place on the x axis: its pattern length, or its set size if the lengths are mixed.
pub fn across(key: &CellKey) -> u64 {
    key.m_max.and(key.set_size).unwrap_or(key.m)
}

/// A row for each text. Random texts lie on the axis of alphabet size, and the others are strips.
pub fn by_text(cells: Vec<Cell<'_>>) -> Grid<Option<Cell<'_>>> {
    let (mut grid, columns) = without_rows(&cells, "alphabet size σ", "σ");
    let all = distinct(cells.iter().map(|cell| cell.key.corpus));
    let (mut rows, mut strips) = (Vec::<(usize, CellRow)>::new(), Vec::new());
    for (corpus, cells) in grouped(cells.into_iter().map(|cell| (cell.key.corpus, cell))) {
        let cells = row(cells, &columns);
        match corpus.parse() {
            Ok(Corpus::Random(sigma)) if rows.iter().all(|it| it.0 != sigma) => {
                rows.push((sigma, cells))
            }
            _ => {
                let value = alphabet(corpus, &cells);
                let strip = Strip {
                    name: display_name(corpus, &all),
                    qualifier: qualifier(corpus),
                    value,
                    value_label: value.map(|it| format!("≈ {it:.1}")).unwrap_or_default(),
                };
                strips.push((strip, cells));
            }
        }
    }
    for (sigma, cells) in sorted_by(rows, |row| row.0 as f64) {
        grid.rows.push(Tick::new(sigma as u64, sigma.to_string()));
        grid.cells.push(cells);
    }
    // Largest first: from top to bottom, the strips then follow the y axis.
    for (strip, cells) in sorted_by(strips, |(strip, _)| -strip.value.unwrap_or(0.0)) {
        grid.strips.push(strip);
        grid.cells.push(cells);
    }
    grid.strips_note = Some(
        "Each strip is measured on its own text, whose effective σ is 1 / P(two bytes are equal).",
    );
    grid
}

/// The leaders of `contest` on a grid [`by_text`], with the rows and columns of `--fine` put in.
///
/// `None` if a border was not traced, as when the run is merged with another grid: a curve would claim
/// more than was measured. Strips do not count, since their borders are straight in any case.
pub fn traced<'a>(
    grid: &'a Grid<Option<Cell<'a>>>,
    refinements: &'a [Cell<'a>],
    contest: Contest,
) -> Option<Grid<Option<Vec<&'a str>>>> {
    let cells = Vec::from_iter(grid.filled().chain(refinements));
    let Lattice {
        lengths,
        mut rows,
        is_traced,
        ..
    } = Lattice::new(&cells, contest, PASSES);
    if !is_traced {
        return None;
    }
    let tick = |value: u64, measured: &[Tick]| {
        let tick = measured.iter().find(|it| it.value == value as f64);
        tick.cloned().unwrap_or_else(|| Tick::new(value, ""))
    };
    // The strips go to the end, in the order of the grid.
    for strip in &grid.cells[grid.rows.len()..] {
        let corpus = strip.iter().flatten().next().map(|cell| cell.key.corpus);
        let own = Vec::from_iter(rows.extract_if(.., |row| Some(&row.corpus[..]) == corpus));
        rows.extend(own);
    }
    let alphabets = rows[..rows.len() - grid.strips.len()]
        .iter()
        .filter_map(|row| row.alphabet);
    Some(Grid {
        columns: lengths.iter().map(|&m| tick(m, &grid.columns)).collect(),
        rows: alphabets.map(|sigma| tick(sigma, &grid.rows)).collect(),
        cells: Vec::from_iter(
            rows.into_iter()
                .map(|row| row.nodes.into_iter().map(|it| Some(it.leaders)).collect()),
        ),
        ..grid.filter_map(|_| None)
    })
}

/// A strip for each text and kind of hand-written set.
pub fn by_kind(cells: Vec<Cell<'_>>) -> Grid<Option<Cell<'_>>> {
    let (mut grid, columns) = without_rows(&cells, "", "");
    let all = distinct(cells.iter().map(|cell| cell.key.corpus));
    let kinds = distinct(cells.iter().map(|cell| cell.key.set_kind));
    for corpus in &all {
        for kind in &kinds {
            let own = cells
                .iter()
                .filter(|it| it.key.corpus == *corpus && it.key.set_kind == *kind);
            let own: Vec<Cell> = own.cloned().collect();
            // A text may have no words, for instance.
            if own
                .iter()
                .flat_map(|cell| &cell.records)
                .any(|it| it.status != Status::Unsupported)
            {
                grid.cells.push(row(own, &columns));
                grid.strips.push(Strip {
                    name: format!(
                        "{}: {}",
                        display_name(corpus, &all),
                        kind.unwrap_or_default()
                    ),
                    qualifier: qualifier(corpus),
                    value: None,
                    value_label: String::new(),
                });
            }
        }
    }
    grid
}

/// A row for each size of one text.
pub fn by_size(cells: Vec<Cell<'_>>) -> Grid<Option<Cell<'_>>> {
    let (mut grid, columns) = without_rows(&cells, "text size", "n");
    for size in ascending(cells.iter().map(|cell| cell.key.text_bytes)) {
        let own = cells.iter().filter(|cell| cell.key.text_bytes == size);
        grid.rows.push(Tick::new(size, format::bytes(size)));
        grid.cells.push(row(own.cloned().collect(), &columns));
    }
    grid
}

/// A row for each limit of mismatches, in one text.
pub fn by_mismatches(cells: Vec<Cell<'_>>) -> Grid<Option<Cell<'_>>> {
    let (mut grid, columns) = without_rows(&cells, "mismatches k", "k");
    for (k, cells) in grouped(
        cells
            .into_iter()
            .map(|cell| (cell.key.k.unwrap_or(0), cell)),
    ) {
        // The axis is logarithmic, and k may be 0.
        grid.rows
            .push(Tick::new(k.saturating_add(1), k.to_string()));
        grid.cells.push(row(cells, &columns));
    }
    grid
}

/// A grid with the columns that `cells` need, and the value of each.
fn without_rows<'a>(
    cells: &[Cell],
    y_title: &str,
    y_symbol: &'static str,
) -> (Grid<Option<Cell<'a>>>, Vec<u64>) {
    let columns = ascending(cells.iter().map(|cell| across(&cell.key)));
    let (x_title, x_symbol) = match cells[0].key.m_max.and(cells[0].key.set_size) {
        Some(_) => ("patterns in the set", "patterns"),
        None => ("pattern length m", "m"),
    };
    let grid = Grid {
        x_title: x_title.to_owned(),
        y_title: y_title.to_owned(),
        x_symbol,
        y_symbol,
        columns: columns
            .iter()
            .map(|&it| Tick::new(it, it.to_string()))
            .collect(),
        rows: Vec::new(),
        strips: Vec::new(),
        strips_note: None,
        cells: Vec::new(),
    };
    (grid, columns)
}

fn row<'a>(cells: Vec<Cell<'a>>, columns: &[u64]) -> CellRow<'a> {
    let mut row = vec![None; columns.len()];
    for cell in cells {
        let column = columns.partition_point(|&value| value < across(&cell.key));
        row[column] = Some(cell);
    }
    row
}

/// The effective alphabet size as recorded, or else as generated. Users' files are never opened.
fn alphabet(corpus: &str, cells: &[Option<Cell>]) -> Option<f64> {
    let records = cells.iter().flatten().flat_map(|cell| &cell.records);
    let recorded = records
        .filter_map(|record| record.alphabet)
        .find(|sigma| (0.99..1e3).contains(sigma));
    recorded.or_else(|| {
        let generator: Corpus = corpus.parse().ok().filter(|_| is_synthetic(corpus))?;
        Some(effective_alphabet(&generator.text(SAMPLE_BYTES, 0).ok()?))
    })
}
