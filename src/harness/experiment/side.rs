//! A program's part in `map versus`: it times one search whenever it is asked to.

use std::hint::black_box;
use std::io;
use std::os::fd::FromRawFd;
use std::os::unix::net::UnixStream;

use super::brief::{Brief, Examined, Grid, Hello, ListedCell, Listing, Request, SUMMONS, VERSION};
use super::checks::{Findings, check_all};
use super::options::Options;
use super::plan::{Plan, PlannedText, keep_shard};
use super::problem::Problem;
use crate::corpus::Random;
use crate::harness::measure::{Contender, Failure, TextPool, Trial, discount_preemption};
use crate::harness::process::SOCKET_FD;
use crate::harness::process::message::{receive, send};
use crate::harness::results::{CellKey, Error, Record, RunInfo, Status, Workload};

/// Whether the variable is set, by the parent of this process or of a script that has run it.
pub(super) fn is_summoned() -> bool {
    // Hidden from the compiler, which might not keep the name in one piece.
    std::env::var_os(black_box(SUMMONS)).is_some()
}

/// Answers requests until there are no more, and ends the process.
pub(super) fn serve(options: &Options, own: Vec<Contender>) -> ! {
    // SAFETY: the call only fills in the struct, for which all zeros is valid.
    let is_socket = unsafe {
        let mut file: libc::stat = std::mem::zeroed();
        libc::fstat(SOCKET_FD, &mut file) == 0 && file.st_mode & libc::S_IFMT == libc::S_IFSOCK
    };
    if !is_socket {
        eprintln!("{SUMMONS} is set, but `map versus` has not started this program: unset it");
        std::process::exit(2);
    }
    // SAFETY: whoever sets the variable passes this socket, for this function alone.
    let mut socket = unsafe { UnixStream::from_raw_fd(SOCKET_FD) };
    // Every conversation ends with a closed socket.
    let _ = converse(&mut socket, options, own);
    std::process::exit(0)
}

fn converse(socket: &mut UnixStream, options: &Options, mut own: Vec<Contender>) -> io::Result<()> {
    let hello = Hello {
        run: RunInfo::current(),
        own: own.iter().map(|it| it.name().to_owned()).collect(),
        grid: Grid::of(options),
        is_aligned: is_aligned(),
    };
    send(socket, &VERSION)?;
    send(socket, &hello)?;
    let failure = match receive(socket)? {
        Request::Plan(brief) => match load(&brief, &mut own) {
            Ok(options) => return take_turns(socket, &brief.problem, options, own),
            Err(error) => error,
        },
        Request::Check(brief) => {
            let mut all = Vec::new();
            let checked = load(&brief, &mut own)
                .and_then(|it| check_all(&it, own, brief.timeout, &mut |one| all.push(one)));
            return send(socket, &in_words(checked.map(|()| all)));
        }
        _ => return Err(io::ErrorKind::InvalidData.into()),
    };
    send(socket, &in_words::<()>(Err(failure)))
}

/// Functions start on every 16th byte by default, so these would all do so by a chance of 4⁻⁶.
fn is_aligned() -> bool {
    const CACHE_LINE: usize = 64;
    let functions = [
        serve as *const (),
        converse as *const (),
        load as *const (),
        take_turns as *const (),
        list as *const (),
        time_cell as *const (),
    ];
    (black_box(functions).iter()).all(|it| it.addr().is_multiple_of(CACHE_LINE))
}

fn in_words<T>(outcome: Result<T, Error>) -> Result<T, String> {
    outcome.map_err(|error| error.to_string())
}

/// Adds the brief's plug-ins to `own`, and gives its options.
fn load(brief: &Brief, own: &mut Vec<Contender>) -> Result<Options, Error> {
    if !matches!(brief.problem, Problem::Single) {
        own.clear();
    }
    for (name, library) in &brief.plugins {
        own.push(Contender::plugin(name, library.as_ref(), brief.timeout)?);
    }
    brief.grid.clone().options()
}

