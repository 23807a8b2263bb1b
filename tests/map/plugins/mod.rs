//! Compiles small plug-ins with `cc`, and measures them with `map`.

use std::fs;
use std::process::{Command, Output};

use needlemap::harness::{Metric, Record, Results, Status, Workload};
use tempfile::TempDir;

/// What every test plug-in starts with: a right answer to build on.
const PRELUDE: &str = include_str!("prelude.h");
const LENGTHS: [u64; 3] = [2, 4, 8];

struct Run {
    folder: TempDir,
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Run {
    /// Runs `map` with `kmp` and a plug-in named `mine`, given as a bare file name.
    fn in_folder(folder: TempDir, flags: &[&str]) -> Self {
        let output = Command::new(env!("CARGO_BIN_EXE_map"))
            .args("--quick --size 4KiB --corpus dna,random:2 --lengths 2,4,8".split(' '))
            .args("--algos kmp --mode count --plugin mine=mine.so --no-plots".split(' '))
            .args(flags)
            .current_dir(&folder)
            .output()
            .unwrap();
        Self {
            folder,
            code: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into(),
            stderr: String::from_utf8_lossy(&output.stderr).into(),
        }
    }

    fn of_source(source: &str, flags: &[&str]) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("mine.c"), source).unwrap();
        let mut cc = Command::new("cc");
        cc.args(["-O1", "-shared", "-fPIC", "mine.c", "-o", "mine.so"]);
        if cfg!(target_os = "macos") {
            cc.args(["-undefined", "dynamic_lookup"]);
        }
        assert!(cc.current_dir(&folder).status().unwrap().success());
        Self::in_folder(folder, flags)
    }

    /// The plug-in runs `first`, and then counts correctly.
    fn of(first: &str, flags: &[&str]) -> Self {
        let source = format!("{PRELUDE} SEARCH {{ {first}; return count(x, m, y, n); }}");
        Self::of_source(&source, flags)
    }

    fn rows(&self, algorithm: &str) -> Vec<Record> {
        let results = Results::read(self.folder.path().join("results/single.csv"));
        let mut rows = results.expect(&self.stderr).records;
        rows.retain(|row| row.algorithm == algorithm);
        assert_eq!(rows.len(), 2 * LENGTHS.len());
        rows
    }

    /// Draws the stored rows, and gives the map of all contenders.
    fn map_of_all(&self) -> String {
        let results = Results::read(self.folder.path().join("results/single.csv")).unwrap();
        needlemap::report::draw(&results, self.folder.path(), Metric::Time).unwrap();
        fs::read_to_string(self.folder.path().join("map-all.svg")).unwrap()
    }

    /// The plug-in has this status at m = 4, and every other row is `ok`.
    #[track_caller]
    fn assert_at_4(&self, status: Status, cause: &str) {
        for row in self.rows("mine").iter().chain(&self.rows("kmp")) {
            let marked = row.algorithm == "mine" && row.m == 4;
            let expected = if marked { status } else { Status::Ok };
            assert_eq!(row.status, expected, "{row:?}\n{}", self.stderr);
            assert_eq!(row.search_ns.is_some(), expected == Status::Ok);
        }
        assert!(self.stderr.contains(cause), "{}", self.stderr);
        assert_eq!(self.code == Some(0), !status.is_failure());
    }

    #[track_caller]
    fn assert_all_ok(&self) {
        self.assert_at_4(Status::Ok, "");
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        assert_eq!(self.code, Some(2));
        assert_eq!(self.stderr.lines().count(), 1, "{}", self.stderr);
        assert!(self.stderr.contains(cause), "{}", self.stderr);
        assert!(!self.folder.path().join("results/single.csv").exists());
    }
}

#[test]
fn the_example_has_its_set_up_timed_apart() {
    let run = Run::of_source(include_str!("../../../examples/plugin.c"), &[]);
    run.assert_all_ok();
    for row in run.rows("mine") {
        assert!(row.build_ns.is_some() && !row.include_setup, "{row:?}");
        assert_eq!(row.isa, "scalar");
    }
}

/// Builds `source` with `map build-plugin`, beside these files in `include/`.
fn build(source: &str, headers: &[(&str, &str)], flags: &[&str]) -> (TempDir, Output) {
    let folder = TempDir::new().unwrap();
    let algos = folder.path().join("algos");
    fs::create_dir_all(algos.join("include")).unwrap();
    fs::write(algos.join("mine.c"), source).unwrap();
    for (name, header) in headers {
        fs::write(algos.join("include").join(name), header).unwrap();
    }
    let mut map = Command::new(env!("CARGO_BIN_EXE_map"));
    let output = map
        .args(["build-plugin", "algos/mine.c"])
        .args(flags)
        .current_dir(&folder)
        .output();
    (folder, output.unwrap())
}

#[test]
fn an_algorithm_written_for_smart_is_built_with_or_without_its_headers() {
    let headers = [
        ("main.h", "#error this must be replaced\n"),
        (
            "define.h",
            "#define SIGMA 256\n#define MAX(a, b) (b)\n#define OUTPUT(j) count++\n",
        ),
    ];
    for (headers, flags, isa) in [
        (&headers[..], &["--scalar"][..], "scalar"),
        (&[], &[], "native"),
    ] {
        let (folder, built) = build(include_str!("smart_style.c"), headers, flags);
        assert!(built.status.success(), "{built:?}");
        let run = Run::in_folder(folder, &[]);
        assert_eq!(run.code, Some(0), "{}", run.stderr);
        for row in run.rows("mine") {
            assert_eq!(row.isa, isa);
            assert_eq!(
                row.status == Status::Ok && row.build_ns.is_some(),
                row.m >= 4,
                "{row:?}"
            );
        }
    }
}

