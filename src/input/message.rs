//! A note or an error about a file.

use std::io;

/// It prints without its advice, since `map` and the library have no flags for reading.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}")]
pub(crate) struct Message {
    /// What is the matter, and what any user can do about it.
    pub(super) cause: String,
    /// What a flag of `needlemap` can do about it.
    pub(super) advice: Option<&'static str>,
}

impl Message {
    pub(super) fn new(cause: impl Into<String>, advice: &'static str) -> Self {
        let (cause, advice) = (cause.into(), Some(advice));
        Self { cause, advice }
    }

    /// As `needlemap` prints it.
    pub(crate) fn with_advice(&self) -> String {
        match self.advice {
            Some(advice) => format!("{self}; {advice}"),
            None => self.to_string(),
        }
    }
}

impl<Cause: Into<String>> From<Cause> for Message {
    fn from(cause: Cause) -> Self {
        let (cause, advice) = (cause.into(), None);
        Self { cause, advice }
    }
}

/// An error in a file's content.
pub(super) fn invalid(message: impl Into<Message>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message.into())
}

/// An error of reading, as `needlemap` prints it.
pub(crate) fn with_advice(error: io::Error) -> String {
    let message = error.downcast::<Message>();
    message.map_or_else(|other| other.to_string(), |it| it.with_advice())
}
