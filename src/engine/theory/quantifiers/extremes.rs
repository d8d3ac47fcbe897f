//! Finite graphs and orders. One lemma gives sinks, sources, roots and induction along edges.
//!
//! Extremal: let `<` be transitive, and let it or the set `S` be finite. If `S` is not empty, it has a member `m` such that
//! `m < y` implies `y < m` for each member `y`. For otherwise a chain would ascend in `S` for ever.
//!
//! The lemma holds of any `S` and any `<`, so both are only guessed from the query.

use crate::base::collections::HashMap;
use crate::base::tuning::tuning;
use crate::engine::smt::{Context, Rule};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};

/// A formula in two variables of one sort.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Order {
    pair: [TermId; 2],
    formula: TermId,
}

impl Order {
    fn at(self, rewriter: &mut Rewriter, low: TermId, high: TermId) -> TermId {
        rewriter.instantiate(self.formula, &self.pair, &[low, high])
    }

    /// The finite relation that it is, in either direction.
    fn relation(self, terms: &Terms) -> Option<TermId> {
        let (Op::Holds, &[relation, one, other]) = (terms.op(self.formula), terms.arguments(self.formula)) else {
            return None;
        };
        (terms.is_ground(relation) && (self.pair == [one, other] || self.pair == [other, one])).then_some(relation)
    }
}

/// Adds the lemma for the orders and the sets that the lowered `formulas` hint at.
pub fn add_extremes(context: &mut Context, formulas: &[TermId]) {
    let rewriter = &mut context.rewriter;
    let facts = Vec::from_iter(formulas.iter().flat_map(|&formula| rewriter.terms.conjuncts(formula)));
    let Some(&owner) = facts.iter().find(|&&fact| fact != TermId::TRUE) else { return };
    let mut lemmas = Vec::new();
    for order in orders(rewriter, &facts) {
        let node = order.pair[0];
        let mut sets = sets(rewriter, &facts, node);
        sets.extend(cones(rewriter, &facts, order));
        for set in sets {
            let is_finite = order.relation(rewriter.terms).is_some() || rewriter.superset(node, set).is_some();
            if is_finite && lemmas.len() < tuning().extremal_lemmas {
                let converse = Order { pair: [order.pair[1], node], ..order };
                lemmas.extend([order, converse].map(|order| extremal(rewriter, order, node, set)));
            }
        }
    }
    for (premises, conclusion) in lemmas {
        context.lemma(Rule::Extremal, owner, &premises, conclusion);
    }
}

/// The premises and the conclusion for the set of the values of `node` that satisfy `set`.
fn extremal(rewriter: &mut Rewriter, order: Order, node: TermId, set: TermId) -> ([TermId; 2], TermId) {
    let sort = rewriter.terms.sort(node);
    let [low, middle, high] = [(); 3].map(|()| rewriter.terms.fresh_variable(sort));
    let inside = [low, middle, high].map(|member| rewriter.instantiate(set, &[node], &[member]));
    let steps = [order.at(rewriter, low, middle), order.at(rewriter, middle, high)];
    let is_closure = order.relation(rewriter.terms).is_some_and(|it| rewriter.terms.op(it) == Op::RelPaths);
    let is_transitive = if is_closure || rewriter.terms.op(order.formula) == Op::LessEqual {
        TermId::TRUE
    } else {
        let chained = rewriter.and(&[&steps[..], &inside].concat());
        let across = order.at(rewriter, low, high);
        let law = rewriter.implies(chained, across);
        rewriter.forall(&[low, middle, high], law)
    };
    let is_inhabited = rewriter.for_some(sort, |rewriter, member| rewriter.instantiate(set, &[node], &[member]));
    let back = order.at(rewriter, middle, low);
    let ascends = rewriter.and(&[inside[1], steps[0]]);
    let returns = rewriter.implies(ascends, back);
    let is_maximal = rewriter.forall(&[middle], returns);
    let is_maximal = rewriter.and(&[inside[0], is_maximal]);
    let has_maximum = rewriter.for_some(sort, |rewriter, member| rewriter.instantiate(is_maximal, &[low], &[member]));
    ([is_transitive, is_inhabited], has_maximum)
}

/// The closures, the relations that a fact chains, and the order by a number that a fact reads at two elements.
fn orders(rewriter: &mut Rewriter, facts: &[TermId]) -> Vec<Order> {
    let mut pairs = HashMap::<SortId, [TermId; 2]>::default();
    let mut orders = Vec::new();
    let all = rewriter.terms.subterms(facts, |_| true);
    for &term in &all {
        let terms = &*rewriter.terms;
        let parts = terms.argument_list(term);
        let templates: Vec<(TermId, TermList)> = match terms.op(term) {
            Op::RelPaths if terms.is_ground(term) => {
                let edge = rewriter.terms.generic_element(rewriter.terms.element_sort(term));
                vec![(rewriter.member(edge, term), rewriter.terms.leaves(edge))]
            }
            Op::Forall(3) => {
                let is_link = |&&atom: &&TermId| matches!(terms.op(atom), Op::Holds | Op::Apply(_) | Op::Select);
                let links = terms.disjuncts(&parts[3]).iter().filter(is_link);
                links.map(|&atom| (atom, TermList::from_slice(terms.free_variables(atom)))).collect()
            }
            Op::LessEqual => Vec::from_iter(compared_read(rewriter, term)),
            _ => continue,
        };
        for (formula, variables) in templates {
            let terms = &mut *rewriter.terms;
            let [low, high] = variables[..] else { continue };
            let sort = terms.sort(low);
            if terms.sort(high) == sort {
                let pair = *pairs.entry(sort).or_insert_with(|| [(); 2].map(|()| terms.fresh_variable(sort)));
                let order = Order { pair, formula: rewriter.instantiate(formula, &variables, &pair) };
                let converse = order.at(rewriter, pair[1], pair[0]);
                let is_known = |known: &Order| known.formula == order.formula || known.formula == converse;
                if !orders.iter().any(is_known) && orders.len() < tuning().extremal_lemmas {
                    orders.push(order);
                }
            }
        }
    }
    orders
}

