//! Bytes to text, for files as people save them.
//!
//! Invariant: the text does not depend on how the bytes are cut into reads, and a character is
//! given out as soon as its last byte has come, so a peer on a pipe is never kept waiting.
//!
//! A byte-order mark names the encoding. Without one, zero bytes around the first character, which
//! is ASCII in any script, tell UTF-16 and UTF-32 from UTF-8. Bytes that are not UTF-8 are read as
//! Windows-1252, which extends Latin-1. Every kind of line end becomes `\n`.

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Utf8,
    /// UTF-16 or UTF-32, by the bytes in a unit.
    Wide {
        width: usize,
        big_endian: bool,
    },
}

#[derive(Default)]
pub struct Decoder {
    encoding: Option<Encoding>,
    /// The bytes of a character that is not yet whole.
    pending: Vec<u8>,
    after_carriage_return: bool,
}

impl Decoder {
    /// Appends what `bytes` complete to `text`. No bytes mean the end of the input.
    pub fn decode(&mut self, bytes: &[u8], text: &mut String) {
        let mut pending = std::mem::take(&mut self.pending);
        pending.extend_from_slice(bytes);
        let ended = bytes.is_empty();
        self.encoding = self.encoding.or_else(|| detect(&pending, ended));
        let used = match self.encoding {
            None => 0,
            Some(Encoding::Utf8) => self.decode_narrow(&pending, ended, text),
            Some(Encoding::Wide { width, big_endian }) => self.decode_wide(&pending, width, big_endian, text),
        };
        pending.drain(..used);
        if ended && !pending.is_empty() {
            pending.clear();
            text.push(char::REPLACEMENT_CHARACTER);
        }
        self.pending = pending;
    }

    fn decode_narrow(&mut self, bytes: &[u8], ended: bool, text: &mut String) -> usize {
        let is_clean = bytes.iter().fold(true, |all, byte| all & !matches!(byte, b'\r' | 0x1A | 0x80..));
        if let (true, false, Ok(clean)) = (is_clean, self.after_carriage_return, std::str::from_utf8(bytes)) {
            text.push_str(clean);
            return bytes.len();
        }
        let mut used = 0;
        for chunk in bytes.utf8_chunks() {
            let (valid, invalid) = (chunk.valid(), chunk.invalid());
            valid.chars().for_each(|character| self.emit(character, text));
            used += valid.len();
            let cut_short = std::str::from_utf8(invalid).is_err_and(|error| error.error_len().is_none());
            if cut_short && !ended && used + invalid.len() == bytes.len() {
                break;
            }
            invalid.iter().for_each(|&byte| self.emit(windows_1252(byte), text));
            used += invalid.len();
        }
        used
    }

    fn decode_wide(&mut self, bytes: &[u8], width: usize, big_endian: bool, text: &mut String) -> usize {
        let unit = |at: usize| {
            let (unit, shift) = (bytes.get(at..at + width)?.iter(), |value, &byte| value << 8 | u32::from(byte));
            Some(if big_endian { unit.fold(0, shift) } else { unit.rfold(0, shift) })
        };
        let mut used = 0;
        while let Some(mut code) = unit(used) {
            if (0xD800..0xDC00).contains(&code) {
                let Some(low) = unit(used + width) else { break };
                if (0xDC00..0xE000).contains(&low) {
                    code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
                    used += width;
                }
            }
            self.emit(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER), text);
            used += width;
        }
        used
    }

    fn emit(&mut self, character: char, text: &mut String) {
        match character {
            '\n' if self.after_carriage_return => {}
            '\r' => text.push('\n'),
            // A byte-order mark, anywhere since files get concatenated, and the end mark of DOS.
            '\u{FEFF}' | '\u{1A}' => {}
            _ => text.push(character),
        }
        self.after_carriage_return = character == '\r';
    }
}

/// The encoding of an input that starts so, once that is certain.
fn detect(start: &[u8], ended: bool) -> Option<Encoding> {
    let wide = |width, big_endian| Some(Encoding::Wide { width, big_endian });
    match start {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => wide(4, false),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => wide(4, true),
        [] | [_] | [_, 0 | 0xFE] | [_, 0 | 0xFE, _] if !ended => None,
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => wide(2, false),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => wide(2, true),
        _ => Some(Encoding::Utf8),
    }
}

fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    FROM_0X80.chars().nth(usize::from(byte.wrapping_sub(0x80))).unwrap_or(char::from(byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "; é “𝔸”\n(a)\n\n";

    fn assert_decodes(bytes: &[u8], expected: &str) {
        for size in 1..=bytes.len() {
            let (mut decoder, mut text) = (Decoder::default(), String::new());
            bytes.chunks(size).chain([&[][..]]).for_each(|chunk| decoder.decode(chunk, &mut text));
            assert_eq!(text, expected, "{bytes:?} in reads of {size}");
        }
    }

    #[test]
    fn every_unicode_form_gives_the_same_text_however_it_is_cut() {
        for (mark, line_end) in [("", "\n"), ("\u{FEFF}", "\r\n"), ("", "\r")] {
            let text = format!("{mark}{}", TEXT.replace('\n', line_end));
            assert_decodes(text.as_bytes(), TEXT);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_decodes(&text.encode_utf16().flat_map(order).collect::<Vec<_>>(), TEXT);
            }
            for order in [u32::to_le_bytes, u32::to_be_bytes] {
                assert_decodes(&text.chars().map(u32::from).flat_map(order).collect::<Vec<_>>(), TEXT);
            }
        }
    }

    #[test]
    fn other_bytes_are_windows_1252() {
        assert_decodes(b"|caf\xE9| \x93x\x94 \xE9", "|café| “x” é");
    }

    #[test]
    fn the_end_mark_of_dos_is_dropped() {
        assert_decodes(b"(a)\n\x1A", "(a)\n");
    }
}
