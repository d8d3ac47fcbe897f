//! Lowered ground formulas as clauses over small integers.
//!
//! An unknown is a constant, or a function, an array or a set at literal arguments. A read at any other argument is
//! a choice among such cells.
//!
//! Invariant: a term gets a literal or an integer only if every unknown in it has a small domain.

use super::clauses::{Clauses, Integer};
use crate::base::collections::{HashMap, with_stack};
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::engine::sat::Lit;
use crate::logic::analysis::Domains;
use crate::logic::rewrite::Rewriter;
use crate::logic::rewrite::grounding::{self, is_read};
use crate::logic::term::{Op, SortId, TermId, Terms};

pub struct Encoding {
    pub clauses: Clauses,
    /// The asserted conjuncts that have no encoding.
    pub left_out: Vec<TermId>,
    domains: Domains,
    bounded_count: usize,
    literals: HashMap<TermId, Option<Lit>>,
    integers: HashMap<TermId, Option<Integer>>,
    unknowns: Vec<TermId>,
}

fn is_scalar(terms: &Terms, term: TermId) -> bool {
    terms.sort(term) == SortId::INT || terms.sorts.enumeration_size(terms.sort(term)).is_some()
}

fn is_choice_of_sums(terms: &Terms, term: TermId) -> bool {
    terms.op(term) == Op::Ite && terms.arguments(term)[1..].iter().all(|&branch| terms.is_sum(branch))
}

/// The position of the first argument of a read that may take several values.
fn open_argument(terms: &Terms, read: TermId) -> Option<usize> {
    let is_literal = |argument| matches!(terms.op(argument), Op::Number(_) | Op::Construct(_));
    terms.arguments(read).iter().position(|&argument| is_scalar(terms, argument) && !is_literal(argument))
}

impl Encoding {
    /// The conjuncts give the unknowns their domains. They are not asserted yet. With `counts_flags` a Boolean is a
    /// bounded unknown too.
    pub fn new(terms: &Terms, conjuncts: &[TermId], counts_flags: bool) -> Encoding {
        let domains = Domains::of(terms, conjuncts);
        let is_bounded = |&term: &TermId| {
            is_read(terms, term)
                && ((counts_flags && terms.sort(term) == SortId::BOOL) || domains.values(terms, term).is_some())
        };
        let bounded_count =
            terms.subterms(conjuncts, |term| terms.is_ground(term)).into_iter().filter(is_bounded).count();
        Encoding {
            clauses: Clauses::new(),
            left_out: Default::default(),
            domains,
            bounded_count,
            literals: Default::default(),
            integers: Default::default(),
            unknowns: Default::default(),
        }
    }

    /// How many unknowns have a small domain.
    pub fn bounded_count(&self) -> usize {
        self.bounded_count
    }

    pub fn assert(&mut self, rewriter: &mut Rewriter, conjunct: TermId) {
        let (formula, truth) = rewriter.terms.unsigned(conjunct);
        if self.define(rewriter, formula, Lit::TRUE.signed(truth)).is_none() {
            self.left_out.push(conjunct);
        }
    }

    /// After a full assignment: facts that give the unknowns their values.
    pub fn solution(&self, rewriter: &mut Rewriter) -> Vec<TermId> {
        let fact = |&unknown: &TermId| match self.literals.get(&unknown) {
            Some(literal) => Some(rewriter.terms.signed(unknown, self.clauses.is_true((*literal)?))),
            None => {
                let choices = &self.integers.get(&unknown)?.as_ref()?.0;
                let value = choices.iter().find(|choice| self.clauses.is_true(choice.is_equal))?.value;
                let value = Domains::literal(rewriter.terms, value, rewriter.terms.sort(unknown));
                Some(rewriter.equal(unknown, value))
            }
        };
        self.unknowns.iter().filter_map(fact).collect()
    }

