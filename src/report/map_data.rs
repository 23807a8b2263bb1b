//! Divides results into maps.

use super::arrange;
use super::chart::Grid;
use super::conditions::conditions;
use super::corpus_names::{display_name, full_name, is_synthetic, qualifier};
use super::{escape, format};
use crate::harness::results::{Cell, CellKey, ExperimentKind, Record, Results, Workload};
use crate::order::{ascending, distinct, grouped, sorted_by};

/// Results with more text sizes than this have charts of one size only, beside the maps of sizes.
const MOST_CHARTED_SIZES: usize = 3;
/// That is the size with the most cells, or else the one nearest to this.
const USUAL_SIZE: f64 = (1 << 20) as f64;

/// In the file names of the maps over text sizes.
const SIZES: &str = "-sizes";

/// The patterns of the cells that share a map.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum PatternSort {
    Single,
    /// Sets of this many patterns of one length.
    Sets(u64),
    /// Sets of patterns whose lengths lie between these.
    Mixed(u64, u64),
    HandWritten,
    /// One pattern with mismatches.
    Approximate,
}

impl PatternSort {
    fn of(key: &CellKey) -> Self {
        match (key.set_kind, key.set_size, key.m_max) {
            (_, None, _) => Self::Single,
            (Some(_), ..) => Self::HandWritten,
            (_, Some(size), None) => Self::Sets(size),
            (.., Some(longest)) => Self::Mixed(key.m, longest),
        }
    }

    /// In file names. Empty, or it starts with a hyphen.
    pub fn suffix(self) -> String {
        match self {
            Self::Single | Self::Approximate => String::new(),
            Self::Sets(size) => format!("-{size}"),
            Self::Mixed(..) => "-mixed".to_owned(),
            Self::HandWritten => "-hand-written".to_owned(),
        }
    }

    /// In titles. Empty, or it starts with a space.
    pub fn in_title(self) -> String {
        match self {
            Self::Single => String::new(),
            Self::Sets(1) => " for sets of one pattern".to_owned(),
            Self::Sets(size) => format!(" for sets of {size} patterns"),
            Self::Mixed(least, most) => format!(" for patterns of {least} to {most} bytes"),
            Self::HandWritten => " for sets as people write them".to_owned(),
            Self::Approximate => " for search with mismatches".to_owned(),
        }
    }
}

/// The cells of one map: those of one workload and one sort of patterns, in texts of one size or in
/// one text at many sizes.
pub struct MapData<'a> {
    pub workload: Workload,
    pub patterns: PatternSort,
    pub grid: Grid<Option<Cell<'a>>>,
    /// The cells that `--fine` has measured between those of the grid. They count in no table or mean.
    pub refinements: Vec<Cell<'a>>,
    /// What tells its text or text size from the others' in file names. Empty, or it starts with a hyphen.
    pub size_suffix: String,
    /// Whether it gets charts, and not only tables.
    pub is_charted: bool,
    /// The texts, in words.
    pub texts: String,
    /// Whether titles need `texts` to tell it from other maps.
    names_texts: bool,
    results: &'a Results,
}

/// What the files of a workload end in. Those of `scan` have plain names.
pub fn workload_suffix(workload: Workload) -> String {
    match workload {
        Workload::Scan => String::new(),
        other => format!("-{other}"),
    }
}

impl<'a> MapData<'a> {
    /// For each workload of `results` its maps over texts, by patterns and then text size.
    pub fn by_workload(results: &'a Results) -> Vec<Vec<Self>> {
        let mut cells = results.cells();
        cells.retain(|cell| {
            cell.key.m > 0 && cell.key.text_bytes > 0 && cell.key.set_size != Some(0)
        });
        let workloads = ascending(cells.iter().map(|cell| cell.key.workload));
        let maps = |&workload: &Workload| {
            let own = cells.iter().filter(|cell| cell.key.workload == workload);
            Self::over_texts(results, own.cloned().collect())
        };
        workloads
            .iter()
            .map(maps)
            .filter(|maps| !maps.is_empty())
            .collect()
    }

