//! Files that are cut short under a reader, and the handling of SIGBUS that mapping them needs.

#![cfg(target_os = "linux")]

use std::ffi::{c_int, c_void};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{ExitStatus, Stdio};
use std::ptr::{null, null_mut};
use std::time::{Duration, Instant};
use std::{cell::RefCell, env, mem, thread};

use needlemap::command::{Find, Patterns, ReadOptions, Report, Syntax};
use needlemap::corpus::Corpus;
use needlemap::harness::Contender;
use needlemap::input::map_large_files;

use super::Folder;

const CASE: &str = "NEEDLEMAP_TEST_CASE";
const LEN: u64 = 4 << 20;
const MATCHES: usize = 1024;
/// The exit codes of a case that ran to its end, and of one that the host's handler ended.
const FINISHED: i32 = 40;
const HANDLED: i32 = 41;

/// Signal actions belong to the process, so the calling `test` is started again to `run` each case,
/// in a folder of its own. Checks how each ends.
fn in_own_process(test: &str, cases: &[(&str, ExitStatus)], run: impl FnOnce(&str)) {
    if let Ok(case) = env::var(CASE) {
        run(&case);
        std::process::exit(FINISHED);
    }
    let (_, module) = module_path!().split_once("::").unwrap();
    for (case, ending) in cases {
        let folder = Folder::new();
        let mut command = folder.program(env::current_exe().unwrap().to_str().unwrap());
        command.args(["--exact", "--nocapture", &format!("{module}::{test}")]);
        let output = command.env(CASE, case).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), ending.code(), "{case}: {stderr}");
        assert_eq!(output.status.signal(), ending.signal(), "{case}: {stderr}");
    }
}

fn exit(code: i32) -> ExitStatus {
    ExitStatus::from_raw(code << 8)
}

/// Long enough to be mapped, with evenly spaced matches.
fn large_text() -> Vec<u8> {
    let mut stretch = vec![b'.'; LEN as usize / MATCHES];
    stretch[0] = b'x';
    stretch.repeat(MATCHES)
}

fn set_len(path: impl AsRef<Path>, len: u64) {
    let file = File::options().write(true).open(path).unwrap();
    file.set_len(len).unwrap();
}

fn is_mapped(name: &str) -> bool {
    let maps = fs::read_to_string("/proc/self/maps").unwrap();
    maps.contains(fs::canonicalize(name).unwrap().to_str().unwrap())
}

/// Counts lines, and calls a function at the first.
struct Lines<F>(usize, Option<F>);

impl<F: FnOnce()> Write for Lines<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(on_first) = self.1.take() {
            on_first();
        }
        self.0 += bytes.iter().filter(|&&byte| byte == b'\n').count();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a large file and searches it. Returns the number of matches, or the error.
fn search(name: &str, once_open: impl Fn(), at_match: impl FnOnce()) -> Result<usize, String> {
    fs::write(name, large_text()).unwrap();
    let find = Find {
        patterns: Patterns::One(b"x".into()),
        syntax: Syntax::Literal,
        files: vec![name.into()],
        index: None,
        reading: ReadOptions::default(),
        algorithm: None,
        ignore_case: false,
        both_strands: false,
        mismatches: None,
        exact_ends: [0, 0],
        show_match: false,
        circular: false,
        report: Report::Matches,
        with_filename: false,
        count: false,
        max_count: None,
        json: false,
        threads: 1,
        explain: true,
    };
    let (mut lines, error) = (Lines(0, Some(at_match)), RefCell::new(None));
    let say = |message: &str| match message.starts_with("error") {
        true => drop(error.replace(Some(message.to_owned()))),
        false => once_open(),
    };
    let outcome = find.run(&mut lines, &say).unwrap();
    assert_eq!(outcome.failed, error.borrow().is_some());
    error.take().map_or(Ok(lines.0), Err)
}

#[track_caller]
fn assert_cut_short<T>(result: Result<T, impl ToString>) {
    let message = result.err().expect("an error").to_string();
    assert!(message.contains("it was cut short"), "{message}");
}

