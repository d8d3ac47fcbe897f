//! The check on `unsat` raises no alarm on the kept benchmarks, and reaches every kind of step.

#[allow(dead_code)]
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

#[test]
fn kept_refutations_pass() {
    let mut counters = BTreeSet::new();
    for folder in ["paper", "beyond", "reports", "variations"] {
        for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("benchmarks").join(folder)).unwrap() {
            let path = entry.unwrap().path();
            let script = fs::read_to_string(&path).unwrap();
            if script.contains(":status unsat") {
                let replies = crate::common::replies(&["--check-unsat"], script + "(get-info :all-statistics)");
                assert!(replies.starts_with("unsat"), "{}: {replies}", path.display());
                counters.extend(replies.split([' ', '\n', '(']).map(str::to_owned));
            }
        }
    }
    for kind in ["clauses", "arithmetic", "congruence", "lemmas", "terms"] {
        assert!(counters.contains(&format!(":checked-{kind}")), "{kind}");
    }
}

#[test]
fn cuts_scopes_and_assumptions_pass() {
    let script = "(declare-const x Int) (declare-const y Int) (declare-const z Int)
        (assert (= (+ (* 3 x) (* 6 y)) z))
        (push) (assert (<= 1 z 2)) (check-sat) (pop)
        (check-sat) (check-sat-assuming ((> y 0) (= z 4))) (get-info :all-statistics)";
    let replies = crate::common::replies(&["--check-unsat"], script);
    assert!(replies.starts_with("unsat\nsat\nunsat\n") && replies.contains(":checked-cuts"), "{replies}");
}

#[test]
fn different_words_and_characters_are_different_values() {
    let words = "(declare-const a (Array (_ BitVec 2) (_ BitVec 3)))
        (assert (forall ((b (Array (_ BitVec 2) (_ BitVec 3)))) (= a b))) (check-sat)";
    let strings = r#"(declare-const s String) (assert (= (str.++ s "a") (str.++ "b" s))) (check-sat)"#;
    for script in [words, strings] {
        assert_eq!(crate::common::replies(&["--check-unsat"], script).trim(), "unsat");
    }
}
