//! The encoding against brute force: it has a solution just when the formulas have a model.

use super::encoding::Encoding;
use crate::base::limits::{Budget, Limits};
use crate::engine::sat::Outcome;
use crate::logic::model::Definitions;
use crate::logic::rewrite::Cache;
use crate::logic::rewrite::grounding::Grounding;
use crate::logic::signature;
use crate::logic::term::{Op, SortId, TermId, Terms};
use fastrand::Rng;
use std::rc::Rc;

/// The unknowns are `f(0)` to `f(3)`, each between -1 and 2, at times with a gap.
const CELLS: i64 = 4;

/// A term with its meaning, given the cells and then the bound variables. Truth is 1.
type Meaning = (TermId, Rc<dyn Fn(&[i64]) -> i64>);

struct Generator {
    terms: Terms,
    random: Rng,
    function: Op,
    variables: Vec<TermId>,
}

impl Generator {
    fn numeral(&mut self, value: i64) -> Meaning {
        (self.terms.integer(value), Rc::new(move |_| value))
    }

    fn binary(&mut self, op: Op, left: Meaning, right: Meaning, meaning: fn(i64, i64) -> i64) -> Meaning {
        (self.terms.build(op, &[left.0, right.0]), Rc::new(move |values| meaning(left.1(values), right.1(values))))
    }

    fn cell(&mut self, index: Meaning) -> Meaning {
        (self.terms.build(self.function, &[index.0]), Rc::new(move |values| values[index.1(values) as usize]))
    }

    fn index(&mut self) -> Meaning {
        let position = self.random.usize(..self.variables.len() + 2);
        match self.variables.get(position) {
            Some(&variable) => (variable, Rc::new(move |values| values[CELLS as usize + position])),
            None => self.random.choice(0..CELLS as i32).map(|index| self.numeral(index.into())).unwrap(),
        }
    }

    fn choice(&mut self, depth: u32, branch: fn(&mut Self, u32) -> Meaning) -> Meaning {
        let condition = self.formula(depth);
        let then = branch(self, depth);
        let otherwise = branch(self, depth);
        let term = self.terms.build(Op::Ite, &[condition.0, then.0, otherwise.0]);
        (term, Rc::new(move |values| if condition.1(values) == 1 { then.1(values) } else { otherwise.1(values) }))
    }

    fn number(&mut self, depth: u32) -> Meaning {
        let index = self.index();
        let value = self.random.i64(-3..=3);
        let Some(depth) = depth.checked_sub(1) else {
            return if self.random.u8(..4) == 0 { self.numeral(value) } else { self.cell(index) };
        };
        let left = self.number(depth);
        let right = self.number(0);
        let three = self.numeral(3);
        match self.random.u8(..8) {
            0 | 1 => self.binary(Op::Add, left, right, |one, other| one + other),
            2 => self.binary(Op::Subtract, left, right, |one, other| one - other),
            3 => self.binary(Op::Multiply, left, right, |one, other| one * other),
            4 => self.binary(Op::Div, left, three, i64::div_euclid),
            5 => self.choice(depth, Self::number),
            6 => (self.terms.build(Op::Abs, &[left.0]), Rc::new(move |values| left.1(values).abs())),
            _ => {
                let one = self.numeral(1);
                let cell = self.cell(index);
                let next = self.binary(Op::Add, cell, one, |one, other| one + other);
                self.cell(next)
            }
        }
    }

    fn formula(&mut self, depth: u32) -> Meaning {
        let below = depth.saturating_sub(1);
        let (op, meaning): (Op, fn(i64, i64) -> i64) = match self.random.u8(..if depth == 0 { 3 } else { 9 }) {
            0 => (Op::Equal, |one, other| (one == other).into()),
            1 => (Op::Distinct, |one, other| (one != other).into()),
            2..=4 => (Op::Less, |one, other| (one < other).into()),
            5 => (Op::Or, |one, other| one | other),
            6 => (Op::Xor, |one, other| one ^ other),
            7 => return self.choice(below, Self::formula),
            _ => return self.universal(below),
        };
        let part = if matches!(op, Op::Or | Op::Xor) { Self::formula } else { Self::number };
        let left = part(self, below);
        let right = part(self, if depth == 0 { 1 } else { below }.min(depth));
        self.binary(op, left, right, meaning)
    }

