//! The ways through the rules, each a conjunction. Guesses are read from these, so they do not depend on how a front end
//! spells its branches.

use super::clauses::{Atom, Clause, ERROR};
use super::instances::with_witnesses;
use super::rules::Rules;
use super::workspace::Workspace;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::analysis::Comparison;
use crate::logic::term::{Op, SortId, TermId, TermList};
use crate::solver::subquery::Role;

/// One way through a rule, as an atom of it sees that. Its terms are in the parameters of that atom's predicate, and in
/// variables that no equation has removed.
#[derive(Clone)]
pub struct Path {
    pub rule: usize,
    pub predicate: usize,
    pub literals: TermList,
    /// Where it leads, if it is seen from the body.
    pub head: Option<Atom>,
}

impl Path {
    pub fn is_query(&self) -> bool {
        self.head.as_ref().is_some_and(|head| head.predicate == ERROR)
    }

    /// The new values of the parameters, if it leads from a predicate to the same one.
    pub fn next_state(&self) -> Option<&[TermId]> {
        self.head.as_ref().filter(|head| head.predicate == self.predicate).map(|head| &head.arguments[..])
    }

    /// The parameters that it moves by a numeral, each with that step.
    pub fn counters(&self, workspace: &mut Workspace) -> Vec<(TermId, Number)> {
        let parameters = &workspace.predicates[self.predicate].parameters;
        let step = |(&old, &new): (&TermId, &TermId)| {
            let step = (workspace.terms.sort(old) == SortId::INT).then(|| workspace.rewriter().difference(new, old))?;
            (step.is_constant() && !step.constant.is_zero()).then_some((old, step.constant))
        };
        parameters.iter().zip(self.next_state().unwrap_or_default()).filter_map(step).collect()
    }

    /// The parameters that it passes on, and those of the head that get them. An array may be written to on the way.
    fn links(&self, workspace: &Workspace, head: &Atom) -> [TermList; 2] {
        let base = |mut array: TermId| {
            while workspace.terms.op(array) == Op::Store {
                array = workspace.terms.arguments(array)[0];
            }
            array
        };
        let own = &workspace.predicates[self.predicate].parameters;
        let pairs =
            head.arguments.iter().map(|&it| base(it)).zip(workspace.predicates[head.predicate].parameters.clone());
        pairs.filter(|pair| own.contains(&pair.0)).unzip::<_, _, TermList, TermList>().into()
    }
}

pub fn paths(workspace: &mut Workspace, rules: &Rules) -> Result<Vec<Path>, Reason> {
    let mut paths = Vec::new();
    for (rule, Clause { body, constraint, head }) in rules.rules.iter().map(|rule| &rule.clause).enumerate() {
        let results = workspace.fresh_copies(&head.arguments);
        let parts = [workspace.equalities(&results, &head.arguments), vec![*constraint]].concat();
        let whole = workspace.and(&parts);
        let whole = with_witnesses(workspace, whole);
        let mut query = workspace.open(Role::PLAIN, &[whole]);
        for _ in 0..tuning().paths_of_a_rule {
            let Some(mut valuation) = workspace.solve(&mut *query, &[])? else { break };
            let literals = workspace.implicant(&mut valuation, whole)?;
            let way = workspace.and(&literals);
            let result = Atom { predicate: head.predicate, arguments: results.clone() };
            paths.extend(body.iter().map(|atom| seen_from(workspace, rule, way, atom, Some(result.clone()))));
            paths.push(seen_from(workspace, rule, way, &result, None));
            let other_way = workspace.not(way);
            workspace.assert(&mut *query, &[other_way]);
        }
    }
    let earlier =
        Vec::from_iter(paths.iter().filter(|path| path.is_query()).flat_map(|path| before_exit(workspace, path)));
    paths.extend(earlier);
    Ok(paths)
}

