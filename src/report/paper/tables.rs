//! The tables of one text: contenders by pattern length.

use super::cast::Cast;
use super::failures;
use crate::harness::results::{Cell, CellKey, Estimate, Record, some_of};
use crate::order::distinct;
use crate::report::arrange::across;
use crate::report::chart::Colour;
use crate::report::latex::Floats;
use crate::report::map_data::{MapData, PatternSort};
use crate::report::ratio::Ratio;
use crate::report::table::{MISSING, Table};
use crate::report::{escape, format, winners};

/// The cells of one text.
pub struct Text<'a> {
    pub data: &'a MapData<'a>,
    pub cells: &'a [&'a Cell<'a>],
    pub cast: &'a Cast<'a>,
    /// As in "on synthetic DNA".
    pub place: String,
    /// The fastest in all texts first, but the highlighted one last.
    pub names: Vec<&'a str>,
}

/// A table, and its rows as LaTeX.
pub struct MarkedTable {
    table: Table,
    rows: Vec<Vec<String>>,
    pinned: usize,
}

impl MarkedTable {
    pub fn latex(&self, floats: &mut Floats) -> String {
        floats.marked_up(&self.table, &self.rows, self.pinned)
    }

    /// Each cell is given as its plain text and its LaTeX.
    fn add_row(&mut self, cells: Vec<(String, String)>, is_highlighted: bool) {
        let coloured = |(plain, latex): (_, String)| {
            (
                plain,
                if is_highlighted {
                    highlighted(&latex)
                } else {
                    latex
                },
            )
        };
        let (plain, latex) = cells.into_iter().map(coloured).unzip();
        self.table.rows.push(plain);
        self.rows.push(latex);
        self.pinned += usize::from(is_highlighted);
    }
}

fn highlighted(latex: &str) -> String {
    let [red, green, blue] = Colour::HIGHLIGHT.0.map(|it| f64::from(it) / 255.0);
    format!(r"\textcolor[rgb]{{{red:.2},{green:.2},{blue:.2}}}{{{latex}}}")
}

/// A table of contenders, with the row of the `highlight` in colour.
pub fn ranking(mut table: Table, data: &MapData, cast: &Cast, floats: &mut Floats) -> String {
    let highlight = cast.highlight;
    table.note += " A cell is one text with one pattern length.";
    for name in table.rows.iter().map(|row| &row[0]) {
        if let count @ 2.. = cast.folded.members_of(name).len() {
            table.note += &format!(" {name} is the best of {count} variants in each cell.");
        }
    }
    let mut preparing = data.contenders(&|row| row.include_setup);
    preparing.retain(|name| table.rows.iter().any(|row| row[0] == *name));
    if !preparing.is_empty() && data.records().any(|row| !row.include_setup) {
        table.note += &format!(" Preprocessing is included for {}.", some_of(&preparing));
    }
    let row = |cells: &Vec<String>| {
        let latex = cells.iter().map(|it| escape::latex(it));
        Vec::from_iter(latex.map(|it| {
            if highlight == Some(&cells[0]) {
                highlighted(&it)
            } else {
                it
            }
        }))
    };
    floats.marked_up(&table, &Vec::from_iter(table.rows.iter().map(row)), 0)
}

fn plain(text: &str) -> (String, String) {
    (text.to_owned(), escape::latex(text))
}

impl<'a> Text<'a> {
    pub fn new(
        data: &'a MapData<'a>,
        name: &str,
        cells: &'a [&'a Cell<'a>],
        cast: &'a Cast<'a>,
    ) -> Self {
        let timed = winners::standings(&Vec::from_iter(data.grid.filled()))
            .into_iter()
            .flatten()
            .map(|it| it.name);
        let all = cells
            .iter()
            .flat_map(|cell| &cell.records)
            .map(|row| &row.algorithm[..]);
        let mut names = distinct(timed.chain(all));
        names.retain(|&name| {
            Some(name) != cast.highlight && cells.iter().any(|it| it.get(name).is_some())
        });
        names.extend(cast.highlight);
        let preposition = if data.patterns == PatternSort::Approximate {
            "at"
        } else {
            "on"
        };
        Self {
            data,
            cells,
            cast,
            place: format!("{preposition} {name}"),
            names,
        }
    }

