//! Unpacking bgzip on several threads. Its members state their lengths, so they can be handed out.

use std::io::{self, Read};
use std::thread;

use super::codecs::Codec;
use super::members::Members;
use crate::input::message::{Message, invalid};
use crate::input::pool::Pool;
use crate::input::reader::Input;

/// Enough that waking a thread costs little beside its work.
const MEMBERS_IN_A_JOB: usize = 16;
/// The most that a member holds, by the format's definition.
const MEMBER_LEN: usize = 64 << 10;

#[derive(Default)]
struct Job {
    packed: Vec<u8>,
    /// It is kept long, so that it is zeroed only once.
    unpacked: Vec<u8>,
    /// What of that is still to be read, and the error that comes after it.
    start: usize,
    end: usize,
    error: Option<io::Error>,
}

/// Any other member is unpacked by the thread that reads.
pub(super) struct Parallel {
    members: Members,
    pool: Pool<Job>,
    current: Job,
}

impl Parallel {
    pub(super) fn new(members: Members, threads: usize) -> io::Result<Self> {
        let spawn = |work| thread::Builder::new().spawn(work).map(drop);
        Ok(Self {
            members,
            pool: Pool::new(threads, spawn, &unpack)?,
            current: Job::default(),
        })
    }

    fn hand_out(&mut self) -> io::Result<()> {
        while self.pool.has_room() {
            for _ in 0..MEMBERS_IN_A_JOB {
                if !self.members.take_bgzip_member(&mut self.current.packed)? {
                    break;
                }
            }
            if self.current.packed.is_empty() {
                break;
            }
            self.pool.send(std::mem::take(&mut self.current));
        }
        Ok(())
    }
}

impl Read for Parallel {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.current.start == self.current.end {
            if let Some(error) = self.current.error.take() {
                return Err(error);
            }
            self.hand_out()?;
            match self.pool.receive() {
                Some(job) => self.current = job,
                None => return self.members.read(out),
            }
        }
        let Job {
            unpacked,
            start,
            end,
            ..
        } = &mut self.current;
        let len = (&unpacked[*start..*end]).read(out)?;
        *start += len;
        Ok(len)
    }
}

fn unpack(job: &mut Job) {
    let packed = io::Cursor::new(std::mem::take(&mut job.packed));
    let mut members = Members::new(Input::new(packed), Codec::Gzip);
    job.unpacked.resize(MEMBERS_IN_A_JOB * MEMBER_LEN + 1, 0);
    (job.start, job.end) = (0, 0);
    job.error = loop {
        match members.read_part(&mut job.unpacked[job.end..]) {
            Ok(0) if job.end == job.unpacked.len() => {
                let cause = "its bgzip blocks are longer than the format allows";
                break Some(invalid(Message::new(cause, "use --threads 1")));
            }
            Ok(0) => break None,
            Ok(len) => job.end += len,
            Err(error) => break Some(error),
        }
    };
}
