//! The typed Rust interface. The tests of the Python package go through it too.

use qasolve::typed::{
    BigInt, BigRational, BinderKind, Declaration, Error, Function, Model, Models, Objective, Optimum, Priority, Script,
    Solver, Sort, SortKind, Term, Value,
};
use qasolve::{Answer, Reason};
use std::path::Path;
use std::{fs, thread};

fn apply(operator: &str, arguments: &[&Term]) -> Term {
    Term::apply(operator, &arguments.iter().copied().cloned().collect::<Vec<_>>()).unwrap()
}

fn solver_of(text: &str) -> Solver {
    let mut solver = Solver::new();
    Script::parse(text.as_bytes(), &[], &[]).unwrap().assertions.iter().for_each(|it| solver.assert(it).unwrap());
    solver
}

#[test]
fn a_solver_and_its_model_move_between_threads() {
    fn is_send<T: Send>() {}
    is_send::<(Solver, Model, Models, Term, Sort, Function, Error)>();
    let x = Term::constant("x", &Sort::int());
    let mut solver = solver_of("(declare-const x Int) (assert (< 4 x 7))");
    assert_eq!(solver.check(&[apply("distinct", &[&x, &6.into()])]), Ok(Answer::Sat));
    let first = solver.model().unwrap();
    solver.assert(&apply("distinct", &[&x, &5.into()])).unwrap();
    let second = thread::spawn(move || (solver.check(&[]), solver.model())).join().unwrap();
    assert_eq!(second.0, Ok(Answer::Sat));
    assert_eq!([first.value(&x), second.1.unwrap().value(&x)], [Ok(5.into()), Ok(6.into())]);
}

#[test]
fn another_thread_interrupts_one_query() {
    let mut solver = solver_of(
        "(declare-const a (_ BitVec 128)) (declare-const b (_ BitVec 128))
         (assert (and (bvugt a (_ bv1 128)) (bvugt b (_ bv1 128)) (not (bvumulo a b))))
         (assert (= (bvmul a b) #x7fffffffffffffffffffffffffffffff))",
    );
    let interrupter = solver.interrupter();
    let query = thread::spawn(move || [solver.check(&[]), solver.check(&[false.into()])]);
    let [stopped, _] = loop {
        interrupter.interrupt();
        if query.is_finished() {
            break query.join().unwrap();
        }
        thread::yield_now();
    };
    assert_eq!(stopped, Ok(Answer::Unknown(Reason::Interrupted)));
}

#[test]
fn a_misfit_is_refused_and_changes_nothing() {
    let x = Term::constant("x", &Sort::int());
    let cause = |result: Result<Term, Error>| result.unwrap_err().to_string();
    assert_eq!(
        cause(Term::apply("not", std::slice::from_ref(&x))),
        "argument 1 of not must have sort Bool, but it has sort Int"
    );
    assert_eq!(cause(Term::bind(BinderKind::Forall, &[1.into()], &true.into())), "only a constant can be bound");
    let mut solver = Solver::new();
    assert!(solver.assert(&x).is_err() && solver.pop().is_err() && solver.check(&[x]).is_err());
    assert_eq!(solver.check(&[]), Ok(Answer::Sat));
}

#[test]
fn a_best_model_is_taken_apart() {
    let tree = Sort::declared("Tree");
    let fields =
        vec![("key".to_owned(), Sort::int()), ("children".to_owned(), Sort::new(SortKind::Sequence(tree)).unwrap())];
    let declaration = Declaration { name: "Tree".to_owned(), constructors: vec![("node".to_owned(), fields)] };
    let tree = Sort::datatypes(&[declaration]).unwrap().remove(0);
    let root = Term::constant("root", &tree);
    let [key, children] =
        [0, 1].map(|field| tree.selector(0, field).unwrap().apply(std::slice::from_ref(&root)).unwrap());
    let degree = apply("seq.len", &[&children]);
    let mut solver = Solver::new();
    solver.assert(&apply("<", &[&1.into(), &degree, &key, &9.into()])).unwrap();

    let objectives = [Objective::Maximize(key), Objective::Minimize(degree)];
    let optima = [8, 2].map(|value| Optimum::Reached(BigRational::from(BigInt::from(value))));
    assert_eq!(solver.optimize(&[], &objectives, Priority::Lexicographic), Ok((Answer::Sat, optima.to_vec())));
    let Ok(Value::Data(node, fields)) = solver.model().unwrap().value(&root).unwrap().to_value() else { panic!() };
    assert_eq!((node.name(), fields[0].to_value()), ("node", Ok(Value::Integer(8.into()))));
    assert!(matches!(fields[1].to_value(), Ok(Value::Sequence(items)) if items.len() == 2));
}

/// Each problem is read into terms, solved, written out again, and solved as text.
#[test]
fn the_problems_of_the_paper_keep_their_answers_on_the_way_in_and_out() {
    let files = fs::read_dir(Path::new("benchmarks/paper")).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for file in files {
        let text = fs::read_to_string(&file).unwrap();
        let expected = if text.contains(":status unsat") { Answer::Unsat } else { Answer::Sat };
        let mut solver = solver_of(&text);
        assert_eq!(solver.check(&[]), Ok(expected), "{}", file.display());
        for (model, assertion) in
            solver.model().iter().flat_map(|model| solver.assertions().iter().map(move |it| (model, it)))
        {
            assert_eq!(model.value(&assertion.simplify().unwrap()), Ok(true.into()), "{}", file.display());
        }
        let mut by_text = qasolve::Solver::new();
        by_text.run(&Script::parse(text.as_bytes(), &[], &[]).unwrap().to_string()).unwrap();
        assert_eq!(by_text.check(), expected, "{}", file.display());
        count += 1;
    }
    assert!(count > 30);
}
