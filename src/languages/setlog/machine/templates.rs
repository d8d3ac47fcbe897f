//! Test templates: the disjuncts of an operation, each split by every tactic that applies to it.
//!
//! Tactics are not combined with each other, so the number of templates is the sum of their cases, and not the product.

use super::frames::{Frames, Slot, Step};
use crate::base::collections::{HashMap, HashSet};
use crate::base::number::Number;
use crate::languages::setlog::Result;
use crate::languages::setlog::database::{Clause, Database};
use crate::languages::setlog::goal::{Form, Formula, FormulaId, Goal, ValueId};
use crate::languages::setlog::kinds::Kind;
use crate::languages::setlog::predicates::{EQUAL, Literal};
use crate::languages::setlog::print::quoted;

/// An `or` is left whole once an operation has this many disjuncts.
const MOST_DISJUNCTS: usize = 256;
/// An integer is placed among this many of the numerals that its disjunct has.
const MOST_POINTS: usize = 8;

#[derive(Clone, Default)]
pub struct Disjunct {
    pub locals: Vec<ValueId>,
    pub conjuncts: Vec<FormulaId>,
}

pub fn disjuncts(goal: &Goal, formula: FormulaId) -> Vec<Disjunct> {
    let mut found = Vec::new();
    // Each unfinished disjunct comes with the formulas that it has yet to take in, the next one last.
    let mut unfinished = vec![(Disjunct::default(), vec![formula])];
    while let Some((mut disjunct, mut pending)) = unfinished.pop() {
        let Some(next) = pending.pop() else {
            found.push(disjunct);
            continue;
        };
        match &goal.formulas[next] {
            Formula::Any(cases)
                if cases.len() == 1 || found.len() + unfinished.len() + cases.len() <= MOST_DISJUNCTS =>
            {
                unfinished.extend(cases.iter().rev().map(|&case| (disjunct.clone(), [&pending[..], &[case]].concat())));
                continue;
            }
            Formula::All(parts) => pending.extend(parts.iter().rev()),
            Formula::Local(locals, body) => {
                disjunct.locals.extend(locals);
                pending.push(*body);
            }
            _ => disjunct.conjuncts.push(next),
        }
        unfinished.push((disjunct, pending));
    }
    found
}

/// The cases of each tactic, by its name.
pub struct Tactics(HashMap<String, Vec<Clause>>);

impl Tactics {
    pub fn load(database: &mut Database) -> Result<Tactics> {
        let mut tactics = HashMap::<String, Vec<Clause>>::default();
        for root in database.parse(include_str!("tactics.slog"))? {
            let [head, body] = [0, 1].map(|position| database.nodes[root].children[position]);
            let name = database.nodes[head].name().unwrap_or_default();
            tactics.entry_ref(name).or_default().push(Clause { head, body, declares_types: false });
        }
        Ok(Tactics(tactics))
    }
}

/// A disjunct, and the cases into which the tactics split it.
pub struct Branch {
    pub whole: Template,
    pub cases: Vec<Template>,
}

pub struct Template {
    /// The condition in {log}'s notation. That of a case leaves out its disjunct.
    pub text: String,
    /// The condition and the whole disjunct.
    pub formula: FormulaId,
    /// The variables of the condition. A case that is about an output or the next state does not count.
    pub subjects: HashSet<ValueId>,
}

struct Splitter<'a, 'b> {
    frames: &'a mut Frames<'b>,
    tactics: &'a Tactics,
    disjunct: &'a Disjunct,
    cases: Vec<Template>,
}

pub fn branches(frames: &mut Frames, tactics: &Tactics, step: &Step) -> Result<Vec<Branch>> {
    let mut branches = Vec::new();
    for disjunct in &disjuncts(frames.goal(), step.formula) {
        let whole = precondition(frames.goal(), disjunct, step);
        let variables: Vec<Slot> = frames.state.iter().chain(&step.own).cloned().collect();
        let mut splitter = Splitter { frames, tactics, disjunct, cases: Vec::new() };
        disjunct.conjuncts.iter().try_for_each(|&conjunct| splitter.split_conjunct(conjunct))?;
        let mentioned = splitter.frames.goal().variables_in(whole.formula);
        variables.iter().filter(|it| mentioned.contains(&it.value)).try_for_each(|it| splitter.split_variable(it))?;
        let mut texts = HashSet::default();
        splitter.cases.retain(|case| texts.insert(case.text.clone()));
        branches.push(Branch { whole, cases: splitter.cases });
    }
    Ok(branches)
}

/// A disjunct, whose text leaves out what it says of the next state.
fn precondition(goal: &mut Goal, disjunct: &Disjunct, step: &Step) -> Template {
    let after: Vec<ValueId> = step.slots().skip(step.own.len()).map(|slot| slot.value).collect();
    let is_guard = |conjunct: &&FormulaId| !goal.variables_in(**conjunct).iter().any(|value| after.contains(value));
    let texts = disjunct.conjuncts.iter().filter(is_guard).filter_map(|conjunct| goal.sources.get(conjunct));
    let texts: Vec<&str> = texts.map(|source| source.text.as_str()).collect();
    let text = if texts.is_empty() { "true".to_owned() } else { texts.join(" & ") };
    let formula = goal.for_some(disjunct.locals.clone(), disjunct.conjuncts.clone());
    Template { text, formula, subjects: HashSet::default() }
}

