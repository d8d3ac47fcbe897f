//! Relations that the assertions make functions.
//!
//! Such a constant is defined as a graph, `{(k, f(k)) | k in D}`, over a fresh function. The domain is `1..n` for an array,
//! the range or the list that an equation gives it, or else fresh. Every function is such a graph, so no model is lost.
//! The facts stay asserted, and lowering finds most of them trivial.

use super::definer::Definer;
use crate::base::collections::{HashMap, HashSet};
use crate::base::tuning::tuning;
use crate::engine::check::Inference;
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, TermId, Terms};
use crate::solver::subquery::{Reply, Role, Subsolver};

#[derive(Default)]
pub struct FunctionFacts {
    /// The constants, in the order in which they were found.
    functions: Vec<TermId>,
    /// Why each of them is a function.
    pub inferences: Vec<Inference>,
    known: HashSet<TermId>,
    lengths: HashMap<TermId, TermId>,
    /// The set that a conjunct gives as the domain of a relation, and that conjunct.
    domains: HashMap<TermId, (TermId, TermId)>,
}

impl FunctionFacts {
    /// With a subsolver, a relation that is defined from functions is tested by a subquery.
    pub fn gather(
        rewriter: &mut Rewriter,
        conjuncts: &[TermId],
        mut subsolver: Option<&mut dyn Subsolver>,
    ) -> FunctionFacts {
        let mut facts = FunctionFacts::default();
        let mut links = Vec::new();
        let mut described = Vec::new();
        for &conjunct in conjuncts {
            let terms = &*rewriter.terms;
            facts.domains.extend(stated_domain(terms, conjunct).map(|(relation, keys)| (relation, (keys, conjunct))));
            match (terms.op(conjunct), terms.arguments(conjunct)) {
                (Op::ArrIsArray, &[array, length]) => {
                    facts.add(terms, array, conjunct);
                    facts.lengths.entry(array).or_insert(length);
                }
                (Op::RelPfun | Op::RelIpfun | Op::ArrSorted, &[relation]) => facts.add(terms, relation, conjunct),
                (Op::Equal | Op::SetSubset | Op::ArrUpd, &[first, ..])
                    if terms.sorts.columns(terms.sort(first)).len() == 2 =>
                {
                    links.push(conjunct)
                }
                (Op::Forall(_) | Op::SetAll | Op::Not, _)
                    if terms.binder_height(conjunct) > 1 && !relations_in(terms, conjunct).is_empty() =>
                {
                    described.push(conjunct);
                    written_functions(rewriter, conjunct)
                        .into_iter()
                        .for_each(|relation| facts.add(&*rewriter.terms, relation, conjunct));
                }
                _ => {}
            }
        }
        let mut asked = HashSet::default();
        loop {
            let before = facts.functions.len();
            links.iter().for_each(|&link| facts.spread(&*rewriter.terms, link));
            if let Some(subsolver) = subsolver.as_deref_mut()
                && before > 0
                && facts.functions.len() == before
            {
                described.iter().for_each(|&formula| facts.deduce(rewriter.terms, subsolver, formula, &mut asked));
            }
            if facts.functions.len() == before {
                return facts;
            }
            links.reverse();
        }
    }

    fn add(&mut self, terms: &Terms, relation: TermId, conjunct: TermId) {
        if terms.is_constant(relation) && self.known.insert(relation) {
            self.functions.push(relation);
            self.inferences.push(Inference::Function { conjunct, relation });
        }
    }

    /// An update of a function is a function, and so is any part of one.
    fn spread(&mut self, terms: &Terms, link: TermId) {
        let pairs = match (terms.op(link), terms.arguments(link)) {
            (Op::SetSubset, &[part, whole]) | (Op::ArrUpd, &[whole, _, _, part]) => vec![(part, whole)],
            _ => terms.orientations(link).collect(),
        };
        for (part, whole) in pairs {
            if self.is_function(terms, whole) {
                pieces(terms, part).into_iter().for_each(|piece| self.add(terms, piece, link));
            }
        }
    }

    /// If `formula` speaks of functions and of one other relation, tries to prove that one a function.
    fn deduce(
        &mut self,
        terms: &mut Terms,
        subsolver: &mut dyn Subsolver,
        formula: TermId,
        asked: &mut HashSet<TermId>,
    ) {
        let (known, others): (Vec<TermId>, Vec<TermId>) =
            relations_in(terms, formula).into_iter().partition(|relation| self.known.contains(relation));
        let (&[relation], false) = (&others[..], known.is_empty()) else { return };
        if !asked.insert(formula) {
            return;
        }
        let mut premises: Vec<TermId> =
            known.into_iter().chain([relation]).map(|relation| terms.build(Op::RelPfun, &[relation])).collect();
        let denial = premises.pop().map(|claim| terms.signed(claim, false));
        premises.extend(denial.into_iter().chain([formula]));
        if let Ok(Reply::Unsat(_)) = subsolver.ask(terms, Role::PLAIN, &premises, tuning().function_proof_work) {
            self.add(terms, relation, formula);
        }
    }