    fn over_texts(results: &'a Results, cells: Vec<Cell<'a>>) -> Vec<Self> {
        let (workload, sizes) = (cells[0].key.workload, map_sizes(&cells));
        let size_of = |cell: &Cell| sizes[sizes.partition_point(|&it| it < cell.key.text_bytes)];
        let is_sweep = sizes.len() > MOST_CHARTED_SIZES;
        let main_size = match is_sweep {
            true => {
                let nearest = sorted_by(&sizes, |&&size| (size as f64 / USUAL_SIZE).ln().abs());
                let count = |size: u64| cells.iter().filter(|cell| size_of(cell) == size).count();
                *sorted_by(nearest, |&&size| -(count(size) as f64))[0]
            }
            false => sizes[0],
        };
        let keyed = cells
            .into_iter()
            .map(|cell| ((PatternSort::of(&cell.key), size_of(&cell)), cell));
        let map = |((patterns, size), mut cells): (_, Vec<Cell<'a>>)| {
            let has_grid =
                patterns == PatternSort::Single && !cells.iter().all(Cell::is_refinement);
            let refinements = cells
                .extract_if(.., |it| has_grid && it.is_refinement())
                .collect();
            let mut data = Self {
                workload,
                patterns,
                grid: match patterns {
                    PatternSort::HandWritten => arrange::by_kind(cells),
                    _ => arrange::by_text(cells),
                },
                refinements,
                size_suffix: String::new(),
                is_charted: !is_sweep || size == main_size,
                texts: format!("{} of text", format::bytes(size)),
                names_texts: sizes.len() > 1,
                results,
            };
            if size != main_size {
                data.size_suffix = format!("-{}", format::bytes(size).replace(' ', ""));
            }
            data.texts += &data.shorter_files(size);
            data
        };
        let maps = grouped(keyed).into_iter().map(map);
        maps.filter(|data| !data.grid.cells.is_empty()).collect()
    }

    /// For each sort of patterns in one workload's `maps`, a map over text sizes for each text that
    /// has more than two cells, in more than one size.
    pub fn over_sizes(maps: &[Self]) -> Vec<Vec<Self>> {
        let of_patterns = |&patterns: &PatternSort| {
            let own = maps.iter().filter(|data| data.patterns == patterns);
            let cells: Vec<&Cell> = own.flat_map(|data| data.grid.filled()).collect();
            let all = distinct(cells.iter().map(|cell| cell.key.corpus));
            let map = |(corpus, kind): (&str, Option<&str>)| {
                let own = cells
                    .iter()
                    .filter(|it| (it.key.corpus, it.key.set_kind) == (corpus, kind));
                let grid = arrange::by_size(own.map(|&cell| cell.clone()).collect());
                (grid.rows.len() > 1 && grid.filled().count() > 2).then(|| Self {
                    patterns,
                    grid,
                    refinements: Vec::new(),
                    size_suffix: SIZES.to_owned(),
                    is_charted: true,
                    texts: full_name(corpus, &all)
                        + &kind.map(|it| format!(": {it}")).unwrap_or_default(),
                    names_texts: true,
                    ..maps[0]
                })
            };
            let texts = distinct(
                cells
                    .iter()
                    .map(|cell| (cell.key.corpus, cell.key.set_kind)),
            );
            Vec::from_iter(texts.into_iter().filter_map(map))
        };
        let sorts = distinct(maps.iter().map(|data| data.patterns));
        sorts
            .iter()
            .map(of_patterns)
            .filter(|it| !it.is_empty())
            .collect()
    }

