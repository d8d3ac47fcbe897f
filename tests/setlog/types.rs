//! Types, and the forms that came with them.

use super::{answers, run};

#[test]
fn a_type_confines_its_variables_unless_types_are_off() {
    let goal = "dec(Z,enum([t,f])) & Z neq t & Z neq f.";
    assert_eq!(answers(&[], goal), ["no"]);
    assert_eq!(answers(&[], &format!("notype_check. {goal}")), ["Z = 0"]);
    assert_eq!(
        answers(&[], "dec(F,rel(enum([t,f]),int)) & pfun(F) & size(F,3). dec(S,set(city)) & size(S,2)."),
        ["no", "S = {city:n0,city:n1}"]
    );
    assert_eq!(answers(&[], "dec(S,set([int,int])) & npfun(S) & size(S,1)."), ["no"]);
}

#[test]
fn the_elements_of_basic_types_keep_their_names() {
    let goal =
        "dec(X,sum([none,some(city,str)])) & X = some(C,\"a\") & C in {city:n0,city:'New York'} & C neq city:n0.";
    assert_eq!(answers(&[], goal), ["X = some(city:'New York',\"a\"), C = city:'New York'"]);
    assert_eq!(
        answers(&["--format", "json"], "dec(X,t) & X nin {t:n0} & S = {[1,X]}."),
        [r#"{"X":"t:nn0","S":[[1,"t:nn0"]]}"#]
    );
}

#[test]
fn signatures_hold_at_each_call_and_in_each_clause() {
    let library = "dec_pp_type(both(set(T),set(T),set(T))). both(A,B,C) :- dec(D,set(T)) & un(A,B,D) & C = D. ";
    assert_eq!(
        answers(&[], &format!("{library} both({{1}},{{2}},X) & both({{t:a}},{{}},Y).")),
        ["X = {1,2}, Y = {t:a}"]
    );
    assert_eq!(answers(&[], &format!("{library} both({{1}},{{a}},X).")), ["X = {1,a}"]);
    for (text, message) in [
        ("type_check. both({1},{t:a},X).", "{t:a} has type set(t), but argument 2 of both has type set(int)"),
        ("dec_pp_type(p(T)). p(X) :- X > 0.", "X has type T, but X > 0 needs int"),
        ("dec(X,int) & dec(X,str).", "X has type int, but is declared as str"),
        ("dec(X,t) & Y = {X,1}.", "{X,1} mixes the types int and t"),
        ("dec(X,int) & Y in Y.", "a type that contains itself"),
        ("def_type(a,set(b)). def_type(b,[a,a]).", "the type b contains itself"),
        ("def_type(a,enum([x,y])). def_type(b,enum([y,z])).", "y belongs to both enum([x,y]) and enum([y,z])"),
        ("dec(X,list(int)).", "expected a type"),
    ] {
        let (lines, code) = run(&["--lang", "setlog"], &format!("{library}\n{text}"));
        assert!(code == 1 && lines[0].starts_with("error: line 2 ") && lines[0].contains(message), "{text}: {lines:?}");
    }
}

#[test]
fn the_remaining_forms() {
    for (goal, answer) in [
        ("X = city:paris & X = T:N", "X = city:paris, T = city, N = paris"),
        ("S is ris(Y in {1,2,3}, Y > 1)", "S = {2,3}"),
        ("drespf({1},{[1,2],[2,3]},G)", "G = {[1,2]}"),
        ("drespf({1},{[1,2],[1,3]},G)", "no"),
        ("sdiff({1,2},{2,3},C)", "C = {1,3}"),
        ("less({1,2},1,C) & nless({2},1,{2})", "C = {2}"),
        ("bool(V,1 < 2) & bool(W,2 < 1)", "V = true, W = false"),
        ("nlet([Y],Y is 1,Y > 0)", "no"),
        ("exists(Y, {1} = {Y}) & neg(exists(Y, {1,2} = {Y}))", "yes"),
        ("forall(X in {1,2}, X > 1)", "no"),
        ("S = ris({X/Y} in {{1,2},{}},true,[X,Y])", "S = {[1,{2}]}"),
        ("X = {} with 1 with 2 & Y = with", "X = {1,2}, Y = with"),
        ("bool(X,Y) :- X = Y. bool(1,Z)", "Z = 1"),
    ] {
        assert_eq!(answers(&[], &format!("{goal}.")), [answer], "{goal}");
    }
}

fn in_the_bank(scenario: &str) -> (Vec<String>, i32) {
    run(
        &["--lang", "setlog"],
        &format!("consult('{}/tests/verify/bank.slog').\n{scenario}.", env!("CARGO_MANIFEST_DIR")),
    )
}

#[test]
fn a_scenario_passes_the_state_along() {
    let (lines, _) = in_the_bank(
        "initial >> open(A:[[account:a,account:b]]) >> 3:deposit(A:account:a,Amount:5) >> withdraw(A:A,Amount:70)",
    );
    assert_eq!(lines, ["Balance = {[account:b,0],[account:a,15]}, Frozen = {}, Moves = 3, Reply = short(5)"]);
    let (lines, _) =
        in_the_bank("odd(B,F,M) :- B = {} & F = {} & M = -1. [odd]:[counted] >> open(A:a) >> block(A:b,Order:freeze)");
    let expected = [
        "Balance = {}, Frozen = {}, Moves = -1",
        "counted check failed",
        "----> open(A:a)",
        "Balance = {[a,0]}, Frozen = {}, Moves = -1, Reply = done",
        "counted check failed",
        "----> block(A:b,Order:freeze) failed, execution aborted",
        "no",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn a_step_needs_definite_values() {
    for (scenario, message) in [
        ("initial >> open", "line 2 column 12: open gives no definite value to "),
        ("initial >> open(B:1)", "expected an input of open"),
        ("initial >> shut", "expected an operation or an invariant"),
        ("initial >> deposit(A:[[a,b]],Amount:[[1,2,3]])", "the lists of values differ in length"),
    ] {
        let (lines, code) = in_the_bank(scenario);
        assert!(code == 1 && lines[0].contains(message), "{lines:?}");
    }
    let (lines, _) = in_the_bank("tight(0,0) :- true. setpp(tight). initial >> open(A:account:a)");
    assert!(lines[0].ends_with("Reply = full"), "{lines:?}");
}
