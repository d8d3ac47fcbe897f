//! A lowered query with its quantifiers, sizes, sums and closures spelled out over a scope.
//!
//! Invariant: in a model that fits the scope, a term has the value of its expansion. What has no cases stays as it is.

use super::scope::{Case, Scope};
use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortKind, TermId, TermList, Terms};
use crate::solver::strategy::universes::supports::supports;
use std::rc::Rc;

/// The transitive closure of a relation.
struct Paths {
    starts: Vec<TermId>,
    /// The nodes in which an edge may end.
    nodes: Vec<TermId>,
    /// For each two of those, that a path leads from the first to the second.
    leads: Vec<Vec<TermId>>,
}

pub struct Expansion<'a, 'b> {
    pub(super) rewriter: &'a mut Rewriter<'b>,
    pub(super) scope: &'a mut Scope,
    lowered: &'a [TermId],
    /// It gives up when there are more terms than these.
    most_terms: usize,
    expansions: HashMap<TermId, TermId>,
    /// The literal elements to which the query confines a set.
    supports: HashMap<TermId, Option<Rc<[TermId]>>>,
    closures: HashMap<TermId, Option<Rc<Paths>>>,
}

/// Whether a theory may bring elements that the formulas do not name: for a binder, or for a structure that they do not
/// only read or construct.
fn may_bring_terms(terms: &Terms, formulas: &[TermId]) -> bool {
    let is_opaque =
        |&part: &TermId| terms.sorts.has_parts(terms.sort(part)) && !matches!(terms.op(part), Op::Construct(_));
    let brings = |term: TermId| {
        let read = usize::from(matches!(terms.op(term), Op::Holds | Op::Select));
        terms.op(term).bound_count() > 0 || terms.arguments(term)[read..].iter().any(is_opaque)
    };
    terms.subterms(formulas, |_| true).into_iter().any(brings)
}

/// The support, if any, of each set whose members `lowered` tests. One pass over the facts serves them all.
fn named_supports(terms: &mut Terms, lowered: &[TermId]) -> HashMap<TermId, Option<Rc<[TermId]>>> {
    let tests = terms.subterms(lowered, |_| true).into_iter().filter(|&term| terms.op(term) == Op::Holds);
    let mut sets = Vec::from_iter(tests.map(|test| terms.arguments(test)[0]).filter(|&set| terms.is_constant(set)));
    sets.sort_unstable();
    sets.dedup();
    let found = supports(terms, lowered, &sets).of_sets.into_iter().map(|(set, support)| (set, Some(support.into())));
    sets.iter().map(|&set| (set, None)).chain(found).collect()
}

impl<'a, 'b> Expansion<'a, 'b> {
    pub fn new(rewriter: &'a mut Rewriter<'b>, scope: &'a mut Scope, lowered: &'a [TermId], most_terms: usize) -> Self {
        let supports = named_supports(rewriter.terms, lowered);
        Expansion {
            rewriter,
            scope,
            lowered,
            most_terms,
            expansions: HashMap::default(),
            supports,
            closures: HashMap::default(),
        }
    }

    /// The expanded query with the constraints of the scope, if there is room for it.
    pub fn formulas(mut self) -> Option<Vec<TermId>> {
        let mut formulas = Vec::from_iter(self.lowered.iter().map(|&formula| self.expand(formula)));
        while let Some(constraint) = self.scope.constraints.pop() {
            formulas.push(self.expand(constraint));
        }
        self.check_room()?;
        let is_open = may_bring_terms(self.rewriter.terms, &formulas);
        let memberships = self.confine_sets(&formulas, is_open);
        formulas.extend(memberships);
        let elements = self.confine_sorts(&formulas, is_open);
        formulas.extend(elements);
        self.check_room().map(|()| formulas)
    }

    pub(super) fn check_room(&self) -> Option<()> {
        self.rewriter.budget.tick().ok().filter(|()| self.rewriter.terms.count() <= self.most_terms)
    }

    /// That each member is a possible one: for each membership, and as a quantifier if a theory may bring more.
    fn confine_sets(&mut self, formulas: &[TermId], is_open: bool) -> Vec<TermId> {
        let all = self.rewriter.terms.subterms(formulas, |_| true);
        let mut constraints = Vec::new();
        for term in all {
            let terms = &mut *self.rewriter.terms;
            let parts = terms.argument_list(term);
            let set = if terms.op(term) == Op::Holds { parts[0] } else { term };
            if !terms.is_ground(term) || !matches!(terms.kind(set), SortKind::Set(_)) || terms.op(set) == Op::RelPaths {
                continue;
            }
            let support = self.supports.get(&set).cloned().flatten();
            let Some(members) = support.or_else(|| self.scope.confinement(terms, set)) else { continue };
            if term != set {
                let member = terms.element_of(set, &parts[1..]);
                let is_possible = self.is_among(member, &members);
                constraints.push(self.rewriter.implies(term, is_possible));
            } else if is_open && !self.rewriter.is_compound_set(set) {
                let sort = self.rewriter.terms.sort(set);
                let possible = self.rewriter.union(&members, sort);
                constraints.push(self.rewriter.is_subset(set, possible));
            }
        }
        constraints
    }

