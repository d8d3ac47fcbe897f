//! Recursive functions, unfolded on demand, after Suter, Köksal and Kuncak.
//!
//! Each relevant call gets its body once, and only the calls in the branch that is taken become relevant. The
//! search first assumes that it takes a branch without any, and so meets the shallow models first.
//!
//! Invariant: when nothing is held back, every relevant call equals its body, so the tables agree with the definitions.

use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::engine::smt::{Context, Difficulty, Effort, Lemma, Outcome, Outlook, Round, Rule, Theory};
use crate::logic::model::table_key;
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, TermId, TermList, Terms};

#[derive(Default)]
pub struct Recursion {
    has_definitions: bool,
    unfolded: HashSet<(TermId, TermId)>,
    rounds: u32,
}

/// The true definitions, by the operator that each defines.
type Known = HashMap<Op, TermId>;

impl Theory for Recursion {
    fn begin_query(&mut self) {
        self.rounds = 0;
    }

    fn register(&mut self, context: &mut Context, term: TermId) {
        self.has_definitions |= matches!(context.terms().op(term), Op::Definition(_));
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        if effort != Effort::Instances || !self.has_definitions {
            return Ok(Outcome::Done);
        }
        let terms = context.terms();
        let snapshot = round.snapshot;
        let definitions: Vec<TermId> =
            snapshot.relevant.iter().copied().filter(|&term| matches!(terms.op(term), Op::Definition(_))).collect();
        let known: Known = definitions.iter().map(|&one| (terms.op(terms.defined_call(one)), one)).collect();
        let calls =
            definitions.iter().flat_map(|&one| snapshot.applications(table_key(terms, terms.defined_call(one))));
        let (mut due, held_back): (Vec<_>, Vec<_>) = calls
            .filter(|&&call| !self.unfolded.contains(&(known[&terms.op(call)], call)))
            .map(|&call| (call, context.generation_of(call)))
            .partition(|call| call.1 < round.horizon);
        self.rounds += u32::from(!due.is_empty());
        for _ in 0..due.len() + tuning().sure_calls {
            let Some((call, generation)) = due.pop() else { break };
            if self.unfolded.insert((known[&context.terms().op(call)], call)) {
                let sure = unfold(context, &known, call, generation, !round.outlook.expects_proof);
                due.extend(sure.into_iter().map(|call| (call, generation)));
            }
        }
        Ok(if held_back.is_empty() { Outcome::Done } else { Outcome::HeldBack })
    }

    fn outlook(&self) -> Outlook {
        Outlook {
            difficulty: if self.rounds > tuning().easy_unfolding_rounds { Difficulty::Open } else { Difficulty::Easy },
            expects_proof: false,
        }
    }
}

/// Unfolding: a call equals the body on its arguments. If these decide the body's branches, it returns the
/// calls that follow, which are of the same generation.
fn unfold(context: &mut Context, known: &Known, call: TermId, generation: u32, seeks_model: bool) -> Vec<TermId> {
    let definition = known[&context.terms().op(call)];
    let rewriter = &mut context.rewriter;
    let (parameters, body) = rewriter.terms.binder(definition);
    let arguments = rewriter.terms.argument_list(call);
    let value = rewriter.instantiate(body, &parameters, &arguments);
    let equation = rewriter.equal(call, value);
    let (recurses, calls) = reach(rewriter, known, value);
    let is_sure = recurses == TermId::TRUE && calls.iter().all(|&next| is_nearer(rewriter.terms, call, next));
    let stops = rewriter.not(recurses);
    let lemma = Lemma::new(Rule::Unfolding, call, &[definition], equation).about(arguments);
    context.add(lemma.of_generation(generation + u32::from(!is_sure)));
    if seeks_model && stops.as_bool().is_none() {
        context.assume_softly(stops);
    }
    if is_sure { calls } else { Vec::new() }
}

/// The condition under which `value` needs a further call, and the calls in it.
fn reach(rewriter: &mut Rewriter, known: &Known, value: TermId) -> (TermId, Vec<TermId>) {
    let (mut reached, mut calls) = (HashMap::<TermId, TermId>::default(), Vec::new());
    for term in rewriter.terms.subterms(&[value], |term| rewriter.terms.is_ground(term)) {
        let op = rewriter.terms.op(term);
        let parts = rewriter.terms.argument_list(term);
        let below: TermList = parts.iter().map(|part| *reached.get(part).unwrap_or(&TermId::FALSE)).collect();
        let any = rewriter.or(&below);
        let condition = match op {
            _ if known.contains_key(&op) => {
                calls.push(term);
                TermId::TRUE
            }
            _ if any == TermId::FALSE => any,
            Op::Ite if below[0] == TermId::FALSE => rewriter.ite(parts[0], below[1], below[2]),
            Op::And | Op::Or => {
                let plain = parts.iter().zip(&below).filter(|part| *part.1 == TermId::FALSE);
                let undecided: TermList =
                    plain.map(|part| rewriter.terms.signed(*part.0, op == Op::And)).chain([any]).collect();
                rewriter.and(&undecided)
            }
            _ => any,
        };
        reached.insert(term, condition);
    }
    (reached[&value], calls)
}

/// Whether `next` is a step down a numeral or a constructor term among the arguments of `call`.
fn is_nearer(terms: &Terms, call: TermId, next: TermId) -> bool {
    terms.arguments(call).iter().any(|&argument| match terms.op(argument) {
        Op::Number(_) => !terms.arguments(next).contains(&argument),
        Op::Construct(_) => terms.arguments(argument).iter().any(|field| terms.arguments(next).contains(field)),
        _ => false,
    })
}
