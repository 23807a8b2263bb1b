//! Finished cells survive a kill.

use std::time::{Duration, Instant};

use crate::support::{CSV, Folder};

const JOURNAL: &str = "results/single.partial.csv";
const RUN: &str = "--quick --size 4KiB --algos kmp,bom --corpus dna";

/// Starts a run far too long to finish, and kills it once three cells are in the journal.
fn interrupted() -> Folder {
    let folder = Folder::new();
    let lengths: Vec<_> = (1..=2000).map(|m| m.to_string()).collect();
    let mut child = folder
        .command(&format!("{RUN} --lengths {}", lengths.join(",")))
        .stderr(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let deadline = Instant::now() + Duration::from_secs(600);
    let lines = || {
        std::fs::read_to_string(folder.path(JOURNAL)).map_or(0, |text| text.matches('\n').count())
    };
    while lines() < 7 && Instant::now() < deadline && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(2));
    }
    let second_run = folder.map(RUN);
    #[cfg(unix)]
    {
        // SAFETY: the process is our child and has not been waited for.
        unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGTERM) };
        let stderr = child.wait_with_output().unwrap().stderr;
        assert!(String::from_utf8(stderr).unwrap().contains("--resume"));
    }
    #[cfg(not(unix))]
    child.kill().and_then(|()| child.wait()).unwrap();
    second_run.refuses(&["another run"]);
    assert!(!folder.path(CSV).exists());
    folder
}

#[test]
fn resuming_keeps_finished_cells_and_redoes_a_torn_one() {
    let folder = interrupted();
    let journal = folder.read(JOURNAL);
    let lines: Vec<_> = journal.split_inclusive('\n').take(5).collect();
    folder.write(JOURNAL, lines[..3].concat());
    let first_cell = folder.rows(JOURNAL);
    folder.write(JOURNAL, lines[..4].concat() + &lines[4][..20]);

    let ran = folder
        .measure(&format!("{RUN} --lengths 1,2,3 --resume"))
        .exits(0);
    assert!(ran.stderr.contains("1 of 3 cells"), "{}", ran.stderr);
    let finished = folder.read(CSV);
    assert_eq!(folder.rows(CSV)[..2], first_cell);
    assert!(
        folder
            .rows(CSV)
            .iter()
            .map(|row| row.m)
            .eq([1, 1, 2, 2, 3, 3])
    );
    assert!(!folder.path(JOURNAL).exists());

    folder
        .measure(&format!("{RUN} --lengths 1,2,3 --resume"))
        .exits(0);
    assert_eq!(folder.read(CSV), finished);
}

#[test]
fn resuming_with_other_options_is_refused_and_loses_nothing() {
    let folder = interrupted();
    let before = folder.files("results");
    folder
        .map(&format!("{RUN} --resume --seed 2"))
        .refuses(&["--seed"]);
    folder
        .map(&format!("{RUN} --resume --algos naive"))
        .refuses(&["--algos"]);
    assert_eq!(folder.files("results"), before);
}
