//! A comparison as JSON.

use serde_json::{Value, json};

use super::agreement::Agreement;
use super::comparison::Comparison;
use super::verdict::{Change, Judgement, Verdict};

impl Comparison {
    pub(super) fn json(&self) -> Value {
        let agreement = |it: &Agreement| {
            json!({"map": it.map, "cells": it.cells, "same_winner": it.same_winner,
                "tied_winners": it.tied_winners, "ties": it.ties})
        };
        json!({
            "threshold_percent": self.standard.threshold_percent,
            "regression": self.is_regression(),
            "algorithms": Value::from_iter(self.algorithms.iter().map(|it| self.algorithm(it))),
            "maps": Value::from_iter(self.agreements.iter().map(agreement)),
            "warnings": self.warnings,
        })
    }

    fn algorithm(&self, it: &Judgement) -> Value {
        let word = |verdict: Verdict| verdict.name().to_lowercase();
        let cell = |(name, change): &(String, Change)| {
            let verdict = word(self.standard.of_cell(*change));
            json!({"cell": name, "verdict": verdict, "search": figures(*change)})
        };
        let broken = it.broken.iter();
        let broken = broken.map(|(name, status)| json!({"cell": name, "status": status.name()}));
        json!({
            "algorithm": it.algorithm,
            "workload": it.workload.name(),
            "verdict": word(it.verdict),
            "search": it.search.map(figures),
            "setup_ratio": it.build,
            "cells": Value::from_iter(it.cells.iter().map(cell)),
            "broken": Value::from_iter(broken),
        })
    }
}

fn figures(change: Change) -> Value {
    let low = change.doubt.is_finite().then(|| change.least());
    json!({"ratio": change.ratio, "at_least": low})
}
