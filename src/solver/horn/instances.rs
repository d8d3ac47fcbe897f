//! Quantified formulas made ground, at the cells that matter.

use super::workspace::Workspace;
use crate::base::collections::{HashMap, with_stack};
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};

/// The reads of arrays over the integers in some terms, outside their binders.
pub fn reads(terms: &Terms, roots: &[TermId]) -> Vec<TermId> {
    let mut reads = terms.subterms(roots, |term| terms.op(term).bound_count() == 0);
    reads.retain(|&term| terms.op(term) == Op::Select && terms.sort(terms.arguments(term)[1]) == SortId::INT);
    reads
}

/// The cells that some formulas read.
pub struct Touched {
    reads: Vec<TermId>,
    /// Whether they have an equation of arrays, so that a read of one may be a read of another.
    compares_arrays: bool,
}

impl Touched {
    pub fn by(terms: &Terms, formulas: &[TermId]) -> Touched {
        let compares =
            |&term: &TermId| terms.op(term) == Op::Equal && terms.sorts.has_parts(terms.sort(terms.arguments(term)[0]));
        Touched {
            reads: reads(terms, formulas),
            compares_arrays: terms.subterms(formulas, |_| true).iter().any(compares),
        }
    }

    /// `formula` for the `given` values of `index`, and for those at which it reads such a cell: the simplest, up to a limit.
    pub fn instances(
        &self,
        workspace: &mut Workspace,
        formula: TermId,
        index: TermId,
        given: &[TermId],
        most: usize,
    ) -> TermId {
        if !workspace.terms.mentions(formula, &[index]) {
            return formula;
        }
        let mut values = given.to_vec();
        for own in reads(workspace.terms, &[formula]) {
            for &read in &self.reads {
                let (own, read) = (workspace.terms.argument_list(own), workspace.terms.argument_list(read));
                let fits = (self.compares_arrays || own[0] == read[0]) && workspace.terms.mentions(own[1], &[index]);
                let value = fits.then(|| workspace.rewriter().solve(index, own[1], read[1])).flatten();
                values.extend(value.filter(|value| !values.contains(value)));
            }
        }
        values.sort_by_key(|&value| workspace.terms.linear(value).terms().len());
        let instance = |&value: &TermId| workspace.instantiate_all(&[formula], &[index], &[value])[0];
        let instances = Vec::from_iter(values.iter().take(most).map(instance));
        workspace.and(&instances)
    }

    /// A consequence of `formula`, in which instances stand for each universal over one integer.
    pub fn weakened(&self, workspace: &mut Workspace, formula: TermId, given: &[TermId], most: usize) -> TermId {
        with_quantifiers(workspace, formula, true, &mut HashMap::default(), &mut |workspace, universal, truth| {
            match workspace.terms.binder(universal) {
                (bound, body) if truth && bound.len() == 1 && workspace.terms.sort(bound[0]) == SortId::INT => {
                    self.instances(workspace, body, bound[0], given, most)
                }
                _ => universal,
            }
        })
    }
}

/// `formula` with new variables for those of its outer existentials. One has a solution exactly if the other has.
pub fn with_witnesses(workspace: &mut Workspace, formula: TermId) -> TermId {
    witnessed(workspace, formula, true)
}

fn witnessed(workspace: &mut Workspace, formula: TermId, truth: bool) -> TermId {
    with_quantifiers(workspace, formula, truth, &mut HashMap::default(), &mut |workspace, universal, truth| {
        if truth {
            return universal;
        }
        let (bound, body) = workspace.terms.binder(universal);
        let witnesses = workspace.fresh_copies(&bound);
        let instance = workspace.instantiate(body, &bound, &witnesses);
        witnessed(workspace, instance, false)
    })
}

type Change<'a> = &'a mut dyn FnMut(&mut Workspace, TermId, bool) -> TermId;

/// A lowered formula in which `change` has replaced each quantifier that only `not`, `and` and `or` are around. It is told
/// the truth that is wanted of the quantifier.
fn with_quantifiers(
    workspace: &mut Workspace,
    formula: TermId,
    truth: bool,
    done: &mut HashMap<(TermId, bool), TermId>,
    change: Change,
) -> TermId {
    if let Some(&known) = done.get(&(formula, truth)) {
        return known;
    }
    let result = with_stack(|| match workspace.terms.op(formula) {
        Op::Forall(_) => change(workspace, formula, truth),
        op @ (Op::Not | Op::And | Op::Or) if workspace.terms.binder_height(formula) > 0 => {
            let parts = workspace.terms.argument_list(formula).into_iter();
            let parts: TermList =
                parts.map(|part| with_quantifiers(workspace, part, truth != (op == Op::Not), done, change)).collect();
            match op {
                Op::Not => workspace.not(parts[0]),
                Op::And => workspace.and(&parts),
                _ => workspace.or(&parts),
            }
        }
        _ => formula,
    });
    done.insert((formula, truth), result);
    result
}
