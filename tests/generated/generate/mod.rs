//! Random scripts round a planted model.
//!
//! Invariant: a theme and a seed fix the script. Most of its formulas are true in the planted world,
//! and as tightly so as can be, since a wrong `unsat` needs few models to hide in. The others are
//! false there, which makes many queries unsatisfiable by a narrow margin.

mod conjectures;
mod definitions;
mod formulas;
mod laws;
mod motifs;
mod objectives;
mod productions;
mod tables;
mod terms;
mod themes;

pub use themes::{THEMES, Theme};

use crate::expression::{Expression, joined, numeral};
use crate::oracle::{Inventor, Value, World};
use crate::script::{Script, Signature, Sort};
use fastrand::Rng;
use themes::{Feature, SORT_DECLARATIONS};

pub struct Case {
    pub script: Script,
    pub planted: World,
}

pub fn generate(theme: &'static Theme, seed: u64) -> Case {
    let mut random = Rng::with_seed(seed);
    let sorts = Expression::parse_all(theme.sorts[random.usize(..theme.sorts.len())]);
    let sorts: Vec<Sort> = sorts.iter().map(Sort::read).collect();
    let mut script = declarations(theme, &sorts, &mut random);
    let signature = script.signature();
    let planted = Inventor::new(&signature, Some(random.u64(..))).world(&mut random);
    let mut generator = Generator {
        theme,
        random,
        sorts,
        signature,
        planted,
        bound: Vec::new(),
        variable_count: 0,
        said: Vec::new(),
        templates: Vec::new(),
    };
    generator.templates = generator.templates();
    script.0.extend(Script::parse(&generator.commands()).0);
    Case { script, planted: generator.planted }
}

/// Sets get capital letters, which come first, so that a planted integer can be the size of one.
fn declarations(theme: &Theme, sorts: &[Sort], random: &mut Rng) -> Script {
    let mut text = String::new();
    let extra: Vec<&Sort> = (0..random.usize(1..=3)).filter_map(|_| random.choice(sorts)).collect();
    for (number, sort) in sorts.iter().chain(extra).enumerate() {
        let letter = if matches!(sort, Sort::Set(_)) { 'S' } else { 'x' };
        text += &format!("(declare-const {letter}{number} {sort})");
    }
    let first = usize::from(theme.features.contains(&Feature::Counting));
    if let (1, Sort::Set(element)) = (first, &sorts[0]) {
        text += &format!("(declare-fun f0 ({element}) {element})");
    }
    for number in first..if theme.features.contains(&Feature::Functions) { random.usize(1..=3) } else { 0 } {
        let parameters: Vec<&Sort> = (0..random.usize(1..=2)).filter_map(|_| random.choice(sorts)).collect();
        let result = random.choice(sorts).filter(|_| random.u8(..4) > 0).unwrap_or(&Sort::Bool);
        text += &format!("(declare-fun f{number} ({}) {result})", joined(parameters, " "));
    }
    let mut script = Script::parse(&text);
    for declaration in Expression::parse_all(SORT_DECLARATIONS).into_iter().rev() {
        if script.any_atom(|name| name == declaration.items()[1].text()) {
            script.0.insert(0, declaration);
        }
    }
    script
}

struct Generator {
    theme: &'static Theme,
    random: Rng,
    /// The sorts of the constants.
    sorts: Vec<Sort>,
    signature: Signature,
    planted: World,
    /// The variables in scope.
    bound: Vec<(String, Sort)>,
    variable_count: usize,
    /// Closed terms made so far. Saying them again makes formulas bear on each other.
    said: Vec<(String, Sort)>,
    templates: Vec<(Sort, Expression)>,
}

