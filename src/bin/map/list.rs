//! The text of `map list`.

use needlemap::harness::RunInfo;
use needlemap::harness::internals::contenders;
use needlemap::{Algorithm, Isa};

pub fn text() -> String {
    let line = |name: &str, isa: &str, limit: &str, about: &str| {
        format!("{name:<19}{isa:<10}{limit:<11}{about}\n")
    };
    let mut text = line("algorithm", "isa", "longest m", "about");
    for contender in contenders(Isa::best()) {
        let (limit, about) = match contender.name().parse::<Algorithm>() {
            Ok(algorithm) => match algorithm.max_pattern_len() {
                usize::MAX => ("any".to_owned(), algorithm.summary().to_owned()),
                longest => (longest.to_string(), algorithm.summary().to_owned()),
            },
            Err(_) => (
                String::new(),
                format!(
                    "peer, version {}",
                    contender.peer_version().unwrap_or("unknown")
                ),
            ),
        };
        text += &line(contender.name(), contender.isa(), &limit, &about);
    }
    let sets: Vec<_> = Isa::available().map(|isa| isa.name()).collect();
    let (cpu, sets, best) = (RunInfo::current().cpu, sets.join(", "), Isa::best());
    format!("{text}\nCPU: {cpu}\ninstruction sets: {sets} (default: {best})\n")
}
