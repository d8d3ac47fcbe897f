//! What the conditions of a {log} specification mean, and how they are reported.

use super::{BANK, edited, run, saved, scratch_folder, verify};

const COUNTER: &str = "variables([N]).
invariant(small). small(N) :- 0 =< N & N =< 3.
initial(zero). zero(N) :- N = 0.
operation(add). add(N,K,Was,N_) :- N < 3 & K in {1,2} & Was = N & N_ is N + K.
";

#[test]
fn a_failure_shows_the_step_and_the_conjunct_that_breaks() {
    let outcome = run(&["verify"], &saved("counter.pl", COUNTER));
    let expected = "counter: add_pi_small fails
  before      N = 2
  inputs      K = 2
  after       N_ = 4
  outputs     Was = 2
  breaks      N_ =< 3  (line 2)
  a run       zero: N = 0
              add: K = 2, Was = 0, N_ = 2
              add: K = 2, Was = 2, N_ = 4

3 obligations: 2 hold, 1 fails, 0 open
";
    assert_eq!((outcome.output.as_str(), outcome.code), (expected, 1));
    let line = &verify(&saved("counter.pl", COUNTER)).lines()[2];
    assert_eq!((&line["component"], &line["counterexample"]["N_"]), (&"counter".into(), &"4".into()));
}

#[test]
fn every_initial_state_counts_and_there_must_be_one() {
    for initial in ["N >= 0", "N = 0 & N = 1"] {
        let outcome = verify(&saved("counter.slog", edited(COUNTER, "N = 0", initial)));
        assert_eq!(outcome.with_verdict("fails"), ["zero_sat_small", "add_pi_small"], "{initial}");
    }
}

#[test]
fn contradictory_axioms_fail_and_what_follows_from_them_is_marked() {
    let outcome = verify(&saved("bank.slog", edited(BANK, "Capacity = 3", "Overdraft < 0")));
    let lines = outcome.lines();
    assert_eq!(outcome.with_verdict("fails")[0], "axioms_sat");
    assert!(lines.iter().all(|line| (line["verdict"] == "holds") == line["vacuous"].is_string()), "{}", outcome.output);
}

const GRADES: &str = "variables([Pupils,Grade]).
dec_p_type(graded(set(pupil),rel(pupil,int))).
invariant(graded). graded(Pupils,Grade) :- pfun(Grade) & dom(Grade,Pupils).
invariant(capped). capped(Pupils,Grade) :- foreach(P in Pupils, [G], G =< 12, applyTo(Grade,P,G)).
initial(none). none(Pupils,Grade) :- Pupils = {} & Grade = {}.
operation(enrol). enrol(Pupils,Grade,P,G,Pupils_,Grade_) :- G =< 12 & Pupils_ = {P/Pupils} & oplus(Grade,{[P,G]},Grade_).
";

#[test]
fn an_application_must_be_inside_the_domain() {
    assert_eq!(verify(&saved("grades.slog", GRADES)).with_verdict("holds")[0], "capped_is_wd_1");
    let outcome = verify(&saved("grades.slog", edited(GRADES, " & dom(Grade,Pupils)", "")));
    assert_eq!(outcome.with_verdict("fails"), ["capped_is_wd_1"]);
    let values = &outcome.lines()[0]["counterexample"];
    assert!(values["Pupils"].as_str().unwrap().contains(values["P"].as_str().unwrap()), "{values}");
}

#[test]
fn a_wrong_negation_is_reported_and_not_used() {
    let negated = |negation: &str| verify(&saved("counter.slog", format!("{COUNTER}n_small(N) :- {negation}.")));
    let wrong = negated("N < 0");
    assert!(wrong.errors.contains("line 5 column 1: n_small is not the negation of small: neither holds for N = 4"));
    assert_eq!(wrong.with_verdict("fails"), ["add_pi_small"]);
    assert_eq!(negated("N < 0 or N > 3").errors, "");
}

#[test]
fn a_variable_that_a_foreach_shares_is_local_only_if_the_negation_says_so() {
    let shared = edited(GRADES, "[G], G =< 12, applyTo(Grade,P,G)", "applyTo(Grade,P,G) & G =< 12");
    assert_eq!(verify(&saved("grades.slog", &shared)).with_verdict("fails"), ["enrol_pi_capped"]);
    let negation = "n_capped(Pupils,Grade) :- P in Pupils & applyTo(Grade,P,G) & G > 12.";
    let outcome = verify(&saved("grades.slog", shared + negation));
    assert!(outcome.code == 0 && outcome.errors.contains("share one value of G"), "{}", outcome.errors);
}

#[test]
fn an_untyped_state_may_leave_its_kind() {
    let machine = "variables([R]). invariant(pairs). pairs(R) :- rel(R). initial(none). none(R) :- R = {}.
        operation(good). good(R,X,Y,R_) :- R_ = {[X,Y]/R}. operation(bad). bad(R,X,R_) :- R_ = {X/R}.";
    assert_eq!(verify(&saved("untyped.slog", machine)).with_verdict("fails"), ["bad_pi_pairs"]);
}

#[test]
fn a_proof_does_not_rest_on_an_ill_sorted_negation() {
    let outcome =
        verify(&saved("counter.slog", edited(COUNTER, "N < 3 & K in {1,2}", "neg(1 div (K - 1) = 7) & K = 1")));
    assert_eq!(outcome.with_verdict("open"), ["add_is_sat", "add_pi_small"]);
}

