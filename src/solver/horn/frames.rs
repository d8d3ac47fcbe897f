//! IC3 for clauses, in the manner of Spacer.
//!
//! A lemma of level `k` holds of whatever has a derivation of depth `k` or less. A fact holds only of what has a derivation.
//! An obligation is a cube that leads to a query. It is blocked by a lemma, met by a fact, or passed down by projection.

use super::certificates::{Claim, Derivation};
use super::clauses::{Clause, ERROR};
use super::rules::Rules;
use super::workspace::{Valuation, Verdict, Workspace};
use crate::base::collections::with_stack;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::analysis::{Comparison, Relation};
use crate::logic::model::Value;
use crate::logic::term::{Op, SortId, TermId};
use crate::solver::subquery::{Role, Subquery};
use std::collections::BTreeMap;

/// Literals in the parameters of a predicate.
type Cube = Vec<TermId>;

struct Lemma {
    /// What it excludes.
    cube: Cube,
    level: usize,
}

struct Fact {
    formula: TermId,
    rule: usize,
    /// For each atom of the rule's body, a fact of its predicate.
    premises: Vec<usize>,
}

#[derive(Clone)]
struct Obligation {
    predicate: usize,
    cube: Cube,
    level: usize,
}

enum Blocking {
    /// With the literals that are needed.
    Blocked(Cube),
    /// With a rule that reaches the cube from the lemmas of the level below.
    Open(usize, Box<Valuation>),
}

pub struct Frames<'a> {
    rules: &'a Rules,
    definitions: Vec<Vec<usize>>,
    uses: Vec<Vec<(usize, usize)>>,
    /// For each rule: its constraint, and the lemmas of its body, each under the switch of its position and level.
    queries: Vec<Box<dyn Subquery>>,
    switches: Vec<Vec<TermId>>,
    /// What is known of each predicate at every level.
    invariants: Vec<TermId>,
    lemmas: Vec<Vec<Lemma>>,
    facts: Vec<Vec<Fact>>,
    /// Each is a child of the one before.
    obligations: Vec<Obligation>,
    /// Those that were blocked, and are to be tried a level higher.
    postponed: Vec<Obligation>,
    depth: usize,
}

impl<'a> Frames<'a> {
    pub fn new(workspace: &mut Workspace, rules: &'a Rules, invariants: Vec<TermId>) -> Frames<'a> {
        let mut query = |clause: &Clause| {
            let known = clause.body.iter().map(|atom| workspace.at(invariants[atom.predicate], atom));
            let formulas = Vec::from_iter(known.chain([clause.constraint]));
            workspace.open(Role::PLAIN, &formulas)
        };
        let longest = rules.rules.iter().map(|rule| rule.clause.body.len()).max().unwrap_or(0);
        Frames {
            rules,
            definitions: rules.definitions(),
            uses: rules.uses(),
            queries: rules.rules.iter().map(|rule| query(&rule.clause)).collect(),
            switches: vec![Vec::new(); longest],
            lemmas: invariants.iter().map(|_| Vec::new()).collect(),
            facts: invariants.iter().map(|_| Vec::new()).collect(),
            invariants,
            obligations: Vec::new(),
            postponed: Vec::new(),
            depth: 0,
        }
    }

    /// Works until the workspace has done so much in all.
    pub fn run(&mut self, workspace: &mut Workspace, until: u64) -> Result<Option<Claim>, Reason> {
        while workspace.work() < until {
            if let Some(obligation) = self.obligations.last().cloned() {
                self.examine(workspace, obligation)?;
            } else if !self.facts[ERROR].is_empty() {
                let mut derivation = Derivation::default();
                self.derive(workspace, (ERROR, 0), Vec::new(), &mut derivation, &mut BTreeMap::new())?;
                return Ok(Some(Claim::Unsafe(derivation)));
            } else if let Some(obligation) = self.postponed.pop() {
                self.obligations.push(obligation);
            } else if let Some(invariants) = self.propagate(workspace)? {
                return Ok(Some(Claim::Safe(invariants)));
            } else {
                self.depth += 1;
                self.switches
                    .iter_mut()
                    .for_each(|switches| switches.resize_with(self.depth + 2, || workspace.switch()));
                self.obligations.push(Obligation { predicate: ERROR, cube: Cube::new(), level: self.depth });
            }
        }
        Ok(None)
    }

    fn clause(&self, rule: usize) -> &'a Clause {
        &self.rules.rules[rule].clause
    }

