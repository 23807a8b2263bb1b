//! `map versus`. Its slowdowns are sleeps and its thresholds wide, so no verdict here rests on noise.
//! `scripts/bench-versus` measures how fine a change it can tell.

use std::os::unix::fs::PermissionsExt;

use crate::support::{Folder, Ran, sample};

const MAP: &str = env!("CARGO_BIN_EXE_map");
const SMALL: &str = "--quick --size 4KiB --corpus dna --patterns 2 --threshold 200";

/// Races two plug-ins, each of which runs these statements before it counts.
fn race(folder: &Folder, [old, new]: [&str; 2], flags: &str) -> Ran {
    folder.plugin("old", old);
    folder.plugin("new", new);
    folder.map(&format!(
        "versus old.so new.so {SMALL} --lengths 4,8,16 {flags}"
    ))
}

fn race_maps(flags: &str) -> Ran {
    let folder = Folder::new();
    Ran::of(
        folder
            .command("versus")
            .args([MAP, MAP])
            .args(flags.split_whitespace()),
    )
}

fn script(folder: &Folder, name: &str, body: &str) {
    folder.write(name, format!("#!/bin/sh\n{body}\n"));
    std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(0o755)).unwrap();
}

#[test]
fn one_slow_cell_is_confirmed_and_named() {
    let (folder, sleepy) = (Folder::new(), "if (m == 8) usleep(2000)");
    let json = race(&folder, ["", sleepy], "--format json").exits(1).json();
    let cells = json["algorithms"][0]["cells"].as_array().unwrap();
    let slower = cells.iter().filter(|cell| cell["verdict"] == "slower");
    assert!(
        slower.map(|cell| &cell["cell"]).eq(["dna, m = 8"]),
        "{json}"
    );
    assert_eq!(cells.len(), 3);

    let ran = race(&folder, ["usleep(2000)", ""], "--strict").exits(0);
    assert!(
        ran.line("new.so").ends_with("faster") && ran.stderr.is_empty(),
        "{}",
        ran.stderr
    );
}

#[test]
fn every_experiment_and_workload_takes_turns() {
    for (flags, verdicts) in [
        ("--algos kmp,memchr --workload all", 13),
        ("--algos auto --sets 10 --workload scan,records", 2),
        ("--algos shift-add -k 1", 1),
        ("--algos fm-index --experiment index --queries 10", 1),
    ] {
        let ran = race_maps(&format!("{SMALL} --lengths 16 --format json {flags}"));
        let json = ran.exits(0).json();
        let algorithms = json["algorithms"].as_array().unwrap();
        assert_eq!(algorithms.len(), verdicts, "{json}");
        assert!(
            algorithms.iter().all(|it| it["search"]["ratio"].is_f64()),
            "{json}"
        );
    }
}

#[test]
fn a_new_side_that_fails_is_broken() {
    let folder = Folder::new();
    for (fault, words) in [
        ("n--", "`wrong`"),
        ("if (n > 1000) return 0", "`wrong`"),
        ("if (n > 1000) abort()", "SIGABRT"),
        ("while (n > 1000) pause()", "`timeout`"),
        ("return -1", "`unsupported`"),
    ] {
        let ran = race(
            &folder,
            ["", &format!("if (m == 8) {{ {fault}; }}")],
            "--timeout 1",
        );
        let ran = ran
            .exits(1)
            .says(&["the new version of new.so is", words, "dna, m = 8"]);
        assert!(ran.line("new.so").ends_with("BROKEN"));
    }
}

#[test]
fn an_old_side_that_fails_is_left_out_with_a_warning() {
    let folder = Folder::new();
    let ran = race(&folder, ["if (m == 8) abort()", ""], "").exits(0);
    let ran = ran.says(&["warning: the old version of new.so", "dna, m = 8"]);
    assert_eq!(ran.line("new.so").split_whitespace().nth(1), Some("2"));
    race(&folder, ["abort()", ""], "").refuses(&["nothing could be compared", "SIGABRT"]);
    race(&folder, ["abort()", "if (n > 1000) return 0"], "").exits(1);
}

#[test]
fn a_side_that_cannot_take_part_is_refused_with_the_cause() {
    let folder = Folder::new();
    folder.plugin("mine", "");
    folder.write("released", "\x7fELF needlemap 0.1.0");
    std::fs::copy(sample("v1.csv"), folder.path("run.csv")).unwrap();
    script(&folder, "fails", "echo 'name a folder' >&2; exit 3");
    script(&folder, "wrapper", &format!("exec '{MAP}' \"$@\""));
    for (sides, cause) in [
        ("released wrapper", "too old"),
        ("run.csv run.csv", "`map compare`"),
        ("mine.c mine.so", "`map build-plugin`"),
        ("absent mine.so", "absent"),
        ("wrapper mine.so", "two of a kind"),
        ("fails wrapper", "name a folder"),
        ("wrapper wrapper --algos horspol", "horspool"),
        ("wrapper wrapper --sets 5 -k 1", "different experiments"),
        ("mine.so mine.so --sets 5", "single patterns only"),
        (
            "mine.so mine.so --lengths 5000",
            "nothing could be compared",
        ),
    ] {
        folder
            .map(&format!("versus {sides} {SMALL}"))
            .refuses(&[cause]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_side_that_hangs_leaves_no_process_behind() {
    let folder = Folder::new();
    script(&folder, "hangs", "sleep 600 & echo $$ $! >>pids; wait");
    folder
        .map("versus hangs hangs --timeout 1")
        .refuses(&["no answer within 1 s"]);
    let hang = r#"if (n > 1000) { FILE *pids = fopen("pids", "a"); fork();
        fprintf(pids, "%d %d ", getpid(), getppid()); fclose(pids); for (;;) pause(); }"#;
    race(&folder, ["", hang], "--timeout 1").exits(1);

    let pids = folder.read("pids");
    assert!(pids.split_whitespace().count() >= 6, "{pids}");
    for pid in pids.split_whitespace() {
        // One that is dead may not have been waited for yet.
        let is_gone = || {
            let status = std::fs::read_to_string(format!("/proc/{pid}/status"));
            !status.is_ok_and(|it| !it.contains("zombie"))
        };
        let pause = |_: &_| std::thread::sleep(std::time::Duration::from_millis(50));
        assert!((0..200).inspect(pause).any(|_| is_gone()), "{pid} lives on");
    }
}