/// Each signal's handler and flags, and whether it is blocked.
fn signal_handling() -> Vec<(libc::sighandler_t, c_int, c_int)> {
    // SAFETY: zeros are a valid action and a valid set, and the calls only fill them in.
    let of_signal = |signal| unsafe {
        let (mut action, mut blocked) = mem::zeroed();
        libc::sigaction(signal, null(), &mut action);
        libc::pthread_sigmask(libc::SIG_BLOCK, null(), &mut blocked);
        let is_blocked = libc::sigismember(&blocked, signal);
        (action.sa_sigaction, action.sa_flags, is_blocked)
    };
    (1..32).map(of_signal).collect()
}

#[test]
fn the_library_leaves_signals_alone() {
    let test = "the_library_leaves_signals_alone";
    in_own_process(test, &[("", exit(FINISHED))], |_| {
        let before = signal_handling();
        let found = search("text", || {}, || assert!(!is_mapped("text")));
        assert_eq!(found, Ok(MATCHES));
        let corpus = Corpus::File("text".into());
        assert!(corpus.text(LEN as usize, 1).unwrap() == large_text());
        // This is refused by a child process, which sets its own signals.
        let plugin = Contender::plugin("mine", "text".as_ref(), Duration::from_secs(10));
        let refusal = plugin.err().unwrap().to_string();
        assert!(refusal.contains("build it whole"), "{refusal}");
        assert_eq!(signal_handling(), before);
    });
}

#[test]
fn a_file_that_shrinks_is_an_error_whether_read_or_mapped() {
    let test = "a_file_that_shrinks_is_an_error_whether_read_or_mapped";
    let cases = ["read", "mapped"].map(|case| (case, exit(FINISHED)));
    in_own_process(test, &cases, |case| {
        if case == "mapped" {
            map_large_files();
        }
        // Losing one byte loses no page, and so raises no signal.
        for len in [0, LEN / 2, LEN - 1] {
            assert_cut_short(search("text", || set_len("text", len), || {}));
            let cut = || {
                assert_eq!(is_mapped("text"), case == "mapped");
                set_len("text", len);
            };
            assert_cut_short(search("text", || {}, cut));
        }
    });
}

#[test]
fn two_mapped_files_do_not_disturb_each_other() {
    let test = "two_mapped_files_do_not_disturb_each_other";
    in_own_process(test, &[("", exit(FINISHED))], |_| {
        map_large_files();
        let on_a_thread = |work: fn()| thread::spawn(work).join().unwrap();
        let cut_other = || assert_cut_short(search("other", || {}, || set_len("other", 0)));
        assert_eq!(
            search("text", || {}, || on_a_thread(cut_other)),
            Ok(MATCHES)
        );

        // With its length restored, only the lost pages tell that this file was cut.
        let lose_pages = || {
            let maps = fs::read_to_string("/proc/self/maps").unwrap();
            let window = maps.lines().find(|line| line.ends_with("/text")).unwrap();
            let start = usize::from_str_radix(window.split('-').next().unwrap(), 16).unwrap();
            set_len("text", 0);
            // SAFETY: the search keeps this window mapped while it waits for its line to be written.
            unsafe { (start as *const u8).read_volatile() };
            set_len("text", LEN);
            on_a_thread(|| assert_eq!(search("other", || {}, || {}), Ok(MATCHES)));
        };
        assert_cut_short(search("text", || {}, lose_pages));
    });
}

extern "C" fn plain_handler(_: c_int) {
    // SAFETY: POSIX allows it in a handler.
    unsafe { libc::_exit(HANDLED) }
}

extern "C" fn returning_handler(_: c_int) {}

unsafe extern "C" fn informed_handler(_: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: a handler is given a valid `info`, and may call `_exit`.
    unsafe { libc::_exit(HANDLED + (*info).si_signo - libc::SIGBUS) }
}

/// Reads a page that a file has lost, in a mapping of the host's.
fn fault() {
    fs::write("foreign", "x").unwrap();
    let file = File::open("foreign").unwrap();
    // SAFETY: the page is mapped, and reading it does no more than raise the signal under test.
    unsafe {
        let (access, sharing) = (libc::PROT_READ, libc::MAP_SHARED);
        let page = libc::mmap(null_mut(), 1, access, sharing, file.as_raw_fd(), 0);
        assert_ne!(page, libc::MAP_FAILED);
        set_len("foreign", 0);
        page.cast::<u8>().read_volatile();
    }
}

