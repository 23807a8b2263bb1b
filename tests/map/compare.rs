//! `map compare`, on a stored run with planted changes.

use needlemap::harness::{Record, Results, Status, Workload};

use crate::support::{Folder, Ran, sample};

fn slow_down(row: &mut Record, factor: f64) {
    for time in [
        &mut row.search_ns,
        &mut row.search_ns_low,
        &mut row.search_ns_high,
    ] {
        *time = time.map(|ns| (ns as f64 * factor) as u64);
    }
}

fn compare(flags: &str, change: impl FnMut(&mut Record)) -> Ran {
    let folder = Folder::new();
    folder.store("old.csv", |_| {});
    folder.store("new.csv", change);
    folder.map(&format!("compare old.csv new.csv {flags}"))
}

fn slower(name: &str, factor: f64) -> impl Fn(&mut Record) {
    move |row| slow_down(row, if row.algorithm == name { factor } else { 1.0 })
}

#[test]
fn equal_runs_pass_and_agree() {
    let ran = compare("", |_| {}).exits(0);
    assert_eq!(ran.stderr, "");
    assert_eq!(ran.line("classic").matches("100.0%").count(), 2);
}

#[test]
fn a_planted_slowdown_fails_and_a_speed_up_passes() {
    let ran = compare("", slower("horspool", 2.0)).exits(1);
    assert!(ran.line("horspool").contains("+100.0%") && ran.line("horspool").ends_with("SLOWER"));
    assert!(ran.line("bndm").ends_with("unchanged"));
    assert!(
        compare("", slower("horspool", 0.5))
            .exits(0)
            .line("horspool")
            .ends_with("faster")
    );
}

#[test]
fn a_slowdown_in_one_cell_is_named() {
    let is_planted =
        |row: &Record| (row.corpus.as_str(), row.m, row.algorithm.as_str()) == ("dna", 16, "auto");
    let ran = compare("--threshold 20", |row| {
        slow_down(row, if is_planted(row) { 2.0 } else { 1.0 })
    })
    .exits(1);
    assert!(ran.stdout.contains("dna, m = 16"), "{}", ran.stdout);
}

#[test]
fn json_has_each_verdict_with_its_cells() {
    let json = compare("--format json --algos bom", slower("bom", 2.0))
        .exits(1)
        .json();
    assert!(json["regression"] == true && json["threshold_percent"] == 10.0);
    let [bom] = &json["algorithms"].as_array().unwrap()[..] else {
        panic!("{json}");
    };
    assert!(bom["algorithm"] == "bom" && bom["workload"] == "scan" && bom["verdict"] == "slower");
    for change in [&bom["search"], &bom["cells"][0]["search"]] {
        assert!(
            (change["ratio"].as_f64().unwrap() - 2.0).abs() < 0.01,
            "{json}"
        );
    }
}

#[test]
fn the_threshold_decides() {
    compare("--threshold 20%", slower("auto", 1.4)).exits(1);
    compare("--threshold 50", slower("auto", 1.4)).exits(0);
    compare("--threshold -1", |_| {}).refuses(&["threshold"]);
}

#[test]
fn a_slower_machine_passes_but_slower_code_everywhere_fails() {
    let slower_machine = |row: &mut Record| {
        slow_down(row, 1.5);
        row.reference_ns = row.reference_ns.map(|ns| ns * 3 / 2);
    };
    compare("", slower_machine).exits(0);
    compare("", |row| slow_down(row, if row.peer { 1.0 } else { 1.5 })).exits(1);
    compare("", |row| {
        row.reference_ns = row.reference_ns.map(|ns| ns / 2)
    })
    .exits(1);
}

#[test]
fn a_neighbour_on_the_core_raises_no_alarm_and_hides_only_what_it_could_cause() {
    let folder = Folder::new();
    folder.store("quiet.csv", |row| row.wide_reference_ns = Some(1000));
    for (name, factor) in [("shared.csv", 1.5), ("slower.csv", 2.5)] {
        folder.store(name, |row| {
            row.wide_reference_ns = Some(1600);
            slower("auto", factor)(row);
        });
    }
    folder.map("compare quiet.csv shared.csv").exits(0);
    folder.map("compare shared.csv quiet.csv").exits(0);
    folder.map("compare quiet.csv slower.csv").exits(1);
}