    /// For each text of the experiment on mismatches, its map over their number.
    pub fn over_mismatches(results: &'a Results) -> Vec<Self> {
        let texts = grouped(
            results
                .cells()
                .into_iter()
                .map(|it| ((it.key.corpus, it.key.text_bytes), it)),
        );
        let corpora = Vec::from_iter(texts.iter().map(|it| it.0.0));
        let map = |((corpus, size), cells): ((&str, u64), _)| {
            let mut name = display_name(corpus, &corpora);
            if corpora.iter().filter(|&&it| it == corpus).count() > 1 {
                name += &format!(" {}", format::bytes(size).replace(' ', ""));
            }
            Self {
                workload: Workload::Scan,
                patterns: PatternSort::Approximate,
                grid: arrange::by_mismatches(cells),
                refinements: Vec::new(),
                size_suffix: format!("-{}", escape::slug(&name)),
                is_charted: true,
                texts: format!("{} of {}", format::bytes(size), full_name(corpus, &corpora)),
                names_texts: true,
                results,
            }
        };
        texts.into_iter().map(map).collect()
    }

    /// The maps that are shown in a terminal: those over sizes if there are many sizes.
    pub fn for_terminal(results: &'a Results) -> Vec<Self> {
        let mut shown = Vec::new();
        for maps in Self::by_workload(results) {
            let is_sweep = maps.iter().any(|data| !data.is_charted);
            let over_sizes = if is_sweep {
                Self::over_sizes(&maps)
            } else {
                Vec::new()
            };
            shown.extend(maps.into_iter().filter(|_| over_sizes.is_empty()));
            shown.extend(over_sizes.into_iter().flatten());
        }
        shown
    }

    /// The files that fall short of `size`, in brackets.
    fn shorter_files(&self, size: u64) -> String {
        let short = self.rows().filter_map(|(_, name, cells)| {
            let len = cells.first()?.key.text_bytes;
            (len != size).then(|| format!("{name}: {}", format::bytes(len)))
        });
        match Vec::from_iter(short).join("; ") {
            none if none.is_empty() => none,
            list => format!(" ({list})"),
        }
    }

    /// What tells this map's file names from the others', but for its workload.
    pub fn suffix(&self) -> String {
        self.patterns.suffix() + &self.size_suffix
    }

    /// `start`, and what tells this map from the others.
    pub fn title(&self, start: &str) -> String {
        let texts = self.names_texts.then(|| format!(", {}", self.texts));
        self.title_for_all_texts(start, &texts.unwrap_or_default())
    }

    /// The same with `texts` in place of this map's own.
    pub fn title_for_all_texts(&self, start: &str, texts: &str) -> String {
        let title = format!("{start}{}{texts}", self.patterns.in_title());
        match self.workload {
            Workload::Scan => title,
            other => format!("{title}, workload “{other}”"),
        }
    }

