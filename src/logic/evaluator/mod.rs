//! The evaluator that checks models. It follows the definitions of the signature, visits only the
//! arguments that decide a result, and shares no reasoning with the theories. Where it cannot list the
//! cases, it asks an [`Oracle`] about a formula in which every symbol is replaced by its value, and
//! checks any case that it is given.
//!
//! Invariant: a remembered value carries the stamp of the newest binding that it depends on.
//! Bindings form a stack, so while that one stands, all that it depends on stands too.

mod breakpoints;
mod calls;
mod close;
mod count;
mod filters;
mod folds;
mod index;
mod nests;
mod reads;
mod search;
mod sources;
mod subsets;
mod universe;

use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::limits::{Budget, Reason};
use crate::logic::model::parts::{Needs, needs};
use crate::logic::model::relations::Reach;
use crate::logic::model::{Definitions, Domains, Model, SetValue, Value, symbol_key, table_key};
use crate::logic::signature::{self, Evaluation, Operands};
use crate::logic::term::{BagOp, Op, Origin, SeqOp, SortId, SortKind, SymbolId, TermId, TermMap, Terms};
use filters::Joins;
pub use nests::case_of;
pub use reads::Read;
use std::cell::Cell;
use std::sync::Arc;

const MOST_REMEMBERED_WEIGHT: usize = 1 << 21;
/// So many elements of a large value count for one step.
const PARTS_PER_STEP: u64 = 2;

pub trait Oracle {
    /// Values of `unknowns`, the only constants in `formula`, that make it true, or none if there are none.
    fn solve(&mut self, terms: &mut Terms, formula: TermId, unknowns: &[TermId]) -> Result<Option<Vec<Value>>, Reason>;

    /// The work that its answers have taken so far.
    fn work(&self) -> u64 {
        0
    }
}

pub struct Evaluator<'a> {
    pub terms: &'a mut Terms,
    pub model: &'a Model,
    oracle: &'a mut dyn Oracle,
    pub budget: &'a Budget,
    /// The steps taken so far.
    pub work: u64,
    /// What takes more steps than these is out of reach.
    pub most_work: u64,
    /// Whether a quantifier's cases are listed however many they are, and the oracle is not asked.
    pub lists_all: bool,
    /// Whether the model has chosen a result that the signature leaves open, or the elements that a binder ranges over.
    pub has_chosen: Cell<bool>,
    /// The sizes that declared sorts need for the numbered elements that were evaluated.
    pub needs: Needs,
    /// What the values so far depend on, if someone wants to know.
    pub reads: Option<HashSet<Read>>,
    pub definitions: &'a Definitions,
    /// The results of defined functions.
    calls: HashMap<(TermId, Vec<Value>), Value>,
    joins: Joins,
    /// The latest search for paths, with the relation that it follows.
    reach: Option<(Arc<SetValue>, Reach)>,
    /// The joins and closures that could not be listed.
    too_large: HashSet<TermId>,
    /// The quantifier for each `set.all` and `set.some`.
    quantifiers: HashMap<TermId, TermId>,
    switches: nests::Switches,
    bindings: Vec<Binding>,
    pub memory: Memory,
    /// The terms under evaluation, each with where its arguments' values begin in `results`.
    frames: Vec<(TermId, usize)>,
    results: Vec<Value>,
}

/// The values found so far. They may be handed on to another evaluator of the same model and terms.
#[derive(Default)]
pub struct Memory {
    values: HashMap<TermId, (u64, Value)>,
    /// The truth of ground formulas, of which a large problem mostly consists.
    truths: TermMap<Option<bool>>,
    /// How many elements and pieces the large values have.
    weight: usize,
    /// The stamp of the latest binding.
    clock: u64,
}

struct Binding {
    variable: TermId,
    value: Value,
    stamp: u64,
}

enum Next {
    Visit(TermId),
    Done(Value),
}

impl<'a> Evaluator<'a> {
    pub fn new(
        terms: &'a mut Terms,
        model: &'a Model,
        definitions: &'a Definitions,
        oracle: &'a mut dyn Oracle,
        budget: &'a Budget,
    ) -> Self {
        Evaluator {
            terms,
            model,
            oracle,
            budget,
            work: 0,
            most_work: u64::MAX,
            lists_all: false,
            has_chosen: Cell::new(false),
            needs: Some(HashMap::default()),
            reads: None,
            definitions,
            calls: HashMap::default(),
            joins: Joins::default(),
            reach: None,
            too_large: HashSet::default(),
            quantifiers: HashMap::default(),
            switches: HashMap::default(),
            bindings: Default::default(),
            memory: Memory::default(),
            frames: Default::default(),
            results: Default::default(),
        }
    }