fn take_turns(
    socket: &mut UnixStream,
    problem: &Problem,
    mut options: Options,
    mut own: Vec<Contender>,
) -> io::Result<()> {
    let mut experiment = problem.experiment(options.quick);
    let built_in = experiment.contenders(options.instruction_set());
    let known = Vec::from_iter(built_in.iter().chain(&own).map(|it| it.name().to_owned()));
    // The other side may have names that this one lacks.
    if let Some(chosen) = &mut options.algorithms {
        own.retain(|it| chosen.iter().any(|name| name == it.name()));
        chosen.retain(|name| known.contains(name));
    }
    let has_none = options.algorithms.take_if(|it| it.is_empty()).is_some();
    let planned = Plan::new(&mut *experiment, &options, own).and_then(|mut plan| {
        plan.contenders.retain(|_| !has_none);
        // Without this, no time is spent on counting the bytes that it reads.
        (plan.contenders.iter_mut()).for_each(|it| it.algorithm = None);
        let mut texts = plan.texts()?;
        (options.shard.map(|shard| keep_shard(&mut texts, shard))).transpose()?;
        Ok((plan, texts))
    });
    let (mut plan, mut texts) = match planned {
        Ok(planned) => planned,
        Err(error) => return send(socket, &in_words::<()>(Err(error))),
    };
    send(socket, &in_words(Ok(())))?;

    discount_preemption();
    let (mut request, mut loaded) = (receive(socket)?, None);
    loop {
        let key = match request {
            Request::Enter(key) => key,
            Request::List => {
                send(socket, &in_words(list(&plan, &texts, &known)))?;
                request = receive(socket)?;
                continue;
            }
            _ => return Err(io::ErrorKind::InvalidData.into()),
        };
        request = match enter(&key, &plan.options, &mut texts, &mut loaded) {
            Ok((text, rows)) => {
                let mut trial = plan.trial(text, &rows);
                let checksum = trial.is_some().then(|| crc32fast::hash(text.copy(0)));
                send(socket, &in_words(Ok(checksum)))?;
                match &mut trial {
                    Some(trial) => time_cell(socket, &mut **trial, rows)?,
                    None => receive(socket)?,
                }
            }
            Err(error) => return send(socket, &in_words::<()>(Err(error))),
        };
    }
}

fn list(plan: &Plan<'_>, texts: &[PlannedText], known: &[String]) -> Result<Listing, Error> {
    let (findings, mut cells) = (Findings::of(plan, texts)?, Vec::new());
    for (text, planned) in texts.iter().enumerate() {
        for rows in planned.cells.iter().map(|cell| &cell.rows) {
            let row = |row: &Record| (row.algorithm.clone(), findings.on(row).cloned());
            cells.push(ListedCell {
                key: CellKey::of(&rows[0]).name(true),
                name: CellKey::of(&rows[0]).name(plan.options.sizes.len() > 1),
                text,
                workload: rows[0].workload.to_string(),
                weight: weight(&rows[0], &plan.options),
                rows: rows.iter().map(row).collect(),
            });
        }
    }
    Ok(Listing {
        known: known.to_vec(),
        cells,
        run: plan.describe(true, texts),
    })
}

fn weight(cell: &Record, options: &Options) -> f64 {
    const BYTES: f64 = (16 << 20) as f64;
    const PATTERNS: f64 = 10_000.0;
    let searches = options.pattern_count(cell.text_bytes as usize, cell.workload);
    let at_once = cell.set_size.or(cell.queries).unwrap_or(0);
    (searches as f64 * cell.text_bytes as f64 / BYTES + at_once as f64 / PATTERNS).max(1.0)
}

/// The text and the blank rows of the cell with this `key`. `loaded` is the last text, by its number.
fn enter<'a>(
    key: &str,
    options: &Options,
    texts: &mut [PlannedText],
    loaded: &'a mut Option<(usize, TextPool)>,
) -> Result<(&'a TextPool, Vec<Record>), Error> {
    for (number, planned) in texts.iter_mut().enumerate() {
        let mut cells = planned.cells.iter().map(|cell| &cell.rows);
        if let Some(rows) = cells.find(|rows| CellKey::of(&rows[0]).name(true) == key) {
            let rows = rows.clone();
            let text = match loaded.take().filter(|it| it.0 == number) {
                Some((_, text)) => text,
                None => planned.load(options)?,
            };
            return Ok((&loaded.insert((number, text)).1, rows));
        }
    }
    let cause = format!("the cell {key} is gone: a file must have changed");
    Err(Error::Incompatible(cause))
}

/// Answers the requests that belong to a cell, and returns the first that does not.
fn time_cell(
    socket: &mut UnixStream,
    trial: &mut dyn Trial,
    mut rows: Vec<Record>,
) -> io::Result<Request> {
    let row_of = |rows: &[Record], name: &str| {
        let is_its = |row: &Record| row.algorithm == name && row.status == Status::Ok;
        rows.iter()
            .position(is_its)
            .ok_or_else(Failure::unsupported)
    };
    loop {
        match receive(socket)? {
            Request::Examine(name, sampling) => {
                let examined = row_of(&rows, &name).and_then(|row| {
                    rows[row].sampling = sampling;
                    trial.examine(row, &mut rows[row])?;
                    Ok(Examined {
                        matches: rows[row].matches,
                        sampling: rows[row].sampling.unwrap_or(1),
                    })
                });
                send(socket, &examined)?;
            }
            Request::Vary(seed) => {
                trial.vary(&mut Random::stream(seed, 0));
                send(socket, &trial.order())?;
            }
            Request::Time(name, case) => {
                let sample = row_of(&rows, &name).and_then(|row| trial.time(row, case));
                // In `one-shot` the set-ups are part of every search already.
                let adds_set_up = rows[0].include_setup && rows[0].workload != Workload::OneShot;
                let times = sample.map(|it| {
                    let set_up = it.build_ns.filter(|_| adds_set_up);
                    (it.build_ns, it.search_ns + set_up.unwrap_or(0.0))
                });
                send(socket, &times)?;
            }
            other => return Ok(other),
        }
    }
}
