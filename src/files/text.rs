//! Bytes to text: the one place that reads a file and knows encodings and line ends.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Result, check_size, ensure, error};
use crate::limits::MAX_FILE_BYTES;

pub struct Text {
    /// With `\n` at the end of each line.
    pub content: String,
    /// Whether the bytes marked no encoding and were not UTF-8, so that they were taken for Windows-1252.
    pub guessed: bool,
}

impl Text {
    /// Errors do not name the path.
    pub fn read(path: &Path) -> Result<Self> {
        let failed = |cause: std::io::Error| error!(File, "cannot read the file: {cause}");
        let file = File::open(path).map_err(failed)?;
        check_size(
            "bytes in a file",
            &[file.metadata().map_err(failed)?.len().try_into().unwrap_or(usize::MAX)],
            MAX_FILE_BYTES,
        )?;
        let mut bytes = Vec::new();
        file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
        Self::decode(&bytes)
    }

    pub fn decode(bytes: &[u8]) -> Result<Self> {
        check_size("bytes in a text", &[bytes.len()], MAX_FILE_BYTES)?;
        // Without a mark, UTF-16 shows by the zero halves of its ASCII characters.
        let unmarked = match bytes {
            [0, first, ..] if *first != 0 => UTF_16BE,
            [first, 0, ..] if *first != 0 => UTF_16LE,
            _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
            _ => WINDOWS_1252,
        };
        let (encoding, mark_len) = Encoding::for_bom(bytes).unwrap_or((unmarked, 0));
        let content = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark_len..]);
        let content =
            content.ok_or_else(|| error!(Syntax, "the text is not valid {}: save it as UTF-8", encoding.name()))?;
        ensure!(!content.contains('\0'), Syntax, "this is binary data or UTF-32, not text: save it as UTF-8");
        Ok(Self { content: content.replace("\r\n", "\n").replace('\r', "\n"), guessed: encoding == WINDOWS_1252 })
    }
}
