//! The experimental section of a paper: tables and figures for each text, and the set-up.

mod cast;
mod failures;
mod families;
mod figures;
mod set_up;
mod tables;

use std::path::{Path, PathBuf};

use self::cast::Cast;
use self::families::Folded;
use super::chart::Chart;
use super::error::Error;
use super::folder::Folder;
use super::latex::Floats;
use super::map_data::{MapData, PatternSort};
use super::options::Options;
use super::{by_experiment, escape, winners};
use crate::harness::results::Results;

/// The text is two columns of 89 mm wide, with 5 mm between them.
const DOCUMENT: &str = r"\documentclass[a4paper]{article}
\usepackage{graphicx,color}
\setlength{\textwidth}{183mm}\setlength{\oddsidemargin}{-12mm}
\setlength{\textheight}{255mm}\setlength{\topmargin}{-18mm}
\renewcommand{\topfraction}{1}\renewcommand{\textfraction}{0}
\begin{document}
\input{section}
\end{document}
";

/// What a paper shows. It serves the `map` binary, and may change in any release.
#[derive(Clone, Debug, Default)]
pub struct Paper {
    /// A name, and its members as a list with the wildcards `*` and `?`.
    pub families: Vec<(String, String)>,
    /// The contender or family that the paper is about.
    pub highlight: Option<String>,
    /// Whether the tables give GB/s in place of times.
    pub shows_speed: bool,
}

impl Paper {
    /// Writes `paper.tex` and all that it includes into `folder`. Returns the files written.
    pub fn write(
        &self,
        results: &Results,
        folder: &Path,
        options: &Options,
    ) -> Result<Vec<PathBuf>, Error> {
        let folded = Folded::new(results, &self.families)?;
        let highlight = self
            .highlight
            .as_deref()
            .map(|name| folded.row_of(name))
            .transpose()?;
        let mut options = Options {
            column: true,
            ..options.clone()
        };
        if !options.algorithms.is_empty() {
            options.algorithms.extend(highlight.map(str::to_owned));
        }
        let experiments = by_experiment(&folded.results, &options)?;
        let cast = Cast::new(&folded, highlight);
        let mut section = Section {
            folder: Folder::new(folder),
            floats: Floats::wide("paper"),
            shows_speed: self.shows_speed,
            options,
            looks: Vec::new(),
            text: "\\section{Experiments}\n".to_owned(),
        };
        section.folder.begin("paper".to_owned());
        let mut is_empty = true;
        for (kind, results) in &experiments {
            let mut maps = MapData::of_experiment(*kind, results);
            maps.retain(|data| data.records().any(|row| row.time().is_some()));
            if !maps.is_empty() {
                section.add_experiment(results, &maps, &cast)?;
                is_empty = false;
            }
        }
        if is_empty {
            return Err(Error::NoTimes);
        }
        section.folder.add_text("section", "tex", &section.text);
        section.folder.add_text("paper", "tex", DOCUMENT);
        section.folder.write()
    }
}

struct Section<'a> {
    folder: Folder<'a>,
    floats: Floats<'a>,
    shows_speed: bool,
    options: Options,
    /// The contenders that curves have shown so far.
    looks: Vec<String>,
    /// Of `section.tex`, so far.
    text: String,
}

impl Section<'_> {
    fn add_experiment(
        &mut self,
        results: &Results,
        maps: &[MapData],
        cast: &Cast,
    ) -> Result<(), Error> {
        let paragraphs = set_up::paragraphs(results, maps, cast);
        let word = |word: &str| match word.starts_with('-') {
            true => format!(r"\mbox{{\texttt{{{}}}}}", escape::latex(word)),
            false => escape::latex(word),
        };
        let paragraph = |text: &String| Vec::from_iter(text.split(' ').map(word)).join(" ");
        let paragraphs = Vec::from_iter(paragraphs.iter().map(paragraph)).join("\n\n");
        self.input(
            "Set-up",
            "setup",
            &format!("{{\\sloppy\n{paragraphs}\\par}}\n"),
        );
        for data in maps {
            let suffix = data.full_suffix();
            let rows = match data.patterns {
                PatternSort::Approximate => Vec::from_iter(data.rows()),
                _ => Vec::from_iter(data.text_rows()),
            };
            if rows.len() > 1 {
                let (map, caption) = figures::map(data, cast);
                let mut text = self.figure(&format!("map{suffix}"), &map, &caption)?;
                text.extend(
                    winners::overall(data)
                        .into_iter()
                        .map(|it| tables::ranking(it, data, cast, &mut self.floats)),
                );
                self.input(
                    &data.title("All texts"),
                    &format!("overall{suffix}"),
                    &(text + "\\clearpage\n"),
                );
            }
            for (_, name, cells) in rows {
                let stem = format!("{}{suffix}", escape::slug(&name.replace("text, σ", "")));
                let text = tables::Text::new(data, &name, &cells, cast);
                let mut latex = String::new();
                if let Some((curves, caption)) = figures::curves(&text, &mut self.looks) {
                    latex += &self.figure(&format!("curves-{stem}"), &curves, &caption)?;
                }
                let first = self.floats.labels.len();
                latex += &text.search(self.shows_speed).latex(&mut self.floats);
                let (label, place) = (&self.floats.labels[first], escape::latex(&text.place));
                latex.insert_str(
                    0,
                    &format!("Table~\\ref{{{label}}} compares the algorithms {place}.\n"),
                );
                latex.extend(text.preprocessing().map(|it| it.latex(&mut self.floats)));
                self.input(
                    &data.title(&capitalised(&name)),
                    &format!("text-{stem}"),
                    &(latex + "\\clearpage\n"),
                );
            }
        }
        Ok(())
    }

    /// Adds a file of `latex`, and a subsection that includes it.
    fn input(&mut self, heading: &str, stem: &str, latex: &str) {
        let file = self.folder.add_text(stem, "tex", latex);
        self.text += &format!(
            "\\subsection{{{}}}\n\\input{{{file}}}\n",
            escape::latex(heading)
        );
    }

    /// Adds the PDF of a chart, and returns the float that shows it.
    fn figure(&mut self, stem: &str, chart: &dyn Chart, caption: &str) -> Result<String, Error> {
        let file = self.folder.add_pdf(stem, &chart.figure(&self.options))?;
        Ok(format!(
            "\\begin{{figure}}[htp]\n\\centering\\includegraphics{{{file}}}\n\\caption{{{}}}\n\\label{{fig:paper:{}}}\n\\end{{figure}}\n",
            escape::latex(caption),
            file.trim_end_matches(".pdf"),
        ))
    }
}

/// Only our own words are changed, and no file's name.
fn capitalised(name: &str) -> String {
    match name.split_once(' ') {
        Some(("random", rest)) => format!("Random {rest}"),
        Some(("synthetic", rest)) => format!("Synthetic {rest}"),
        _ => name.to_owned(),
    }
}
