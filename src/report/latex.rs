//! Tables as LaTeX, in ASCII and with no packages.

use super::escape;
use super::table::Table;

/// The characters across a page, and the rows down it. A larger table continues in another float.
const PAGE_WIDTH: usize = 76;
const PAGE_ROWS: usize = 42;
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

/// A file of `tables`, which were measured under `conditions`. A label is `tab:`, the file's `stem`,
/// a colon and the table's title, so it lasts when other tables come and go.
pub fn file(stem: &str, conditions: &str, tables: &[Table]) -> String {
    let mut text = format!("{OPENING}\\noindent {}\n\n", escape::latex(conditions));
    let mut labels: Vec<String> = Vec::new();
    for table in tables {
        let name = format!("tab:{stem}:{}", escape::slug(&table.title));
        let mut title = table.title.clone();
        for columns in table.blocks(PAGE_WIDTH) {
            for rows in table.rows.chunks(PAGE_ROWS) {
                let label = escape::numbered(&name, |label| labels.iter().any(|it| it == label));
                let caption = format!("{title}. {}", table.note);
                text += &float(table, &columns, rows, caption.trim_end(), &label);
                labels.push(label);
                if labels.len().is_multiple_of(MOST_WAITING) {
                    text += "\\clearpage\n";
                }
                title = format!("{}, continued", table.title);
            }
        }
    }
    text + "\\needlemapend\n"
}

fn float(
    table: &Table,
    columns: &[usize],
    rows: &[Vec<String>],
    caption: &str,
    label: &str,
) -> String {
    let line = |cells: &Vec<String>| {
        let cells = columns.iter().map(|&column| escape::latex(&cells[column]));
        Vec::from_iter(cells).join(" & ") + " \\\\\n"
    };
    let alignment = columns
        .iter()
        .map(|&it| if table.is_numeric(it) { 'r' } else { 'l' });
    format!(
        "\\begin{{table}}[htp]\n\\centering\\footnotesize\n\\caption{{{}}}\n\\label{{{label}}}\n\
         \\begin{{tabular}}{{{}}}\n\\hline\n{}\\hline\n{}\\hline\n\\end{{tabular}}\n\\end{{table}}\n",
        escape::latex(caption),
        String::from_iter(alignment),
        line(&table.header),
        String::from_iter(rows.iter().map(line)),
    )
}