    fn universal(&mut self, depth: u32) -> Meaning {
        let variable = self.terms.fresh_variable(SortId::INT);
        let low = self.random.i64(0..3);
        self.variables.push(variable);
        let body = self.formula(depth);
        self.variables.pop();
        let guard = self.between(low, variable, CELLS - 1);
        let guarded = self.terms.build(Op::Implies, &[guard, body.0]);
        let holds = move |values: &[i64]| (low..CELLS).all(|index| body.1(&[values, &[index]].concat()) == 1).into();
        (self.terms.bind(Op::Forall, &[variable], guarded), Rc::new(holds))
    }

    fn among(&mut self, term: TermId, values: impl Iterator<Item = i64>) -> TermId {
        let option = |value| {
            let numeral = self.terms.integer(value);
            self.terms.build(Op::Equal, &[term, numeral])
        };
        let options = Vec::from_iter(values.map(option));
        self.terms.build(Op::Or, &options)
    }

    fn between(&mut self, low: i64, term: TermId, high: i64) -> TermId {
        let ends = [self.terms.integer(low), self.terms.integer(high)];
        let bounds = [[ends[0], term], [term, ends[1]]].map(|sides| self.terms.build(Op::LessEqual, &sides));
        self.terms.build(Op::And, &bounds)
    }
}

/// Whether the clauses have a solution, unless a conjunct has no encoding.
fn is_solvable(terms: &mut Terms, formulas: &[TermId]) -> Option<bool> {
    let budget = Budget::start(&Limits::default());
    let mut cache = Cache::default();
    let rewriter = &mut signature::rewriter(terms, &budget, &mut cache);
    let lowered = Vec::from_iter(formulas.iter().map(|&formula| rewriter.lower(formula, &Definitions::default())));
    let mut grounding = Grounding::of(&lowered);
    while grounding.step(rewriter) {}
    let conjuncts = grounding.conjuncts;
    let mut encoding = Encoding::new(rewriter.terms, &conjuncts, false);
    conjuncts.into_iter().for_each(|conjunct| encoding.assert(rewriter, conjunct));
    if !encoding.left_out.is_empty() {
        return None;
    }
    Some(matches!(encoding.clauses.search(u64::MAX / 2, &budget).ok()?, Outcome::Assigned))
}

#[test]
fn the_clauses_have_a_solution_just_when_the_formulas_do() {
    let mut answers = [0; 2];
    for seed in 0..3000 {
        let mut terms = Terms::default();
        let function = Op::Apply(terms.declare("f", vec![SortId::INT], SortId::INT));
        let mut generator = Generator { terms, random: Rng::with_seed(seed), function, variables: Vec::new() };
        let meanings = Vec::from_iter((0..4).map(|_| generator.formula(3)));
        let mut formulas = Vec::from_iter(meanings.iter().map(|meaning| meaning.0));
        let gap = seed as i64 % 8 - 1;
        for index in 0..CELLS {
            let index = generator.numeral(index);
            let cell = generator.cell(index).0;
            formulas.push(generator.between(-1, cell, 2));
            formulas.push(generator.among(cell, [-70, -1, 0, 1, 2, 900].into_iter().filter(|&value| value != gap)));
        }
        let has_model = (0..256).any(|code: i64| {
            let values = [0, 2, 4, 6].map(|shift| (code >> shift & 3) - 1);
            !values.contains(&gap) && meanings.iter().all(|meaning| meaning.1(&values) == 1)
        });
        if let Some(answer) = is_solvable(&mut generator.terms, &formulas) {
            assert_eq!(answer, has_model, "seed {seed}");
            answers[usize::from(answer)] += 1;
        }
    }
    assert!(answers.iter().all(|&count| count > 600), "{answers:?}");
}
