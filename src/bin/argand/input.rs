//! Decoded text from a file or a pipe, as soon as it arrives.

use std::io::{self, Read};
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

use argand::reference::TextDecoder;

const CHUNK_BYTES: usize = 1 << 16;
const CHUNKS_AHEAD: usize = 64;

/// Reads ahead on another thread. An unfinished statement is scanned again after each read, and
/// taking all that arrived during the last scan keeps the number of scans small.
pub struct Input {
    chunks: Receiver<io::Result<Vec<u8>>>,
    decoder: TextDecoder,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    More,
    Ended,
}

impl Input {
    pub fn new(mut reader: impl Read + Send + 'static) -> io::Result<Self> {
        let (sender, chunks) = sync_channel(CHUNKS_AHEAD);
        thread::Builder::new().spawn(move || {
            let mut buffer = vec![0; CHUNK_BYTES];
            loop {
                let chunk = match reader.read(&mut buffer) {
                    Ok(0) => return,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    read => read.map(|length| buffer[..length].to_vec()),
                };
                if sender.send(chunk).is_err() {
                    return;
                }
            }
        })?;
        let decoder = TextDecoder::default();
        Ok(Self { chunks, decoder })
    }

    /// Waits for more input and appends it.
    pub fn read(&mut self, text: &mut String) -> io::Result<Progress> {
        let Ok(first) = self.chunks.recv() else {
            self.decoder.finish(text);
            return Ok(Progress::Ended);
        };
        let mut bytes = first?;
        for chunk in self.chunks.try_iter().take(CHUNKS_AHEAD) {
            bytes.append(&mut chunk?);
        }
        self.decoder.push(&bytes, text);
        Ok(Progress::More)
    }
}
