//! The techniques that shorten the search. Each test has a problem that is out of reach without its
//! technique, measured in conflicts, and near misses on which careless use would give a wrong answer.

use crate::common::replies;

fn each(range: std::ops::Range<usize>, text: impl Fn(usize) -> String) -> String {
    range.map(text).collect::<Vec<_>>().join(" ")
}

fn answers(script: &str) -> String {
    replies(&["--timeout", "60"], script).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Asserts that the one query of `script` gets `expected`, with `counter` at most `most`.
fn solves_within(script: &str, expected: &str, counter: &str, most: u64) {
    let reply = answers(&format!("{script} (get-info :all-statistics)"));
    let mut words = reply.split([' ', '(', ')']).filter(|word| !word.is_empty());
    assert_eq!(words.next(), Some(expected), "{reply}");
    let count: u64 = words.skip_while(|&word| word != counter).nth(1).map_or(0, |count| count.parse().unwrap());
    assert!(reply.contains(":conflicts"), "{reply}");
    assert!(count <= most, "{reply}");
}

/// Distinct pigeons, each in one of the holes.
fn pigeons(pigeons: usize, holes: usize) -> String {
    let perch = |pigeon| each(0..holes, |hole| format!("(= p{pigeon} h{hole})"));
    format!(
        "(declare-sort U 0) (declare-fun f (U) U) {} {} (assert (distinct {})) (assert (distinct {}))",
        each(0..holes, |hole| format!("(declare-const h{hole} U)")),
        each(0..pigeons, |pigeon| format!("(declare-const p{pigeon} U) (assert (or {}))", perch(pigeon))),
        each(0..holes, |hole| format!("h{hole}")),
        each(0..pigeons, |pigeon| format!("p{pigeon}")),
    )
}

#[test]
fn interchangeable_constants_are_tried_in_one_order() {
    solves_within(&(pigeons(15, 14) + "(check-sat)"), "unsat", ":conflicts", 100);
    solves_within(&(pigeons(14, 14) + "(check-sat)"), "sat", ":conflicts", 100);
}

#[test]
fn a_broken_symmetry_binds_no_later_query() {
    let script = pigeons(4, 4)
        + "(check-sat) (check-sat-assuming ((= p0 h3) (= p1 h2)))
           (push) (assert (not (= p0 h0))) (check-sat) (pop) (check-sat)
           (assert (not (= p0 h0))) (assert (not (= p1 h1))) (check-sat)";
    assert_eq!(answers(&script), "sat sat sat sat sat");
}

#[test]
fn constants_that_anything_tells_apart_are_not_interchangeable() {
    let rotates = "(= (f h0) h1) (= (f h1) h2) (= (f h2) h0) (= (f p1) p0) (= (f p2) p1)";
    let swaps = "(not (= p0 h0)) (not (= p0 h1))";
    let quantified = "(forall ((x U)) (=> (= x h0) (not (= x p0))))";
    for facts in [rotates, swaps, quantified] {
        assert_eq!(answers(&format!("{} (assert (and {facts} true)) (check-sat)", pigeons(3, 3))), "sat", "{facts}");
    }
}

#[test]
fn a_term_that_holds_a_constant_is_not_confined_to_it() {
    let moved = |hole| {
        let options = each(0..4, |other| format!("(= (f h{hole}) h{other})"));
        format!(
            "(assert (or {options})) (assert (not (= (f h{hole}) h{hole}))) (assert (not (= (f (f h{hole})) h{hole})))"
        )
    };
    let holes = each(0..4, |hole| format!("(declare-const h{hole} U)"));
    let script = format!(
        "(declare-sort U 0) (declare-fun f (U) U) {holes} (assert (distinct h0 h1 h2 h3)) {}",
        each(0..4, moved)
    );
    assert_eq!(answers(&(script + "(check-sat)")), "sat");
}

#[test]
fn a_refutation_by_symmetry_blames_the_assumptions_that_it_needs() {
    let script = pigeons(3, 3)
        + "(declare-const q U) (declare-const a Bool) (assert (or (= q h0) (= q h1) (= q h2)))
           (assert (= a (distinct q p0 p1 p2))) (check-sat-assuming (a)) (get-unsat-assumptions) (check-sat)";
    assert_eq!(answers(&format!("(set-option :produce-unsat-assumptions true) {script}")), "unsat (a) sat");
}

/// A chain of diamonds, with `extra` as one more way through the first.
fn diamonds(count: usize, extra: &str) -> String {
    let way = |middle: &str, step: usize| format!("(and (= x{step} {middle}{step}) (= {middle}{step} x{}))", step + 1);
    format!(
        "(declare-sort U 0) {} {} (assert (not (= x0 x{count})))",
        each(0..count + 1, |step| format!(
            "(declare-const x{step} U) (declare-const y{step} U) (declare-const z{step} U)"
        )),
        each(0..count, |step| format!(
            "(assert (or {} {} {}))",
            way("y", step),
            way("z", step),
            if step == 0 { extra } else { "" }
        )),
    )
}

#[test]
fn an_equality_is_drawn_from_a_disjunction_only_if_every_case_has_it() {
    solves_within(&(diamonds(60, "") + "(check-sat)"), "unsat", ":conflicts", 10);
    for extra in ["(and (= x0 y0) (= z0 x1))", "(not (and (= x0 y0) (= y0 x1)))", "(or (= x0 x1) (= y0 z0))"] {
        assert_eq!(answers(&(diamonds(6, extra) + "(check-sat)")), "sat", "{extra}");
    }
}

/// Two sums that are equal modulo 256, and that differ by less than `gap`.
fn wrapped_sums(gap: u32) -> String {
    let wrapped = |term| format!("(ite (< x{term} 128) (* 2 x{term}) (- (* 2 x{term}) 256))");
    format!(
        "(declare-const k Int) {} (assert (< 0 (- (+ {}) (* 2 (+ {})) (* 256 k)) {gap})) (check-sat)",
        each(0..40, |term| format!("(declare-const x{term} Int) (assert (<= 0 x{term} 255))")),
        each(0..40, wrapped),
        each(0..40, |term| format!("x{term}")),
    )
}

#[test]
fn what_the_branches_of_a_choice_share_cancels() {
    solves_within(&wrapped_sums(256), "unsat", ":conflicts", 5);
    assert_eq!(answers(&wrapped_sums(257)), "sat");
    let mixed = "(declare-const n Int) (declare-const r Real) (declare-const c Bool)
        (assert (= (ite c (+ r (to_real n) 0.5) (+ r (* 1.5 (to_real n)))) (+ r 2.5)))
        (check-sat-assuming (c)) (get-value (n)) (check-sat-assuming ((not c)))";
    assert_eq!(answers(mixed), "sat ((n 2)) unsat");
}

#[test]
fn a_cut_from_equations_serves_for_all_values_of_the_carries() {
    let script = |gap: u32| {
        format!(
            "(declare-const x Int) (declare-const y Int) {} (assert (= x (+ y {}))) (assert (< 0 (- x y) {gap})) (check-sat)",
            each(0..30, |bit| format!("(declare-const c{bit} Int) (assert (<= 0 c{bit} 1))")),
            each(0..30, |bit| format!("(* {} c{bit})", if bit % 2 == 0 { "256" } else { "(- 256)" })),
        )
    };
    solves_within(&script(256), "unsat", ":conflicts", 100);
    assert_eq!(answers(&script(257)), "sat");
}

#[test]
fn integers_that_move_together_are_branched_on_together() {
    let script =
        |other: &str| format!("(declare-const x Real) (assert (not (is_int (ite (is_int x) x {other})))) (check-sat)");
    solves_within(&script("1.0"), "unsat", ":decisions", 1000);
    assert_eq!(answers(&script("1.5")), "sat");
}

#[test]
fn a_function_of_a_choice_needs_few_comparisons_of_models() {
    let step = |step| {
        let (choice, next) = (format!("(ite c{step} x{step} y{step})"), step + 1);
        format!(
            "(declare-const c{step} Bool) (assert (< (f x{next}) (f {choice}) (f x{step}))) (assert (<= (f x{step}) (f y{step})))"
        )
    };
    let names = each(0..9, |step| format!("(declare-const x{step} Int) (declare-const y{step} Int)"));
    let script = format!("(declare-fun f (Int) Int) {names} {} (check-sat)", each(0..8, step));
    solves_within(&script, "unsat", ":rounds", 2);
}

/// Pigeons as the values of a function, which no test for symmetry sees through.
fn hidden_pigeons(holes: usize) -> String {
    let perch = |pigeon| each(0..holes, |hole| format!("(= (f p{pigeon}) (f h{hole}))"));
    format!(
        "(declare-sort U 0) (declare-fun f (U) U) (declare-const a Bool) (declare-const b Bool) {} {} (assert (=> a (distinct {})))",
        each(0..holes, |hole| format!("(declare-const h{hole} U)")),
        each(0..holes + 1, |pigeon| format!("(declare-const p{pigeon} U) (assert (=> b (or {})))", perch(pigeon))),
        each(0..holes + 1, |pigeon| format!("(f p{pigeon})")),
    )
}

#[test]
fn a_long_search_under_assumptions_leaves_only_what_holds_without_them() {
    let script = hidden_pigeons(6) + "(check-sat-assuming (a b)) (check-sat-assuming (a)) (check-sat-assuming (b))";
    assert_eq!(answers(&script), "unsat sat sat");
    let script = hidden_pigeons(6)
        + "(push) (assert a) (push) (assert b) (check-sat) (pop) (check-sat) (pop) (assert b) (check-sat)";
    assert_eq!(answers(&script), "unsat sat sat");
}

#[test]
fn frequent_congruences_shorten_a_chain_of_choices() {
    let script = |last: &str| {
        let step = |step| {
            let options = each(0..3, |value| format!("(and (= x{step} v{step}_{value}) (= y{step} v{step}_{value}))"));
            format!(
                "(declare-const x{step} U) (declare-const y{step} U) {} (assert (or {options} (p{step} x{step})))",
                each(0..3, |value| format!("(declare-const v{step}_{value} U)")),
            )
        };
        let nest = |name: &str| (0..14).fold("z".to_owned(), |inner, step| format!("(f {name}{step} {inner})"));
        format!(
            "(declare-sort U 0) (declare-const z U) (declare-fun f (U U) U) {} {} {} (assert {last}) (assert (distinct {} {})) (check-sat)",
            each(0..14, |step| format!("(declare-fun p{step} (U) Bool)")),
            each(0..14, step),
            each(1..14, |step| format!("(assert (not (p{step} x{step})))")),
            nest("x"),
            nest("y"),
        )
    };
    solves_within(&script("(not (p0 x0))"), "unsat", ":conflicts", 20_000);
    assert_eq!(answers(&script("true")), "sat");
}

/// A table that rises but for the step after cell `dip`, and an index at which it falls.
fn table_with_dip(cells: usize, dip: usize) -> String {
    format!(
        "(declare-fun f (Int) Int) (declare-const i Int) {} (assert (<= 0 i {})) (assert (> (f i) (f (+ i 1)))) (check-sat)",
        each(0..cells, |cell| if cell == dip {
            String::new()
        } else {
            format!("(assert (<= (f {cell}) (f {})))", cell + 1)
        }),
        cells - 1,
    )
}

#[test]
fn an_unknown_index_costs_one_conflict_for_each_cell_of_a_table() {
    solves_within(&table_with_dip(200, 200), "unsat", ":rounds", 100);
    solves_within(&table_with_dip(200, 200), "unsat", ":conflicts", 500);
    assert_eq!(answers(&(table_with_dip(200, 137) + "(get-value (i))")), "sat ((i 137))");
}

/// A nest of choices among `leaf(0)` to `leaf(depth)`, named `nest`.
fn nest(depth: usize, leaf: impl Fn(usize) -> String) -> String {
    let body = (0..depth).fold(leaf(depth), |inner, step| format!("(ite c{step} {} {inner})", leaf(step)));
    let names = each(0..depth + 1, |step| format!("(declare-const c{step} Bool) (declare-const x{step} Int)"));
    format!("(declare-fun f (Int) Int) {names} (define-fun nest () Int {body})")
}

#[test]
fn a_nest_of_choices_has_the_value_of_one_leaf() {
    let positive = nest(60, |step| format!("x{step}")) + &each(0..61, |step| format!("(assert (> x{step} {step}))"));
    solves_within(&format!("{positive} (assert (< nest 1)) (check-sat)"), "unsat", ":pivots", 200);
    let queries = "(check-sat-assuming ((= nest 1))) (get-value (c0 c1 c59)) (check-sat-assuming ((= nest 1) c30))";
    assert_eq!(answers(&format!("{positive} {queries}")), "sat ((c0 true) (c1 false) (c59 false)) unsat");
    let images = each(0..61, |step| format!("(assert (= (f x{step}) {step}))"));
    let queries = "(check-sat-assuming ((= (f nest) 61))) (check-sat-assuming ((= (f nest) 60)))";
    assert_eq!(answers(&format!("{positive} {images} {queries}")), "unsat sat");
}

#[test]
fn a_choice_equals_a_numeral_only_through_a_leaf_that_can() {
    let queries = "(check-sat-assuming ((= nest 299))) (check-sat-assuming ((= nest 298)))";
    assert_eq!(answers(&(nest(300, |step| (2 * step).to_string()) + queries)), "unsat sat");
    let one_unknown = nest(300, |step| if step == 7 { "x7".to_owned() } else { (2 * step).to_string() });
    assert_eq!(answers(&(one_unknown + queries)), "sat sat");
}

#[test]
fn a_term_equals_a_choice_of_itself_unless_the_other_branch_differs() {
    let script = "(declare-sort U 0) (declare-const c Bool) (declare-const t U) (declare-const u U)
        (check-sat-assuming ((= t (ite c u t)) c (distinct t u)))
        (check-sat-assuming ((= t (ite c u t)) (distinct t u)))
        (check-sat-assuming ((= (ite c t u) t) (not c) (distinct t u)))
        (check-sat-assuming ((distinct (ite c t u) t) (not c)))";
    assert_eq!(answers(script), "unsat sat unsat sat");
}

/// A table of squares, of which a quantifier with these guards says that they are below 100.
fn guarded_squares(guards: &str, fact: &str) -> String {
    format!(
        "(declare-fun f (Int) Int) (declare-const k Int) {} (assert (forall ((i Int)) (=> (and {guards}) (< (f i) 100)))) (assert {fact}) (check-sat)",
        each(0..20, |cell| format!("(assert (= (f {cell}) {}))", cell * cell)),
    )
}

#[test]
fn guards_keep_out_the_indexes_beyond_their_ends_and_no_others() {
    for (guards, expected) in [
        ("(<= 0 i) (<= i 9)", "sat"),
        ("(<= 0 i) (<= i 10)", "unsat"),
        ("(<= 19 i) (< i 30)", "unsat"),
        ("(< 19 i) (< i 30)", "sat"),
        ("(<= 0 i) (<= (* 3 i) 29)", "sat"),
        ("(<= 0 i) (<= (* 3 i) 30)", "unsat"),
    ] {
        assert_eq!(answers(&guarded_squares(guards, "true")), expected, "{guards}");
    }
    for (fact, expected) in [("(<= 10 k 20)", "unsat"), ("(<= 10 k 21)", "sat"), ("(<= 9 k 20)", "sat")] {
        assert_eq!(answers(&guarded_squares("(<= (- k 1) i) (<= i k)", fact)), expected, "{fact}");
    }
}

/// Counters that start at 0 or more, of which `count` are raised, and one is then lowered by `drop`.
fn counters(count: usize, drop: u32) -> String {
    let natural = |version| format!("(forall ((i Int)) (>= (select A{version} i) 0))");
    let step = |step: usize| {
        let (change, next) = (if step == count / 2 { format!("(- 1 {drop})") } else { "1".to_owned() }, step + 1);
        format!(
            "(declare-const p{step} Int) (declare-const A{next} (Array Int Int))
             (assert (= A{next} (store A{step} p{step} (+ (select A{step} p{step}) {change}))))"
        )
    };
    format!(
        "(declare-const A0 (Array Int Int)) (assert {}) {} (assert (not {})) (check-sat)",
        natural(0),
        each(0..count, step),
        natural(count),
    )
}

#[test]
fn a_chain_of_increments_has_a_model_with_its_cells_apart() {
    solves_within(&counters(60, 2), "sat", ":conflicts", 2000);
    solves_within(&counters(60, 1), "unsat", ":conflicts", 2000);
}

/// The declarations and assertions of [`counters`], with a way to ask more of them.
fn open_counters(count: usize, drop: u32) -> String {
    let script = counters(count, drop).replace("(check-sat)", "");
    format!("(set-option :produce-unsat-assumptions true) (declare-const flag Bool) {script}")
}

#[test]
fn a_long_chain_is_followed_in_work_that_grows_with_its_length() {
    solves_within(&counters(300, 1), "unsat", ":propagations", 30_000);
    assert_eq!(replies(&["--check-unsat"], counters(40, 1)).trim(), "unsat");
}

#[test]
fn the_model_of_a_long_chain_gives_values_and_binds_no_later_query() {
    let script = open_counters(40, 2)
        + "(check-sat) (get-value ((select A20 p20) (select A21 p20) (= A40 (store A39 p39 (+ (select A39 p39) 1)))))
           (push) (assert (> (select A20 p20) 0)) (assert (>= p20 1000)) (assert (= p19 p20))
           (assert (forall ((i Int)) (>= (select A40 i) 0))) (check-sat) (pop)
           (check-sat-assuming (flag)) (get-value (flag))";
    assert_eq!(
        answers(&script),
        "sat (((select A20 p20) 0) ((select A21 p20) (- 1)) ((= A40 (store A39 p39 (+ (select A39 p39) 1))) true)) \
         unsat sat ((flag true))"
    );
}

#[test]
fn a_long_chain_heeds_the_assumptions() {
    let script = open_counters(40, 2)
        + "(assert (= flag (> (select A20 p20) 0)))
           (check-sat-assuming (flag)) (get-unsat-assumptions) (check-sat-assuming ((not flag))) (get-value (flag))";
    assert_eq!(answers(&script), "unsat (flag) sat ((flag false))");
}

#[test]
fn an_update_keeps_the_domain_of_its_array() {
    let step = |step: usize| {
        format!(
            "(declare-const p{step} Int) (declare-const A{0} (Relation Int Int)) (assert (arr.upd A{step} p{step} {step} A{0}))",
            step + 1
        )
    };
    let script = format!(
        "(declare-const n Int) (declare-const A0 (Relation Int Int)) (assert (arr.is_array A0 n)) {}
         (check-sat-assuming ((distinct (rel.dom A12) (set.range 1 n))))
         (check-sat-assuming ((> p7 n))) (check-sat-assuming ((= p7 n) (= p3 1) (= n 5)))",
        each(0..12, step),
    );
    assert_eq!(answers(&script), "unsat unsat sat");
}

/// Three functions that each permute `count` small integers, and a long composition of them that does not.
fn permutations(count: usize, last: &str) -> String {
    let names = each(0..count, |at| format!("(declare-const x{at} Int) (assert (< (- 1) x{at} {count}))"));
    let permutes = |map| {
        let lands = |at| format!("(or {})", each(0..count, |other| format!("(= (h{map} x{at}) x{other})")));
        let images = each(0..count, |at| format!("(h{map} x{at})"));
        format!("(declare-fun h{map} (Int) Int) (assert (and (distinct {images}) {}))", each(0..count, lands))
    };
    let image = |start: &str| format!("(h0 (h1 (h2 (h0 (h1 {start})))))");
    format!(
        "(declare-const y Int) {names} {} (assert (= {} {})) (check-sat)",
        each(0..3, permutes),
        image("x0"),
        image(last)
    )
}

#[test]
fn frequent_congruences_serve_functions_of_integers() {
    solves_within(&permutations(6, "x1"), "unsat", ":conflicts", 30_000);
    assert_eq!(answers(&permutations(6, "y")), "sat");
}

#[test]
fn differences_place_queens() {
    let script = |queens: usize| {
        let line = |slope: &str| format!("(distinct {})", each(0..queens, |row| format!("({slope} x{row} {row})")));
        format!(
            "{} (assert (and (distinct {}) {} {})) (check-sat)",
            each(0..queens, |row| format!("(declare-const x{row} Int) (assert (<= 1 x{row} {queens}))")),
            each(0..queens, |row| format!("x{row}")),
            line("+"),
            line("-"),
        )
    };
    solves_within(&script(24), "sat", ":pivots", 2000);
    assert_eq!(answers(&script(3)), "unsat");
}

/// Thirty weights, all even, each taken or left.
fn subset_sum(total: usize) -> String {
    let weight = |item| 20 + 2 * (item * item % 53);
    let items = each(0..30, |item| {
        format!("(declare-const x{item} Int) (assert (or (= x{item} 0) (= x{item} {})))", weight(item))
    });
    format!("{items} (assert (= (+ {}) {total})) (check-sat)", each(0..30, |item| format!("x{item}")))
}

#[test]
fn a_sum_of_listed_values_skips_the_totals_that_they_cannot_make() {
    solves_within(&subset_sum(1001), "unsat", ":conflicts", 20_000);
    assert_eq!(answers(&subset_sum(1002)), "sat");
}

#[test]
fn thin_polyhedra_are_branched_across() {
    let strip = |width: u64| {
        format!(
            "(declare-const x Int) (declare-const y Int) (declare-const z Int)
             (assert (<= 1 (+ (* 70000001 x) (* (- 30000000) y) (* 50000000 z)) {width}))
             (assert (<= 1000 (+ (* 70000000 x) (* (- 30000001) y) (* 50000000 z)) {width}))
             (assert (<= 1000 (+ (* 70000000 x) (* (- 30000000) y) (* 50000001 z)) {width})) (check-sat)"
        )
    };
    assert_eq!(replies(&["--check-unsat"], strip(9_000_000)).trim(), "unsat");
    assert_eq!(replies(&["--check-unsat"], strip(100_000_000_000)).trim(), "sat");
}

#[test]
fn an_axiom_that_lists_a_sort_meets_every_term_before_any_model() {
    let declarations = each(0..9, |state| format!("(declare-const s{state} State)"));
    let listed = each(0..9, |state| format!("(= u s{state})"));
    let excluded = each(0..9, |state| format!("(distinct (next s0) s{state})"));
    let script = format!(
        "(declare-sort State 0) {declarations} (declare-fun next (State) State)
         (assert (forall ((u State)) (or {listed}))) (assert (and {excluded})) (check-sat)"
    );
    solves_within(&script, "unsat", ":rounds", 0);
}

#[test]
fn a_string_that_triples_at_each_call_is_given_up() {
    let script = r#"(define-fun-rec thrice ((n Int)) String
          (ite (<= n 0) "ab" (str.++ (thrice (- n 1)) (thrice (- n 1)) (thrice (- n 1)))))
        (check-sat) (get-value ((str.len (thrice 40)))) (get-value ((str.len (thrice 2))))"#;
    let replies = answers(script);
    assert!(replies.contains("(error ") && replies.contains("18))"), "{replies}");
}
