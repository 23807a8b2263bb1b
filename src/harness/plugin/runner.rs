//! The harness's side: keeps a worker alive, and turns its fate into a status.

use std::cell::{Cell, RefCell};
use std::ffi::c_int;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use super::protocol::{Call, Greeting, Request};
use super::{origin, worker};
use crate::harness::measure::{
    Contender, Failure, Prepared, Tally, Task, TimedSearcher, Timing, net_ns, reference,
};
use crate::harness::process::{Child, message};
use crate::harness::results::{Status, Workload};

/// What `search` returns for a length that it does not support.
const UNSUPPORTED: i32 = -1;
/// Allowed on top of the calls' own limits, for copying the text.
const GRACE: Duration = Duration::from_secs(10);

/// Each worker has copies of the text. One is kept between searches only while the others hold less
/// than this.
const MOST_HELD_BYTES: usize = 1 << 30;
/// A worker counts as holding at least this, which bounds the number of processes and sockets too.
const LEAST_HELD_BYTES: usize = 2 << 20;

thread_local!(static HELD_BYTES: Cell<usize> = const { Cell::new(0) });

/// Checks that the library loads and has a `search`.
pub(in crate::harness) fn load(
    name: &str,
    path: &Path,
    timeout: Duration,
) -> Result<Contender, String> {
    let plugin = Plugin {
        // The loader would look for a bare file name among the system's libraries.
        path: path.canonicalize().map_err(|error| error.to_string())?,
        seconds: (timeout.as_secs_f64().ceil() as u32).max(1),
        worker: None,
    };
    let is_scalar = plugin.start().map_err(|failure| failure.cause)?.is_scalar;
    let library = std::fs::read(path).map_err(|error| error.to_string())?;
    let plugin = Rc::new(RefCell::new(plugin));
    // A plug-in prepares its pattern within each call.
    let prepare = move |_: &Task<'_>| Some(Prepared::new(Box::new(plugin.clone()), None));
    let mut contender = Contender::with(name, prepare);
    contender.only_counts = true;
    contender.plugin = Some(origin::describe(&library));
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
    /// Its share of [`HELD_BYTES`].
    held_bytes: usize,
}

impl Worker {
    /// The worker, if there is room to keep it with a text of `len` bytes.
    fn kept(mut self, len: usize) -> Option<Self> {
        let of_others = HELD_BYTES.get() - self.held_bytes;
        self.held_bytes = LEAST_HELD_BYTES.max(2 * len);
        HELD_BYTES.set(of_others + self.held_bytes);
        (of_others < MOST_HELD_BYTES).then_some(self)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        HELD_BYTES.set(HELD_BYTES.get() - self.held_bytes);
    }
}

impl Plugin {
    fn start(&self) -> Result<Worker, Failure> {
        let crashed = |cause| Failure::new(Status::Crashed, cause);
        // SAFETY: the worker has a process to itself, uses only its socket, and locks only to
        // allocate and to load. Its only error is a closed socket, which leaves nobody to tell.
        let child = unsafe {
            Child::spawn(self.patience(1), &mut |socket| {
                drop(worker::serve(socket, &self.path, self.seconds))
            })
        };
        let mut child =
            child.map_err(|error| crashed(format!("cannot start a process: {error}")))?;
        let greeting: Greeting = message::receive(&mut child)
            .map_err(|error| child.post_mortem(&error, self.limit()))?;
        Ok(Worker {
            is_scalar: greeting.map_err(crashed)?,
            child,
            text_id: None,
            held_bytes: 0,
        })
    }

    fn limit(&self) -> Duration {
        Duration::from_secs(self.seconds.into())
    }

    /// The worker's alarm stops a call that hangs. This limit is for a plug-in that disarms it.
    fn patience(&self, calls: usize) -> Duration {
        self.limit().mul_f64(calls as f64) + GRACE
    }

    fn ask(&self, worker: &mut Worker, task: &Task<'_>) -> io::Result<Vec<Call>> {
        let request = Request {
            new_text: worker.text_id.replace(task.text_id) != Some(task.text_id),
            pattern: task.patterns[0].to_vec(),
            parts: task.parts.to_vec(),
        };
        let child = &mut worker.child;
        child.patience = self.patience(request.parts.len());
        message::send(child, &request)?;
        if request.new_text {
            message::send_bytes(child, task.text)?;
        }
        message::receive(child)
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
            .map_err(|error| worker.child.post_mortem(&error, plugin.limit()))?;
        plugin.worker = worker.kept(task.text.len());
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