#[test]
fn any_other_sigbus_goes_to_the_previous_action() {
    let killed = ExitStatus::from_raw(libc::SIGBUS);
    let cases = [
        ("plain fault", exit(HANDLED)),
        ("plain sent", exit(HANDLED)),
        ("informed fault", exit(HANDLED)),
        ("informed sent", exit(HANDLED)),
        ("one-shot fault", killed),
        ("one-shot sent", exit(FINISHED)),
        ("default fault", killed),
        ("default sent", killed),
        ("rust fault", killed),
        ("rust sent", killed),
        ("ignored fault", killed),
        ("ignored sent", exit(FINISHED)),
    ];
    let test = "any_other_sigbus_goes_to_the_previous_action";
    in_own_process(test, &cases, |case| {
        let (previous, cause) = case.split_once(' ').unwrap();
        let action = match previous {
            "plain" => Some((plain_handler as *const () as _, 0)),
            "informed" => Some((informed_handler as *const () as _, libc::SA_SIGINFO)),
            "one-shot" => Some((returning_handler as *const () as _, libc::SA_RESETHAND)),
            "default" => Some((libc::SIG_DFL, 0)),
            "ignored" => Some((libc::SIG_IGN, 0)),
            _ => None,
        };
        if let Some(handler_and_flags) = action {
            // SAFETY: zeros are a valid action, and each handler has the signature of its flags.
            unsafe {
                let mut action: libc::sigaction = mem::zeroed();
                (action.sa_sigaction, action.sa_flags) = handler_and_flags;
                libc::sigaction(libc::SIGBUS, &action, null_mut());
            }
        }
        map_large_files();
        // A second call must not make our handler its own predecessor.
        map_large_files();
        let disturb = || match cause {
            "fault" => fault(),
            // SAFETY: `raise` has no preconditions.
            _ => _ = unsafe { libc::raise(libc::SIGBUS) },
        };
        assert_eq!(search("text", || {}, disturb), Ok(MATCHES));
    });
}

#[test]
fn a_sigbus_from_kill_ends_the_program() {
    let folder = Folder::with(&[("text", &large_text())]);
    let mut command = folder.program(env!("CARGO_BIN_EXE_needlemap"));
    let command = command.args(["find", ".", "text"]).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // It has begun, and waits for its lines to be taken.
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    let maps = fs::read_to_string(format!("/proc/{}/maps", child.id())).unwrap();
    // SAFETY: the child has not been waited for, so the id is still its own.
    unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGBUS) };
    let status = child.wait_with_output().unwrap().status;
    assert_eq!(status.signal(), Some(libc::SIGBUS));
    assert!(maps.lines().any(|line| line.ends_with("/text")), "{maps}");
}

/// Empties a file as soon as this process has read some of it.
fn cut_once_begun(pid: u32, path: &Path) {
    let has_begun = |descriptor: fs::DirEntry| {
        let info = descriptor.path().to_str()?.replace("/fd/", "/fdinfo/");
        let is_the_file = fs::read_link(descriptor.path()).ok()? == path;
        Some(is_the_file && !fs::read_to_string(info).ok()?.starts_with("pos:\t0\n"))
    };
    let descriptors = || fs::read_dir(format!("/proc/{pid}/fd")).unwrap().flatten();
    let start = Instant::now();
    while !descriptors().any(|it| has_begun(it) == Some(true)) {
        assert!(start.elapsed().as_secs() < 60, "it was never seen reading");
    }
    set_len(path, 0);
}

#[test]
fn a_corpus_that_is_cut_short_is_an_error() {
    /// A hole that takes no room on the disk, and far longer to read than to cut.
    const HOLE_LEN: u64 = 1 << 30;
    let folder = Folder::with(&[("text", b"")]);
    let path = folder.path("text").canonicalize().unwrap();

    set_len(&path, HOLE_LEN);
    let corpus = Corpus::File(path.clone());
    let reader = thread::spawn(move || corpus.text(HOLE_LEN as usize, 1));
    cut_once_begun(std::process::id(), &path);
    assert_cut_short(reader.join().unwrap());

    set_len(&path, HOLE_LEN);
    let mut command = folder.program(env!("CARGO_BIN_EXE_map"));
    command.args("--quick --corpus file:text --size 1GiB --algos auto --lengths 4".split(' '));
    let child = command.stderr(Stdio::piped()).spawn().unwrap();
    cut_once_begun(child.id(), &path);
    let output = child.wait_with_output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{stderr}");
    assert!(stderr.contains("it was cut short"), "{stderr}");
}
