//! Each kind of step, once right and once wrong.

use super::farkas::{Constraint, cancels, is_infeasible};
use super::*;
use crate::base::limits::{Budget, Limits};
use crate::base::number::{Linear, Number};
use crate::engine::sat::Step;
use crate::engine::smt::State;
use crate::engine::smt::simplex::ArithVar;
use crate::engine::smt::{Chart, Meaning};
use crate::languages::smtlib::{Command, Script};
use crate::logic::evaluator::Oracle;
use crate::logic::model::Value;
use crate::logic::rewrite::Cache;
use crate::logic::signature;
use crate::logic::term::{Op, Terms};

const DECLARATIONS: &str = "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-fun f (U) U)
    (declare-const x Int) (declare-const y Int) (declare-const r Real) (declare-const s Real)
    (declare-const p Bool) (declare-const q Bool) (declare-const A (Set Int)) (declare-const B (Set Int))
    (declare-const R (Set (Tuple Int Int))) (declare-const S (Set (Tuple Int Int))) (declare-const M (Array Int Int))";

struct Silent;

impl Oracle for Silent {
    fn solve(&mut self, _: &mut Terms, _: TermId, _: &[TermId]) -> Result<Option<Vec<Value>>, Reason> {
        Err(Reason::Incomplete)
    }
}

/// A context with no assertion, to which a test adds steps.
struct Case {
    terms: Terms,
    budget: Budget,
    cache: Cache,
    state: State,
    oracle: Silent,
    formulas: Vec<TermId>,
    assumed: Vec<Lit>,
    lowered: Vec<(TermId, TermId)>,
    inferences: Vec<Inference>,
    checker: Checker,
}

impl Case {
    fn new(formulas: &[&str]) -> Case {
        let mut terms = Terms::default();
        let text = formulas.iter().fold(DECLARATIONS.to_owned(), |text, formula| text + "(assert " + formula + ")");
        let mut script = Script::new(text.as_bytes());
        let mut formulas = Vec::new();
        while let Some(statement) = script.next(&mut terms) {
            if let Command::Assert(formula, _) = statement.expect("the script is well formed").command {
                formulas.push(formula);
            }
        }
        let budget = Budget::start(&Limits::default());
        let cache = Cache::default();
        let state = State::new(0, true);
        Case {
            terms,
            budget,
            cache,
            state,
            oracle: Silent,
            formulas,
            assumed: vec![Lit::FALSE],
            lowered: Default::default(),
            inferences: Default::default(),
            checker: Default::default(),
        }
    }

    fn context(&mut self) -> Context<'_> {
        let rewriter = signature::rewriter(&mut self.terms, &self.budget, &mut self.cache);
        Context { rewriter, state: &mut self.state, oracle: &mut self.oracle }
    }

    fn note(&mut self, note: Note) {
        self.context().note(|| note);
    }

    /// The formulas, lowered, as a clause.
    fn clause(&mut self) -> Vec<Lit> {
        let formulas = self.formulas.clone();
        let literal = |&formula| {
            let lowered = self.context().rewriter.lower(formula, &Definitions::default());
            self.context().literal(lowered, 0)
        };
        formulas.iter().map(literal).collect()
    }

    fn log(&mut self, step: Step) {
        self.state.core.log.as_mut().unwrap().push(step);
    }

    fn argument(&self, formula: usize, position: usize) -> TermId {
        self.terms.arguments(self.formulas[formula])[position]
    }

    fn fault(&mut self) -> Option<Fault> {
        let assumed = self.assumed.clone();
        let lowered = self.lowered.clone();
        let definitions = &Definitions::default();
        let refutation = Refutation { assumed, lowered, definitions, inferences: &self.inferences };
        let rewriter = signature::rewriter(&mut self.terms, &self.budget, &mut self.cache);
        let context = &mut Context { rewriter, state: &mut self.state, oracle: &mut self.oracle };
        self.checker.check(context, &refutation).err().map(|stop| match stop {
            Stop::Fault(fault) => fault,
            Stop::Limit(reason) => panic!("stopped by {reason}"),
        })
    }
}

fn theory_step(literals: &[&str]) -> Option<Fault> {
    let mut case = Case::new(literals);
    let clause = case.clause();
    case.log(Step::Theory(clause));
    case.fault()
}

/// The last formula is the conclusion.
fn lemma(rule: Rule, formulas: &[&str]) -> Option<Fault> {
    let mut case = Case::new(formulas);
    let (&conclusion, premises) = case.formulas.split_last().unwrap();
    case.note(Note::Lemma(rule, premises.into(), conclusion));
    case.fault()
}