#[test]
fn a_slow_cell_is_named_whatever_its_rounds() {
    // Four texts of a default run by an earlier release, which gave some rows a single round.
    let (folder, old) = (
        Folder::new(),
        Results::read(sample("default-run.csv")).unwrap(),
    );
    old.write(folder.path("old.csv")).unwrap();
    let mut by_rounds = std::collections::BTreeMap::new();
    for (i, row) in old.records.iter().enumerate() {
        by_rounds
            .entry(row.rounds.unwrap_or(40).min(6))
            .or_insert(i);
    }
    assert!(by_rounds.len() >= 3);
    for i in by_rounds
        .into_values()
        .filter(|&i| old.records[i].rounds.is_some())
    {
        let mut new = old.clone();
        slow_down(&mut new.records[i], 3.0);
        new.write(folder.path("new.csv")).unwrap();
        let (ran, row) = (
            folder.map("compare old.csv new.csv").exits(1),
            &new.records[i],
        );
        assert!(ran.line(&row.algorithm).ends_with("SLOWER"));
        assert!(
            ran.stdout
                .contains(&format!("+200.0%  {}, m = {}\n", row.corpus, row.m))
        );
    }
}

#[test]
fn only_what_was_measured_beside_a_cell_excuses_it() {
    let folder = Folder::new();
    folder.store("old.csv", |_| {});
    for (disturbed, code) in [(("random:64", 4), 1), (("dna", 16), 0)] {
        folder.store("new.csv", |row| {
            let cell = (row.corpus.clone(), row.m);
            if (cell.0.as_str(), cell.1) == disturbed {
                row.reference_ns = row.reference_ns.map(|ns| 3 * ns);
                slow_down(row, 3.0);
            } else if (cell.0.as_str(), cell.1) == ("dna", 16) {
                slower("auto", 3.0)(row);
            }
        });
        let ran = folder.map("compare old.csv new.csv").exits(code);
        assert_eq!(ran.stdout.contains("dna, m = 16"), code == 1);
    }
}

#[test]
fn what_the_noise_could_hide_is_inconclusive() {
    for cells in [&[4, 16][..], &[16]] {
        let noisy = |row: &mut Record| {
            if row.algorithm == "bndm" && cells.contains(&row.m) {
                slow_down(row, 1.69);
                row.search_ns_low = row.search_ns.map(|ns| ns / 3);
                row.search_ns_high = row.search_ns.map(|ns| ns * 3);
            }
        };
        let ran = compare("", noisy).exits(0);
        assert!(ran.line("bndm").ends_with("inconclusive"));
        assert!(ran.line("too").contains("detectable") && ran.stdout.contains("+69.0%"));
        assert!(ran.stdout.ends_with("cannot tell for: bndm.\n"));
        compare("--strict", noisy).exits(1);
        compare("--strict --algos auto,bom", noisy).exits(0);
    }
    compare("--strict", |_| {}).exits(0);
}

#[test]
fn the_smallest_detectable_slowdown_is_detected() {
    let ran = compare("--algos auto", |_| {}).exits(0);
    let (_, rest) = ran.stdout.split_once("detectable slowdown is +").unwrap();
    let least = 1.0 + rest.split_once('%').unwrap().0.parse::<f64>().unwrap() / 100.0;
    let turned = |factor| {
        compare("--algos auto", slower("auto", factor))
            .line("auto")
            .ends_with("SLOWER")
    };
    assert!(turned(least * 1.01) && !turned(1.1));
}

