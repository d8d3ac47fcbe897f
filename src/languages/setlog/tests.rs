//! What the front end accepts and rejects. Answers are tested through the command line.

use super::program::{Program, Request};
use crate::languages::smtlib::print;
use crate::logic::term::Terms;

/// For each goal its term, and for each rejected sentence its message.
fn read(text: &str) -> Vec<String> {
    let mut program = Program::new(text.as_bytes());
    let mut terms = Terms::default();
    let mut lines = Vec::new();
    while let Some(request) = program.next() {
        let outcome = request.and_then(|request| match request {
            Request::Goal(goal) => program.query(goal, &mut terms).unwrap().map(|query| Some(query.formula)),
            Request::Check(clause) => program.check(clause).map(|()| None),
            _ => Ok(None),
        });
        match outcome {
            Ok(formula) => lines.extend(formula.map(|formula| print::term(&terms, formula))),
            Err(mistake) => lines.push(mistake.to_string()),
        }
    }
    lines
}

#[test]
fn operators_bind_as_in_setlog() {
    assert_eq!(
        read("X < 1 & Y < 2 or X is 1 - Y - 2 * -3 implies neg X = Y & true."),
        read("(((X < 1) & (Y < 2)) or (X is (1 - Y) - (2 * (-3)))) implies ((neg(X = Y)) & true)."),
    );
    assert_eq!(read("un(A,{1/B},int(1,N))."), ["(= (set.range 1 N) (set.union A (set.insert 1 B)))"]);
}

#[test]
fn comments_prompts_and_library_commands_are_passed_over() {
    let text = "?- consult('setlog.pl').\nadd_lib('arraylib.slog'). groundsol.% a. b.\n{log}=> X /* . */ > 0.";
    assert_eq!(read(text), ["(< 0 X)"]);
}

#[test]
fn a_mistake_has_its_place_and_cause_and_the_next_goal_is_read() {
    for (goal, column, cause) in [
        ("X in {1,2.", 10, "expected }, found the full stop"),
        ("X <= 3.", 3, "write =<"),
        ("X > 0, X < 2.", 6, "a conjunction is written with &"),
        ("1 < X < 3.", 7, "cannot be chained"),
        ("X = 1.5.", 6, "fractions are not supported"),
        ("X = −1.", 5, "write - in place of −"),
        ("X = 'a.", 5, "is not closed"),
        ("X is 2Y.", 6, "write * for a product"),
        ("un(A,B).", 1, "un takes 3 arguments, not 2"),
        ("sorted(A,N).", 1, "sorted takes 1 or 4 arguments"),
        ("X = 1 & prime(X).", 9, "unknown predicate prime/1"),
        ("size(a,N).", 6, "expected a set, found the constant a"),
        ("X < {}.", 5, "expected an integer"),
        ("X + 1.", 3, "expected a formula"),
        ("X = (1 < 2).", 8, "expected a term"),
        ("foreach(X, X > 0).", 9, "expected a range"),
        ("foreach([X,X] in A, X > 0).", 12, "X is bound twice"),
        ("A = {X : X in B}.", 8, "is written ris("),
        ("A = ris(X in B).", 5, "ris takes a range and a formula"),
        ("A = ris(X in B, [Y], Y > X, Y).", 5, "needs a definition"),
        ("A = cp(1,B).", 8, "expected a set"),
        ("L = [H|T].", 7, "lists with a tail are not supported"),
        ("p(X) :- q(X). q(X) :- p(X). p(1).", 23, "recursion is not supported: p calls itself"),
        ("add_lib('missing.slog').", 9, "cannot read missing.slog"),
        ("consult(X).", 9, "expected the name of a file"),
        ("X = Y :- true.", 3, "the head of a clause"),
        (".", 1, "expected a term"),
    ] {
        let lines = read(&format!("\n{goal}\nZ > 0."));
        assert!(lines[0].starts_with(&format!("error: line 2 column {column}: ")), "{goal}: {lines:?}");
        assert!(lines[0].contains(cause), "{goal}: {lines:?}");
        assert_eq!(lines[1..], ["(< 0 Z)"], "{goal}");
    }
    assert_eq!(read("X = 1"), ["error: line 1 column 1: this goal has no full stop at its end"]);
}

#[test]
fn long_and_deep_goals_are_read_and_enormous_ones_refused() {
    let nested = |depth: usize| format!("{}X = 1{}.", "neg(".repeat(depth), ")".repeat(depth));
    assert_eq!(super::parse(nested(15_000).as_bytes()), 0);
    assert!(read(&nested(100_000))[0].contains("nested"));
    assert_eq!(super::parse(format!("X is 0{}.", " + 1".repeat(100_000)).as_bytes()), 0);
    assert_eq!(super::parse(format!("true{}.", " & X > 1".repeat(100_000)).as_bytes()), 0);
    let doubling: String = (0..40).map(|level| format!("p{} :- p{level} & p{level}.\n", level + 1)).collect();
    assert!(read(&format!("p0 :- true. {doubling} p40."))[0].contains("with its clauses expanded"));
}

#[test]
fn sorts_that_contain_themselves_are_inferred() {
    assert_eq!(super::parse(b"X in X. X = [X,Y] & Y = {X}. X = f(X) & pfun({X}). arr(A,A) & [A,A] in A."), 0);
}
