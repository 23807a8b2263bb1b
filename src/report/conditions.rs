//! The sentence that says how figures were measured.

use crate::harness::results::{Mode, Record, Workload};
use crate::order::ascending;

/// The machine of these rows, and what was timed over `texts`. They are all of one workload.
pub fn conditions(cpu: Option<&str>, records: &[&Record], texts: &str) -> String {
    let any = |holds: fn(&Record) -> bool| records.iter().any(|record| holds(record));
    let work = match records.first().map(|it| it.workload).unwrap_or_default() {
        Workload::Scan if any(|record| record.mode == Mode::Count) => "matches counted",
        Workload::Scan => "all match positions delivered",
        other => other.summary(),
    };
    format!("{}; {texts}; {work}", machine(cpu, records))
}

pub fn machine(cpu: Option<&str>, records: &[&Record]) -> String {
    let mut isas = ascending(records.iter().map(|record| record.isa.as_str()));
    isas.retain(|isa| isa.parse::<crate::Isa>().is_ok());
    let isas = if isas.is_empty() {
        String::new()
    } else {
        format!(", {}", isas.join(" and "))
    };
    format!("{}, one thread{isas}", cpu.unwrap_or("CPU not recorded"))
}