#[test]
fn mistakes_are_reported_together_at_their_lines() {
    for (old, new, message) in [
        (
            "subset(Frozen,Open)",
            "subset(Frozen,Balance)",
            "line 25 column 67: type error: Balance has type set([account,int]), but subset(Frozen,Balance) needs set(account)",
        ),
        (
            "Reply = full",
            "Reply = thaw",
            "line 44 column 67: type error: thaw has type order, but Reply = thaw needs reply",
        ),
        ("Reply = full", "Reply = fool", "type error: fool belongs to no type"),
        (
            "counted(int)",
            "counted(int,int)",
            "line 33 column 1: counted has 1 arguments, but its type at line 32 has 2",
        ),
        ("Reply,Balance_) :-", "Reply,Balanse_) :-", "Balanse_ is a new value, but Balanse is no state variable"),
        ("invariant(counted)", "invariant(count)", "line 31 column 1: count has no clause"),
        ("Frozen,Moves) :- Balance = {} &", "Frozen,Moves). Balance = {} &", "this formula belongs to no clause"),
        (
            "refused(Balance,Frozen,A,Amount,Reply) & B",
            "refused(Balance,Frozen,Amount,A,Reply) & B",
            "Amount has type int, but argument 3 of refused has type account",
        ),
        ("variables([Balance, Frozen, Moves]).", "", "is neither a state variable nor a parameter"),
    ] {
        let outcome = verify(&saved("bank.slog", edited(BANK, old, new)));
        assert!(outcome.errors.contains("bank.slog: line ") && outcome.errors.contains(message), "{}", outcome.errors);
        assert_eq!((outcome.code, outcome.output.as_str()), (2, ""));
    }
    let both = edited(&edited(BANK, "Reply = full", "Reply = 1"), "Moves >= 0", "Moves >= {}");
    assert_eq!(verify(&saved("bank.slog", both)).errors.lines().count(), 2);
}

#[test]
fn a_broken_invariant_gets_a_run_or_the_invariant_that_is_missing() {
    let counters = "variables([X,Y]).\ninvariant(small).\ndec_p_type(small(int)).\nsmall(X) :- X =< 2.\n\
        initial(init).\ndec_p_type(init(int,int)).\ninit(X,Y) :- X = 0 & Y = 2.\n\
        operation(move).\ndec_p_type(move(int,int,int,int)).\nmove(X,Y,X_,Y_) :- Y > 0 & X_ is X + 1 & Y_ is Y - 1.\n";
    let failure =
        |text: &str| verify(&saved("counters.slog", text)).lines().into_iter().find(|it| it["verdict"] == "fails");
    let unreachable = failure(counters).unwrap();
    assert!(unreachable["missing_invariant"].as_str().unwrap().contains("(<= (+ X Y) 2)"), "{unreachable}");
    let run = &failure(&edited(counters, "Y > 0", "Y >= 0")).unwrap()["run"];
    let steps = ["init: X = 0, Y = 2", "move: X_ = 1, Y_ = 1", "move: X_ = 2, Y_ = 0", "move: X_ = 3, Y_ = -1"];
    assert_eq!(*run, serde_json::json!(steps));
}

#[test]
fn shards_and_patterns_choose_obligations() {
    let path = saved("bank.slog", BANK);
    let chosen =
        |options: &[&str]| run(&[&["verify", "--format", "json"], options].concat(), &path).with_verdict("holds");
    let mut shards = [chosen(&["--shard", "1/2"]), chosen(&["--shard", "2/2", "--jobs", "1"])].concat();
    let mut all = chosen(&[]);
    shards.sort();
    all.sort();
    assert_eq!(shards, all);
    assert_eq!(chosen(&["--only", "bank/close_*room"]), ["close_pi_has_room"]);
    assert_eq!(run(&["verify", "--only", "nothing"], &path).code, 2);
    assert_eq!(run(&["test-cases", "--only", "nothing"], &path).code, 2);
}

#[test]
fn an_exported_obligation_has_the_same_answer() {
    let folder = scratch_folder();
    let path = saved("bank.slog", edited(BANK, "N < Capacity", "N =< Capacity"));
    for line in run(&["verify", "--format", "json", "--export", folder.to_str().unwrap()], &path).lines() {
        let name = line["obligation"].as_str().unwrap();
        let is_sat = name.ends_with("_sat") == (line["verdict"] == "holds");
        assert_eq!(
            run(&[], &folder.join(format!("bank/{name}.smt2"))).output,
            if is_sat { "sat\n" } else { "unsat\n" }
        );
    }
}

#[test]
fn the_page_keeps_text_as_text_and_replaces_only_a_page() {
    let path = saved("bank.slog", edited(BANK, "Frozen = {} &", "Frozen = {account:'<script>'} &"));
    let page = scratch_folder().join("report.html");
    for _ in 0..2 {
        assert_eq!(run(&["verify", "--html", page.to_str().unwrap()], &path).code, 1);
    }
    let text = std::fs::read_to_string(page).unwrap();
    assert!(text.contains("account:'&lt;script&gt;'") && !text.contains("<script"));
    let proof = text.lines().find(|line| line.contains("<td>deposit_pi_counted<")).unwrap();
    assert!(proof.ends_with("<td><code>counted</code><br><code>deposit</code></td></tr>"), "{proof}");
    assert_eq!(run(&["verify", "--html", path.to_str().unwrap()], &path).code, 2);
}
