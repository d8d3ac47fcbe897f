//! Unit propagation over the clauses so far, with nothing borrowed from the core but its literals.
//!
//! Invariant: between calls the trail holds exactly what the clauses imply by unit propagation. A
//! clause is watched by its first two literals, and none is ever dropped.

use crate::engine::sat::Lit;
use std::ops::Range;

#[derive(Default)]
pub struct Replay {
    literals: Vec<Lit>,
    /// For each literal, the clauses to visit when it becomes false, each with one of its other literals.
    watchers: Vec<Vec<(Lit, Range<usize>)>>,
    holds: Vec<bool>,
    trail: Vec<Lit>,
    contradictory: bool,
}

impl Replay {
    pub fn add(&mut self, clause: &[Lit]) {
        self.make_room(clause);
        if self.contradictory || clause.iter().any(|&literal| self.holds[literal]) {
            return;
        }
        let mut open: Vec<Lit> = clause.iter().copied().filter(|&literal| !self.holds[!literal]).collect();
        open.sort_unstable();
        open.dedup();
        if let [first, second, ..] = open[..] {
            let span = self.literals.len()..self.literals.len() + open.len();
            self.watchers[first].push((second, span.clone()));
            self.watchers[second].push((first, span));
            self.literals.extend(open);
        } else {
            self.contradictory = open.is_empty() || !self.assume(open);
        }
    }

    /// Whether denying `clause` leads to a false clause by unit propagation.
    pub fn implies(&mut self, clause: &[Lit]) -> bool {
        self.make_room(clause);
        let fixed = self.trail.len();
        let implied = self.contradictory || !self.assume(clause.iter().map(|&literal| !literal));
        self.trail.drain(fixed..).for_each(|literal| self.holds[literal] = false);
        implied
    }

    fn make_room(&mut self, clause: &[Lit]) {
        let needed = clause.iter().map(|literal| (literal.index() | 1) + 1).fold(self.holds.len(), usize::max);
        self.holds.resize(needed, false);
        self.watchers.resize_with(needed, Vec::new);
    }

    /// Makes the literals true, with all that follows. Returns false at a contradiction.
    fn assume(&mut self, literals: impl IntoIterator<Item = Lit>) -> bool {
        let mut next = self.trail.len();
        let mut consistent = literals.into_iter().all(|literal| self.set(literal));
        while consistent && let Some(&literal) = self.trail.get(next) {
            next += 1;
            let mut watchers = std::mem::take(&mut self.watchers[!literal]);
            watchers.retain_mut(|(other, span)| {
                if !consistent || self.holds[*other] {
                    return true;
                }
                let Some(last) = self.rewatch(!literal, span) else { return false };
                *other = last;
                consistent = self.set(last);
                true
            });
            self.watchers[!literal] = watchers;
        }
        consistent
    }

    fn set(&mut self, literal: Lit) -> bool {
        if !self.holds[literal] && !self.holds[!literal] {
            self.holds[literal] = true;
            self.trail.push(literal);
        }
        self.holds[literal]
    }

    /// Moves a watch off `falsified`, or else returns the literal that has to satisfy the clause.
    fn rewatch(&mut self, falsified: Lit, span: &Range<usize>) -> Option<Lit> {
        let clause = &mut self.literals[span.clone()];
        if clause[0] == falsified {
            clause.swap(0, 1);
        }
        let spare = (2..clause.len()).find(|&position| !self.holds[!clause[position]]);
        let Some(spare) = spare else { return Some(clause[0]) };
        clause.swap(1, spare);
        self.watchers[clause[1]].push((clause[0], span.clone()));
        None
    }
}
