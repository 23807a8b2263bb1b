//! Choosing the contenders of a run.

use super::options::Options;
use crate::harness::measure::Contender;
use crate::harness::results::{Error, Mode, Workload, join};
use crate::input::did_you_mean;
use crate::order::distinct;

const MAX_NAME_CHARS: usize = 64;

/// Those of the built-in `contenders` that the options name, then all of the user's `own`.
pub(super) fn select(
    mut contenders: Vec<Contender>,
    own: Vec<Contender>,
    options: &Options,
) -> Result<Vec<Contender>, Error> {
    let mut names = options.algorithms.clone();
    if options.workloads.contains(&Workload::Column) {
        for i in (0..contenders.len()).rev() {
            let Some(other_usage) = contenders[i].over_whole_column() else {
                continue;
            };
            if let Some(names) = names
                .as_mut()
                .filter(|it| it.iter().any(|it| it == contenders[i].name()))
            {
                names.push(other_usage.name().to_owned());
            }
            contenders.insert(i + 1, other_usage);
        }
    }
    for contender in own {
        let name = contender.name();
        check_name(name, &contenders)?;
        if contender.only_counts && options.mode != Mode::Count {
            let cause = format!("the plug-in {name:?} only counts, so it needs --mode count");
            return Err(Error::InvalidOption(cause));
        }
        names
            .iter_mut()
            .for_each(|names| names.push(name.to_owned()));
        contenders.push(contender);
    }
    let Some(names) = names else {
        return Ok(contenders);
    };
    let valid: Vec<_> = contenders.iter().map(Contender::name).collect();
    if let Some(unknown) = names.iter().find(|name| !valid.contains(&name.as_str())) {
        return Err(unknown_algorithm(unknown, &valid));
    }
    contenders.retain(|contender| names.iter().any(|name| name == contender.name()));
    if contenders.is_empty() {
        return Err(Error::InvalidOption(
            "there is no algorithm to measure: name at least one".into(),
        ));
    }
    Ok(contenders)
}

pub(super) fn unknown_algorithm(unknown: &str, valid: &[&str]) -> Error {
    let is_peer = ["bio-", "stringzilla", "genedex", "triple-accel"]
        .iter()
        .any(|peer| unknown.starts_with(peer));
    let hint = match unknown {
        "hyperscan" if !cfg!(feature = "hyperscan") => {
            " (it needs `--features hyperscan`)".to_owned()
        }
        _ if is_peer && !cfg!(feature = "peers") => " (it needs `--features peers`)".to_owned(),
        _ => did_you_mean(unknown, valid),
    };
    let valid = join(distinct(valid), ", ");
    Error::InvalidOption(format!(
        "unknown algorithm {unknown:?}{hint}; the valid ones are {valid}"
    ))
}

pub(super) fn check_name(name: &str, taken: &[Contender]) -> Result<(), Error> {
    let fault = if !(1..=MAX_NAME_CHARS).contains(&name.chars().count()) {
        format!("must have 1 to {MAX_NAME_CHARS} characters")
    } else if name.trim() != name || name.contains(char::is_control) {
        "must have no control characters, and no spaces at its ends".to_owned()
    } else if taken.iter().any(|contender| contender.name() == name) {
        "is taken: choose another".to_owned()
    } else {
        return Ok(());
    };
    Err(Error::InvalidOption(format!(
        "the contender's name {name:?} {fault}"
    )))
}
