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
            let limit = contender
                .algorithm
                .map(|it| it.max_pattern_len().to_string());
            let about = match &contender.peer_version {
                Some(version) => &format!("peer, version {version}"),
                None => summary(experiment, contender.name()).unwrap_or_default(),
            };
            text += &line(
                contender.name(),
                contender.isa,
                &limit.unwrap_or_default(),
                about,
            );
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

/// The summary of an algorithm in a registry.
fn summary(experiment: &dyn Experiment, name: &str) -> Option<&'static str> {
    Some(match experiment.name() {
        "single" => name.parse::<Algorithm>().ok()?.summary(),
        "mismatch" => name.parse::<MismatchAlgorithm>().ok()?.summary(),
        _ => name.parse::<MultiAlgorithm>().ok()?.summary(),
    })
}