    fn literal(&mut self, rewriter: &mut Rewriter, formula: TermId) -> Option<Lit> {
        let (atom, truth) = rewriter.terms.unsigned(formula);
        if !self.literals.contains_key(&atom) {
            let gate = self.clauses.fresh();
            let terms = &*rewriter.terms;
            let is_unknown = is_read(terms, atom) && open_argument(terms, atom).is_none();
            self.unknowns.extend(is_unknown.then_some(atom));
            let is_encoded = is_unknown || with_stack(|| self.define(rewriter, atom, gate)).is_some();
            self.literals.insert(atom, is_encoded.then_some(gate));
        }
        self.literals[&atom].map(|literal| literal.signed(truth))
    }

    fn literals(&mut self, rewriter: &mut Rewriter, formulas: &[TermId], truth: bool) -> Option<Vec<Lit>> {
        formulas.iter().map(|&formula| Some(self.literal(rewriter, formula)?.signed(truth))).collect()
    }

    /// Makes `gate` equivalent to a formula that is no negation.
    fn define(&mut self, rewriter: &mut Rewriter, formula: TermId, gate: Lit) -> Option<()> {
        if self.clauses.is_full() {
            return None;
        }
        let op = rewriter.terms.op(formula);
        let parts = rewriter.terms.argument_list(formula);
        match op {
            Op::True | Op::False => self.clauses.add(&[gate.signed(op == Op::True)]),
            Op::Or | Op::And => {
                let literals = self.literals(rewriter, &parts, op == Op::Or)?;
                self.clauses.disjunction(gate.signed(op == Op::Or), &literals);
            }
            Op::Forall(_) => {
                let instances = grounding::instances(rewriter, formula, tuning().inner_instances)?;
                let literals = self.literals(rewriter, &instances, false)?;
                self.clauses.disjunction(!gate, &literals);
            }
            Op::Equal if rewriter.terms.sort(parts[0]) == SortId::BOOL => {
                let sides = self.literals(rewriter, &parts, true)?;
                self.clauses.select_literal(gate, &[(sides[0], sides[1]), (!sides[0], !sides[1])]);
            }
            // The branches of an absolute difference need no integers of their own then.
            Op::Equal if is_choice_of_sums(rewriter.terms, parts[0]) => {
                let choice = rewriter.terms.argument_list(parts[0]);
                let branches = [choice[1], choice[2]].map(|branch| rewriter.equal(branch, parts[1]));
                let literals = self.literals(rewriter, &[choice[0], branches[0], branches[1]], true)?;
                self.clauses.select_literal(gate, &[(literals[0], literals[1]), (!literals[0], literals[2])]);
            }
            Op::Equal | Op::LessEqual => self.compare(rewriter, op, [parts[0], parts[1]], gate)?,
            Op::Test(constructor) => {
                let literal = self.integer(rewriter, parts[0])?.equals(constructor.into());
                self.clauses.disjunction(gate, &[literal]);
            }
            Op::Distinct if gate == Lit::TRUE => {
                let integers: Vec<Integer> =
                    parts.iter().map(|&part| self.integer(rewriter, part)).collect::<Option<_>>()?;
                self.clauses.all_different(&integers);
            }
            _ => {
                let cases = self.cases(rewriter, formula)?.into_iter();
                let cases: Option<Vec<_>> = cases.map(|case| Some((case.0, self.literal(rewriter, case.1)?))).collect();
                self.clauses.select_literal(gate, &cases?);
            }
        }
        Some(())
    }

    /// The terms that a choice or a read may come to, each with its condition.
    fn cases(&mut self, rewriter: &mut Rewriter, term: TermId) -> Option<Vec<(Lit, TermId)>> {
        let mut parts = rewriter.terms.argument_list(term);
        if rewriter.terms.op(term) == Op::Ite {
            let condition = self.literal(rewriter, parts[0])?;
            return Some(vec![(condition, parts[1]), (!condition, parts[2])]);
        }
        if !is_read(rewriter.terms, term) {
            return None;
        }
        let Some(position) = open_argument(rewriter.terms, term) else { return Some(vec![(Lit::TRUE, term)]) };
        let sort = rewriter.terms.sort(parts[position]);
        let argument = self.integer(rewriter, parts[position])?;
        let cells = argument.0.iter().map(|choice| {
            parts[position] = Domains::literal(rewriter.terms, choice.value, sort);
            (choice.is_equal, rewriter.terms.with_arguments(term, &parts))
        });
        Some(cells.collect())
    }

