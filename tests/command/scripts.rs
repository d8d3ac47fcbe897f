//! Runs each script of `tests/scripts`. Its comments that start with `;> ` are the replies it must get.

use crate::common::{replies, run};
use std::fs;

fn scripts() -> Vec<(String, String)> {
    let paths = fs::read_dir("tests/scripts").unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.display().to_string(), fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn scripts_get_their_replies_and_exit_codes() {
    for (path, script) in scripts() {
        let expected: String =
            script.lines().filter_map(|line| line.strip_prefix(";> ")).flat_map(|line| [line, "\n"]).collect();
        assert_ne!(expected, "", "{path} expects nothing");
        let output = run(&[&path], "");
        assert_eq!(String::from_utf8_lossy(&output.stdout), expected, "{path}");
        assert_eq!(output.status.code(), Some(expected.contains("(error ").into()), "{path}");
        assert_eq!(output.stderr, b"", "{path}");
    }
}

#[test]
fn files_as_windows_saves_them_get_the_same_replies() {
    for (path, script) in scripts() {
        let saved = format!("\u{FEFF}{}", script.replace('\n', "\r\n"));
        let saved: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(replies(&[], saved), replies(&[], script), "{path}");
    }
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    for entry in fs::read_dir("benchmarks/paper").unwrap() {
        let script = fs::read_to_string(entry.unwrap().path()).unwrap() + "(get-model) (get-info :all-statistics)";
        assert_eq!(replies(&[], &script), replies(&[], &script), "{script}");
    }
}

#[test]
fn a_byte_of_another_encoding_is_an_error_except_in_a_comment() {
    assert_eq!(replies(&[], b"; caf\xE9\r(check-sat)\r\n\xEF\xBB\xBF(check-sat)\x1A"), "sat\nsat\n");
    let advice = "this byte is not UTF-8 text; save the file as UTF-8";
    let declarations = b"(declare-const |\xE9| Int)\n(declare-const a\xE8 Int)";
    assert_eq!(
        replies(&[], declarations),
        format!("(error \"line 1 column 17: {advice}\")\n(error \"line 2 column 17: {advice}\")\n")
    );
    assert_eq!(replies(&["--lang", "setlog"], b"'\xE9' = '\xE8'."), format!("error: line 1 column 1: {advice}\n"));
    let unmarked: Vec<u8> = "(check-sat)".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(replies(&[], unmarked).contains(advice));
}
