//! Local variables that a formula defines, and their elimination by the one-point rule.
//!
//! Invariant: a local is replaced only by a term that the formula forces it to equal.

use super::Translator;
use crate::languages::setlog::goal::{FormulaId, ValueId};
use crate::logic::term::{Op, SortKind, TermId, Terms};

impl Translator<'_> {
    /// The body holds of locals that the definition gives, or the definition gives none.
    pub(super) fn if_defined(&mut self, locals: &[ValueId], definition: FormulaId, body: FormulaId) -> TermId {
        let locals = self.open_locals(locals);
        let definition = self.formula(definition);
        let body = self.formula(body);
        let both = self.terms.all_of(&[definition, body]);
        let holds = self.exists(&locals, both);
        let is_defined = self.has_solution(locals, definition);
        self.terms.build(Op::Implies, &[is_defined, holds])
    }

    /// Some values of the `locals` satisfy `formula`. Only those that it does not define need a quantifier.
    pub(super) fn has_solution(&mut self, mut locals: Vec<TermId>, mut formula: TermId) -> TermId {
        while let Some((local, value)) = self.definition(formula, &locals) {
            formula = self.terms.substitute(formula, &[local], &[value]);
            locals.retain(|&other| other != local);
        }
        locals.retain(|local| self.terms.free_variables(formula).contains(local));
        self.exists(&locals, formula)
    }

    /// One of the `locals`, and the only value that `filter` allows it, in which no local occurs.
    pub(super) fn definition(&mut self, filter: TermId, locals: &[TermId]) -> Option<(TermId, TermId)> {
        let conjuncts = self.terms.conjuncts(filter);
        for &conjunct in &conjuncts {
            for (side, value) in equations(self.terms, conjunct, &conjuncts) {
                let (local, value) = match (self.terms.op(side), self.terms.arguments(side)) {
                    (Op::Field(marker, 0), &[local]) if self.has_marker(&conjuncts, local, marker) => {
                        (local, self.terms.make(Op::Construct(marker), &[value], self.terms.sort(local)))
                    }
                    _ => (side, value),
                };
                if locals.contains(&local) && !self.terms.mentions(value, locals) {
                    return Some((local, value));
                }
            }
        }
        None
    }

    /// Whether one of the `conjuncts` says that `term`, of a mixed class, is of the kind that `marker` marks.
    fn has_marker(&self, conjuncts: &[TermId], term: TermId, marker: u32) -> bool {
        conjuncts.iter().any(|&test| self.terms.op(test) == Op::Test(marker) && self.terms.arguments(test) == [term])
    }
}

/// The pairs of terms that `conjunct` makes equal, given the other `conjuncts`.
fn equations(terms: &mut Terms, conjunct: TermId, conjuncts: &[TermId]) -> Vec<(TermId, TermId)> {
    let only_part = |terms: &Terms, set: TermId| (terms.op(set) == Op::SetSingleton).then(|| terms.arguments(set)[0]);
    match (terms.op(conjunct), &terms.argument_list(conjunct)[..]) {
        (Op::ArrGet, &[relation, key, value]) if conjuncts.contains(&terms.build(Op::RelPfun, &[relation])) => {
            vec![(value, terms.build(Op::RelApply, &[relation, key]))]
        }
        (Op::Equal, &[left, right]) => {
            let mut pairs = vec![(left, right), (right, left)];
            // Equal tuples have equal fields.
            let mut next = 0;
            while let Some(&(tuple, whole)) = pairs.get(next) {
                if terms.op(tuple) == Op::Construct(0) && terms.kind(tuple) == SortKind::Tuple {
                    pairs.extend(terms.argument_list(tuple).into_iter().zip(terms.fields(whole, 0)));
                }
                next += 1;
            }
            // A relation with one pair, as `applyTo` has it, gives its key one value.
            if let Some(pair) = only_part(terms, right).filter(|_| terms.op(left) == Op::RelDres) {
                let fields = terms.fields(pair, 0);
                pairs.push((fields[1], terms.build(Op::RelApply, &[left, fields[0]])));
            }
            pairs
        }
        _ => Vec::new(),
    }
}
