//! The symbols of sets and relations, on `(Pow T)`.
//!
//! A finite set stands in for each such argument while the sorts are checked. The term that comes of that is then built
//! again, from the arguments themselves.

use super::Elaborator;
use super::fit::Call;
use crate::base::collections::HashMap;
use crate::languages::smtlib::error::Result;
use crate::logic::signature::{self, PREDICATE};
use crate::logic::term::{SortKind, TermId, TermList};

/// Whether the symbol `name` takes a set at `position`, of so many arguments.
fn takes_set(name: &str, position: usize, count: usize) -> bool {
    match name {
        "set.member" | "set.in" | "set.insert" | "set.all" | "set.some" | "set.filter" | "set.map" | "set.sum"
        | "set.fold" => position + 1 == count,
        "set.singleton" | "set.range" | "rel.join_image" => false,
        "rel.apply" => position == 0,
        _ => name.starts_with("set.") || name.starts_with("rel."),
    }
}

impl Elaborator<'_> {
    /// None if the name, on such arguments, is about finite sets alone.
    pub(super) fn on_subsets(&mut self, call: &Call, arguments: &mut [TermId]) -> Option<Result<TermId>> {
        if let "set.of" | "set.is_finite" | "set.to_finite" = call.name {
            let fitted = self.check_arity(call, 1, 1).and_then(|()| {
                arguments[0] = self.terms.as_pow(arguments[0]);
                self.fit_shapes(call, arguments, &[PREDICATE])
            });
            let op = signature::find(call.name).map(|found| found.0);
            return Some(fitted.map(|()| op.map_or(arguments[0], |op| self.terms.build(op, arguments))));
        }
        let mut originals = HashMap::default();
        let count = arguments.len();
        for (position, argument) in arguments.iter_mut().enumerate() {
            if self.terms.is_pow(*argument) && takes_set(call.name, position, count) {
                let sort = self.terms.sorts.set(self.terms.element_sort(*argument));
                let stand_in = self.terms.fresh_variable(sort);
                originals.insert(stand_in, std::mem::replace(argument, stand_in));
            }
        }
        (!originals.is_empty()).then(|| {
            let on_finite_sets = self.built_in(call, None, arguments)?;
            self.restore(on_finite_sets, originals)
                .ok_or_else(|| self.error(call.token, format!("{} takes finite sets, and no (Pow ...)", call.name)))
        })
    }

    /// `root` with the stand-ins replaced, as `restored` says at first.
    fn restore(&mut self, root: TermId, mut restored: HashMap<TermId, TermId>) -> Option<TermId> {
        let terms = &mut *self.terms;
        let stand_ins: TermList = restored.keys().copied().collect();
        for term in terms.subterms(&[root], |term| terms.mentions(term, &stand_ins)) {
            let old = terms.argument_list(term);
            let new: TermList = old.iter().map(|part| *restored.get(part).unwrap_or(part)).collect();
            let is_changed =
                |(&old, &new): (&TermId, &TermId)| matches!(terms.kind(old), SortKind::Set(_)) && terms.is_pow(new);
            if old.iter().zip(&new).any(is_changed) {
                restored.insert(term, terms.on_subsets(terms.op(term), &new)?);
            } else if old != new {
                restored.insert(term, terms.with_arguments(term, &new));
            }
        }
        restored.get(&root).copied()
    }
}
