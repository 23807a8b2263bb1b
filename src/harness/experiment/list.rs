//! The text of `map list`.

use super::{Experiment, Index, Mismatch, Multi, Single};
use crate::harness::results::{RunInfo, Workload};
use crate::{Algorithm, Isa, MismatchAlgorithm, MultiAlgorithm};

/// Each experiment's contenders, the workloads, and this CPU's instruction sets.
pub fn list() -> String {
    let line = |name: &str, isa: &str, limit: &str, about: &str| {
        format!("{name:<23}{isa:<10}{limit:<11}{about}")
            .trim_end()
            .to_owned()
            + "\n"
    };
    let mut sections = Vec::new();
    for (experiment, heading, limits) in [
        (&Single as &dyn Experiment, "algorithm", "longest m"),
        (&Multi::default(), "map multi", ""),
        (&Mismatch::new(&[]), "map mismatch", ""),
        (&Index::default(), "map index", ""),
    ] {
        let mut text = line(heading, "isa", limits, "about");
        for contender in experiment.contenders(Isa::best()) {
            let (limit, about) = match &contender.peer_version {
                Some(version) => (String::new(), format!("peer, version {version}")),
                None => describe(experiment, contender.name()).unwrap_or_default(),
            };
            text += &line(contender.name(), contender.isa, &limit, &about);
        }
        sections.push(text);
    }
    let mut workloads = line("--workload", "", "", "about");
    for workload in Workload::all() {
        workloads += &line(workload.name(), "", "", workload.summary());
    }
    sections.push(workloads);
    let text = sections.join("\n");
    let sets: Vec<_> = Isa::available().map(|isa| isa.name()).collect();
    let (cpu, sets, best) = (RunInfo::current().cpu, sets.join(", "), Isa::best());
    format!("{text}\nCPU: {cpu}\ninstruction sets: {sets} (default: {best})\n")
}

/// The limit and the summary of an algorithm in a registry.
fn describe(experiment: &dyn Experiment, name: &str) -> Option<(String, String)> {
    let (limit, summary) = match experiment.name() {
        "single" => {
            let algorithm: Algorithm = name.parse().ok()?;
            (algorithm.max_pattern_len().to_string(), algorithm.summary())
        }
        "mismatch" => (
            String::new(),
            name.parse::<MismatchAlgorithm>().ok()?.summary(),
        ),
        _ => (
            String::new(),
            name.parse::<MultiAlgorithm>().ok()?.summary(),
        ),
    };
    Some((limit, summary.to_owned()))
}
