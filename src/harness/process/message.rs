//! Messages on a socket: a length, and then that many bytes, which are usually JSON.

use std::io::{self, Read, Write};

use serde::{Serialize, de::DeserializeOwned};

pub fn send_bytes(socket: &mut dyn Write, bytes: &[u8]) -> io::Result<()> {
    // One write, so that a reader on the same core wakes once.
    socket.write_all(&[&(bytes.len() as u64).to_ne_bytes(), bytes].concat())
}

pub fn receive_bytes(socket: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut len = [0; 8];
    socket.read_exact(&mut len)?;
    // A process that corrupts its memory may send any length, so allocate only as bytes arrive.
    let (len, mut bytes) = (u64::from_ne_bytes(len), Vec::new());
    if socket.take(len).read_to_end(&mut bytes)? as u64 != len {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(bytes)
}

pub fn send(socket: &mut dyn Write, message: &impl Serialize) -> io::Result<()> {
    send_bytes(socket, &serde_json::to_vec(message)?)
}

pub fn receive<T: DeserializeOwned>(socket: &mut dyn Read) -> io::Result<T> {
    Ok(serde_json::from_slice(&receive_bytes(socket)?)?)
}