    /// That each term of a closed sort is one of its elements. Since those are interchangeable, the first constant of the
    /// query may be taken for the first, the second for one of the first two, and so on.
    fn confine_sorts(&mut self, formulas: &[TermId], is_open: bool) -> Vec<TermId> {
        let all = self.rewriter.terms.subterms(formulas, |term| self.rewriter.terms.is_ground(term));
        let given = self.rewriter.terms.subterms(self.lowered, |_| true);
        let mut constraints = Vec::new();
        for (sort, elements) in self.scope.closed_sorts() {
            let terms = &*self.rewriter.terms;
            let constants = Vec::from_iter(given.iter().filter(|&&it| terms.sort(it) == sort && terms.is_constant(it)));
            let others = Vec::from_iter(all.iter().filter(|&&it| terms.sort(it) == sort && terms.op(it) != Op::Ite));
            for (&constant, count) in constants.into_iter().zip(1..elements.len()) {
                constraints.push(self.is_among(constant, &elements[..count]));
            }
            constraints.extend(others.into_iter().map(|&term| self.is_among(term, &elements)));
            if is_open {
                constraints.push(self.rewriter.for_every(sort, |rewriter, any| rewriter.is_among(any, &elements)));
            }
        }
        constraints
    }

    fn is_among(&mut self, term: TermId, options: &[TermId]) -> TermId {
        if options.contains(&term) {
            return TermId::TRUE;
        }
        let equalities: TermList = options.iter().map(|&option| self.rewriter.equal(term, option)).collect();
        self.rewriter.or(&equalities)
    }

    fn expand(&mut self, root: TermId) -> TermId {
        let terms = &*self.rewriter.terms;
        for term in terms.subterms(&[root], |term| terms.is_ground(term) && !self.expansions.contains_key(&term)) {
            if self.expansions.contains_key(&term) {
                continue;
            }
            let spelling = self.spell(term).filter(|&spelling| spelling != term);
            self.scope.has_spelled |= spelling.is_some();
            // A term that comes up in its own spelling stands for itself there.
            self.expansions.insert(term, term);
            let expansion = match spelling {
                Some(spelling) => with_stack(|| self.expand(spelling)),
                None => {
                    let parts = self.rewriter.terms.arguments(term).iter();
                    let parts: TermList = parts.map(|part| *self.expansions.get(part).unwrap_or(part)).collect();
                    self.rewriter.terms.with_arguments(term, &parts)
                }
            };
            self.expansions.insert(term, expansion);
        }
        self.expansions[&root]
    }

    /// A lowered term for `term` in which its outermost binder or operator is spelled out.
    fn spell(&mut self, term: TermId) -> Option<TermId> {
        self.check_room()?;
        let parts = self.rewriter.terms.argument_list(term);
        match self.rewriter.terms.op(term) {
            Op::Forall(_) => self.instances(term),
            Op::SetCard => {
                let counts = self.rewriter.count_members(parts[0]);
                self.sum_of_totals(counts)
            }
            Op::SetSum => {
                let totals = self.rewriter.total_of_members(parts[0], parts[1]);
                self.sum_of_totals(totals)
            }
            Op::Equal if matches!(self.rewriter.terms.kind(parts[0]), SortKind::Set(_)) => {
                Some(self.rewriter.same_members(parts[0], parts[1]))
            }
            Op::SetMember => Some(self.rewriter.unfolded_member(parts[0], parts[1])),
            Op::Holds if self.rewriter.terms.op(parts[0]) == Op::RelPaths => self.path(&parts),
            _ => None,
        }
    }

    /// The instances for the cases of some variables. The others stay bound.
    fn instances(&mut self, quantifier: TermId) -> Option<TermId> {
        let (bound, body) = self.rewriter.terms.binder(quantifier);
        let failure = self.rewriter.not(body);
        let mut instances = TermList::new();
        for Case { variables, values } in self.cases(&bound, failure)? {
            self.check_room()?;
            let rest: TermList = bound.iter().copied().filter(|variable| !variables.contains(variable)).collect();
            let instance = self.rewriter.instantiate(body, &variables, &values);
            instances.push(if rest.is_empty() { instance } else { self.rewriter.forall(&rest, instance) });
        }
        Some(self.rewriter.and(&instances))
    }

    /// `sum` with its counts and totals spelled out, if all can be.
    fn sum_of_totals(&mut self, sum: TermId) -> Option<TermId> {
        let terms = &*self.rewriter.terms;
        let mut totals = terms.subterms(&[sum], |term| terms.is_ground(term));
        totals.retain(|&term| matches!(terms.op(term), Op::Count(_) | Op::Total(_)));
        let spellings = totals.into_iter().map(|total| Some((total, self.total(total)?))).collect::<Option<_>>()?;
        Some(self.rewriter.terms.replace(sum, spellings))
    }

