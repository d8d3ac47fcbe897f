//! An assertion with a name for each compound subterm that is outside every binder.
//!
//! Invariant: a term of literals alone gets no name, so a linear product stays linear.

use super::draft::{Formula, Names, Rewritten};
use crate::base::collections::{HashMap, HashSet};
use crate::languages::smtlib::print;
use crate::logic::term::{Op, SortId, TermId, Terms};

struct Binding {
    name: String,
    sort: String,
    /// It mentions only earlier names.
    value: String,
}

/// The names of the subterms whose sort `is_named` accepts, and the formula over them. There is at least one.
fn flatten(
    terms: &mut Terms,
    names: &mut Names,
    formula: TermId,
    is_named: fn(SortId) -> bool,
) -> Option<(Vec<Binding>, String)> {
    let mut flat: HashMap<TermId, TermId> = HashMap::default();
    let mut bindings = Vec::new();
    let mut symbolic = HashSet::default();
    for term in terms.subterms(&[formula], |term| terms.op(term).bound_count() == 0) {
        let mut arguments = terms.argument_list(term);
        if !matches!(terms.op(term), Op::Apply(_)) && !arguments.iter().any(|part| symbolic.contains(part)) {
            continue;
        }
        symbolic.insert(term);
        arguments.iter_mut().for_each(|part| *part = flat.get(part).copied().unwrap_or(*part));
        let mut result = terms.with_arguments(term, &arguments);
        let sort = terms.sort(term);
        if term != formula && !arguments.is_empty() && is_named(sort) {
            let name = names.fresh("term");
            let value = print::term(terms, result);
            result = terms.fresh_constant(&name, sort);
            bindings.push(Binding { name, sort: print::sort(terms, sort), value });
        }
        flat.insert(term, result);
    }
    (!bindings.is_empty()).then(|| (bindings, print::term(terms, flat.get(&formula).copied().unwrap_or(formula))))
}

pub fn as_constants(terms: &mut Terms, names: &mut Names, formula: Formula) -> Option<Rewritten> {
    let (bindings, formula) = flatten(terms, names, formula.term, |sort| sort != SortId::BOOL)?;
    let define =
        |Binding { name, sort, value }| format!("(declare-const {name} {sort})\n(assert (= {name} {value}))\n");
    Some(Rewritten { preparation: bindings.into_iter().map(define).collect(), formula })
}

pub fn by_let(terms: &mut Terms, names: &mut Names, formula: Formula) -> Option<Rewritten> {
    let (bindings, body) = flatten(terms, names, formula.term, |_| true)?;
    let openings: String =
        bindings.iter().map(|binding| format!("(let (({} {})) ", binding.name, binding.value)).collect();
    Some(Rewritten { formula: format!("{openings}{body}{}", ")".repeat(bindings.len())), ..Rewritten::default() })
}