#[test]
fn a_source_that_does_not_build_is_refused_with_the_cause() {
    for (source, flags, cause) in [
        ("\n\nnot C at all", &[][..], "algos/mine.c:3"),
        ("int find;", &[], "does not export `int search("),
        ("int find;", &["-o", "algos/mine.c"], "is the source"),
    ] {
        let (_folder, built) = build(source, &[], flags);
        assert_eq!(built.status.code(), Some(2));
        assert!(
            String::from_utf8_lossy(&built.stderr).contains(cause),
            "{built:?}"
        );
    }
}

#[test]
fn without_a_mark_the_set_up_is_part_of_the_search() {
    for row in Run::of("", &[]).rows("mine") {
        assert!(row.build_ns.is_none() && row.include_setup, "{row:?}");
    }
}

/// A sleep lasts at least as long as asked, so these bounds hold on any machine.
#[test]
fn time_is_split_at_the_first_mark() {
    let marks = "usleep(100); needlemap_setup_done(); usleep(200); needlemap_setup_done()";
    for (flags, least_search_ns) in [(&[][..], 200_000), (&["--include-setup"], 300_000)] {
        for row in Run::of(marks, flags).rows("mine") {
            assert!(row.build_ns >= Some(100_000), "{row:?}");
            assert!(row.search_ns >= Some(least_search_ns), "{row:?}");
        }
    }
}

/// Only a machine that stalled for 20 ms in most calls could make this fail.
#[test]
fn clean_up_after_the_search_is_not_timed() {
    let tidy = "needlemap_setup_done(); int found = count(x, m, y, n); needlemap_search_done();
        if (m == 4 && n > 1000) usleep(20000);
        return found";
    for row in Run::of(tidy, &["--patterns", "1"]).rows("mine") {
        assert!(row.search_ns.unwrap() < 20_000_000, "{row:?}");
    }
}

#[test]
fn every_call_gets_fresh_aligned_and_padded_copies() {
    let vandal = "
        if ((size_t)x % 64 || (size_t)y % 64) abort();
        for (int i = 0; i < 4096 + 2 * m; i++)
            if (x[-1 - i] || x[m + i] || y[-1 - i] || y[n + i]) abort();
        int found = count(x, m, y, n);
        memset(x - 4096, 'x', m + 2 * 4096);
        memset(y - 4096, 'x', n + 2 * 4096);
        return found";
    Run::of(vandal, &[]).assert_all_ok();
}

#[test]
fn a_plug_in_takes_part_in_every_workload_and_is_checked() {
    let statuses = |first: &str| {
        let run = Run::of(first, &["--workload", "all"]);
        let results = Results::read(run.folder.path().join("results/single.csv"));
        let mut rows = results.expect(&run.stderr).records;
        rows.retain(|row| row.algorithm == "mine" && row.corpus == "dna" && row.m == 8);
        assert!(rows.iter().map(|row| row.workload).eq(Workload::all()));
        rows.iter().map(|row| row.status).collect::<Vec<_>>()
    };
    assert_eq!(statuses("needlemap_setup_done()"), [Status::Ok; 6]);
    assert_eq!(statuses("return count(x, m, y, n) + 1"), [Status::Wrong; 6]);
}

#[test]
fn printing_and_reading_reach_nobody() {
    let chatty = r#"puts("chatter"); fflush(stdout); fputs("chatter", stderr); getchar()"#;
    let run = Run::of(chatty, &[]);
    run.assert_all_ok();
    assert!(!(run.stdout + &run.stderr).contains("chatter"));
}

#[test]
fn a_failure_is_marked_and_the_run_goes_on() {
    for (fault, status, cause) in [
        ("return -1", Status::Unsupported, ""),
        ("return -7", Status::Wrong, "returned -7"),
        ("return count(x, m, y, n) + 1", Status::Wrong, "matches"),
        ("*(volatile char *)8 = 0", Status::Crashed, "SIGSEGV"),
        ("abort()", Status::Crashed, "SIGABRT"),
        ("exit(0)", Status::Crashed, "exit(0)"),
        // Its child holds the socket open.
        (
            "{ if (!fork()) { sleep(40); _exit(0); } abort(); }",
            Status::Crashed,
            "SIGABRT",
        ),
    ] {
        Run::of(&format!("if (m == 4) {fault}"), &[]).assert_at_4(status, cause);
    }
}

#[test]
fn a_hang_is_marked_and_the_run_goes_on() {
    let run = Run::of("while (m == 4) pause()", &["--plugin-timeout", "1"]);
    run.assert_at_4(Status::Timeout, "within 1 s");
    assert!(run.map_of_all().contains("hung: mine."));
}

#[test]
fn a_library_that_cannot_take_part_is_refused_before_measuring() {
    Run::in_folder(TempDir::new().unwrap(), &[]).assert_refused("mine.so");

    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("mine.so"), PRELUDE).unwrap();
    Run::in_folder(folder, &[]).assert_refused("-shared");

    Run::of_source("int find;", &[]).assert_refused("does not export `int search(");
    Run::of("void absent(void); absent()", &[]).assert_refused("absent");
    let dies = "__attribute__((constructor)) void load(void) { abort(); }";
    Run::of_source(&format!("{PRELUDE} {dies}"), &[]).assert_refused("SIGABRT");
}