/// `f(x) <= f(y)` with its variables, if `comparison` has two reads of one map, and one of them is at a variable.
fn compared_read(rewriter: &mut Rewriter, comparison: TermId) -> Option<(TermId, TermList)> {
    let sides = rewriter.terms.argument_list(comparison);
    let difference = rewriter.difference(sides[0], sides[1]);
    let terms = &mut *rewriter.terms;
    let &[(one, _), (other, _)] = difference.terms() else { return None };
    let is_at_variable = |&read: &TermId| {
        matches!(terms.free_variables(read), [variable] if terms.arguments(read).contains(variable))
            || (terms.op(read) == Op::SetCard && terms.free_variables(read).len() == 1)
    };
    let read = [one, other].into_iter().find(is_at_variable).filter(|_| terms.op(one) == terms.op(other))?;
    let low = terms.free_variables(read)[0];
    let high = terms.fresh_variable(terms.sort(low));
    let twin = rewriter.instantiate(read, &[low], &[high]);
    Some((rewriter.at_most(read, twin), TermList::from_slice(&[low, high])))
}

/// Formulas in `node`: the guards of the facts that find a partner for each node, the counterexamples to each other
/// universal formula, and all that the facts say of a constant.
fn sets(rewriter: &mut Rewriter, facts: &[TermId], node: TermId) -> Vec<TermId> {
    let sort = rewriter.terms.sort(node);
    let mut sets = Vec::new();
    let mut constants = rewriter.terms.subterms(facts, |_| true);
    constants.retain(|&term| rewriter.terms.is_constant(term) && rewriter.terms.sort(term) == sort);
    for &constant in constants.iter().rev().take(tuning().extremal_lemmas) {
        let general = |&fact: &TermId| Some(rewriter.terms.replace(fact, HashMap::from_iter([(constant, node)])));
        let said: Vec<TermId> = facts.iter().filter_map(general).collect();
        let said: TermList = said.into_iter().filter(|&fact| !rewriter.terms.is_ground(fact)).collect();
        let all = rewriter.terms.build(Op::And, &said);
        sets.push(rewriter.lower(all, &Default::default()));
    }
    let terms = &*rewriter.terms;
    for formula in terms.subterms(facts, |term| terms.is_ground(term)) {
        let Op::Forall(_) = rewriter.terms.op(formula) else { continue };
        let (variables, body) = rewriter.terms.binder(formula);
        for &variable in variables.iter().filter(|&&it| rewriter.terms.sort(it) == sort).collect::<Vec<_>>() {
            let mut excuses = TermList::from_slice(rewriter.terms.disjuncts(&body));
            if facts.contains(&formula) {
                let Some(position) = excuses.iter().position(|&it| finds_partner(rewriter.terms, it, variable)) else {
                    continue;
                };
                excuses.remove(position);
            }
            let others: TermList = variables.iter().copied().filter(|&other| other != variable).collect();
            let excused = rewriter.or(&excuses);
            let excused = rewriter.forall(&others, excused);
            let inside = rewriter.not(excused);
            sets.insert(0, rewriter.instantiate(inside, &[variable], &[node]));
        }
    }
    let mut distinct = Vec::new();
    for set in sets {
        if !distinct.contains(&set) {
            distinct.push(set);
        }
    }
    distinct
}

/// The nodes on one side of a term from which a fact follows the order, with that term itself.
fn cones(rewriter: &mut Rewriter, facts: &[TermId], order: Order) -> Vec<TermId> {
    let Some(relation) = order.relation(rewriter.terms) else { return Vec::new() };
    let node = order.pair[0];
    let mut cones = Vec::new();
    for atom in rewriter.terms.subterms(facts, |_| true) {
        let terms = &*rewriter.terms;
        let (Op::Holds, &[set, from, to]) = (terms.op(atom), terms.arguments(atom)) else { continue };
        let (apex, variable) = if terms.is_ground(from) { (from, to) } else { (to, from) };
        if set == relation && terms.is_ground(apex) && matches!(terms.op(variable), Op::Variable(_)) {
            let options = [rewriter.equal(node, apex), rewriter.instantiate(atom, &[variable], &[node])];
            cones.push(rewriter.or(&options));
        }
    }
    cones
}

/// Whether `literal` gives `variable` another element of its sort: by a quantifier, or by a map.
fn finds_partner(terms: &Terms, literal: TermId, variable: TermId) -> bool {
    let is_alike = |term: &TermId| terms.sort(*term) == terms.sort(variable);
    let finds = |term: TermId| match terms.op(term) {
        Op::Forall(count) => terms.arguments(term)[..count as usize].iter().any(is_alike),
        op => matches!(op, Op::Apply(_) | Op::Select | Op::Field(..)) && is_alike(&term),
    };
    terms.subterms(&[literal], |term| terms.mentions(term, &[variable])).into_iter().any(finds)
}
