//! A buffered reader of a file or a pipe. It never seeks.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::Path;
use std::sync::Arc;

const READ_LEN: usize = 64 << 10;

/// A buffered reader that can look any distance ahead. An error comes after all the bytes before it.
pub(super) struct Input {
    reader: Box<dyn Read>,
    /// The regular file that `reader` reads as it is.
    file: Option<WatchedFile>,
    buffer: Vec<u8>,
    /// The bytes in `buffer` that are still to be handed out.
    start: usize,
    end: usize,
    /// How many have been handed out.
    position: u64,
    error: Option<io::Error>,
}

impl Input {
    /// A file as it is, or standard input.
    pub(super) fn open(path: Option<&Path>) -> io::Result<Self> {
        match path {
            Some(path) if path.is_dir() => Err(io::Error::new(
                io::ErrorKind::IsADirectory,
                "it is a directory; name a file in it",
            )),
            Some(path) => {
                let handle = Arc::new(File::open(path)?);
                let metadata = handle.metadata()?;
                let len = metadata.len();
                let file = WatchedFile { handle, len };
                Ok(Self {
                    file: metadata.is_file().then(|| file.clone()),
                    ..Self::new(file)
                })
            }
            None => Ok(Self::new(io::stdin())),
        }
    }

    pub(super) fn new(reader: impl Read + 'static) -> Self {
        Self {
            reader: Box::new(reader),
            file: None,
            buffer: vec![0; READ_LEN],
            start: 0,
            end: 0,
            position: 0,
            error: None,
        }
    }

    /// The file and the offset of its next byte, if it is a regular one that is read as it is stored.
    pub(super) fn file(&self) -> Option<(&WatchedFile, u64)> {
        Some((self.file.as_ref()?, self.position))
    }

    /// Lets one read bring up to `len` bytes.
    pub(super) fn reserve(&mut self, len: usize) {
        self.buffer.resize(self.buffer.len().max(len), 0);
    }

    /// At least the next `len` bytes, or all that can be had, without taking them.
    pub(super) fn peek(&mut self, len: usize) -> io::Result<&[u8]> {
        if self.end - self.start < len {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        while self.end - self.start < len && self.error.is_none() {
            // It grows only as bytes come, since zeroing it would take longer than a small file does.
            if self.end == self.buffer.len() {
                self.reserve(2 * self.end);
            }
            match self.reader.read(&mut self.buffer[self.end..]) {
                Ok(0) => break,
                Ok(read) => self.end += read,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.error = Some(error),
            }
        }
        match self.error.take_if(|_| self.start == self.end) {
            Some(error) => Err(error),
            None => Ok(&self.buffer[self.start..self.end]),
        }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.start == self.end && self.error.is_none() && buffer.len() >= READ_LEN / 4 {
            return (self.reader.read(buffer)).inspect(|&len| self.position += len as u64);
        }
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}

impl BufRead for Input {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1)
    }

    fn consume(&mut self, len: usize) {
        self.start += len;
        self.position += len as u64;
    }
}

/// A file that does not pass for a short one if it shrinks while it is read.
#[derive(Clone)]
pub(super) struct WatchedFile {
    pub handle: Arc<File>,
    /// When it was opened.
    pub len: u64,
}

impl WatchedFile {
    pub(super) fn has_shrunk(&self) -> bool {
        (self.handle.metadata()).is_ok_and(|now| now.is_file() && now.len() < self.len)
    }
}

impl Read for WatchedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.handle.read(buffer)? {
            0 if self.has_shrunk() => Err(cut_short()),
            len => Ok(len),
        }
    }
}

pub(super) fn cut_short() -> io::Error {
    io::Error::other("it was cut short or became unreadable during its search; search it again")
}
