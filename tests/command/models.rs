//! A printed model, pasted in place of the declarations, satisfies the assertions.

#[allow(dead_code)]
fn pastes_back(declarations: &str, assertions: &str) {
    let replies = crate::common::replies(&[], format!("{declarations} {assertions} (check-sat) (get-model)"));
    let model = replies.strip_prefix("sat\n(").and_then(|rest| rest.trim_end().strip_suffix(')')).expect(&replies);
    assert_eq!(crate::common::replies(&[], format!("{model} {assertions} (check-sat)")).trim(), "sat", "{model}");
}

#[test]
fn an_array_comes_after_the_recursive_function_that_fills_it() {
    pastes_back(
        "(declare-const table (Array Int Int)) (declare-fun triangle (Int) Int)",
        "(assert (forall ((n Int)) (= (triangle n) (ite (<= n 0) 0 (+ n (triangle (- n 1)))))))
         (assert (forall ((cell Int)) (= (select table cell) (triangle cell))))",
    );
}

#[test]
fn mutually_recursive_functions_are_defined_together() {
    pastes_back(
        "(declare-fun even (Int) Bool) (declare-fun odd (Int) Bool) (declare-const x Int)
         (assert (forall ((n Int)) (= (even n) (ite (<= n 0) true (odd (- n 1))))))
         (assert (forall ((n Int)) (= (odd n) (ite (<= n 0) false (even (- n 1))))))",
        "(assert (and (> x 2) (odd x) (even 10) (not (odd 10))))",
    );
}

#[test]
fn bags_sequences_strings_and_words() {
    pastes_back(
        "(declare-const b (Bag Int)) (declare-const s (Seq Int)) (declare-const t String)
         (declare-const w (Set (_ BitVec 5)))",
        r#"(assert (and (= (bag.card b) 7) (= (bag.count 3 b) 2) (= (seq.len s) 1000) (= (seq.nth s 500) 4)))
           (assert (and (= (str.len t) 3) (str.prefixof "a""" t) (= (set.card w) 3) (set.member #b10101 w)))"#,
    );
}

#[test]
fn listed_models_differ_in_what_is_printed() {
    let script = "(declare-datatype Chain ((stop) (link (first Int) (others Chain)))) (declare-const x Chain)
        (define-fun-rec total ((c Chain)) Int (ite ((_ is stop) c) (first c) (+ (total (others c)) (first c))))
        (assert (= (total x) (total stop))) (check-sat)";
    let replies = crate::common::replies(&["--models", "4"], script);
    let values: std::collections::BTreeSet<&str> = replies.lines().filter(|line| line.contains("define-fun")).collect();
    assert_eq!(values.len(), 4, "{replies}");
}
