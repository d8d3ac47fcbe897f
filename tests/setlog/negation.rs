//! Each predicate and its negations, on values of the right kinds and of the wrong ones.
//!
//! The expected answers are model-labelled. They are those of {log} 4.9.9 for the predicates that it has, except
//! for the differences that `docs/setlog.md` lists.

use crate::{answers, check_file};

const ILL_SORTED: &str = "unknown (a negation meets a value of the wrong kind or a zero divisor)";

/// `yes` for any solution, `no`, or `?` for the answer to an ill-sorted negation.
fn verdicts(goals: &[String]) -> Vec<&'static str> {
    let text: String = goals.iter().map(|goal| format!("{goal}.\n")).collect();
    let verdict = |line: &String| match line.as_str() {
        "no" => "no",
        ILL_SORTED => "?",
        _ if line.starts_with("unknown") => panic!("{line} among {text}"),
        _ => "yes",
    };
    answers(&[], &text).iter().map(verdict).collect()
}

/// Each line is a formula, `-->`, and a verdict for each of the goals that `spellings` makes of it.
fn check(table: &str, spellings: fn(&str) -> Vec<String>) {
    for line in table.trim().lines() {
        let (formula, expected) = line.split_once("-->").unwrap();
        let expected: Vec<&str> = expected.split_whitespace().collect();
        assert_eq!(verdicts(&spellings(formula.trim())), expected, "{formula}");
    }
}

/// Variables for values that would be reported as mistakes if they were written out.
const VALUES: &str = "Seven = 7 & Atom = a";

fn itself(goal: &str) -> Vec<String> {
    vec![goal.to_owned()]
}

fn with_neg(formula: &str) -> Vec<String> {
    vec![format!("{VALUES} & {formula}"), format!("{VALUES} & neg({formula})")]
}

fn with_neg_and_n_form(call: &str) -> Vec<String> {
    [with_neg(call), vec![format!("{VALUES} & n{call}")]].concat()
}

#[test]
fn a_broken_invariant_with_a_partial_definition_is_not_proved() {
    check_file("partial-definition.slog", &[true, false, true]);
}

#[test]
fn a_negated_relational_predicate_holds_of_a_set_that_is_no_relation() {
    check_file("non-relation.slog", &[true; 5]);
}

#[test]
fn each_predicate_holds_or_its_negations_do() {
    // A name, arguments of which it holds, and arguments of which it does not.
    let table = "integer 1 a           set {} 1                pair [1,2] [1,2,3]      rel {[1,2]} {[1,2],7}
        un {1},{2},{1,2} {1},{2},{1}          inters {1},{2},{} {1},{1},{}      diff {1},{2},{1} {1},{1},{1}
        subset {1},{1} {1},{}                 ssubset {},{1} {1},{1}            disj {1},{2} {1},{1}
        size {1},1 {1},2      sum {1,2},3 {1,2},2     smin {1,2},1 {},1         smax {1,2},2 {1,2},1
        pfun {[1,2]} {[1,2],[1,3]}            ipfun {[1,2]} {[1,2],[3,2]}       id {1},{[1,1]} {1},{}
        dom {[1,2]},{1} {[1,2]},{2}           ran {[1,2]},{2} {[1,2]},{1}       inv {[1,2]},{[2,1]} {[1,2]},{}
        comp {[1,2]},{[2,3]},{[1,3]} {},{},{[1,3]}       comppf {[1,2]},{[2,3]},{[1,3]} {},{},{[1,3]}
        oplus {[1,2]},{[1,3]},{[1,3]} {[1,2]},{},{}      dompf {[1,2]},{1} {[1,2],[1,3]},{1}
        rimg {[1,2]},{1},{2} {[1,2]},{2},{2}             ring {[1,2]},{1},{2} {[1,2]},{2},{2}
        dres {1},{[1,2]},{[1,2]} {1},{[1,2]},{}          dares {1},{[1,2]},{} {2},{[1,2]},{}
        rres {[1,2]},{2},{[1,2]} {[1,2]},{2},{}          rares {[1,2]},{2},{} {[1,2]},{1},{}
        apply {[1,2]},1,2 {[1,2],[3,4],[3,5]},1,2        applyTo {[1,2],[3,4],[3,5]},1,2 {[1,2],[1,3]},1,2
        arr {[1,2]},1 {[2,2]},1               get {[1,2]},1,2 {},1,2            upd {[1,2]},1,3,{[1,3]} {},1,3,{}
        sorted {[1,2],[2,3]} {[1,3],[2,2]}    put {},1,2,{[1,2]} {},1,2,{}      remove {[1,2]},1,{} {[1,2]},2,{}";
    for row in table.split_whitespace().collect::<Vec<_>>().chunks(3) {
        let goals = [row[1], row[2]].map(|arguments| with_neg_and_n_form(&format!("{}({arguments})", row[0])));
        assert_eq!(verdicts(&goals.concat()), ["yes", "no", "no", "no", "yes", "yes"], "{row:?}");
    }
}

#[test]
fn sets_with_members_of_the_wrong_kind() {
    check(
        "pfun({7})                 --> no yes yes
         pfun({[1,2,3]})           --> no yes yes
         ipfun({[1,2],7})          --> no yes yes
         arr({[a,2]},1)            --> no yes yes
         apply({[1,2],7},1,2)      --> no yes yes
         rimg({7},{},{})           --> no yes yes
         sum({1,a},1)              --> no yes yes
         smin({a},1)               --> no yes yes
         smax({a},1)               --> no yes yes
         dom({7},{})               --> no ? yes
         ran({7},{})               --> no ? yes
         inv({},{7})               --> no ? yes
         comp({},{7},{})           --> no ? yes
         oplus({7},{},{7})         --> no ? yes
         id({},{7})                --> no ? yes
         dres({},{7},{})           --> no ? yes
         dares({},{7},{7})         --> no ? yes
         rres({7},{},{})           --> no ? yes
         rares({7},{},{7})         --> no ? yes
         dompf({7},{})             --> no ? yes
         comppf({7},{},{})         --> no ? yes
         applyTo({[1,2],7},1,2)    --> no ? yes",
        with_neg_and_n_form,
    );
}