    /// Each row adds its weight if it satisfies the body and repeats no earlier row.
    fn total(&mut self, total: TermId) -> Option<TermId> {
        let (variables, body) = self.rewriter.terms.binder(total);
        let sort = self.rewriter.terms.sort(total);
        let zero = self.rewriter.terms.number(0.into(), sort);
        let one = self.rewriter.terms.number(1.into(), sort);
        let weight = self.rewriter.terms.arguments(total).get(variables.len() + 1).copied().unwrap_or(one);
        let rows = self.solutions(&variables, body)?;
        let tuples = Vec::from_iter(rows.iter().map(|row| self.rewriter.terms.tuple(row)));
        let mut summands = TermList::new();
        for (position, row) in rows.iter().enumerate() {
            self.check_room()?;
            let repeats = self.is_among(tuples[position], &tuples[..position]);
            let [satisfies, weight] = [body, weight].map(|term| self.rewriter.instantiate(term, &variables, row));
            let counts = self.rewriter.and_not(satisfies, repeats);
            summands.push(self.rewriter.ite(counts, weight, zero));
        }
        Some(self.rewriter.add(&summands, sort))
    }

    /// The possible members of a ground set that no operator builds.
    pub(super) fn members(&mut self, set: TermId) -> Option<Rc<[TermId]>> {
        if self.rewriter.terms.op(set) == Op::RelPaths {
            let paths = self.paths(set)?;
            let pairs = paths.starts.iter().flat_map(|&start| paths.nodes.iter().map(move |&end| [start, end]));
            return Some(pairs.map(|pair| self.rewriter.terms.tuple(&pair)).collect());
        }
        let support = self.supports.entry(set).or_insert_with(|| {
            supports(self.rewriter.terms, self.lowered, &[set]).of_sets.pop().map(|(_, support)| support.into())
        });
        support.clone().or_else(|| self.scope.members(self.rewriter, set))
    }

    /// A path is an edge, or an edge and then a path among the nodes.
    fn path(&mut self, membership: &[TermId]) -> Option<TermId> {
        let paths = self.paths(membership[0])?;
        let relation = self.rewriter.terms.arguments(membership[0])[0];
        let pair = self.rewriter.terms.element_of(membership[0], &membership[1..]);
        let &[start, end] = self.rewriter.terms.arguments(pair) else { return None };
        let place = |node: TermId| paths.nodes.iter().position(|&it| it == node);
        let mut ways = TermList::new();
        match (place(start), place(end)) {
            (Some(start), Some(end)) => return Some(paths.leads[start][end]),
            (None, Some(last)) => {
                ways.push(self.rewriter.has_pair(relation, start, end));
                for (next, &node) in paths.nodes.iter().enumerate() {
                    let edge = self.rewriter.has_pair(relation, start, node);
                    ways.push(self.rewriter.and(&[edge, paths.leads[next][last]]));
                }
            }
            (_, None) => {
                for &node in &paths.nodes {
                    let both = [self.rewriter.equal(end, node), self.rewriter.has_pair(membership[0], start, node)];
                    ways.push(self.rewriter.and(&both));
                }
            }
        }
        Some(self.rewriter.or(&ways))
    }

    fn paths(&mut self, closure: TermId) -> Option<Rc<Paths>> {
        if !self.closures.contains_key(&closure) {
            let paths = with_stack(|| self.warshall(self.rewriter.terms.arguments(closure)[0]));
            self.closures.insert(closure, paths.map(Rc::new));
        }
        self.closures[&closure].clone()
    }

    /// Warshall's algorithm on formulas: after each round, paths may lead through one more node.
    fn warshall(&mut self, relation: TermId) -> Option<Paths> {
        let sort = self.rewriter.terms.element_sort(relation);
        let edge = self.rewriter.terms.generic_element(sort);
        let variables = self.rewriter.terms.leaves(edge);
        let is_edge = self.rewriter.member(edge, relation);
        let rows = self.solutions(&variables, is_edge)?;
        let [starts, nodes] = [0, 1].map(|field| {
            let end = self.rewriter.terms.arguments(edge)[field];
            let mut seen = HashSet::default();
            let ends = rows.iter().map(|row| self.rewriter.instantiate(end, &variables, row));
            Vec::from_iter(ends.filter(|&node| seen.insert(node)))
        });
        let mut leads = Vec::new();
        for &from in &nodes {
            self.check_room()?;
            leads.push(Vec::from_iter(nodes.iter().map(|&to| self.rewriter.has_pair(relation, from, to))));
        }
        for via in 0..nodes.len() {
            for from in (0..nodes.len()).filter(|&from| from != via) {
                self.check_room()?;
                for to in (0..nodes.len()).filter(|&to| to != via) {
                    let detour = self.rewriter.and(&[leads[from][via], leads[via][to]]);
                    leads[from][to] = self.rewriter.or(&[leads[from][to], detour]);
                }
            }
        }
        Some(Paths { starts, nodes, leads })
    }
}