#[test]
fn only_the_chosen_algorithms_are_judged() {
    let ran = compare("--algos auto,bndm", slower("bom", 3.0)).exits(0);
    assert!(ran.line("auto").ends_with("unchanged") && !ran.stdout.contains("bom"));
    compare("--algos bom", slower("bom", 3.0)).exits(1);
    compare("--algos horspol", |_| {}).refuses(&["did you mean horspool"]);
}

#[test]
fn without_a_reference_the_peers_stand_in() {
    let change = |peers: f64| {
        move |row: &mut Record| {
            slow_down(row, if row.peer { peers } else { 1.5 });
            row.reference_ns = None;
        }
    };
    assert!(compare("", change(1.5)).exits(0).stderr.contains("peers"));
    compare("", change(1.0)).exits(1);
}

#[test]
fn a_contender_that_stops_working_fails() {
    for status in [Status::Wrong, Status::Crashed, Status::Unsupported] {
        let ran = compare("", |row| {
            row.status = if row.algorithm == "bom" {
                status
            } else {
                row.status
            }
        })
        .exits(1);
        assert!(ran.line("bom").ends_with("BROKEN") && ran.stdout.contains(status.name()));
    }
}

#[test]
fn differing_fields_are_reported_and_disjoint_ones_refused() {
    let folder = Folder::new();
    for (name, algorithms) in [
        ("ab.csv", &["bom", "bndm"][..]),
        ("ac.csv", &["bom", "auto"]),
        ("c.csv", &["auto"]),
    ] {
        folder.store_some(
            name,
            |row| algorithms.contains(&row.algorithm.as_str()),
            |_| {},
        );
    }
    let ran = folder.map("compare ab.csv ac.csv").exits(0);
    assert!(ran.line("bom").ends_with("unchanged"));
    assert!(ran.line("auto").ends_with("new") && ran.line("bndm").ends_with("missing"));
    folder
        .map("compare ab.csv c.csv")
        .refuses(&["nothing in common"]);
}

#[test]
fn another_machine_or_size_is_warned_of() {
    assert!(
        compare("", |row| row.cpu = Some("Z80".into()))
            .exits(0)
            .stderr
            .contains("Z80")
    );
    let twice_the_text = |row: &mut Record| {
        row.text_bytes *= 2;
        slow_down(row, 2.0);
    };
    assert!(
        compare("", twice_the_text)
            .exits(0)
            .stderr
            .contains("--size differs")
    );
}

#[test]
fn a_new_winner_lowers_the_agreement() {
    let ran = compare("", slower("bom", 0.01)).exits(0);
    assert_eq!(ran.line("all").split_whitespace().nth(3), Some("0.0%"));
}

#[test]
fn markdown_keeps_names_plain() {
    let rename = |row: &mut Record| row.algorithm = row.algorithm.replace("bom", "<b>|*x*");
    let ran = compare("--format markdown", rename).exits(0);
    assert!(ran.stdout.contains(r"| &lt;b&gt;\|\*x\*"), "{}", ran.stdout);
}

#[test]
fn a_csv_of_the_minimum_columns_compares() {
    let folder = Folder::new();
    folder.store("full.csv", slower("bndm", 2.0));
    std::fs::copy(sample("minimum.csv"), folder.path("minimum.csv")).unwrap();
    folder.map("compare minimum.csv minimum.csv").exits(0);
    assert!(
        folder
            .map("compare minimum.csv full.csv")
            .exits(1)
            .line("bndm")
            .ends_with("SLOWER")
    );
}

#[test]
fn each_workload_is_judged_by_itself() {
    let folder = Folder::new();
    let mut results = Results::read(crate::support::sample("v2.csv")).unwrap();
    results.write(folder.path("old.csv")).unwrap();
    let rows = results
        .records
        .iter_mut()
        .filter(|row| row.workload == Workload::Restart);
    rows.for_each(slower("auto", 3.0));
    results.write(folder.path("new.csv")).unwrap();
    let ran = folder.map("compare old.csv new.csv").exits(1);
    assert!(
        ran.stdout.ends_with(": auto (restart).\n"),
        "{}",
        ran.stdout
    );
}
