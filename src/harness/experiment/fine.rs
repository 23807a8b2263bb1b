//! The cells that `--fine` adds: the gaps in the [`Lattice`] of each map.

use super::plan::{Plan, PlannedText, rows};
use crate::harness::results::{Cell, Contest, Error, Lattice, Record};
use crate::order::grouped;

/// The cells of a pass, from 1 on, given the `earlier` ones. A cell that several maps need is
/// measured once, with the contenders of them all.
pub(super) fn cells_of_pass(
    plan: &Plan<'_>,
    earlier: &[PlannedText],
    pass: u64,
) -> Result<Vec<PlannedText>, Error> {
    let rows = Vec::from_iter(rows(earlier).cloned());
    let (cells, mut gaps) = (Cell::group(&rows), Vec::new());
    let maps = grouped(
        cells
            .iter()
            .map(|it| ((it.key.workload, it.key.text_bytes as usize), it)),
    );
    for ((workload, size), cells) in maps {
        for &contest in Contest::mapped(workload) {
            for gap in Lattice::new(&cells, contest, pass).gaps {
                gaps.push(((size, gap.corpus, workload, gap.m), gap.contenders));
            }
        }
    }

    let mut texts: Vec<PlannedText> = Vec::new();
    for ((size, corpus, workload, m), contenders) in grouped(gaps) {
        let contenders = contenders.concat();
        let is_its_text = |it: &&PlannedText| it.source.is(&corpus, size);
        if texts.last().filter(is_its_text).is_none() {
            let source = match earlier.iter().find(is_its_text) {
                Some(text) => text.source.clone(),
                None => plan.generated_text(corpus.parse()?, size),
            };
            texts.push(PlannedText::new(source, Vec::new()));
        }
        let text = texts.last_mut().expect("it was just added");
        let mut cell = plan.cell(&Record {
            m,
            refinement: Some(pass),
            ..plan.blank_row(&text.source, workload)
        });
        cell.rows
            .retain(|row| contenders.contains(&&row.algorithm[..]));
        text.cells.push(cell);
    }
    Ok(texts)
}