#[test]
fn arguments_of_the_wrong_kind() {
    check(
        "un(Seven,{},{})           --> no ? no
         inters({},Atom,{})        --> no ? no
         diff({},{},Seven)         --> no ? no
         subset(Seven,{})          --> no ? no
         disj(Seven,{})            --> no ? no
         size({},Atom)             --> no ? no
         rel(Seven)                --> no ? no
         pfun(Seven)               --> no ? no
         dom({},Seven)             --> no ? no",
        with_neg_and_n_form,
    );
    check(
        "Atom is 1 + 2             --> no yes
         3 is Atom + 2             --> no ?
         3 is 1 div 0              --> no ?
         Atom < 3                  --> no ?
         Atom =< 3                 --> no ?
         Atom > 3                  --> no ?
         Atom >= 3                 --> no ?
         Atom =:= 3                --> no ?
         Atom =\\= 3               --> no ?
         Atom = 3                  --> no yes
         Atom neq 3                --> yes no
         1 in Seven                --> no ?
         1 nin Seven               --> no ?
         {1/Seven} = {}            --> no ?
         (pfun({7}) implies false) --> yes no
         (true nimplies pfun({7})) --> yes no",
        with_neg,
    );
}

#[test]
fn partial_definitions() {
    check(
        "foreach(X in {1},[Y],Y > 0,applyTo({[1,2]},X,Y))              --> yes no no
         foreach(X in {1,3},[Y],Y > 0,apply({[1,2]},X,Y))              --> no yes yes
         foreach(X in {1},[Y],Y > 0,apply({[1,2],[2,2],[2,3]},X,Y))    --> no yes yes
         foreach(X in {1},[Y],Y > 0,applyTo({[1,2],[1,3]},X,Y))        --> no yes yes
         foreach([W in {0},X in {3}],[Y],Y > W,applyTo({[1,2]},X,Y))   --> no yes yes
         foreach(X in {0},[Y],Y = Y,Y is 1 div X)                      --> no yes yes
         foreach(X in {{}},[Y],Y = Y,smin(X,Y))                        --> no yes yes
         foreach(X in {[1,2],3},[Y,Z],Y < Z,X = [Y,Z])                 --> no yes yes
         foreach(X in {[1,2]},[Y,Z],Y < Z,X = [Y,Z])                   --> yes no no
         foreach([X,Y] in {[1,2],3},X < Y)                             --> no ? ?
         foreach(X in Seven,true)                                      --> no ? ?
         exists(X in {1},[Y],Y > 5,applyTo({[1,2]},X,Y))               --> no yes yes
         exists(X in {3},[Y],Y > 5,applyTo({[1,2]},X,Y))               --> yes no no
         exists(X in {1},[Y],Y > 5,apply({[1,2],[1,3]},X,Y))           --> yes no no
         exists(X in {1},[Y,Z],Z > 5,Y is X + 1 & applyTo({[1,3]},Y,Z)) --> yes no no
         exists(X in {1},[Y],Y > 5,applyTo({[1,2],[1,3]},X,Y))         --> no no no
         exists([X,Y] in {[2,1],3},X < Y)                              --> no ? ?",
        with_neg_and_n_form,
    );
    check(
        "let([Y],applyTo({[1,2]},3,Y),Y > 0)                           --> no no
         ris(X in {1,3},[Y],Y > 0,[X,Y],applyTo({[1,2]},X,Y)) = {[1,2]} --> yes no",
        with_neg,
    );
}

#[test]
fn a_variable_may_be_no_relation_unless_the_goal_makes_it_one() {
    check(
        "npfun(F) & size(F,1)                                          --> yes
         ndres({},R,{})                                                --> yes
         neg(dres({},R,{}))                                            --> no
         rel(F) & npfun(F) & size(F,1)                                 --> no
         (rel(F) or F neq {}) & npfun(F) & size(F,1)                   --> yes
         (rel(F) or F = {}) & npfun(F) & size(F,1)                     --> no
         rel(F) & un(F,G,H) & nrel(H)                                  --> yes
         rel(F) & inters(F,G,H) & nrel(H)                              --> no
         rel(H) & diff(F,G,H) & nrel(F)                                --> yes
         rel(F) & subset(F,G) & nrel(G)                                --> yes
         rel(F) & G = {P/F} & nrel(G)                                  --> yes
         p(F) :- rel(F) & pfun(F). neg(p(G)) & size(G,1)               --> yes
         p :- npfun(F) & size(F,1). neg(p)                             --> no
         ris(F in A,pfun(F)) = {} & A = {G} & size(G,1)                --> yes",
        itself,
    );
}

#[test]
fn an_invariant_with_a_definition_is_proved_just_if_the_step_keeps_it() {
    let invariant = |users, balances| format!("foreach(X in {users},[Y],Y >= 0,applyTo({balances},X,Y))");
    let condition = |step| format!("neg(pfun(B) & {} & {step} implies {})", invariant("U", "B"), invariant("V", "C"));
    let steps = [
        "V = {N/U} & oplus(B,{[N,0]},C)",
        "subset(V,U) & C = B",
        "V = {N/U} & C = B",
        "V = U & dares({N},B,C)",
        "V = U & C = {[N,0]/B}",
    ];
    assert_eq!(verdicts(&steps.map(condition)), ["no", "no", "yes", "yes", "yes"]);
}