fn sum(factors: &[i64], constant: i64) -> Linear<ArithVar> {
    Linear::new(
        factors.iter().enumerate().map(|(at, &factor)| (ArithVar::new(at), factor.into())).collect(),
        constant.into(),
    )
}

#[test]
fn a_learned_clause_must_follow_and_a_fault_stays() {
    let mut case = Case::new(&["p", "q"]);
    let [p, q] = case.clause()[..] else { unreachable!() };
    [Step::Given(vec![p, q]), Step::Given(vec![p, !q]), Step::Learned(vec![p])]
        .into_iter()
        .for_each(|step| case.log(step));
    assert_eq!(case.fault(), None);
    case.log(Step::Learned(vec![!p, q]));
    assert_eq!([case.fault(), case.fault()], [Some(Fault::Learned); 2]);
}

#[test]
fn the_refutation_must_blame_enough_assumptions() {
    let mut case = Case::new(&["p", "q"]);
    case.assumed = case.clause();
    case.log(Step::Given(vec![!case.assumed[0], !case.assumed[1]]));
    assert_eq!(case.fault(), None);
    case.assumed.pop();
    assert_eq!(case.fault(), Some(Fault::Refutation));
}

#[test]
fn arithmetic_steps_are_rounded_for_integers_only() {
    assert_eq!(theory_step(&["(<= x 0)", "(<= y 0)", "(>= (+ x y) 2)"]), None);
    assert_eq!(theory_step(&["(<= x 0)", "(<= y 0)", "(>= (+ x y) 3)"]), Some(Fault::Arithmetic));
    assert_eq!(theory_step(&["(<= r 0.0)", "(<= s 0.0)", "(>= (+ r s) 2.0)"]), Some(Fault::Arithmetic));
    assert_eq!(theory_step(&["(<= r 0.0)", "(< s 0.0)", "(> (+ r s) 0.0)"]), None);
    assert_eq!(theory_step(&["(< r 0.0)", "(< s 0.0)", "(> (+ r s) 0.0)"]), Some(Fault::Arithmetic));
}

#[test]
fn one_literal_has_one_bound() {
    let mut case = Case::new(&["(<= x 1)"]);
    let literal = case.clause()[0];
    case.note(Note::Bound(literal, sum(&[2], -3)));
    assert_eq!(case.fault(), None);
    case.note(Note::Bound(literal, sum(&[2], -4)));
    assert_eq!(case.fault(), Some(Fault::Bound));
}

#[test]
fn weights_must_be_positive_and_cancel_exactly() {
    let constraints =
        [sum(&[2, 0], 1), sum(&[-3, 0], 0), sum(&[-1, 0], -5)].map(|sum| Constraint { sum, strict: false });
    let passes =
        |weights: [(usize, i64); 2]| cancels(&constraints, &weights.map(|(at, weight)| (at, Number::from(weight))));
    assert!(passes([(0, 3), (1, 2)]));
    assert!(!passes([(0, 1), (1, 1)]) && !passes([(0, 1), (2, 2)]) && !passes([(1, 1), (2, -3)]));
}

#[test]
fn weights_are_found_among_needless_constraints() {
    let mut random = fastrand::Rng::with_seed(1);
    let budget = Budget::start(&Limits::default());
    for _ in 0..200 {
        // All hold at the origin, and the last denies a sum of two others.
        let mut sums: Vec<_> = (0..7).map(|_| sum(&[(); 3].map(|()| random.i64(-3..=3)), random.i64(-2..=0))).collect();
        sums.push(sums[1].clone().plus(&2.into(), &sums[4]).times(&Number::MINUS_ONE));
        let constraints: Vec<_> =
            sums.into_iter().zip(0..).map(|(sum, at)| Constraint { sum, strict: at == 7 }).collect();
        assert_eq!([7, 8].map(|length| is_infeasible(&constraints[..length], &budget)), [Ok(false), Ok(true)]);
    }
}

#[test]
fn a_cut_needs_both_sides_of_its_split() {
    let cut = |conclusion, split| {
        let mut case = Case::new(&["(> x (* 2 y))", "(< x (* 2 y))", "(<= x 0)", conclusion]);
        let clause = case.clause();
        case.note(Note::Derived(clause, Some(split)));
        case.fault()
    };
    assert_eq!(cut("(>= x 2)", sum(&[0, 1], 0)), None);
    assert_eq!(cut("(>= x 3)", sum(&[0, 1], 0)), Some(Fault::Cut));
    assert_eq!(cut("(>= x 2)", sum(&[0, 1], -1)), Some(Fault::Cut));
}