    pub fn records(&self) -> impl Iterator<Item = &'a Record> {
        self.grid
            .filled()
            .flat_map(|cell| cell.records.iter().copied())
    }

    /// The names of the contenders that `admits` accepts, in order of first appearance.
    pub fn contenders(&self, admits: &dyn Fn(&Record) -> bool) -> Vec<&'a str> {
        let admitted = self.records().filter(|record| admits(record));
        distinct(admitted.map(|record| record.algorithm.as_str()))
    }

    /// Each row's corpus, name and cells.
    pub fn rows(&self) -> impl Iterator<Item = (&'a str, String, Vec<&Cell<'a>>)> {
        let rows = self.grid.row_names().into_iter().zip(&self.grid.cells);
        rows.map(|(name, cells)| {
            let cells: Vec<&Cell> = cells.iter().flatten().collect();
            (cells[0].key.corpus, name, cells)
        })
    }

    /// The same for the rows that are texts, with names that can stand alone.
    pub fn text_rows(&self) -> impl Iterator<Item = (&'a str, String, Vec<&Cell<'a>>)> {
        let (random, is_by_text) = (self.grid.rows.len(), self.grid.y_symbol == "σ");
        let rows = self
            .rows()
            .enumerate()
            .skip(if is_by_text { 0 } else { random });
        rows.map(move |(i, (corpus, name, cells))| match i < random {
            true => (corpus, format!("random text, {name}"), cells),
            false => (corpus, name, cells),
        })
    }

    /// The maps of the `kind` of experiment that `results` hold. Indexes have none of this sort.
    pub fn of_experiment(kind: ExperimentKind, results: &'a Results) -> Vec<Self> {
        match kind {
            ExperimentKind::Index => Vec::new(),
            ExperimentKind::Mismatch => Self::over_mismatches(results),
            _ => Self::by_workload(results).into_iter().flatten().collect(),
        }
    }

    /// What tells this map's file names from those of all others, in any experiment.
    pub fn full_suffix(&self) -> String {
        let experiment = match self.patterns {
            PatternSort::Single => "",
            PatternSort::Approximate => "-mismatch",
            _ => "-multi",
        };
        format!(
            "{experiment}{}{}",
            self.suffix(),
            workload_suffix(self.workload)
        )
    }

    /// Sentences on what the rows' texts and patterns are, or none.
    pub fn rows_explained(&self) -> String {
        if self.size_suffix == SIZES || self.patterns == PatternSort::Approximate {
            return String::new();
        }
        let corpora = distinct(self.rows().map(|row| row.0));
        let synthetic = corpora.iter().filter(|it| qualifier(it).is_some());
        let synthetic = Vec::from_iter(synthetic.map(|it| display_name(it, &corpora)));
        let list = format::list(&Vec::from_iter(synthetic.iter().map(String::as_str)));
        let verb = if synthetic.len() == 1 { "is" } else { "are" };
        let sentences = [
            (!self.grid.rows.is_empty(), "The grid is random text."),
            (
                !synthetic.is_empty(),
                &format!("The {list} {verb} synthetic."),
            ),
            (
                self.patterns == PatternSort::HandWritten,
                "A set has short patterns from one byte up, whole words, one word in several cases, or patterns with a shared prefix.",
            ),
        ];
        Vec::from_iter(sentences.iter().filter(|it| it.0).map(|it| it.1)).join(" ")
    }

    pub fn cpu(&self) -> Option<&'a str> {
        self.results.cpu()
    }

    /// Whether the patterns came from a user's file.
    pub fn has_own_patterns(&self) -> bool {
        self.results
            .option("pattern-file")
            .is_some_and(|file| file != "none")
    }

    /// A sentence on the machine, and on what was timed over `texts`.
    pub fn conditions(&self, texts: &str) -> String {
        let (records, mut texts) = (Vec::from_iter(self.records()), texts.to_owned());
        let lengths = records
            .iter()
            .filter_map(|it| it.text_bytes.checked_div(it.records?));
        texts += &match ascending(lengths)[..] {
            [] => String::new(),
            [mean] => format!(", with a record for every {mean} bytes"),
            [least, .., most] => format!(", with a record for every {least} to {most} bytes"),
        };
        if self.has_own_patterns() {
            texts += ", patterns from a file";
        }
        let with_setup =
            self.workload == Workload::OneShot || records.iter().any(|it| it.include_setup);
        let setup = if with_setup { "included" } else { "excluded" };
        let rough = match self.results.option("quick") {
            Some("true") => "; a quick run, so the times are rough",
            _ => "",
        };
        format!(
            "{}, set-up {setup}{rough}.",
            conditions(self.cpu(), &records, &texts)
        )
    }
}

/// The text sizes that get a map of their own. A file joins the smallest that it fits, unless it
/// was also measured at another size that would land there.
fn map_sizes(cells: &[Cell]) -> Vec<u64> {
    let texts = ascending(cells.iter().map(|it| (it.key.corpus, it.key.text_bytes)));
    let synthetic = texts.iter().filter(|(corpus, _)| is_synthetic(corpus));
    let largest = texts.iter().max_by_key(|text| text.1);
    let mut sizes: Vec<u64> = synthetic.chain(largest).map(|text| text.1).collect();
    for pair in texts.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        if !sizes.iter().any(|it| (pair[0].1..pair[1].1).contains(it)) {
            sizes.push(pair[0].1);
        }
    }
    ascending(sizes)
}
