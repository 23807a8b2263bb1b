//! Threads that take jobs in turn, and give them back in the order in which they came.

use std::io;
use std::sync::mpsc::{Receiver, Sender, channel};

/// The jobs that a thread may have at once, which bounds the memory.
const QUEUED: usize = 2;
const ALIVE: &str = "a thread lives until its pool is dropped";

pub(crate) struct Pool<Job> {
    threads: Vec<(Sender<Job>, Receiver<Job>)>,
    sent: usize,
    received: usize,
}

impl<Job: Send> Pool<Job> {
    /// `spawn` starts a thread, scoped or not, and `work` does a job in place.
    pub(crate) fn new<'a>(
        threads: usize,
        spawn: impl Fn(Box<dyn FnOnce() + Send + 'a>) -> io::Result<()>,
        work: &'a (dyn Fn(&mut Job) + Sync),
    ) -> io::Result<Self>
    where
        Job: 'a,
    {
        let start = |_| {
            let ((to_thread, jobs), (done, from_thread)) = (channel(), channel());
            spawn(Box::new(move || {
                for mut job in jobs {
                    work(&mut job);
                    if done.send(job).is_err() {
                        break;
                    }
                }
            }))?;
            Ok((to_thread, from_thread))
        };
        Ok(Self {
            threads: (0..threads).map(start).collect::<io::Result<_>>()?,
            sent: 0,
            received: 0,
        })
    }

    pub(crate) fn has_room(&self) -> bool {
        self.sent - self.received < QUEUED * self.threads.len()
    }

    pub(crate) fn send(&mut self, job: Job) {
        self.threads[self.sent % self.threads.len()]
            .0
            .send(job)
            .expect(ALIVE);
        self.sent += 1;
    }

    /// Waits for the oldest job, if there is any.
    pub(crate) fn receive(&mut self) -> Option<Job> {
        if self.received == self.sent {
            return None;
        }
        let job = self.threads[self.received % self.threads.len()].1.recv();
        self.received += 1;
        Some(job.expect(ALIVE))
    }
}