    fn is_function(&self, terms: &Terms, mut relation: TermId) -> bool {
        loop {
            relation = match (terms.op(relation), terms.arguments(relation)) {
                (Op::MapPut | Op::MapRemove | Op::RelRres | Op::RelRares | Op::SetMinus | Op::SetInter, parts) => {
                    parts[0]
                }
                (Op::RelDres | Op::RelDares | Op::SetFilter, parts) => parts[1],
                (Op::RelOverride | Op::Ite, [.., one, other]) if self.known.contains(other) => *one,
                _ => return self.known.contains(&relation),
            };
        }
    }

    pub fn has_length(&self, constant: TermId) -> bool {
        self.lengths.contains_key(&constant)
    }

    /// Whether `body` gives a length by a size. The array is better defined by its length than the other way round.
    pub fn is_measured(&self, terms: &Terms, constant: TermId, body: TermId) -> bool {
        let holds =
            |root: TermId, wanted: &dyn Fn(TermId) -> bool| terms.subterms(&[root], |_| true).into_iter().any(wanted);
        !self.lengths.is_empty()
            && terms.sort(constant) == SortId::INT
            && holds(body, &|part| terms.op(part) == Op::SetCard)
            && self.lengths.values().any(|&length| holds(length, &|part| part == constant))
    }
}

/// The relation and the set, if `conjunct` equates its domain with that.
fn stated_domain(terms: &Terms, conjunct: TermId) -> Option<(TermId, TermId)> {
    let (domain, keys) = terms.orientations(conjunct).find(|sides| terms.op(sides.0) == Op::RelDom)?;
    Some((terms.arguments(domain)[0], keys))
}

/// The unions that make up `relation`, and what they join.
fn pieces(terms: &Terms, relation: TermId) -> Vec<TermId> {
    let unions = terms.subterms(&[relation], |term| {
        matches!(terms.op(term), Op::SetUnion | Op::SetInsert) && terms.sort(term) == terms.sort(relation)
    });
    let parts = unions.into_iter().flat_map(|union| terms.arguments(union)).copied();
    parts.chain([relation]).filter(|&part| terms.sort(part) == terms.sort(relation)).collect()
}

/// The binary relations, among the constants, that a quantified formula applies its variables to.
fn relations_in(terms: &Terms, formula: TermId) -> Vec<TermId> {
    let open = terms.subterms(&[formula], |term| terms.binder_height(term) > 0 || !terms.is_ground(term));
    let is_relation = |&part: &TermId| terms.is_constant(part) && terms.sorts.columns(terms.sort(part)).len() == 2;
    let mut relations: Vec<TermId> =
        open.into_iter().flat_map(|term| terms.arguments(term)).copied().filter(is_relation).collect();
    relations.sort_unstable();
    relations.dedup();
    relations
}

/// The relations of which `formula` says that two pairs with one key have equal values, or, what
/// comes to the same, that the first value is at most the second.
fn written_functions(rewriter: &mut Rewriter, formula: TermId) -> Vec<TermId> {
    rewriter.cache.definitions_changed();
    let lowered = rewriter.lower(formula, &Default::default());
    rewriter.cache.definitions_changed();
    rewriter.terms.conjuncts(lowered).into_iter().filter_map(|clause| written_function(rewriter, clause)).collect()
}

fn written_function(rewriter: &mut Rewriter, clause: TermId) -> Option<TermId> {
    let terms = &*rewriter.terms;
    let (variables, body) = matches!(terms.op(clause), Op::Forall(_)).then(|| terms.binder(clause))?;
    let is_guard = |&literal: &TermId| matches!(terms.unsigned(literal), (atom, false) if terms.op(atom) == Op::Holds);
    let (guards, rest): (Vec<TermId>, Vec<TermId>) =
        terms.disjuncts(&body).iter().partition(|literal| is_guard(literal));
    let pairs: Vec<&[TermId]> = guards.iter().map(|&guard| terms.arguments(terms.unsigned(guard).0)).collect();
    let [&[relation, key, one], &[same, other_key, other]] = pairs[..] else { return None };
    let distinct: HashSet<TermId> =
        [key, one, other_key, other].into_iter().filter(|leaf| variables.contains(leaf)).collect();
    let general = distinct.len() == if key == other_key { 3 } else { 4 };
    if relation != same
        || !general
        || !distinct.contains(&key)
        || terms.sorts.columns(terms.sort(relation)) != [terms.sort(key), terms.sort(one)]
    {
        return None;
    }
    let rest = rewriter.or(&rest);
    let conclusion = rewriter.instantiate(rest, &[other_key], &[key]);
    let mut enough = vec![rewriter.equal(one, other)];
    if rewriter.terms.sort(one).is_numeric() {
        enough.extend([rewriter.at_most(one, other), rewriter.at_most(other, one)]);
    }
    enough.contains(&conclusion).then_some(relation)
}

