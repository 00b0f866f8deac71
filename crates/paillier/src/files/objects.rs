//! Splits a stream of JSON objects into their texts, with bounded memory.
//!
//! Objects may stand one to a line, be pretty-printed, or form an array.

use super::Error;
use std::io::BufRead;

/// Ten times the largest ciphertext.
const MAX_OBJECT_BYTES: usize = 1 << 16;

pub(super) struct Objects<R> {
    reader: R,
    line: u64,
    in_array: bool,
}

fn fault(line: u64, cause: &str) -> Error {
    Error::Line { line, cause: cause.to_owned() }
}

impl<R: BufRead> Objects<R> {
    pub(super) fn new(reader: R) -> Self {
        Self { reader, line: 1, in_array: false }
    }

    /// The next object's text, and the line on which it starts.
    pub(super) fn next(&mut self) -> Result<Option<(u64, Vec<u8>)>, Error> {
        if !self.skip_to_object()? {
            return Ok(None);
        }
        let (line, mut text) = (self.line, Vec::new());
        let (mut depth, mut in_string, mut escaped) = (0u32, false, false);
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                return Err(fault(line, "the file ends inside a ciphertext: copy it again"));
            }
            let end = buffer.iter().position(|&byte| {
                match byte {
                    _ if escaped => escaped = false,
                    b'0'..=b'9' => {}
                    b'\\' => escaped = in_string,
                    b'"' => in_string = !in_string,
                    b'\n' => self.line += 1,
                    b'{' if !in_string => depth += 1,
                    b'}' if !in_string => depth -= 1,
                    _ => {}
                }
                depth == 0
            });
            let taken = end.map_or(buffer.len(), |end| end + 1);
            if text.len() + taken > MAX_OBJECT_BYTES {
                return Err(fault(
                    line,
                    "this object is not closed within 64 KB, so it is no ciphertext",
                ));
            }
            text.extend_from_slice(&buffer[..taken]);
            self.reader.consume(taken);
            if end.is_some() {
                return Ok(Some((line, text)));
            }
        }
    }

    /// Whether another object follows.
    fn skip_to_object(&mut self) -> Result<bool, Error> {
        loop {
            match self.reader.fill_buf()?.first() {
                Some(b'{') => return Ok(true),
                None if self.in_array => {
                    return Err(fault(self.line, "the file ends inside an array: copy it again"));
                }
                None => return Ok(false),
                Some(b'\n') => self.line += 1,
                // Files joined end to end carry their byte-order marks along.
                Some(b' ' | b'\t' | b'\r' | b',' | 0xef | 0xbb | 0xbf) => {}
                Some(b'[') if !self.in_array => self.in_array = true,
                Some(b']') if self.in_array => self.in_array = false,
                Some(_) => {
                    let cause = r#"expected a ciphertext such as {"v": "123…", "e": 0}: give a vector of ciphertexts, and encrypt plain values first"#;
                    return Err(fault(self.line, cause));
                }
            }
            self.reader.consume(1);
        }
    }
}
