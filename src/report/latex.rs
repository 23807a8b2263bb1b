//! Tables as LaTeX, in ASCII and with no packages.

use super::escape;
use super::table::Table;

/// The characters across a page, and the rows down it. A larger table continues in another float.
const PAGE_WIDTH: usize = 76;
/// The same across both columns of a journal.
const JOURNAL_WIDTH: usize = 116;
const PAGE_ROWS: usize = 36;
/// LaTeX holds only so many floats that wait for a page.
const MOST_WAITING: usize = 8;

/// `\@nodocument` is `\relax` once a document has begun.
const OPENING: &str = r"% Use this file with \input, or compile it by itself.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\needlemapbegin{}\def\needlemapend{}
\else
  \def\needlemapbegin{\documentclass{article}\begin{document}}\def\needlemapend{\end{document}}
\fi
\needlemapbegin
";

/// A file of `tables`, which were measured under `conditions`.
pub fn file(stem: &str, conditions: &str, tables: &[Table]) -> String {
    let mut floats = Floats::new(stem, "table", PAGE_WIDTH);
    let tables = String::from_iter(tables.iter().map(|table| floats.plain(table)));
    format!(
        "{OPENING}\\noindent {}\n\n{tables}\\needlemapend\n",
        escape::latex(conditions)
    )
}

/// Writes the tables of one document. A label is `tab:`, the `stem`, a colon and the table's title,
/// so it lasts when other tables come and go.
pub struct Floats<'a> {
    stem: &'a str,
    environment: &'static str,
    width: usize,
    /// Of the floats so far.
    pub labels: Vec<String>,
}

impl<'a> Floats<'a> {
    fn new(stem: &'a str, environment: &'static str, width: usize) -> Self {
        Self {
            stem,
            environment,
            width,
            labels: Vec::new(),
        }
    }

    /// Tables that span both columns of a journal.
    pub fn wide(stem: &'a str) -> Self {
        Self::new(stem, "table*", JOURNAL_WIDTH)
    }

    fn plain(&mut self, table: &Table) -> String {
        let escaped = |row: &Vec<String>| Vec::from_iter(row.iter().map(|it| escape::latex(it)));
        self.marked_up(table, &Vec::from_iter(table.rows.iter().map(escaped)), 0)
    }

    /// The `table` with these `rows` of LaTeX in place of its own. The last `pinned` of them stand under
    /// a rule, in every float that the table takes.
    pub fn marked_up(&mut self, table: &Table, rows: &[Vec<String>], pinned: usize) -> String {
        let name = format!("tab:{}:{}", self.stem, escape::slug(&table.title));
        let header = [Vec::from_iter(
            table.header.iter().map(|it| escape::latex(it)),
        )];
        let (body, foot) = rows.split_at(rows.len() - pinned);
        let (mut text, mut caption) = (String::new(), format!("{}. {}", table.title, table.note));
        for columns in table.blocks(self.width) {
            let line = |cells: &Vec<String>| {
                Vec::from_iter(columns.iter().map(|&column| &cells[column][..])).join(" & ")
                    + " \\\\\n"
            };
            let alignment = columns
                .iter()
                .map(|&it| if table.is_numeric(it) { 'r' } else { 'l' });
            let alignment = String::from_iter(alignment);
            for part in body
                .chunks(PAGE_ROWS)
                .chain(body.is_empty().then_some(body))
            {
                let label =
                    escape::numbered(&name, |label| self.labels.iter().any(|it| it == label));
                let groups = [&header, part, foot]
                    .into_iter()
                    .filter(|it| !it.is_empty());
                let lines =
                    groups.map(|rows| String::from_iter(rows.iter().map(line)) + "\\hline\n");
                text += &format!(
                    "\\begin{{{0}}}[htp]\n\\centering\\footnotesize\\renewcommand{{\\arraystretch}}{{1.25}}\n\
                     \\caption{{{1}}}\n\\label{{{label}}}\n\\medskip\n\
                     \\begin{{tabular}}{{{alignment}}}\n\\hline\n{2}\\end{{tabular}}\n\\end{{{0}}}\n",
                    self.environment,
                    escape::latex(caption.trim_end()),
                    String::from_iter(lines),
                );
                self.labels.push(label);
                if self.labels.len().is_multiple_of(MOST_WAITING) {
                    text += "\\clearpage\n";
                }
                caption = format!("{}, continued.", table.title);
            }
        }
        text
    }
}
