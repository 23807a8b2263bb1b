//! Measures what the advice needs beyond a run: the cost of its winners in the other workloads.

use super::definition::Experiment;
use super::options::Options;
use super::plan::{Plan, rows};
use super::session::Session;
use crate::harness::results::{AUTO, Error, Results, advice_beside, challengers};

/// The advice for a finished run of these options. An algorithm that has clearly beaten `auto` first
/// races it briefly in the workloads that the run lacks. Those times are not stored.
pub fn advise(
    experiment: &mut dyn Experiment,
    options: &Options,
    results: &Results,
) -> Result<String, Error> {
    let challengers = challengers(results);
    let mut race = Options {
        quick: true,
        fine: false,
        size: options.text_sizes().pop(),
        workloads: experiment.workloads(),
        ..options.clone()
    };
    race.workloads.retain(|it| !options.workloads.contains(it));
    let mut others = Results::default();
    for corpus in &options.corpora {
        let own = challengers
            .iter()
            .filter(|it| it.corpus == corpus.to_string());
        let names = Vec::from_iter(own.map(|row| row.algorithm.clone()));
        if names.is_empty() || race.workloads.is_empty() {
            continue;
        }
        race.corpora = vec![corpus.clone()];
        race.algorithms = Some([names, vec![AUTO.to_owned()]].concat());
        let mut plan = Plan::new(experiment, &race, Vec::new())?;
        let mut texts = plan.texts()?;
        Session::new(&mut plan, &mut |_| {}).measure_all(&mut texts, &mut |_| Ok(()))?;
        others.records.extend(rows(&texts).cloned());
    }
    Ok(advice_beside(results, &others))
}
