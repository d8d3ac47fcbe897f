//! Where replies go.
//!
//! Invariant: a reply is written at once, and flushed before the next command is read.

use std::fs::File;
use std::io::{self, Write};

#[derive(Default)]
pub enum Channel {
    /// The writer that the session was given.
    #[default]
    Regular,
    StandardError,
    File(String, File),
}

impl Channel {
    pub fn open(name: &str) -> io::Result<Channel> {
        Ok(match name {
            "stdout" => Channel::Regular,
            "stderr" => Channel::StandardError,
            _ => Channel::File(name.to_owned(), File::options().create(true).append(true).open(name)?),
        })
    }

    pub fn name(&self) -> &str {
        match self {
            Channel::Regular => "stdout",
            Channel::StandardError => "stderr",
            Channel::File(name, _) => name,
        }
    }

    pub fn send(&mut self, regular: &mut dyn Write, reply: String) -> io::Result<()> {
        self.send_exactly(regular, &(reply + "\n"))
    }

    pub fn send_exactly(&mut self, regular: &mut dyn Write, reply: &str) -> io::Result<()> {
        let writer: &mut dyn Write = match self {
            Channel::Regular => regular,
            Channel::StandardError => &mut io::stderr(),
            Channel::File(_, file) => file,
        };
        writer.write_all(reply.as_bytes())?;
        writer.flush()
    }
}