    /// The assumptions that put the atoms from `first` on under the lemmas of `level`.
    fn frame(&self, rule: usize, first: usize, level: usize) -> Vec<TermId> {
        self.switches[first..self.clause(rule).body.len()]
            .iter()
            .flat_map(|switches| &switches[level..])
            .copied()
            .collect()
    }

    /// That the atom at `position` is a known fact.
    fn is_fact(&self, workspace: &mut Workspace, rule: usize, position: usize) -> TermId {
        let atom = &self.clause(rule).body[position];
        let cases = Vec::from_iter(self.facts[atom.predicate].iter().map(|fact| workspace.at(fact.formula, atom)));
        workspace.or(&cases)
    }

    fn at_head(&self, workspace: &mut Workspace, rule: usize, cube: &[TermId]) -> Vec<TermId> {
        cube.iter().map(|&literal| workspace.at(literal, &self.clause(rule).head)).collect()
    }

    fn examine(&mut self, workspace: &mut Workspace, obligation: Obligation) -> Result<(), Reason> {
        let Obligation { predicate, ref cube, level } = obligation;
        if self.meet(workspace, predicate, cube)? {
            self.obligations.pop();
            return Ok(());
        }
        match self.block(workspace, predicate, cube, level)? {
            Blocking::Open(rule, valuation) => {
                let child = self.child(workspace, &obligation, rule, valuation)?;
                self.obligations.push(child);
            }
            Blocking::Blocked(needed) => {
                let mut lemma = Lemma { cube: self.generalise(workspace, predicate, needed, level)?, level };
                while lemma.level < self.depth
                    && self.blocked(workspace, predicate, &lemma.cube, lemma.level + 1)?.is_some()
                {
                    lemma.level += 1;
                }
                self.obligations.pop();
                if lemma.level < self.depth && self.postponed.len() < tuning().postponed_obligations {
                    self.postponed.push(Obligation { level: lemma.level + 1, ..obligation });
                }
                self.learn(workspace, predicate, lemma);
            }
        }
        Ok(())
    }

    /// Whether a rule leads from known facts into `cube`. If so, that gives a new fact.
    fn meet(&mut self, workspace: &mut Workspace, predicate: usize, cube: &[TermId]) -> Result<bool, Reason> {
        for rule in self.definitions[predicate].clone() {
            let clause = self.clause(rule);
            if clause.body.iter().any(|atom| self.facts[atom.predicate].is_empty()) {
                continue;
            }
            let mut assumptions = self.at_head(workspace, rule, cube);
            assumptions.extend((0..clause.body.len()).map(|position| self.is_fact(workspace, rule, position)));
            let Some(mut valuation) = workspace.solve(&mut *self.queries[rule], &assumptions)? else { continue };
            let results = Vec::from_iter(clause.head.arguments.iter().map(|&argument| workspace.alias(argument)));
            let mut parts = [workspace.equalities(&results, &clause.head.arguments), vec![clause.constraint]].concat();
            let mut premises = Vec::new();
            for atom in &clause.body {
                let known =
                    Vec::from_iter(self.facts[atom.predicate].iter().map(|fact| workspace.at(fact.formula, atom)));
                let premise = known.iter().position(|&fact| workspace.holds(&mut valuation, fact) == Ok(true));
                premises.push(premise.ok_or(Reason::Incomplete)?);
                parts.extend(premise.map(|premise| known[premise]));
            }
            let cube = self.projection(workspace, &mut valuation, &parts, (predicate, &results))?;
            self.facts[predicate].push(Fact { formula: workspace.and(&cube), rule, premises });
            return Ok(true);
        }
        Ok(false)
    }

    /// A cube of `predicate`, from what the `parts` say of these `variables`.
    fn projection(
        &self,
        workspace: &mut Workspace,
        valuation: &mut Valuation,
        parts: &[TermId],
        (predicate, variables): (usize, &[TermId]),
    ) -> Result<Cube, Reason> {
        let formula = workspace.and(parts);
        let literals = workspace.project(valuation, formula, variables)?;
        let parameters = &workspace.predicates[predicate].parameters;
        Ok(literals.into_iter().map(|literal| workspace.instantiate(literal, variables, parameters)).collect())
    }

