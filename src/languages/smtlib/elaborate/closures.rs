//! Z3's `(_ transitive-closure r)`, of a predicate that may hold of infinitely many pairs.
//!
//! A pair is in the closure exactly when it is in the closure of some finite part of the predicate. In an assertion the
//! closure is a fresh predicate, whose laws are asserted with it. Anywhere else it is spelled out.
//!
//! Invariant: the laws hold just of the closure, for some choice of the finite parts.

use super::Elaborator;
use super::fit::Call;
use crate::languages::smtlib::error::Result;
use crate::languages::smtlib::statement::{Aim, Command};
use crate::languages::smtlib::syntax::{NodeId, TokenId};
use crate::logic::term::{Op, SortId, SymbolId, TermId, TermList, Terms};

#[derive(Clone, Copy)]
pub struct Closure {
    symbol: SymbolId,
    /// The predicate, as a lambda of two variables.
    steps: TermId,
    laws: TermId,
}

impl Elaborator<'_> {
    pub(super) fn closure(&mut self, call: &Call, index: TokenId, arguments: &mut [TermId]) -> Result<TermId> {
        let name = self.function_index(index);
        let cause = format!("{} is no predicate on two values of one sort", self.text(name.name));
        let misfit = self.error(name.name, cause);
        let Some(steps) = self.function_value(&name, NodeId::new(0)).transpose()? else { return Err(misfit) };
        let sort = self.terms.element_sort(steps);
        let row = self.terms.sorts.array(sort, SortId::BOOL);
        if self.terms.sort(steps) != self.terms.sorts.array(sort, row) || !self.terms.is_ground(steps) {
            return Err(misfit);
        }
        self.fit(call, arguments, &[sort; 2])?;
        // A name with one rank keeps its meaning for as long as its closure is in scope.
        let key = self.text(name.name);
        let closure = self.environment.closures.get(key).copied().unwrap_or_else(|| {
            let closure = Closure::new(self.terms, steps);
            self.environment.closures.bind(key, closure, self.environment.binding_depth());
            closure
        });
        Ok(self.terms.build(Op::Apply(closure.symbol), arguments))
    }

    /// Gives the closures in `command` their meaning.
    pub(super) fn define_closures(&mut self, command: &mut Command) {
        if self.environment.closures.count() == 0 {
            return;
        }
        let closures: Vec<Closure> = self.environment.closures.iter().map(|entry| *entry.1).collect();
        let terms = &mut *self.terms;
        let spelled: Vec<&mut TermId> = match command {
            Command::Assert(formula, _) | Command::Reach(formula) if self.environment.spells_closures => vec![formula],
            Command::Assert(formula, _) => return *formula = with_laws(terms, &closures, *formula),
            Command::DefineRecursive(axioms) => axioms.iter_mut().map(|axiom| &mut axiom.1).collect(),
            Command::Check(all) | Command::GetValue(all) | Command::BlockValues(all) => all.iter_mut().collect(),
            Command::Evaluate(term) | Command::Optimize(Aim::Soft { formula: term, .. }) => vec![term],
            Command::Optimize(Aim::Term(objective)) => vec![&mut objective.term],
            _ => return,
        };
        for term in spelled {
            // The predicate of a closure may hold earlier closures.
            *term = closures.iter().rfold(*term, |term, closure| closure.spell_out(terms, term));
        }
    }
}

fn with_laws(terms: &mut Terms, closures: &[Closure], formula: TermId) -> TermId {
    let mut parts = TermList::from_slice(&[formula]);
    for closure in closures.iter().rev() {
        if terms.symbols_in(&parts).contains(&closure.symbol) {
            parts.push(closure.laws);
        }
    }
    if parts.len() == 1 { formula } else { terms.build(Op::And, &parts) }
}

impl Closure {
    fn new(terms: &mut Terms, steps: TermId) -> Closure {
        let sort = terms.element_sort(steps);
        let relation = terms.sorts.relation(&[sort; 2]);
        let symbol = terms.declare("closure", vec![sort; 2], SortId::BOOL);
        let edges = terms.declare("edges", vec![sort; 2], relation);
        let [x, y, z] = [(); 3].map(|()| terms.fresh_variable(sort));
        let [xy, yz, xz] = [[x, y], [y, z], [x, z]].map(|pair| terms.build(Op::Apply(symbol), &pair));
        let is_step = is_step(terms, steps, &[x, y]);
        let chain = terms.build(Op::And, &[xy, yz]);
        let edges = terms.build(Op::Apply(edges), &[x, y]);
        let has_path = is_path(terms, steps, edges, &[x, y]);
        let laws = [(&[x, y][..], [is_step, xy]), (&[x, y, z], [chain, xz]), (&[x, y], [xy, has_path])];
        let laws = laws.map(|(variables, sides)| {
            let body = terms.build(Op::Implies, &sides);
            terms.bind(Op::Forall, variables, body)
        });
        Closure { symbol, steps, laws: terms.build(Op::And, &laws) }
    }

    fn spell_out(&self, terms: &mut Terms, root: TermId) -> TermId {
        terms.rebuild(root, |terms, term| {
            if terms.op(term) != Op::Apply(self.symbol) {
                return term;
            }
            let ends = terms.argument_list(term);
            let relation = terms.sorts.relation(&[terms.sort(ends[0]); 2]);
            let edges = terms.fresh_variable(relation);
            let has_path = is_path(terms, self.steps, edges, &ends);
            terms.bind(Op::Exists, &[edges], has_path)
        })
    }
}

fn is_step(terms: &mut Terms, steps: TermId, ends: &[TermId]) -> TermId {
    ends.iter().fold(steps, |function, &end| terms.apply(function, end))
}

/// That all `edges` are steps, and lead from one of the ends to the other.
fn is_path(terms: &mut Terms, steps: TermId, edges: TermId, ends: &[TermId]) -> TermId {
    let are_steps = terms.lambda(terms.element_sort(edges), |terms, edge| {
        let ends = terms.fields(edge, 0);
        is_step(terms, steps, &ends)
    });
    let pair = terms.tuple(ends);
    let paths = terms.build(Op::RelClosure, &[edges]);
    let both = [terms.build(Op::SetAll, &[are_steps, edges]), terms.build(Op::SetMember, &[pair, paths])];
    terms.build(Op::And, &both)
}
