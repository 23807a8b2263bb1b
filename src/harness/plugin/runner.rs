//! The harness's side: keeps a worker alive, and turns its fate into a status.

use std::cell::RefCell;
use std::ffi::c_int;
use std::io;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use super::child::Child;
use super::protocol::{self, Call, Greeting, Request};
use super::worker;
use crate::harness::measure::{
    Contender, Failure, Prepared, Tally, Task, TimedSearcher, Timing, net_ns, reference,
};
use crate::harness::results::{Status, Workload};

/// What `search` returns for a length that it does not support.
const UNSUPPORTED: i32 = -1;
/// Allowed on top of the calls' own limits, for copying the text.
const GRACE: Duration = Duration::from_secs(10);

/// Checks that the library loads and has a `search`.
pub(super) fn contender(name: &str, path: &Path, timeout: Duration) -> Result<Contender, String> {
    let plugin = Plugin {
        // The loader would look for a bare file name among the system's libraries.
        path: path.canonicalize().map_err(|error| error.to_string())?,
        seconds: (timeout.as_secs_f64().ceil() as u32).max(1),
        worker: None,
    };
    let is_scalar = plugin.start().map_err(|failure| failure.cause)?.is_scalar;
    let plugin = Rc::new(RefCell::new(plugin));
    // A plug-in prepares its pattern within each call.
    let prepare = move |_: &Task<'_>| Some(Prepared::new(Box::new(plugin.clone()), None));
    let mut contender = Contender::with(name, prepare);
    contender.only_counts = true;
    Ok(if is_scalar {
        contender
    } else {
        contender.vectorised()
    })
}

struct Plugin {
    path: PathBuf,
    /// The limit for each call.
    seconds: u32,
    /// Started by the first search, so that it inherits the measuring thread's core, and again
    /// after each failure.
    worker: Option<Worker>,
}

struct Worker {
    child: Child,
    is_scalar: bool,
    /// The text that it holds.
    text_id: Option<u64>,
}

impl Plugin {
    fn start(&self) -> Result<Worker, Failure> {
        let crashed = |cause| Failure::new(Status::Crashed, cause);
        // SAFETY: the worker has a process to itself, uses only its socket, and locks only to
        // allocate and to load. Its only error is a closed socket, which leaves nobody to tell.
        let child =
            unsafe { Child::spawn(|socket| drop(worker::serve(socket, &self.path, self.seconds))) };
        let mut child =
            child.map_err(|error| crashed(format!("cannot start a process: {error}")))?;
        let greeting: Greeting = self
            .allow(&child, 1)
            .and_then(|()| protocol::receive(&child.socket))
            .map_err(|error| self.post_mortem(&mut child, &error))?;
        Ok(Worker {
            is_scalar: greeting.map_err(crashed)?,
            child,
            text_id: None,
        })
    }

    /// The worker's alarm stops a call that hangs. This limit is for a plug-in that disarms it.
    fn allow(&self, child: &Child, calls: usize) -> io::Result<()> {
        let limit = Duration::from_secs(u64::from(self.seconds) * calls as u64) + GRACE;
        child.socket.set_read_timeout(Some(limit))?;
        child.socket.set_write_timeout(Some(limit))
    }

    fn ask(&self, worker: &mut Worker, task: &Task<'_>) -> io::Result<Vec<Call>> {
        let request = Request {
            new_text: worker.text_id.replace(task.text_id) != Some(task.text_id),
            pattern: task.patterns[0].to_vec(),
            parts: task.parts.to_vec(),
        };
        let socket = &worker.child.socket;
        self.allow(&worker.child, request.parts.len())?;
        protocol::send(socket, &request)?;
        if request.new_text {
            protocol::send_bytes(socket, task.text)?;
        }
        protocol::receive(socket)
    }

    /// Ends a worker that has stopped answering, and says why it did.
    fn post_mortem(&self, child: &mut Child, error: &io::Error) -> Failure {
        let ending = child.end();
        let signal = ending.and_then(|ending| ending.signal());
        if error.kind() == io::ErrorKind::WouldBlock || signal == Some(libc::SIGALRM) {
            let cause = format!("no answer within {} s", self.seconds);
            return Failure::new(Status::Timeout, cause);
        }
        let cause = match ending {
            Some(ending) if signal.is_some() => format!("ended by {ending}").replace(':', ""),
            Some(ending) => format!("called exit({})", ending.code().unwrap_or_default()),
            None => error.to_string(),
        };
        Failure::new(Status::Crashed, cause)
    }
}

impl TimedSearcher for Rc<RefCell<Plugin>> {
    fn search(&mut self, task: &Task<'_>) -> Result<Timing, Failure> {
        if c_int::try_from(task.text.len().max(task.patterns[0].len())).is_err() {
            return Err(Failure::unsupported());
        }
        // A plug-in cannot stop at a match, so it is given only the text up to the end of one.
        let (mut task, mut stretches) = (*task, Vec::new());
        if !task.workload.finds_all() {
            stretches.extend(reference::searched_stretches(&task));
            stretches.retain(|stretch| stretch.len() >= task.patterns[0].len());
            task.parts = &stretches;
        }
        let mut plugin = self.borrow_mut();
        let mut worker = plugin.worker.take().map_or_else(|| plugin.start(), Ok)?;
        let calls = (plugin.ask(&mut worker, &task))
            .map_err(|error| plugin.post_mortem(&mut worker.child, &error))?;
        plugin.worker = Some(worker);
        let builds: Option<f64> = calls.iter().map(|call| call.build_ns.map(net_ns)).sum();
        let searches: f64 = calls.iter().map(|call| net_ns(call.search_ns)).sum();
        Ok(Timing {
            found: Tally::counted(calls.iter().map(count).sum::<Result<_, _>>()?),
            build_ns: builds.map(|ns| (ns / calls.len().max(1) as f64).max(1.0)),
            search_ns: searches
                + builds
                    .filter(|_| task.workload == Workload::OneShot)
                    .unwrap_or(0.0),
        })
    }

    fn memory_bytes(&self) -> Option<usize> {
        None
    }
}

fn count(call: &Call) -> Result<usize, Failure> {
    match call.returned {
        UNSUPPORTED => Err(Failure::unsupported()),
        count @ 0.. => Ok(count as usize),
        other => {
            let cause = format!("returned {other}, which is neither a count nor -1");
            Err(Failure::new(Status::Wrong, cause))
        }
    }
}