    fn block(
        &mut self,
        workspace: &mut Workspace,
        predicate: usize,
        cube: &[TermId],
        level: usize,
    ) -> Result<Blocking, Reason> {
        let mut is_needed = vec![false; cube.len()];
        for rule in self.definitions[predicate].clone() {
            let (body, literals) = (&self.clause(rule).body, self.at_head(workspace, rule, cube));
            if level == 1 && !body.is_empty() {
                continue;
            }
            let mut assumptions = [self.frame(rule, 0, level - 1), literals.clone()].concat();
            // A shortest derivation does not come from inside the cube.
            if let [atom] = &body[..]
                && atom.predicate == predicate
            {
                let whole = workspace.and(cube);
                let is_inside = workspace.at(whole, atom);
                assumptions.push(workspace.not(is_inside));
            }
            match workspace.check(&mut *self.queries[rule], &assumptions)? {
                Verdict::Sat(valuation) => return Ok(Blocking::Open(rule, valuation)),
                Verdict::Unsat(core) => {
                    is_needed.iter_mut().zip(literals).for_each(|(needed, it)| *needed |= core.contains(&it))
                }
            }
        }
        Ok(Blocking::Blocked(cube.iter().zip(is_needed).filter(|it| it.1).map(|it| *it.0).collect()))
    }

    fn blocked(
        &mut self,
        workspace: &mut Workspace,
        predicate: usize,
        cube: &[TermId],
        level: usize,
    ) -> Result<Option<Cube>, Reason> {
        Ok(if let Blocking::Blocked(needed) = self.block(workspace, predicate, cube, level)? {
            Some(needed)
        } else {
            None
        })
    }

    /// The obligation for the first atom of the rule's body that no known fact can stand for.
    fn child(
        &mut self,
        workspace: &mut Workspace,
        parent: &Obligation,
        rule: usize,
        mut valuation: Box<Valuation>,
    ) -> Result<Obligation, Reason> {
        let (clause, level) = (self.clause(rule), parent.level - 1);
        let mut parts = self.at_head(workspace, rule, &parent.cube);
        let mut position = 0;
        while position + 1 < clause.body.len() {
            let is_fact = self.is_fact(workspace, rule, position);
            let assumptions = [&parts[..], &[is_fact], &self.frame(rule, position + 1, level)].concat();
            let Some(found) = workspace.solve(&mut *self.queries[rule], &assumptions)? else { break };
            parts.push(is_fact);
            (valuation, position) = (found, position + 1);
        }
        for atom in clause.body.iter().skip(position + 1) {
            let known = self.meaning(workspace, atom.predicate, level);
            parts.push(workspace.at(known, atom));
        }
        parts.push(clause.constraint);
        let atom = clause.body.get(position).ok_or(Reason::Incomplete)?;
        let literals = self.projection(workspace, &mut valuation, &parts, (atom.predicate, &atom.arguments))?;
        let mut cube = Vec::from_iter(literals.into_iter().flat_map(|literal| as_bounds(workspace, literal)));
        cube.sort_unstable();
        cube.dedup();
        Ok(Obligation { predicate: atom.predicate, cube, level })
    }