    fn records(&self) -> impl Iterator<Item = &'a Record> {
        self.cells
            .iter()
            .flat_map(|cell| cell.records.iter().copied())
    }

    /// The highlighted contender against the fastest other, in each cell.
    pub fn leads(&self) -> Vec<Option<Ratio<'a>>> {
        Vec::from_iter(
            self.cells
                .iter()
                .map(|cell| Ratio::of(cell, self.cast.highlight?, |_| true)),
        )
    }

    pub fn search(&self, shows_speed: bool) -> MarkedTable {
        let (unit, ns) = unit_of(
            self.data
                .records()
                .filter_map(|row| Some(row.time()?.value)),
        );
        let title = match shows_speed {
            true => "Speed in GB/s".to_owned(),
            false => format!("Search time in {unit}"),
        };
        let figure = |row: &Record, time: f64| {
            if shows_speed {
                row.throughput(time)
            } else {
                time / ns
            }
        };
        let timed = || self.records().filter(|row| row.time().is_some());
        let all_prepare = timed().all(|row| row.include_setup);
        let has_dagger =
            |name: &str| !all_prepare && timed().any(|it| it.algorithm == name && it.include_setup);
        let mut marked = self.table(&title, Record::time, &figure, &has_dagger);

        let note = &mut marked.table.note;
        if marked
            .rows
            .iter()
            .flatten()
            .any(|it| it.contains(r"\underline"))
        {
            *note += " Ties with it are underlined.";
        }
        if all_prepare {
            *note += " Preprocessing is included.";
        } else if self.names.iter().any(|name| has_dagger(name)) {
            *note += " Times with a † include preprocessing.";
        }
        if self
            .records()
            .any(|row| row.time().is_none() && !row.status.is_failure())
        {
            *note += " A dash: the algorithm does not take these patterns.";
        }
        if self.records().any(|row| row.sampling.is_some()) {
            *note += " The slowest were timed on a part of the work.";
        }
        *note += &failures::explained(&self.failed_variants(), Some(self.data.grid.x_symbol));
        *note += &self.cast.outsiders(self.cells);

        let leads = self.leads();
        if let Some(name) = self
            .cast
            .highlight
            .filter(|_| leads.iter().any(Option::is_some))
        {
            *note += &format!(
                " The last row is the speed of {name} divided by that of the fastest rival in each column."
            );
            let lead = |ratio: &Option<Ratio>| {
                let Some(Ratio { value, tie, .. }) = *ratio else {
                    return plain(MISSING);
                };
                let (text, latex) = plain(&format::ratio(value));
                (
                    text,
                    if tie {
                        format!(r"\underline{{{latex}}}")
                    } else {
                        latex
                    },
                )
            };
            marked.add_row(
                [plain("lead or lag")]
                    .into_iter()
                    .chain(leads.iter().map(lead))
                    .collect(),
                true,
            );
        }
        marked
    }

    /// `None` if no contender's was timed.
    pub fn preprocessing(&self) -> Option<MarkedTable> {
        let cost = |row: &Record| {
            row.time()
                .and(row.build_ns)
                .map(|ns| Estimate::exact(ns.max(1) as f64))
        };
        self.records().find_map(cost)?;
        let (unit, ns) = unit_of(self.data.records().filter_map(|row| Some(cost(row)?.value)));
        let mut marked = self.table(
            &format!("Preprocessing time in {unit}"),
            cost,
            &|_, time| time / ns,
            &|_| false,
        );
        if marked.table.rows.iter().flatten().any(|it| it == MISSING) {
            marked.table.note += " A dash: the algorithm did not run.";
        }
        if marked.rows.len() < self.names.len() {
            marked.table.note +=
                " Algorithms whose preprocessing was not timed apart are left out.";
        }
        Some(marked)
    }

    /// The rows that failed here, under their own names even if they are in a family.
    fn failed_variants(&self) -> Vec<&'a Record> {
        let folded = self.cast.folded;
        let is_here = |row: &&Record| {
            let is_shown = self.names.contains(&folded.shown_as(&row.algorithm));
            is_shown && self.cells.iter().any(|cell| cell.key == CellKey::of(row))
        };
        folded.original.failures().filter(is_here).collect()
    }

    fn table(
        &self,
        title: &str,
        cost: fn(&Record) -> Option<Estimate>,
        figure: &dyn Fn(&Record, f64) -> f64,
        has_dagger: &dyn Fn(&str) -> bool,
    ) -> MarkedTable {
        let title = self.data.title(&format!("{title} {}", self.place));
        let columns = self.cells.iter().map(|cell| across(&cell.key));
        let table = Table::new(title, self.data.grid.x_symbol, columns);
        let mut marked = MarkedTable {
            table,
            rows: Vec::new(),
            pinned: 0,
        };
        let least = |cell: &&Cell| {
            let costs = cell.records.iter().filter_map(|row| cost(row));
            costs.reduce(|least, it| if it.value < least.value { it } else { least })
        };
        let bests = Vec::from_iter(self.cells.iter().map(least));
        // One that has searched and has no such cost would be a row of dashes.
        let is_blank = |name: &str| {
            let rows = || self.records().filter(|row| row.algorithm == name);
            rows().any(|row| row.time().is_some()) && rows().all(|row| cost(row).is_none())
        };
        for &name in self.names.iter().filter(|name| !is_blank(name)) {
            let entry = |(cell, best): (&&Cell, &Option<Estimate>)| {
                let row = cell.get(name);
                let Some((row, (own, best))) = row.zip(row.and_then(cost).zip(*best)) else {
                    return plain(
                        row.filter(|it| it.status.is_failure())
                            .map_or(MISSING, |it| it.status.name()),
                    );
                };
                let (number, parameter) = (
                    format::number(figure(row, own.value)),
                    self.cast.folded.parameter_of(row),
                );
                let mut latex = match own.value == best.value {
                    true => format!(r"\textbf{{{number}}}"),
                    false if own.overlaps(best) => format!(r"\underline{{{number}}}"),
                    false => number.clone(),
                };
                if !parameter.is_empty() {
                    latex += &format!(r"\textsuperscript{{({})}}", escape::latex(&parameter));
                }
                (
                    number + &parameter + if parameter.is_empty() { "" } else { ")" },
                    latex,
                )
            };
            let heading = plain(&format!(
                "{name}{}",
                if has_dagger(name) { "†" } else { "" }
            ));
            let entries = [heading]
                .into_iter()
                .chain(self.cells.iter().zip(&bests).map(entry));
            marked.add_row(entries.collect(), Some(name) == self.cast.highlight);
        }
        if self
            .records()
            .any(|row| !self.cast.folded.parameter_of(row).is_empty())
        {
            marked.table.note += "A superscript names the variant that searched fastest. ";
        }
        marked.table.note += "The best of each column is in bold.";
        marked
    }
}

/// The largest unit that the shortest of these times fills a tenth of, with its nanoseconds.
fn unit_of(times: impl Iterator<Item = f64>) -> (&'static str, f64) {
    let shortest = times.fold(f64::MAX, f64::min);
    let fitting = [("ms", 1e6), ("µs", 1e3)]
        .into_iter()
        .find(|unit| shortest >= unit.1 / 10.0);
    fitting.unwrap_or(("ns", 1.0))
}
