//! Other processes, for code that may crash or hang, and the messages that pass between them.

mod child;
pub(super) mod message;

pub(super) use child::{Child, SOCKET_FD};