    /// A wider cube that is blocked too: with fewer literals, and with the sum of two bounds in place of both.
    fn generalise(
        &mut self,
        workspace: &mut Workspace,
        predicate: usize,
        mut cube: Cube,
        level: usize,
    ) -> Result<Cube, Reason> {
        for literal in cube.clone() {
            let rest = Vec::from_iter(cube.iter().copied().filter(|&other| other != literal));
            if rest.len() < cube.len() && !rest.is_empty() {
                cube = self.blocked(workspace, predicate, &rest, level)?.unwrap_or(cube);
            }
        }
        let mut attempts = tuning().combined_bounds;
        'widening: loop {
            for (one, other) in (0..cube.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later))) {
                let Some(sum) = sum_of_bounds(workspace, cube[one], cube[other]).filter(|_| attempts > 0) else {
                    continue;
                };
                let mut wider = cube.clone();
                wider[one] = sum;
                wider.remove(other);
                attempts -= 1;
                if let Some(needed) = self.blocked(workspace, predicate, &wider, level)? {
                    cube = needed;
                    continue 'widening;
                }
            }
            return Ok(cube);
        }
    }

    fn learn(&mut self, workspace: &mut Workspace, predicate: usize, lemma: Lemma) {
        let is_weaker = |old: &Lemma| old.level <= lemma.level && lemma.cube.iter().all(|it| old.cube.contains(it));
        self.lemmas[predicate].retain(|old| !is_weaker(old));
        let excluded = workspace.and(&lemma.cube);
        for &(rule, position) in &self.uses[predicate] {
            let both =
                [self.switches[position][lemma.level], workspace.at(excluded, &self.clause(rule).body[position])];
            let both = workspace.and(&both);
            let guarded = workspace.not(both);
            workspace.assert(&mut *self.queries[rule], &[guarded]);
        }
        self.lemmas[predicate].push(lemma);
    }

    /// What is known of a predicate at `level`.
    fn meaning(&self, workspace: &mut Workspace, predicate: usize, level: usize) -> TermId {
        let mut parts = vec![self.invariants[predicate]];
        for lemma in self.lemmas[predicate].iter().filter(|lemma| lemma.level >= level) {
            let excluded = workspace.and(&lemma.cube);
            parts.push(workspace.not(excluded));
        }
        workspace.and(&parts)
    }

    /// Raises each lemma as far as it holds. If a level is left with none of its own, those above it are inductive.
    fn propagate(&mut self, workspace: &mut Workspace) -> Result<Option<Vec<TermId>>, Reason> {
        for level in 1..=self.depth {
            for predicate in 0..self.lemmas.len() {
                let own = self.lemmas[predicate].iter().filter(|lemma| lemma.level == level);
                for cube in Vec::from_iter(own.map(|lemma| lemma.cube.clone())) {
                    if let Some(cube) = self.blocked(workspace, predicate, &cube, level + 1)? {
                        self.learn(workspace, predicate, Lemma { cube, level: level + 1 });
                    }
                }
            }
            if self.lemmas.iter().flatten().all(|lemma| lemma.level != level) {
                return Ok(Some(
                    (0..self.lemmas.len()).map(|predicate| self.meaning(workspace, predicate, level)).collect(),
                ));
            }
        }
        Ok(None)
    }

    /// Derives a predicate of these `values`, which a fact of it holds of.
    fn derive(
        &mut self,
        workspace: &mut Workspace,
        (predicate, fact): (usize, usize),
        values: Vec<Value>,
        derivation: &mut Derivation,
        derived: &mut BTreeMap<(usize, Vec<Value>), usize>,
    ) -> Result<usize, Reason> {
        if let Some(&known) = derived.get(&(predicate, values.clone())) {
            return Ok(known);
        }
        let (rule, facts) = (self.facts[predicate][fact].rule, self.facts[predicate][fact].premises.clone());
        let clause = self.clause(rule);
        let wanted = workspace.express(&values, &clause.head.arguments);
        let mut assumptions = workspace.equalities(&clause.head.arguments, &wanted);
        let sources = || clause.body.iter().zip(facts.iter().copied());
        assumptions.extend(sources().map(|(atom, fact)| workspace.at(self.facts[atom.predicate][fact].formula, atom)));
        let mut valuation = workspace.solve(&mut *self.queries[rule], &assumptions)?.ok_or(Reason::Incomplete)?;
        let mut premises = Vec::new();
        for (atom, fact) in sources() {
            let values = workspace.values(&mut valuation, &atom.arguments)?;
            premises.push(with_stack(|| self.derive(workspace, (atom.predicate, fact), values, derivation, derived))?);
        }
        let step = derivation.add(workspace, &self.rules.rules[rule], &mut valuation, &premises)?;
        derived.insert((predicate, values), step);
        Ok(step)
    }
}

/// An equation of numbers as two bounds, of which a lemma may need only one.
fn as_bounds(workspace: &mut Workspace, literal: TermId) -> Vec<TermId> {
    match (workspace.terms.op(literal), workspace.terms.arguments(literal)) {
        (Op::Equal, &[left, right]) if workspace.terms.sort(left).is_numeric() => {
            vec![workspace.rewriter().at_most(left, right), workspace.rewriter().at_most(right, left)]
        }
        _ => vec![literal],
    }
}

/// A bound on integers that two bounds imply. If a term has opposite signs in them, it cancels.
fn sum_of_bounds(workspace: &mut Workspace, one: TermId, other: TermId) -> Option<TermId> {
    let gap = |literal| {
        Comparison::of(workspace.terms, literal).filter(|it| it.sort == SortId::INT && it.relation == Relation::AtMost)
    };
    let (one, other) = (gap(one)?.gap, gap(other)?.gap);
    let cancelling = one.terms().iter().find_map(|(term, own)| {
        other.coefficient(*term).filter(|it| it.is_negative() != own.is_negative()).map(|it| (it.abs(), own.abs()))
    });
    let (own_weight, other_weight) = cancelling.unwrap_or((Number::ONE, Number::ONE));
    let sum = one.times(&own_weight).plus(&other_weight, &other);
    (!sum.is_constant()).then(|| workspace.rewriter().non_positive(sum))
}
