//! Measures what the advice needs beyond a run: the cost of its winners in the other workloads.

use super::definition::Experiment;
use super::options::Options;
use super::pattern_file::is_rereadable;
use super::plan::{Plan, rows};
use super::session::Session;
use crate::corpus::Corpus;
use crate::harness::measure::Pin;
use crate::harness::results::{
    AUTO, Record, Results, Workload, advice, advice_beside, challengers,
};

/// The advice for a finished run of these options. An algorithm that has clearly beaten `auto` first
/// races it briefly in the workloads that the run lacks. Those times are not stored.
pub fn advise(experiment: &mut dyn Experiment, options: &Options, results: &Results) -> String {
    let mut workloads = experiment.workloads();
    if !workloads.contains(&Workload::Records) {
        return advice(results);
    }
    workloads.retain(|it| !options.workloads.contains(it));
    let (challengers, mut others) = (challengers(results), Results::default());
    for corpus in &options.corpora {
        let own = challengers
            .iter()
            .filter(|it| it.corpus == corpus.to_string());
        let names = Vec::from_iter(own.map(|row| row.algorithm.clone()));
        if names.is_empty() || workloads.is_empty() {
            continue;
        }
        let options = Options {
            corpora: vec![corpus.clone()],
            algorithms: Some([names, vec![AUTO.to_owned()]].concat()),
            workloads: workloads.clone(),
            size: options.text_sizes().pop(),
            quick: true,
            fine: false,
            ..options.clone()
        };
        others
            .records
            .extend(race(experiment, &options).unwrap_or_default());
    }
    advice_beside(results, Some(&others))
}

/// `None` if the files cannot be read again, as a pipe cannot.
fn race(experiment: &mut dyn Experiment, options: &Options) -> Option<Vec<Record>> {
    let text = match &options.corpora[0] {
        Corpus::File(path) => Some(path.as_path()),
        _ => None,
    };
    let mut files = text.into_iter().chain(options.pattern_file.as_deref());
    files.all(is_rereadable).then_some(())?;
    let (mut plan, _pin) = (Plan::new(experiment, options, Vec::new()).ok()?, Pin::new());
    let mut texts = plan.texts().ok()?;
    let measured = Session::new(&mut plan, &mut |_| {}).measure_all(&mut texts, &mut |_| Ok(()));
    measured.ok().map(|()| rows(&texts).cloned().collect())
}
