//! Reduced, ordered binary decision diagrams.
//!
//! Invariant: equal functions are one node, and levels rise along every path.

use crate::base::collections::{HashMap, HashSet, typed_id, with_stack};
use crate::base::tuning::tuning;

typed_id!(Bdd);

impl Bdd {
    pub const FALSE: Bdd = Bdd::new(0);
    pub const TRUE: Bdd = Bdd::new(1);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Decision {
    level: usize,
    /// The function when the variable is false, and when it is true.
    children: [Bdd; 2],
}

pub struct Bdds {
    nodes: Vec<Decision>,
    unique: HashMap<Decision, Bdd>,
    choices: HashMap<[Bdd; 3], Bdd>,
    projections: HashMap<(Bdd, usize), Bdd>,
}

impl Default for Bdds {
    fn default() -> Bdds {
        let nodes =
            [Bdd::FALSE, Bdd::TRUE].map(|constant| Decision { level: usize::MAX, children: [constant; 2] }).to_vec();
        Bdds { nodes, unique: HashMap::default(), choices: HashMap::default(), projections: HashMap::default() }
    }
}

impl Bdds {
    /// Past this point every result is meaningless, and comes at once.
    pub fn overflowed(&self) -> bool {
        self.choices.len() > tuning().bdd_steps
    }

    fn node(&mut self, level: usize, children: [Bdd; 2]) -> Bdd {
        if children[0] == children[1] {
            return children[0];
        }
        *self.unique.entry(Decision { level, children }).or_insert_with_key(|&node| {
            self.nodes.push(node);
            Bdd::new(self.nodes.len() - 1)
        })
    }

    pub fn variable(&mut self, level: usize) -> Bdd {
        self.node(level, [Bdd::FALSE, Bdd::TRUE])
    }

    /// The level of the first variable that `function` depends on.
    pub fn level(&self, function: Bdd) -> usize {
        self.nodes[function].level
    }

    /// `function`, which depends on no earlier variable, with the one at `level` fixed.
    pub fn cofactor(&self, function: Bdd, level: usize, truth: bool) -> Bdd {
        if self.level(function) == level { self.nodes[function].children[usize::from(truth)] } else { function }
    }

    pub fn ite(&mut self, condition: Bdd, then: Bdd, otherwise: Bdd) -> Bdd {
        let key = [condition, then, otherwise];
        match key {
            [Bdd::TRUE, ..] => return then,
            [Bdd::FALSE, ..] => return otherwise,
            [_, Bdd::TRUE, Bdd::FALSE] => return condition,
            _ if then == otherwise || self.overflowed() => return then,
            _ => {}
        }
        if let Some(&known) = self.choices.get(&key) {
            return known;
        }
        let level = self.level(condition).min(self.level(then)).min(self.level(otherwise));
        let children = [false, true].map(|truth| {
            let [condition, then, otherwise] = key.map(|function| self.cofactor(function, level, truth));
            with_stack(|| self.ite(condition, then, otherwise))
        });
        let result = self.node(level, children);
        self.choices.insert(key, result);
        result
    }

    pub fn not(&mut self, function: Bdd) -> Bdd {
        self.ite(function, Bdd::FALSE, Bdd::TRUE)
    }

    /// The conjunction if `all`, and else the disjunction. Later variables are joined first, which
    /// keeps the work linear on chains.
    pub fn join(&mut self, mut parts: Vec<Bdd>, all: bool) -> Bdd {
        parts.sort_by_key(|&part| std::cmp::Reverse(self.level(part)));
        let (neutral, decisive) = if all { (Bdd::TRUE, Bdd::FALSE) } else { (Bdd::FALSE, Bdd::TRUE) };
        parts.into_iter().fold(neutral, |rest, part| {
            if all { self.ite(part, rest, decisive) } else { self.ite(part, decisive, rest) }
        })
    }

    /// Whether some values of the variables before `level` make `function` true.
    pub fn project(&mut self, function: Bdd, level: usize) -> Bdd {
        if self.level(function) >= level {
            return function;
        }
        if let Some(&known) = self.projections.get(&(function, level)) {
            return known;
        }
        let [low, high] = self.nodes[function].children.map(|child| with_stack(|| self.project(child, level)));
        let result = self.ite(low, Bdd::TRUE, high);
        self.projections.insert((function, level), result);
        result
    }

    /// The levels that are true in a solution that extends `fixed`, and is false where it can be.
    pub fn complete(&self, function: Bdd, fixed: &HashMap<usize, bool>) -> Option<Vec<usize>> {
        let mut dead = HashSet::from_iter([Bdd::FALSE]);
        let mut path: Vec<(Bdd, bool)> = Vec::new();
        let mut current = function;
        while current != Bdd::TRUE {
            let Decision { level, children } = self.nodes[current];
            let viable = |&truth: &bool| {
                fixed.get(&level).is_none_or(|&given| given == truth) && !dead.contains(&children[usize::from(truth)])
            };
            if let Some(truth) = [false, true].into_iter().find(viable) {
                path.push((current, truth));
                current = children[usize::from(truth)];
            } else {
                dead.insert(current);
                current = path.pop()?.0;
            }
        }
        let given = fixed.iter().filter(|entry| *entry.1).map(|entry| *entry.0);
        Some(path.into_iter().filter(|step| step.1).map(|step| self.level(step.0)).chain(given).collect())
    }
}