/// If `conjunct` is an update whose result can be defined by it: what is left to assert.
pub(super) fn define_update(definer: &mut Definer, facts: &FunctionFacts, conjunct: TermId) -> Option<TermId> {
    let (Op::ArrUpd, &[old, key, value, new]) = (definer.terms.op(conjunct), definer.terms.arguments(conjunct)) else {
        return None;
    };
    let terms = &mut *definer.terms;
    let (result, rest) = if facts.is_function(terms, old) {
        let domain = terms.build(Op::RelDom, &[old]);
        // The key is in the domain, so the restriction drops nothing. It tells lowering that the domain stays.
        let changed = terms.build(Op::MapPut, &[old, key, value]);
        (terms.build(Op::RelDres, &[domain, changed]), terms.build(Op::SetMember, &[key, domain]))
    } else {
        let replaced = terms.fresh_constant("replaced", terms.sort(value));
        (terms.replace_pair(old, key, replaced, value), terms.build(Op::ArrGet, &[old, key, replaced]))
    };
    let keeps_form = facts.is_function(terms, old) || !facts.known.contains(&new);
    (keeps_form && definer.define(new, result)).then_some(rest)
}

/// Defines each function that has no definition yet. Returns whether none came too late for that.
pub(super) fn define_graphs(definer: &mut Definer, facts: &FunctionFacts) -> bool {
    let mut in_time = true;
    for &relation in &facts.functions {
        if definer.is_defined(relation) {
            continue;
        }
        in_time &= definer.is_new(relation);
        let array = facts.lengths.get(&relation).map(|&length| {
            let one = definer.terms.integer(1);
            (
                definer.terms.build(Op::SetRange, &[one, length]),
                definer.terms.build(Op::ArrIsArray, &[relation, length]),
            )
        });
        let is_given = |&(keys, _): &(TermId, _)| {
            matches!(definer.terms.op(keys), Op::SetRange | Op::SetInsert) || definer.is_defined(keys)
        };
        for domain in [array.or(facts.domains.get(&relation).copied().filter(is_given)), None] {
            let graph = graph(definer.terms, relation, domain.map(|domain| domain.0));
            if definer.define(relation, graph) {
                definer.infer(Inference::Graph {
                    fact: domain.map_or(TermId::TRUE, |domain| domain.1),
                    relation,
                    graph,
                });
                break;
            }
        }
    }
    in_time
}

/// A relation that may or may not be a function is, by a fresh Boolean, either a graph or a relation
/// that is no function. Each conjunct is then stated for both. This pays where sizes are in play.
pub(super) fn split_on_functionhood(definer: &mut Definer, conjuncts: &mut Vec<TermId>, new_terms: &[TermId]) {
    let terms = &*definer.terms;
    let counts = || new_terms.iter().copied().any(|term| matches!(terms.op(term), Op::SetCard | Op::ArrIsArray));
    let tests =
        new_terms.iter().copied().filter(|&term| matches!(terms.op(term), Op::ArrIsArray | Op::RelPfun | Op::RelIpfun));
    let mut relations: Vec<TermId> = tests.map(|test| terms.arguments(test)[0]).collect();
    relations
        .retain(|&relation| terms.is_constant(relation) && definer.is_new(relation) && !definer.is_defined(relation));
    relations.sort_unstable();
    relations.dedup();
    if relations.is_empty() || relations.len() > tuning().split_relations || !counts() {
        return;
    }
    for relation in relations {
        let terms = &mut *definer.terms;
        let is_function = terms.fresh_constant("function", SortId::BOOL);
        let other = terms.fresh_constant("relation", terms.sort(relation));
        let cases = [graph(terms, relation, None), other];
        for conjunct in conjuncts.iter_mut() {
            let [then, otherwise] = cases.map(|case| terms.replace(*conjunct, HashMap::from_iter([(relation, case)])));
            *conjunct = if then == otherwise { then } else { terms.build(Op::Ite, &[is_function, then, otherwise]) };
        }
        let overlooked = terms.build(Op::RelPfun, &[other]);
        conjuncts.push(terms.build(Op::Implies, &[overlooked, is_function]));
        let either = terms.build(Op::Ite, &[is_function, cases[0], cases[1]]);
        definer.define(relation, either);
        definer.infer(Inference::Graph { fact: TermId::TRUE, relation, graph: either });
    }
}

fn graph(terms: &mut Terms, relation: TermId, domain: Option<TermId>) -> TermId {
    let columns = terms.sorts.columns(terms.sort(relation)).to_vec();
    let key = terms.fresh_variable(columns[0]);
    let function = terms.declare("value", vec![columns[0]], columns[1]);
    let value = terms.build(Op::Apply(function), &[key]);
    let pair = terms.tuple(&[key, value]);
    let keys = terms.sorts.set(columns[0]);
    let domain = domain.unwrap_or_else(|| terms.fresh_constant("domain", keys));
    let function = terms.build(Op::Lambda, &[key, pair]);
    terms.build(Op::SetMap, &[function, domain])
}