#[test]
fn congruence_goes_one_way() {
    assert_eq!(theory_step(&["(not (= a b))", "(= (f (f a)) (f (f b)))"]), None);
    assert_eq!(theory_step(&["(= a b)", "(not (= (f a) (f b)))"]), Some(Fault::Congruence));
}

#[test]
fn a_lemma_needs_its_premises() {
    let unchanged = "(= (select (store M x 7) y) (select M y))";
    assert_eq!(lemma(Rule::ReadOverWrite, &["(distinct x y)", unchanged]), None);
    assert_eq!(lemma(Rule::ReadOverWrite, &[unchanged]), Some(Fault::Lemma(Rule::ReadOverWrite)));
    let additive = "(= (set.card (set.union A B)) (+ (set.card A) (set.card B)))";
    assert_eq!(lemma(Rule::Size, &["(set.disjoint A B)", additive]), None);
    assert_eq!(lemma(Rule::Size, &[additive]), Some(Fault::Lemma(Rule::Size)));
}

#[test]
fn an_instance_is_held_against_the_body_even_if_the_quantifier_is_never_true() {
    let instance = |conclusion| {
        let mut case = Case::new(&["(forall ((i Int)) (< i y))", conclusion]);
        let value = case.argument(1, 0);
        case.note(Note::About([value][..].into()));
        case.note(Note::Lemma(Rule::Instance, case.formulas[..1].into(), case.formulas[1]));
        case.fault()
    };
    assert_eq!([instance("(< x y)"), instance("(< x (- y 1))")], [None, Some(Fault::Lemma(Rule::Instance))]);
}

#[test]
fn flows_are_counted_along_the_edges() {
    // One node asks for `A`, and `x` names the flow on one of its edges.
    let flow_on = |edge: usize| {
        let mut case = Case::new(&["(= x (set.card A))", "(forall ((i Int)) (set.member i A))"]);
        let flow = case.argument(0, 0);
        let (element, atom) = case.terms.binder(case.formulas[1]);
        let entries = vec![Some(0)];
        let forks = vec![Some((atom, [Some(1), Some(2)])), None, None];
        let chart = Chart { element, conditions: vec![atom], points: Vec::new(), cuts: Vec::new(), entries, forks };
        case.note(Note::Fresh(flow, Meaning::Flow(vec![edge])));
        case.note(Note::Lemma(Rule::Regions, [TermId::TRUE][..].into(), case.formulas[0]));
        case.note(Note::Chart(chart));
        case.fault()
    };
    assert_eq!([flow_on(2), flow_on(1)], [None, Some(Fault::Lemma(Rule::Regions))]);
}

#[test]
fn an_image_has_its_intended_value() {
    let image = |conclusion| {
        let mut case = Case::new(&["(= A (rel.ran R))", conclusion]);
        let (name, range) = (case.argument(0, 0), case.argument(0, 1));
        case.note(Note::Fresh(name, Meaning::Term(range)));
        case.note(Note::Lemma(Rule::Image, Default::default(), case.formulas[1]));
        case.fault()
    };
    assert_eq!(image("(<= (set.card A) (set.card R))"), None);
    assert_eq!(image("(= (set.card A) (set.card R))"), Some(Fault::Lemma(Rule::Image)));
}

#[test]
fn a_lowered_term_must_keep_its_value() {
    let lowered_as = |other| {
        let mut case = Case::new(&["(= (set.card (set.minus A B)) 1)", other]);
        let set = case.terms.arguments(case.argument(1, 0))[0];
        let count = case.context().rewriter.count_members(set);
        assert!(matches!(case.terms.op(count), Op::Count(1)));
        case.lowered.push((case.argument(0, 0), count));
        case.fault()
    };
    assert_eq!(lowered_as("(= (set.card (set.minus (set.union A B) B)) 1)"), None);
    assert_eq!(lowered_as("(= (set.card (set.minus B A)) 1)"), Some(Fault::Lowering));
}

#[test]
fn only_a_part_of_a_function_is_a_function() {
    let spread = |link| {
        let mut case = Case::new(&["(rel.pfun R)", "(= S S)", link]);
        let function = |conjunct, relation| Inference::Function {
            conjunct: case.formulas[conjunct],
            relation: case.argument(relation, 0),
        };
        case.inferences = vec![function(0, 0), function(2, 1)];
        case.fault()
    };
    assert_eq!([spread("(set.subset S R)"), spread("(set.subset R S)")], [None, Some(Fault::Lemma(Rule::Definition))]);
}
