//! The fuzzer's entry: everything that is done to a script short of solving it.
//!
//! Invariant: it opens no file, whatever the script asks for.

use super::{Command, Script, print};
use crate::logic::term::Terms;

/// Reads, sort-checks and prints `bytes`. It panics unless each error is one plain line, and the
/// accepted commands are accepted again as they are echoed.
pub fn read(bytes: &[u8]) {
    let (echo, _) = accepted(bytes);
    assert_eq!(accepted(echo.as_bytes()), (echo.clone(), None));
}

/// The commands that are accepted, and the first error.
fn accepted(bytes: &[u8]) -> (String, Option<String>) {
    let mut script = Script::new(bytes);
    let mut terms = Terms::default();
    let mut echo = String::new();
    let mut first_error = None;
    while let Some(outcome) = script.next(&mut terms) {
        match outcome {
            Ok(statement) => {
                if let Command::Assert(formula, _) = statement.command {
                    assert!(terms.is_ground(formula), "{} is open", print::term(&terms, formula));
                    assert_ne!(print::term(&terms, formula), "");
                }
                echo.push_str(&statement.written());
            }
            Err(rejected) => {
                let error = rejected.error.to_string();
                assert!(!error.contains(['"', '\\', '\n']), "clients would misread {error}");
                first_error.get_or_insert(error);
            }
        }
    }
    (echo, first_error)
}

#[test]
fn a_script_with_any_one_byte_left_out_is_read_safely() {
    let script =
        br#"(declare-datatypes ((L 1)) ((par (T) ((nil) (cons (hd T) (tl (L T))))))) (declare-const |l| (L Int))
        (define-fun f ((x Int)) Real (match l ((nil 0.5) ((cons h t) (let ((y h)) (+ x y)))))) (echo "a""b") (push)
        (assert (! (forall ((z Int)) (! (set.all (lambda ((x Int)) (< (f x) z)) (set.range 1 2)) :pattern ((f z))))
        :named n)) (check-sat-assuming (n)) (get-value (((_ is nil) (as nil (L Int))))) (pop 1) (set-info :a b)
        (declare-fun g ((L Int) Int) Int) (assert (let ((a (g l 1)) (b 2.5)) (< a b))) (declare-sort U 0) (exit)"#;
    assert_eq!(accepted(script).1, None);
    (0..script.len()).for_each(|gap| read(&[&script[..gap], &script[gap + 1..]].concat()));
}