impl Splitter<'_, '_> {
    fn add(&mut self, text: String, condition: FormulaId) {
        let goal = self.frames.goal();
        let formula =
            goal.for_some(self.disjunct.locals.clone(), [&self.disjunct.conjuncts[..], &[condition]].concat());
        self.cases.push(Template { text, formula, subjects: goal.variables_in(condition) });
    }

    fn apply(&mut self, tactic: &str, arguments: &[ValueId]) -> Result<()> {
        for &clause in &self.tactics.0[tactic] {
            let condition = self.frames.expander.case(clause, arguments, HashMap::default())?;
            let text = self.frames.goal().sources[&condition].text.clone();
            self.add(text, condition);
        }
        Ok(())
    }

    fn has_only(&mut self, value: ValueId, kind: &Kind) -> bool {
        let goal = self.frames.goal();
        goal.classes.kinds(goal.values[value].class).keys().eq([kind])
    }

    fn split_conjunct(&mut self, conjunct: FormulaId) -> Result<()> {
        match &self.frames.goal().formulas[conjunct] {
            Formula::Atom { literal, arguments } => {
                let (name, arguments) = (literal.predicate.name, arguments.clone());
                self.split_atom(name, &arguments)
            }
            &Formula::Restricted { is_universal, pattern, domain, body, .. } => {
                self.apply("size", &[domain])?;
                if !is_universal {
                    let goal = self.frames.goal();
                    let written = goal.sources.get(&conjunct).map_or("", |source| &source.text);
                    let text = match written.strip_prefix("exists") {
                        Some(arguments) => format!("nforeach{arguments}"),
                        None => format!("{written} & 'not at every member'"),
                    };
                    let body = goal.formula(Formula::Not(body));
                    let fails = Formula::Restricted { is_universal, is_negated: false, pattern, domain, body };
                    let fails = goal.formula(fails);
                    self.add(text, fails);
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn split_atom(&mut self, name: &str, arguments: &[ValueId]) -> Result<()> {
        for &argument in arguments {
            let value = &self.frames.goal().values[argument];
            if let (Form::SetWithRest, &[member, rest]) = (&value.form, &value.arguments[..]) {
                self.apply("member", &[member, rest])?;
            }
        }
        match (name, arguments) {
            ("un" | "inters" | "diff" | "sdiff" | "subset" | "ssubset" | "disj", &[left, right, ..]) => {
                self.apply("two sets", &[left, right])
            }
            ("oplus", &[left, right, _]) => self.apply("two domains", &[left, right]),
            ("dres" | "dares" | "drespf", &[keys, relation, _]) | ("rimg" | "ring", &[relation, keys, _]) => {
                if self.has_only(keys, &Kind::Set) { self.apply("keys", &[relation, keys]) } else { Ok(()) }
            }
            ("rres" | "rares", &[relation, values, _]) => self.apply("values", &[relation, values]),
            ("apply" | "applyTo" | "get" | "upd" | "put" | "remove", &[relation, key, ..]) => {
                self.apply("one key", &[relation, key])
            }
            ("in", &[member, set]) | ("less", &[set, member, _]) => self.apply("member", &[member, set]),
            ("<" | "=<" | ">" | ">=" | "=:=" | "=\\=" | "=", &[left, right]) if self.has_only(left, &Kind::Integer) => {
                self.apply("two integers", &[left, right])
            }
            _ => Ok(()),
        }
    }

    fn split_variable(&mut self, slot: &Slot) -> Result<()> {
        if self.has_only(slot.value, &Kind::Set) {
            return self.apply("size", &[slot.value]);
        } else if self.has_only(slot.value, &Kind::Integer) {
            return self.split_integer(slot.value);
        }
        let goal = self.frames.goal();
        for kind in goal.classes.kinds(goal.values[slot.value].class).clone().into_keys() {
            let Kind::Named(name, arity) = &kind else { continue };
            let blanks = if *arity == 0 { String::new() } else { format!("({})", vec!["_"; *arity].join(",")) };
            let text = format!("{} = {}{blanks}", slot.name, quoted(name));
            let goal = self.frames.goal();
            let fields: Vec<ValueId> = (0..*arity).map(|_| goal.variable()).collect();
            let value = goal.value(Form::Construct(kind.clone()), fields.clone());
            let equation = self.frames.expander.atom(Literal::positive(&EQUAL), vec![slot.value, value]);
            let condition = self.frames.goal().formula(Formula::Local(fields, equation));
            self.add(text, condition);
        }
        Ok(())
    }

    /// Places an integer below, at, between and above zero and the numerals of the disjunct.
    fn split_integer(&mut self, variable: ValueId) -> Result<()> {
        let goal = self.frames.goal();
        let values = self.disjunct.conjuncts.iter().flat_map(|&conjunct| goal.values_in(conjunct));
        let numeral =
            |value: ValueId| if let Form::Number(it) = &goal.values[value].form { Some(it.clone()) } else { None };
        let mut numbers: Vec<Number> = values.filter_map(numeral).chain([Number::ZERO]).collect();
        numbers.sort();
        numbers.dedup();
        numbers.truncate(MOST_POINTS);
        let point = |number: Number| {
            let value = goal.value(Form::Number(number.clone()), Vec::new());
            goal.texts.insert(value, number.to_string());
            value
        };
        let points: Vec<ValueId> = numbers.into_iter().map(point).collect();
        self.apply("below", &[variable, points[0]])?;
        for (position, &point) in points.iter().enumerate() {
            self.apply("at", &[variable, point])?;
            match points.get(position + 1) {
                Some(&next) => self.apply("between", &[variable, point, next])?,
                None => self.apply("above", &[variable, point])?,
            }
        }
        Ok(())
    }
}