impl Generator {
    fn has(&self, feature: Feature) -> bool {
        self.theme.features.contains(&feature)
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.random.u32(..chances) == 0
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())].clone()
    }

    fn commands(&mut self) -> String {
        let mut text = self.preamble();
        if self.has(Feature::Conjectures) {
            return text + &self.conjecture();
        }
        let (count, honesty) = match self.one_in(6) {
            _ if !self.templates.is_empty() => (self.random.usize(1..=5), self.pick(&[100, 100, 100, 60])),
            true => (self.random.usize(8..=16), 100),
            false => (self.random.usize(1..=7), self.pick(&[100, 100, 80, 50])),
        };
        text.extend((0..count).map(|_| format!("(assert {})", self.statement(honesty))));
        if self.has(Feature::Laws) && self.one_in(3) {
            text += &if self.one_in(3) { self.order_cost() } else { self.objectives() };
        }
        if self.has(Feature::Objectives) {
            text += &self.objectives();
        }
        let mut depth = 0;
        for _ in 0..if self.one_in(3) { self.random.usize(2..=7) } else { 0 } {
            text += &match self.random.u8(..6) {
                0 | 1 => {
                    depth += 1;
                    let aims = if self.has(Feature::Objectives) { self.objectives() } else { String::new() };
                    format!("(push 1) {aims} (assert {}) (check-sat)", self.statement(30))
                }
                2 | 3 if depth > 0 => {
                    depth -= 1;
                    "(pop 1)".to_owned()
                }
                4 => format!("(check-sat-assuming ({} {}))", self.statement(50), self.statement(50)),
                _ => format!("(assert {})", self.statement(100)),
            };
        }
        text += "(check-sat)";
        if honesty == 100 && self.one_in(2) {
            text += &format!("{} (check-sat-assuming ({}))", "(pop 1)".repeat(depth), self.pins());
        }
        text
    }

    /// The definitions and the motifs of the theme.
    fn preamble(&mut self) -> String {
        let mut text = if self.has(Feature::Definitions) { self.definitions() } else { String::new() };
        text += &self.lengths();
        if self.has(Feature::Chains) && self.one_in(3) {
            text += &(self.updates() + &self.outsider());
        }
        if self.has(Feature::Arithmetic) && self.one_in(5) {
            text += &self.listings();
        }
        if self.has(Feature::Data) {
            text += &self.data();
        }
        if self.has(Feature::Laws) {
            text += &self.law_motif();
        }
        if self.has(Feature::Keys) {
            text += &self.key();
        }
        if self.has(Feature::Crowding) {
            text += &self.crowding();
        }
        text
    }

    /// Gives most constants their planted values. A false lemma that earlier queries left behind
    /// need then only exclude this one model to be seen.
    fn pins(&mut self) -> String {
        let pin = |(name, value): (&String, &Value)| {
            Some(format!("(= {name} {})", value.written(&self.signature.constants[name], &self.signature)?))
        };
        joined(
            self.planted
                .constants
                .iter()
                .filter(|constant| self.signature.constants.contains_key(constant.0) && self.random.u8(..5) > 0)
                .filter_map(pin),
            " ",
        )
    }

    /// Says of the planted arrays that they are arrays, with a constant for a length where one fits.
    fn lengths(&mut self) -> String {
        let mut text = String::new();
        for (name, value) in
            self.planted.constants.clone().iter().filter(|_| self.theme.features.contains(&Feature::Lengths))
        {
            if self.signature.constants[name].columns().is_none() {
                continue;
            }
            let Some(size) = value.members().map(|members| Value::integer(members.len() as i64)) else { continue };
            let constant = self.planted.constants.iter().find(|constant| *constant.1 == size);
            let length = constant.map_or(format!("(set.card {name})"), |constant| constant.0.clone());
            let formula = format!("(arr.is_array {name} {length})");
            if self.truth(&formula) == Some(true) || self.one_in(3) {
                text += &format!("(assert {formula})");
            }
        }
        text
    }

    fn truth(&self, formula: &str) -> Option<bool> {
        self.planted.truth(&self.signature, &Expression::parse(formula))
    }

    /// A formula that is true in the planted world with this chance in a hundred, and else false.
    /// Random atoms are mostly false and their negations say little, so it tries for a true one.
    fn statement(&mut self, honesty: u32) -> String {
        let wanted = self.random.u32(..100) < honesty;
        if let Some(bound) = self.one_in(4).then(|| self.tight_bound(wanted)).flatten() {
            return bound;
        }
        loop {
            let (said, depth) = (self.said.len(), self.pick(&[0, 0, 0, 1, 1, 2]));
            let formula = self.formula(depth);
            match self.truth(&formula) {
                Some(truth) if truth == wanted => return formula,
                Some(_) if self.one_in(3) => return format!("(not {formula})"),
                None if !wanted => return formula,
                _ => self.said.truncate(said),
            }
        }
    }

    /// A bound on an integer term that its planted value just meets, or just misses.
    fn tight_bound(&mut self, is_met: bool) -> Option<String> {
        let term = self.sorts.contains(&Sort::Int).then(|| self.term(&Sort::Int, 2))?;
        let value = self.planted.value(&self.signature, &Expression::parse(&term))?.whole()?;
        let (relation, miss) = self.pick(&[("=", 1), ("=", -1), ("<=", -1), (">=", 1)]);
        Some(format!("({relation} {term} {})", numeral(if is_met { value } else { value.checked_add(miss)? })))
    }
}