/// A query as it would be in mid-loop. A comparison of two parameters is taken for the exit of a loop, and each of them in
/// turn is put in place of the other.
fn before_exit(workspace: &mut Workspace, query: &Path) -> Vec<Path> {
    let parameters = &workspace.predicates[query.predicate].parameters;
    let mut paths = Vec::new();
    for (position, &literal) in query.literals.iter().enumerate() {
        let Some(exit) = Comparison::of(workspace.terms, literal) else { continue };
        let &[(one, _), (other, _)] = exit.gap.terms() else { continue };
        for end in [one, other].map(|it| exit.end(it).map(|end| (it, end.value))) {
            let Some((bound, value)) = end.filter(|_| parameters.contains(&one) && parameters.contains(&other)) else {
                continue;
            };
            let value = workspace.terms.sum(&value, SortId::INT);
            let mut literals = query.literals.clone();
            literals.remove(position);
            if literals.iter().any(|&it| workspace.terms.mentions(it, &[bound])) {
                literals.iter_mut().for_each(|it| *it = workspace.instantiate(*it, &[bound], &[value]));
                paths.push(Path { literals, ..query.clone() });
            }
        }
    }
    paths
}

fn seen_from(workspace: &mut Workspace, rule: usize, way: TermId, atom: &Atom, mut head: Option<Atom>) -> Path {
    let parameters = &workspace.predicates[atom.predicate].parameters;
    let way = workspace.instantiate(way, &atom.arguments, parameters);
    let results = head.as_mut().map_or(&mut [][..], |head| &mut head.arguments);
    let literals = workspace.without_solved(way, results, &|variable| parameters.contains(&variable));
    Path { rule, predicate: atom.predicate, literals, head }
}

/// For each predicate, terms in its parameters and in one further variable, up to a limit.
pub struct Pool {
    pub terms: Vec<Vec<TermId>>,
    spare: TermId,
    most: usize,
}

impl Pool {
    pub fn new(workspace: &Workspace, spare: TermId, most: usize) -> Pool {
        Pool { terms: vec![Vec::new(); workspace.predicates.len()], spare, most }
    }

    /// Takes `term` unless it has some other variable.
    pub fn add(&mut self, workspace: &Workspace, predicate: usize, term: TermId) -> bool {
        let (known, parameters) = (&mut self.terms[predicate], &workspace.predicates[predicate].parameters);
        let fits = workspace.terms.free_variables(term).iter().all(|it| *it == self.spare || parameters.contains(it));
        let is_new = fits && term.as_bool().is_none() && known.len() < self.most && !known.contains(&term);
        known.extend(is_new.then_some(term));
        is_new
    }

    /// Carries the terms along the paths and against them, wherever their parameters are passed on.
    pub fn spread(&mut self, workspace: &mut Workspace, paths: &[Path]) {
        let mut passages = Vec::new();
        for (path, head) in paths.iter().filter_map(|path| Some((path, path.head.as_ref()?))) {
            let [mut own, mut theirs] = path.links(workspace, head);
            // A parameter that is passed on twice is carried to each place.
            for _ in 0..2 {
                let forward = (path.predicate, own.clone(), head.predicate, theirs.clone());
                for passage in [forward, (head.predicate, theirs.clone(), path.predicate, own.clone())] {
                    passages.extend((passage.0 != passage.2 && !passages.contains(&passage)).then_some(passage));
                }
                if own.iter().enumerate().any(|(position, it)| own[..position].contains(it)) {
                    own.reverse();
                    theirs.reverse();
                }
            }
        }
        let mut carried = vec![0; passages.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for ((source, from, target, to), carried) in passages.iter().zip(&mut carried) {
                let fresh = self.terms[*source][std::mem::replace(carried, self.terms[*source].len())..].to_vec();
                for term in fresh {
                    let moved = workspace.instantiate(term, from, to);
                    has_grown |= self.add(workspace, *target, moved);
                }
            }
        }
    }
}
