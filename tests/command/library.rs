//! The public Rust interface.

use qasolve::{Answer, Reason, Solver};

#[test]
fn a_run_stops_at_the_first_failure_and_keeps_what_came_before() {
    let mut solver = Solver::new();
    let error = solver.run("(declare-const x Int) (push)\n(assert (> y 0)) (assert false)").unwrap_err();
    assert_eq!(error.to_string(), "line 2 column 12: unknown symbol y");
    assert_eq!(solver.check(), Answer::Unknown(Reason::Incomplete));
    assert_eq!(solver.run("(pop) (assert (= x 2)) (check-sat)").unwrap(), "sat\n");
    assert_eq!(solver.value("(- x) ; a comment").unwrap(), "(- 2)");
}

#[test]
fn a_term_cannot_smuggle_in_a_command() {
    let mut solver = Solver::new();
    for text in ["", "true true", "true)) (assert false) (check-sat-assuming (true", "(and true"] {
        assert!(solver.check_assuming(&[text]).is_err(), "{text}");
    }
    assert_eq!(
        solver.check_assuming(&["true", "3"]).unwrap_err().to_string().split(':').next(),
        Some("line 2 column 1")
    );
    assert!(solver.value("1").is_err());
    assert_eq!(solver.check(), Answer::Sat);
}
