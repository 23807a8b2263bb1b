//! The traces of the indexes.

use std::collections::BTreeSet;

use crate::command::Fallible;
use crate::index::{Bwt, FmIndex, SuffixArray, SuffixTree, Text, TextIndex, TreeConstruction};
use crate::single::trace::{TraceTable, list_matches, printable};

/// The rows, with the empty suffix first, and a mark on those that begin with the pattern.
fn rows(pattern: &[u8], text: &[u8]) -> Fallible<String> {
    let (array, bwt) = (SuffixArray::new(Text::new(text)?)?, Bwt::new(text)?);
    let (before, after) = bwt.bytes().split_at(bwt.end_marker());
    let bwt = format!("{}${}", printable(before), printable(after));
    let (lcp, matching) = (array.lcp()?, array.all(pattern)?);
    let rows = [(text.len() as u32, 0)]
        .into_iter()
        .chain(array.suffixes().iter().copied().zip(lcp));
    let mut table = "row   SA  LCP  BWT    suffix\n".to_owned();
    for (row, ((start, lcp), before)) in rows.zip(bwt.chars()).enumerate() {
        let mark = if matching.iter().any(|it| it.offset == start as usize) {
            '>'
        } else {
            ' '
        };
        table += &format!(
            "{row:>3}  {start:>3}  {lcp:>3}  {before:>3}  {mark} {}$\n",
            printable(&text[start as usize..])
        );
    }
    Ok(format!("{table}\nBWT: {bwt}\n"))
}

fn matches(index: &dyn TextIndex, pattern: &[u8]) -> Fallible<String> {
    let starts = index.all(pattern)?;
    Ok(list_matches(starts.iter().map(|position| position.offset)))
}

pub(super) fn suffix_array(pattern: &[u8], text: &[u8]) -> Fallible<String> {
    let (array, mut lines) = (
        SuffixArray::new(Text::new(text)?)?,
        vec![rows(pattern, text)?],
    );
    for (goal, inclusive) in [
        ("is not before", false),
        ("is after all that begin with", true),
    ] {
        lines.push(format!(
            "binary search for the first row that {goal} the pattern"
        ));
        let before = array.boundary(pattern, inclusive, &mut lines);
        lines.push(format!("  it is row {}\n", before + 1));
    }
    Ok(format!(
        "{}\n{}\n",
        lines.join("\n"),
        matches(&array, pattern)?
    ))
}

pub(super) fn backward_search(pattern: &[u8], text: &[u8]) -> Fallible<String> {
    // The index keeps only samples of these two tables. Here they are written out in full.
    let bwt = Bwt::new(text)?;
    let first_row = |byte: u8| 1 + text.iter().filter(|&&it| it < byte).count();
    let occ = |byte: u8, row: usize| {
        let above = &bwt.bytes()[..row - usize::from(row > bwt.end_marker())];
        above.iter().filter(|&&it| it == byte).count()
    };
    let bytes = BTreeSet::from_iter(text.iter().chain(pattern).copied());
    let name = |byte: u8| format!("'{}'", byte.escape_ascii());
    let c_row = |&byte: &u8| vec![name(byte), first_row(byte).to_string()];
    let occ_row = |&byte: &u8| {
        let counts = (0..=text.len() + 1).map(|row| occ(byte, row).to_string());
        (name(byte), counts.collect())
    };
    let mut lines = vec![
        rows(pattern, text)?,
        TraceTable::new(
            "C: the rows that begin with a smaller symbol",
            bytes.iter().map(c_row),
        )
        .render(),
        TraceTable::by_number(
            "Occ: how often a symbol is in the BWT above a row",
            "row",
            bytes.iter().map(occ_row).collect(),
        )
        .render(),
        "backward search: the rows that begin with each suffix of the pattern".to_owned(),
    ];

    let (index, width) = (FmIndex::new(Text::new(text)?)?, pattern.len());
    for from in (0..=pattern.len()).rev() {
        let (rows, suffix) = (index.rows(&pattern[from..]), printable(&pattern[from..]));
        if rows.is_empty() {
            lines.push(format!("  {suffix:>width$}  none"));
            break;
        }
        lines.push(format!(
            "  {suffix:>width$}  [{}, {})",
            rows.start, rows.end
        ));
        if let Some(&byte) = pattern[..from].last() {
            let [low, high] = [rows.start, rows.end].map(|row| {
                let (name, c, occ) = (name(byte), first_row(byte), occ(byte, row as usize));
                format!("C[{name}] + Occ({name}, {row}) = {c} + {occ}")
            });
            lines.push(format!("  {:width$}    {low};  {high}", ""));
        }
    }
    Ok(format!(
        "{}\n\n{}\n",
        lines.join("\n"),
        matches(&index, pattern)?
    ))
}

pub(super) fn construction(way: TreeConstruction, pattern: &[u8], text: &[u8]) -> Fallible<String> {
    let steps = SuffixTree::trace(text, way)?.join("\n");
    let tree = SuffixTree::with_construction(Text::new(text)?, way)?;
    let (work, matches) = (tree.construction_steps(), matches(&tree, pattern)?);
    Ok(format!("{steps}\n\nbuilt in {work} steps; {matches}\n"))
}

pub(super) fn suffix_tree(pattern: &[u8], text: &[u8]) -> Fallible<String> {
    let tree = SuffixTree::new(Text::new(text)?)?;
    Ok(format!(
        "{}// {}\n",
        tree.to_dot()?,
        matches(&tree, pattern)?
    ))
}
