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

fn spread(count: usize, script: &str) -> Vec<serde_json::Value> {
    let replies = crate::common::replies(&["--spread", "--format", "json", "--models", &count.to_string()], script);
    replies.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn spread_orders_have_every_size_every_status_and_both_ends_of_every_range() {
    use std::collections::BTreeSet;
    let models = spread(30, include_str!("../../benchmarks/test-data/five-to-twelve-orders-of-any-status.smt2"));
    let list = |model: &serde_json::Value, name: &str| model[name].as_array().unwrap().clone();
    let sizes = |name| Vec::from_iter(BTreeSet::from_iter(models.iter().map(|model| list(model, name).len())));
    assert_eq!((sizes("orders"), sizes("customers")), (Vec::from_iter(5..=12), vec![3, 4, 5]));
    let orders: Vec<_> = models.iter().flat_map(|model| list(model, "orders")).map(|it| it["order"].clone()).collect();
    for (field, ends) in [[1, 100_000], [1000, 9999], [1, 99], [100, 50_000]].into_iter().enumerate() {
        let values = BTreeSet::from_iter(orders.iter().map(|order| order[field].as_i64().unwrap()));
        assert_eq!([values.first(), values.last()], ends.each_ref().map(Some));
        assert!(values.len() > 30, "field {field}: {values:?}");
    }
    assert_eq!(BTreeSet::from_iter(orders.iter().map(|order| order[4].as_str())).len(), 4);
}

#[test]
fn spread_models_reach_each_disjunct_and_derived_ends_and_run_out_exactly() {
    let models = spread(
        12,
        "(declare-const x Int) (declare-const y Int) (declare-fun f (Int) Int) (assert (> (f x) y))
         (assert (and (<= 0 x) (<= 0 y) (<= (+ (* 3 x) y) 1000) (or (= y 777) (< y 400)))) (check-sat)",
    );
    for (name, value) in [("x", 0), ("x", 333), ("y", 0), ("y", 777)] {
        assert!(models.iter().any(|model| model[name] == value), "{name} = {value}: {models:?}");
    }
    let models = spread(100, "(declare-const s (Set Int)) (assert (set.subset s (set.range 1 5))) (check-sat)");
    let different = std::collections::BTreeSet::from_iter(models.iter().map(ToString::to_string));
    assert_eq!((different.len(), models.len(), &models[32]), (33, 33, &"no more models".into()));
}
