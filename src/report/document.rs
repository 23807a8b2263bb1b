//! Everything that is drawn for one experiment: its charts and tables, and the page that holds them.

use std::path::{Path, PathBuf};

use super::chart::{Chart, Map};
use super::error::Error;
use super::folder::Folder;
use super::map_data::{MapData, workload_suffix};
use super::maps::Contenders;
use super::options::Options;
use super::page::{InteractiveMap, Page};
use super::table::{self, Table};
use super::{latex, winners};
use crate::harness::results::{Metric, Workload};

pub struct Document<'a> {
    pub folder: Folder<'a>,
    pub page: Page,
    pub options: &'a Options,
    experiment: &'static str,
    /// What is being added: one workload, or the overview of all.
    workload: Option<Workload>,
}

impl<'a> Document<'a> {
    pub fn new(
        plots_dir: &'a Path,
        experiment: &'static str,
        page: Page,
        options: &'a Options,
    ) -> Self {
        Self {
            folder: Folder::new(plots_dir),
            page,
            options,
            experiment,
            workload: None,
        }
    }

    /// What follows belongs to this workload, or else to the overview. Earlier files of the others
    /// stay as they are, unless these are begun too.
    pub fn begin(&mut self, workload: Option<Workload>) {
        self.workload = workload;
        let suffix = workload.map_or("-overview".to_owned(), workload_suffix);
        self.folder.begin(format!("{}{suffix}", self.experiment));
    }

    /// The same for a workload's maps over text sizes, which a run of one size must leave alone.
    pub fn begin_sizes(&mut self, workload: Workload) {
        self.workload = Some(workload);
        self.folder.begin(format!(
            "{}-sizes{}",
            self.experiment,
            workload_suffix(workload)
        ));
    }

    fn prefix(&self) -> String {
        match self.experiment {
            "single" => String::new(),
            other => format!("{other}-"),
        }
    }

    fn file_stem(&self, name: &str) -> String {
        self.prefix() + name + &self.workload.map(workload_suffix).unwrap_or_default()
    }

    pub fn add_chart(&mut self, name: &str, chart: &dyn Chart) -> Result<(), Error> {
        let figure = chart.figure(self.options);
        let svg = self
            .folder
            .add_chart(&self.file_stem(name), &figure, self.options.pdf)?;
        self.page.add_chart(&figure.title, self.workload, &svg);
        Ok(())
    }

    /// Adds a map of `data`, if there is one and `data` gets charts.
    pub fn add_map(&mut self, data: &MapData, name: &str, map: Option<Map>) -> Result<(), Error> {
        match map.filter(|_| data.is_charted) {
            Some(map) => self.add_chart(&format!("{name}{}", data.suffix()), &map),
            None => Ok(()),
        }
    }

    /// Puts the times of `data` on the page. Returns their tables, after those of `contests`.
    pub fn add_times(&mut self, data: &MapData, contests: &[Contenders]) -> Vec<Table> {
        let interactive = InteractiveMap::of(data, Metric::Time, self.options.all());
        self.page.maps.push(interactive);
        let mut tables: Vec<Table> = contests.iter().map(Contenders::table).collect();
        tables.extend(winners::overall(data));
        tables.extend(table::throughputs(data));
        tables
    }

    /// Adds the headline tables and the others as two Markdown files, and all of them as LaTeX.
    pub fn add_tables(
        &mut self,
        suffix: &str,
        conditions: &str,
        mut summary: Vec<Table>,
        mut tables: Vec<Table>,
    ) {
        let [summary_stem, stem] =
            ["summary", "tables"].map(|it| self.file_stem(&format!("{it}{suffix}")));
        summary.retain(|table| !table.rows.is_empty());
        if !summary.is_empty() {
            let text = table::markdown_file("Headline figures", conditions, &summary);
            self.folder.add_text(&summary_stem, "md", &text);
        }
        self.folder.add_text(
            &stem,
            "md",
            &table::markdown_file("Tables", conditions, &tables),
        );
        tables.extend(summary);
        self.folder
            .add_text(&stem, "tex", &latex::file(&stem, conditions, &tables));
    }

    pub fn write(mut self) -> Result<Vec<PathBuf>, Error> {
        self.folder
            .add_text(&(self.prefix() + "report"), "html", &self.page.html());
        self.folder.write()
    }
}
