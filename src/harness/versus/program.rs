//! A program that is built on the harness, and a running process of it.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Write;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde::de::DeserializeOwned;
use tempfile::NamedTempFile;

use crate::harness::experiment::brief::{Brief, Grid, Hello, Request, SUMMONS, VERSION};
use crate::harness::experiment::{Checked, Options, Problem};
use crate::harness::measure::{Contender, Failure};
use crate::harness::process::{Child, message};
use crate::harness::results::{Error, Status};

/// For requests whose steps have time limits of their own.
pub(super) const AN_HOUR: Duration = Duration::from_secs(3600);

/// A build of `map`, a program that calls [`run`](crate::harness::run), or a plug-in.
pub struct Program {
    /// As the user gave it.
    pub(super) path: PathBuf,
    /// A plug-in is loaded by another process of this program.
    pub(super) is_plugin: bool,
    arguments: Vec<OsString>,
    pub(super) timeout: Duration,
}

impl Program {
    /// A program gets these `arguments`, and `timeout` for each step. One that cannot take part is
    /// refused without being started, since it would begin a run of its own.
    pub fn new(path: &Path, arguments: &[OsString], timeout: Duration) -> Result<Self, Error> {
        let bytes = fs::read(path).map_err(Error::io("read", path))?;
        let has = |part: &str| memchr::memmem::find(&bytes, part.as_bytes()).is_some();
        let is_library = path
            .extension()
            .is_some_and(|it| it == "so" || it == "dylib");
        let is_plugin = is_library || !(has(SUMMONS) || bytes.starts_with(b"#!"));
        if is_plugin && let Err(error) = Contender::plugin("", path, timeout) {
            let cause = match path.extension() {
                _ if is_library => return Err(error),
                Some(extension) if extension == "csv" => "give stored runs to `map compare`",
                Some(extension) if extension == "c" => "build it with `map build-plugin` first",
                _ if has("needlemap") => {
                    "it is too old, or never calls `harness::run`; build it with this needlemap or a later one, or store a run of each side and use `map compare`"
                }
                _ => "it is neither a plug-in nor a program that is built on needlemap's harness",
            };
            let path = path.display();
            return Err(Error::InvalidOption(format!(
                "{path} cannot take part: {cause}"
            )));
        }
        Ok(Self {
            path: path.to_owned(),
            is_plugin,
            arguments: arguments.to_vec(),
            timeout,
        })
    }

    /// The name of a plug-in's contender.
    pub(super) fn file_name(&self) -> String {
        let name = self.path.file_name().unwrap_or_default();
        name.to_string_lossy().into_owned()
    }

    /// Does `map check` on the program's own contenders, and on those that `options` names.
    pub fn check(&self, options: &Options) -> Result<Vec<Checked>, Error> {
        let plugin = self
            .is_plugin
            .then(|| (self.file_name(), self.path.clone().into()));
        let request = Request::Check(Box::new(Brief {
            problem: Problem::Single,
            grid: Grid::of(options),
            plugins: Vec::from_iter(plugin),
            timeout: self.timeout,
        }));
        self.start()?.0.demand(&request, AN_HOUR)
    }

    pub(super) fn start(&self) -> Result<(Process<'_>, Hello), Error> {
        let cannot_start = || Error::io("start", &self.path);
        let (executable, arguments) = match self.is_plugin {
            true => (std::env::current_exe(), &[][..]),
            // Or a bare name would be looked for in `PATH`.
            false => (std::path::absolute(&self.path), &self.arguments[..]),
        };
        let mut command = Command::new(executable.map_err(cannot_start())?);
        command.args(arguments).env(SUMMONS, "1");
        let log = NamedTempFile::new().map_err(cannot_start())?;
        let mut become_it = |_: &mut _| {
            if let Ok(mut file) = File::options().append(true).open(log.path()) {
                command.stderr(
                    file.try_clone()
                        .map_or(std::process::Stdio::null(), Into::into),
                );
                // It returns only if it fails, and then there is no other way to tell.
                let _ = write!(file, "{}", command.exec());
            }
        };
        // SAFETY: the child opens a file and replaces itself. `map` has no other thread.
        let child = unsafe { Child::spawn(self.timeout, &mut become_it) };
        let mut process = Process {
            program: self,
            child: child.map_err(cannot_start())?,
            log,
            is_alive: true,
        };
        let version: u32 = process.hear().map_err(|failure| {
            self.error(&format!(
                "{}, before it called `harness::run`; any arguments that it needs go after --",
                failure.cause
            ))
        })?;
        if version != VERSION {
            let which = if version < VERSION {
                "an older"
            } else {
                "a newer"
            };
            let cause =
                format!("it is built on {which} needlemap, which this `map` cannot talk to");
            return Err(self.error(&cause));
        }
        let hello = process.hear().map_err(|it| self.error(&it.cause))?;
        Ok((process, hello))
    }

    fn error(&self, cause: &str) -> Error {
        Error::Incompatible(format!("{}: {cause}", self.path.display()))
    }
}

/// Dropping it ends the process, and all that it has started.
pub(super) struct Process<'a> {
    program: &'a Program,
    child: Child,
    /// Its standard error.
    log: NamedTempFile,
    pub is_alive: bool,
}

impl Process<'_> {
    /// The answer to a request about one contender, who is to blame if none comes within `limit`.
    pub fn ask<T: DeserializeOwned>(
        &mut self,
        request: &Request,
        limit: Duration,
    ) -> Result<T, Failure> {
        self.child.patience = limit;
        // A process that is gone is found out in listening.
        let _ = message::send(&mut self.child, request);
        self.hear()
    }

    /// The answer to a request without which nothing can go on.
    pub fn demand<T: DeserializeOwned>(
        &mut self,
        request: &Request,
        limit: Duration,
    ) -> Result<T, Error> {
        let answer: Result<Result<T, String>, _> = self.ask(request, limit);
        let answer = answer.unwrap_or_else(|failure| Err(failure.cause));
        answer.map_err(|cause| self.program.error(&cause))
    }

    fn hear<T: DeserializeOwned>(&mut self) -> Result<T, Failure> {
        message::receive(&mut self.child).map_err(|error| {
            self.is_alive = false;
            let limit = self.child.patience;
            let mut failure = self.child.post_mortem(&error, limit);
            if failure.status == Status::Timeout {
                failure.cause += " (see --timeout)";
            } else if let Some(words) = self.last_words() {
                failure.cause += &format!(" after printing {words:?}");
            }
            failure
        })
    }

    fn last_words(&self) -> Option<String> {
        const MOST_CHARS: usize = 200;
        let log = fs::read(self.log.path()).ok()?;
        let log = String::from_utf8_lossy(&log);
        let is_news = |line: &&str| !line.trim().is_empty() && !line.starts_with("note: ");
        Some(
            log.lines()
                .rfind(is_news)?
                .chars()
                .take(MOST_CHARS)
                .collect(),
        )
    }
}

impl Drop for Process<'_> {
    fn drop(&mut self) {
        self.child.dismiss();
    }
}
