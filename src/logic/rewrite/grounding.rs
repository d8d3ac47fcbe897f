//! Lowered quantifiers, spelled out over the few values that their guards allow.
//!
//! Invariant: a quantifier is equivalent to its spelling.

use super::Rewriter;
use crate::base::collections::HashSet;
use crate::base::tuning::tuning;
use crate::logic::analysis::guards;
use crate::logic::term::{Op, TermId, TermList, Terms};

/// All instances of a universal formula that are not true by their guards, if they are at most `most`.
pub fn instances(rewriter: &mut Rewriter, formula: TermId, most: usize) -> Option<Vec<TermId>> {
    let Some(rows) = guards::bindings(rewriter.terms, formula, most) else {
        return listed_instances(rewriter, formula, most);
    };
    let (variables, body) = rewriter.terms.binder(formula);
    rows.iter().map(|row| rewriter.budget.tick().ok().map(|()| rewriter.instantiate(body, &variables, row))).collect()
}

/// The instances at one variable whose values the guards list, as the edges of a written-out graph do. The other
/// variables stay bound.
fn listed_instances(rewriter: &mut Rewriter, formula: TermId, most: usize) -> Option<Vec<TermId>> {
    let (variables, body) = rewriter.terms.binder(formula);
    let (others, variable, cases) = rewriter.fewest_cases(&variables, body, false)?;
    let is_listed =
        cases.len() <= most.min(tuning().domain_values) && cases.iter().all(|&case| rewriter.terms.is_ground(case));
    let instance = |&case: &TermId| {
        let instance = rewriter.instantiate(body, &[variable], &[case]);
        rewriter.forall(&others, instance)
    };
    is_listed.then(|| cases.iter().map(instance).collect())
}

/// For each quantifier about any one cell of a function or an array, such as a bound on all its values, the instances at
/// the cells that the other conjuncts read.
fn instances_at_cells(rewriter: &mut Rewriter, conjuncts: &[TermId]) -> Vec<TermId> {
    let mut cells = rewriter.terms.subterms(conjuncts, |term| rewriter.terms.is_ground(term));
    cells.retain(|&term| is_read(rewriter.terms, term));
    let mut instances = Vec::new();
    for &conjunct in conjuncts {
        let terms = &*rewriter.terms;
        let Op::Forall(_) = terms.op(conjunct) else { continue };
        let (variables, body) = terms.binder(conjunct);
        let mut reads = terms.subterms(&[body], |term| !terms.is_ground(term));
        reads.retain(|&term| is_read(terms, term));
        let [read] = reads[..] else { continue };
        let Some(prefix) = terms.arguments(read).strip_suffix(&variables[..]) else { continue };
        if prefix.is_empty() && terms.origin(read).is_none() {
            continue;
        }
        let alike = cells.iter().filter(|&&cell| terms.op(cell) == terms.op(read));
        let keys = Vec::from_iter(
            alike.filter_map(|&cell| terms.arguments(cell).strip_prefix(prefix).map(TermList::from_slice)),
        );
        instances.extend(keys.iter().map(|keys| rewriter.instantiate(body, &variables, keys)));
    }
    instances
}

pub fn is_read(terms: &Terms, term: TermId) -> bool {
    matches!(terms.op(term), Op::Apply(_) | Op::Select | Op::Holds)
}

/// Lowered formulas on their way to conjuncts, with the outer quantifiers spelled out where they can be.
#[derive(Default)]
pub struct Grounding {
    pending: Vec<TermId>,
    seen: HashSet<TermId>,
    pub instances: usize,
    pub conjuncts: Vec<TermId>,
    /// How many of the conjuncts are quantifiers that have no spelling.
    pub unspelled: usize,
    has_matched: bool,
}

impl Grounding {
    pub fn of(formulas: &[TermId]) -> Grounding {
        Grounding { pending: formulas.iter().rev().copied().collect(), ..Grounding::default() }
    }

    /// Takes one formula apart. Returns whether there was one.
    pub fn step(&mut self, rewriter: &mut Rewriter) -> bool {
        if self.pending.is_empty() && self.unspelled > 0 && !std::mem::replace(&mut self.has_matched, true) {
            self.pending = instances_at_cells(rewriter, &self.conjuncts);
        }
        let Some(formula) = self.pending.pop() else { return false };
        for conjunct in rewriter.terms.conjuncts(formula).into_iter().filter(|&conjunct| self.seen.insert(conjunct)) {
            if !matches!(rewriter.terms.op(conjunct), Op::Forall(_)) {
                self.conjuncts.push(conjunct);
            } else if let Some(instances) = instances(rewriter, conjunct, tuning().grounded_instances - self.instances)
            {
                self.instances += instances.len();
                self.pending.extend(instances.into_iter().rev());
            } else {
                self.unspelled += 1;
                self.conjuncts.push(conjunct);
            }
        }
        true
    }
}