    pub fn domains(&self) -> Domains<'_> {
        self.model.domains(&self.terms.sorts)
    }

    /// All values of `sort` are about to be gone through.
    fn note_listing(&self, sort: SortId) {
        self.has_chosen.set(self.has_chosen.get() || !self.terms.sorts.declared_in(sort).is_empty());
    }

    pub fn bind(&mut self, variable: TermId, value: Value) {
        self.memory.clock += 1;
        self.bindings.push(Binding { variable, value, stamp: self.memory.clock });
    }

    /// Runs `work`, and then drops the bindings that it made.
    pub fn scoped<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let depth = self.bindings.len();
        let result = with_stack(|| work(self));
        self.bindings.truncate(depth);
        result
    }

    pub fn bound_value(&self, variable: TermId) -> Option<&Value> {
        self.bindings.iter().rev().find(|binding| binding.variable == variable).map(|binding| &binding.value)
    }

    fn stamp(&self, term: TermId) -> u64 {
        let free = self.terms.free_variables(term);
        if free.is_empty() {
            return 0;
        }
        self.bindings.iter().rev().find(|binding| free.contains(&binding.variable)).map_or(0, |binding| binding.stamp)
    }

    pub fn holds(&mut self, formula: TermId) -> Result<bool, Reason> {
        Ok(self.evaluate(formula)?.is_true())
    }

    /// The value of a term whose free variables are bound. `Incomplete` means that it is out of reach.
    pub fn evaluate(&mut self, root: TermId) -> Result<Value, Reason> {
        let (floor, first_result) = (self.frames.len(), self.results.len());
        self.visit(root);
        while self.frames.len() > floor {
            let (term, start) = self.frames[self.frames.len() - 1];
            match self.step(term, start) {
                Ok(Next::Visit(argument)) => self.visit(argument),
                Ok(Next::Done(value)) => {
                    if self.reads.is_some() {
                        self.note_reads(term, start);
                    }
                    self.frames.pop();
                    self.results.truncate(start);
                    self.remember(term, &value);
                    self.results.push(value);
                }
                Err(reason) => {
                    self.frames.truncate(floor);
                    self.results.truncate(first_result);
                    return Err(reason);
                }
            }
        }
        self.results.pop().ok_or(Reason::Incomplete)
    }

    /// Each link of a long chain of sets may be nearly as large as the last. Past a limit, the large
    /// values are forgotten.
    fn remember(&mut self, term: TermId, value: &Value) {
        // An evaluator that notes its reads serves one formula, which would not repay a page of truths.
        if let (&Value::Bool(truth), true) = (value, self.terms.is_ground(term) && self.reads.is_none()) {
            self.memory.truths[term] = Some(truth);
            return;
        }
        // A row of a table is made again sooner than it is found among the others.
        let is_numeral = |field: &TermId| matches!(self.terms.op(*field), Op::Number(_));
        if matches!(self.terms.op(term), Op::Construct(_)) && self.terms.arguments(term).iter().all(is_numeral) {
            return;
        }
        self.memory.weight += value.weight();
        if self.memory.weight > MOST_REMEMBERED_WEIGHT {
            self.memory.values.retain(|_, entry| entry.1.weight() == 0);
            self.memory.weight = 0;
        }
        self.memory.values.insert(term, (self.stamp(term), value.clone()));
    }

    fn visit(&mut self, term: TermId) {
        let known = match self.terms.op(term) {
            Op::Variable(_) => self.bound_value(term).cloned(),
            Op::Number(_) => self.terms.as_number(term).cloned().map(Value::Number),
            _ if self.memory.truths[term].is_some() => self.memory.truths[term].map(Value::Bool),
            _ => self.memory.values.get(&term).filter(|entry| entry.0 == self.stamp(term)).map(|entry| entry.1.clone()),
        };
        match known {
            Some(value) => self.results.push(value),
            None => self.frames.push((term, self.results.len())),
        }
    }

    fn take_step(&mut self) -> Result<(), Reason> {
        self.work += 1;
        if self.work > self.most_work { Err(Reason::Incomplete) } else { self.budget.tick() }
    }

    fn step(&mut self, term: TermId, start: usize) -> Result<Next, Reason> {
        self.take_step()?;
        let op = self.terms.op(term);
        let arguments = self.terms.arguments(term);
        let done = &self.results[start..];
        let value = match (op, done) {
            (Op::And, [.., Value::Bool(false)]) => Value::Bool(false),
            (Op::Or, [.., Value::Bool(true)]) | (Op::Implies, [Value::Bool(false)]) => Value::Bool(true),
            (Op::Ite, []) if self.lists_all && self.is_switch(term) => self.switch(term)?,
            (Op::Ite, [condition]) => return Ok(Next::Visit(arguments[if condition.is_true() { 1 } else { 2 }])),
            (Op::Ite, [_, branch]) => branch.clone(),
            (Op::Apply(_), _) if arguments.is_empty() && self.definitions.constants.contains_key(&term) => match done {
                [value] => value.clone(),
                _ => return Ok(Next::Visit(self.definitions.constants[&term])),
            },
            // A closure or a join may be too large to list, and each version of a long array would be a copy.
            (Op::Equal, []) if self.defines_collection(term) => Value::Bool(true),
            (Op::Forall(_), []) => Value::Bool(self.witness(term)?.is_none()),
            (Op::Exists(_), []) => Value::Bool(self.witness(term)?.is_some()),
            (Op::Count(_), []) => self.count(term)?,
            (Op::Total(_), []) => self.total(term)?,
            (Op::SetSum, []) => self.sum(term)?,
            (Op::SetFold, []) => self.fold(term)?,
            (Op::Seq(SeqOp::Tabulate), []) => self.tabulate_items(term)?,
            (Op::Seq(SeqOp::Map), []) => self.map_items(term)?,
            (Op::Seq(SeqOp::PrefixSum), []) => self.prefix_sum(term)?,
            (Op::SetMember | Op::SetCard, []) if self.unlisted(term).is_some() => self.observe_unlisted(term)?,
            (Op::SetMember | Op::SetCard, []) if self.is_relational(term) => self.observe_relational(term)?,
            (Op::PowFinite, []) => Value::Bool(self.finite_members(arguments[0])?.is_some()),
            (Op::PowMembers, []) => self.finite_members(arguments[0])?.unwrap_or_default().into(),
            (Op::PowChoose, []) => self.choose_member(term)?,
            (Op::Lambda, []) => self.tabulate(term)?,
            (Op::Equal, []) if arguments.iter().any(|&side| self.is_intensional(side)) => {
                self.equal_everywhere(term)?
            }
            (Op::Distinct, []) if arguments.iter().any(|&side| self.is_intensional(side)) => {
                self.differ_somewhere(term)?
            }
            (Op::SetInsert | Op::SetUnion, []) => self.gather(term)?,
            (Op::MapPut, []) if self.terms.op(arguments[0]) == Op::MapPut => self.put_all(term)?,
            (Op::Store, []) => self.store_all(term)?,
            (Op::Select, []) if self.reads_item(term) => return Ok(Next::Visit(arguments[1])),
            (Op::Select, [index]) if self.reads_item(term) => self.item(arguments[0], index),
            (Op::Select, []) if self.is_version(arguments[0]) => self.read_through(term)?,
            (Op::Select, []) if self.is_intensional(arguments[0]) => self.select_inside(term)?,
            (Op::SetAll | Op::SetSome, []) if self.lists_all => return Ok(Next::Visit(self.as_quantifier(term))),
            (Op::SetAll | Op::SetSome, [truth]) => truth.clone(),
            (Op::SetAll | Op::SetSome | Op::SetFilter | Op::SetMap, []) => self.apply_to_members(term)?,
            _ if done.len() < arguments.len()
                && !matches!(signature::entry(op).evaluation, Evaluation::HigherOrder(_)) =>
            {
                return Ok(Next::Visit(arguments[done.len()]));
            }
            (Op::Apply(symbol), _) if self.definitions.functions.contains_key(&symbol) => {
                self.call(self.definitions.functions[&symbol], done.to_vec())?
            }
            (_, [one, other]) if self.is_default_order(term) => Value::Bool(one < other),
            _ => match signature::entry(op).evaluation {
                Evaluation::Strict(evaluate) => {
                    if let parts @ 1.. = visited_parts(op, done) {
                        self.work += parts as u64 / PARTS_PER_STEP;
                        self.budget.poll()?;
                    }
                    let has_chosen = &self.has_chosen;
                    evaluate(&Operands { terms: self.terms, model: self.model, term, values: done, has_chosen })?
                }
                Evaluation::HigherOrder(rule) => self.higher_order(term, rule)?,
                Evaluation::ByEvaluator => return Err(Reason::Incomplete),
            },
        };
        // Only these two make elements that the model's tables may not hold.
        if matches!(op, Op::Abstract | Op::SetMap) && !self.terms.sorts.declared_in(self.terms.sort(term)).is_empty() {
            self.note_elements(&value, term);
        }
        Ok(Next::Done(value))
    }

    /// The result of a declared symbol on these arguments.
    pub fn apply(&mut self, symbol: SymbolId, arguments: &[Value]) -> Result<Value, Reason> {
        if arguments.is_empty() {
            let constant = self.terms.build(Op::Apply(symbol), &[]);
            return self.evaluate(constant);
        }
        if let Some(&function) = self.definitions.functions.get(&symbol) {
            return self.call(function, arguments.to_vec());
        }
        Ok(self.model.chosen(
            &self.terms.sorts,
            symbol_key(self.terms, symbol),
            self.terms.symbol(symbol).result,
            arguments,
        ))
    }

    fn note_elements(&mut self, value: &Value, term: TermId) {
        let Some((known, more)) =
            self.needs.as_mut().zip(needs(&self.terms.sorts, vec![(value.clone(), self.terms.sort(term))]))
        else {
            return self.needs = None;
        };
        for (sort, size) in more {
            let known = known.entry(sort).or_default();
            *known = size.max(known.clone());
        }
    }

    fn defines_collection(&self, equation: TermId) -> bool {
        matches!(self.terms.kind(self.terms.arguments(equation)[0]), SortKind::Set(_) | SortKind::Array(..))
            && self.definitions.is_defined_by(self.terms, equation)
    }

    /// Whether `term` applies a total order that has no table. That is the order of values, which obeys the laws.
    fn is_default_order(&self, term: TermId) -> bool {
        self.terms.origin(term) == Some(Origin::Order { is_total: true })
            && !self.model.tables.contains_key(&table_key(self.terms, term))
    }

    /// Whether `term` is an array that may be a lambda, and so may have no table.
    fn is_intensional(&self, term: TermId) -> bool {
        self.terms.may_lack_table(term) && matches!(self.terms.op(term), Op::Lambda | Op::Store | Op::Ite | Op::Select)
    }

    fn select_inside(&mut self, term: TermId) -> Result<Value, Reason> {
        let &[array, index] = self.terms.arguments(term) else { return Err(Reason::Incomplete) };
        let reduced = self.terms.apply(array, index);
        if reduced != term {
            return with_stack(|| self.evaluate(reduced));
        }
        let array = self.evaluate(array)?;
        Ok(array.map().at(&self.evaluate(index)?))
    }

    fn differ_somewhere(&mut self, distinct: TermId) -> Result<Value, Reason> {
        let arrays = self.terms.argument_list(distinct);
        for (one, other) in (0..arrays.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later))) {
            let equality = self.terms.build(Op::Equal, &[arrays[one], arrays[other]]);
            if with_stack(|| self.holds(equality))? {
                return Ok(Value::Bool(false));
            }
        }
        Ok(Value::Bool(true))
    }

    fn equal_everywhere(&mut self, equality: TermId) -> Result<Value, Reason> {
        let sides = self.terms.argument_list(equality);
        let index = self.terms.fresh_variable(self.terms.sorts[self.terms.sort(sides[0])].arguments[0]);
        let reads = [self.terms.apply(sides[0], index), self.terms.apply(sides[1], index)];
        let body = self.terms.build(Op::Equal, &reads);
        let formula = self.terms.bind(Op::Forall, &[index], body);
        with_stack(|| self.evaluate(formula))
    }

    /// The value of `body` when `variable` is `value`.
    fn evaluate_at(&mut self, body: TermId, variable: TermId, value: &Value) -> Result<Value, Reason> {
        self.scoped(|this| {
            this.bind(variable, value.clone());
            this.evaluate(body)
        })
    }
}

/// About how many parts of its large arguments an operator goes through. A look-up is a binary search.
fn visited_parts(op: Op, arguments: &[Value]) -> usize {
    match op {
        Op::SetMember | Op::Holds | Op::SetCard | Op::SetIsEmpty | Op::RelApply | Op::ArrGet | Op::Select => 0,
        Op::Seq(SeqOp::Length | SeqOp::Nth) | Op::Bag(BagOp::Count) => 0,
        Op::RelDres => arguments[0].weight(),
        _ => arguments.iter().map(Value::weight).sum(),
    }
}
