//! The examples of `docs/fragments.md` get the answers that it gives.

use crate::common::replies;

const DECLARATIONS: &str = "
    (declare-const S (Set Int)) (declare-const T (Set Int)) (declare-const a (Array Int Int))
    (declare-const A (Relation Int Int)) (declare-const B (Relation Int Int))
    (declare-const i Int) (declare-const j Int) (declare-const k Int) (declare-const n Int)";

#[test]
fn each_example_gets_its_answer() {
    let page = std::fs::read_to_string("docs/fragments.md").unwrap();
    let examples: Vec<&str> = page.split("```smt2").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(examples.len() >= 10);
    for example in examples {
        let expected = example.rsplit("; ").next().unwrap();
        let script = format!("{DECLARATIONS}{example}(check-sat)");
        assert_eq!(replies(&["--timeout", "60"], &script), expected, "{example}");
    }
}