    fn compare(&mut self, rewriter: &mut Rewriter, op: Op, [left, right]: [TermId; 2], gate: Lit) -> Option<()> {
        let (multiples, constant) = if rewriter.terms.sort(left) == SortId::INT {
            let difference = rewriter.difference(left, right);
            (difference.terms().to_vec(), i32::try_from(difference.constant.to_i64()?).ok()?.into())
        } else {
            (vec![(left, Number::ONE), (right, Number::MINUS_ONE)], 0i64)
        };
        let (first, second) = multiples.split_at(multiples.len() / 2);
        let (first, second) = (self.sum(rewriter, first)?, self.sum(rewriter, second)?);
        let compare = if op == Op::Equal { Clauses::equal } else { Clauses::at_most };
        compare(&mut self.clauses, gate, &first, &second, -constant);
        Some(())
    }

    /// A balanced tree keeps the partial sums few.
    fn sum(&mut self, rewriter: &mut Rewriter, multiples: &[(TermId, Number)]) -> Option<Integer> {
        match multiples {
            _ if self.clauses.is_full() => None,
            [] => Integer::constant(0),
            [(term, factor)] if factor.is_one() => self.integer(rewriter, *term),
            [(term, factor)] => self.integer(rewriter, *term)?.times(factor.to_i64()?),
            _ => {
                let (first, second) = multiples.split_at(multiples.len() / 2);
                let (first, second) = (self.sum(rewriter, first)?, self.sum(rewriter, second)?);
                self.clauses.sum(&first, &second)
            }
        }
    }

    fn integer(&mut self, rewriter: &mut Rewriter, term: TermId) -> Option<Integer> {
        if !self.integers.contains_key(&term) {
            let is_wanted = is_scalar(rewriter.terms, term) && !self.clauses.is_full();
            let integer = is_wanted.then(|| with_stack(|| self.new_integer(rewriter, term))).flatten();
            self.integers.insert(term, integer);
        }
        self.integers[&term].clone()
    }

    fn new_integer(&mut self, rewriter: &mut Rewriter, term: TermId) -> Option<Integer> {
        let terms = &*rewriter.terms;
        let function: fn(i64, i64) -> Option<i64> = match terms.op(term) {
            Op::Number(_) => return Integer::constant(terms.as_number(term)?.to_i64()?),
            Op::Construct(constructor) => return Integer::constant(constructor.into()),
            _ if terms.is_sum(term) => {
                let sum = terms.linear(term);
                let rest = self.sum(rewriter, sum.terms())?;
                let constant = Integer::constant(sum.constant.to_i64()?)?;
                return self.clauses.apply(i64::checked_add, &rest, &constant);
            }
            _ if is_read(terms, term) && open_argument(terms, term).is_none() => {
                self.unknowns.push(term);
                return self.clauses.integer(self.domains.values(terms, term)?);
            }
            Op::Multiply => i64::checked_mul,
            Op::Div => i64::checked_div_euclid,
            Op::Mod => i64::checked_rem_euclid,
            _ => {
                let cases = self.cases(rewriter, term)?.into_iter();
                let cases: Option<Vec<_>> = cases.map(|case| Some((case.0, self.integer(rewriter, case.1)?))).collect();
                return self.clauses.select_integer(&cases?);
            }
        };
        let parts = terms.argument_list(term);
        let first = self.integer(rewriter, parts[0])?;
        parts[1..].iter().try_fold(first, |result, &part| {
            let next = self.integer(rewriter, part)?;
            self.clauses.apply(function, &result, &next)
        })
    }
}
