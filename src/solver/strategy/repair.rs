//! Incremental models: after a small change, the last model is repaired where it fails.
//!
//! A subquery solves the new formulas alone, if it can with the constants that older ones read left as they are. Its
//! values are written over the old ones. Only the assertions that read a cell which has changed are evaluated again.
//! Those that fail join the subquery.
//!
//! Invariant: each assertion that counts as true was evaluated in the model, and no cell that the
//! evaluation read has changed since. So a repaired model is as well checked as any other.

use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::{Budget, Reason, within_reach};
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::evaluator::{Evaluator, Read};
use crate::logic::model::{Definitions, Model, Value, express, table_key};
use crate::logic::term::{Op, Origin, SortId, SortKind, SymbolId, TermId, Terms};
use crate::solver::preprocess::with_side_conditions;
use crate::solver::subquery::{Reply, Role, Subsolver};

/// The last model, and what is known to be true in it.
pub struct Incumbent {
    pub model: Model,
    pub definitions: Definitions,
    /// The assertions before this position are true, but for the doubtful ones.
    satisfied: usize,
    doubtful: Vec<usize>,
    /// The assertions that have read each cell. Some may no longer. It is made when first needed.
    readers: Option<HashMap<Read, Vec<usize>>>,
    /// The work of the search that found the model.
    search_work: u64,
    /// How many assertions the last repair evaluated again.
    evaluated: usize,
}

/// One repair.
struct Repair<'a> {
    incumbent: &'a mut Incumbent,
    terms: &'a mut Terms,
    budget: &'a Budget,
    subsolver: &'a mut dyn Subsolver,
    assertions: &'a [TermId],
}

impl Incumbent {
    /// A model that is true of the first `satisfied` assertions, and took `search_work` to find.
    pub fn new(
        terms: &Terms,
        mut model: Model,
        definitions: Definitions,
        satisfied: usize,
        search_work: u64,
    ) -> Incumbent {
        // A repair may add elements, to which the table of an order would not extend.
        let is_order =
            |op| matches!(op, Op::Apply(symbol) if matches!(terms.symbol(symbol).origin, Origin::Order { .. }));
        model.tables.retain(|key, _| !is_order(key.0));
        Incumbent { model, definitions, satisfied, doubtful: Vec::new(), readers: None, search_work, evaluated: 0 }
    }

    /// Whether the last repair cost more than a search would have. That is so where all assertions read a few constants,
    /// as the clauses that block models do.
    pub fn was_wasteful(&self) -> bool {
        self.evaluated * tuning().repair_assertions_per_evaluation > self.satisfied
            && self.evaluated as u64 * tuning().work_per_reevaluation > self.search_work
    }

    /// How many of the first assertions have been evaluated to true, and have read no cell that changed since.
    pub fn known_true(&self) -> usize {
        let evaluated = if self.readers.is_some() { self.satisfied } else { 0 };
        self.doubtful.iter().copied().fold(evaluated, usize::min)
    }

    /// The assertions that came since the last repair.
    pub fn unseen<'a>(&self, assertions: &'a [TermId]) -> &'a [TermId] {
        &assertions[self.satisfied..]
    }

    pub fn is_worth_keeping(assertions: usize) -> bool {
        assertions >= tuning().repair_assertions
    }

    /// Only the first `count` assertions remain.
    pub fn truncate(&mut self, count: usize) {
        self.satisfied = self.satisfied.min(count);
        self.doubtful.retain(|&position| position < count);
    }

    /// Whether the model could be made one of the assertions and the assumptions.
    pub fn repair(
        &mut self,
        terms: &mut Terms,
        budget: &Budget,
        subsolver: &mut dyn Subsolver,
        assertions: &[TermId],
        assumptions: &[TermId],
    ) -> Result<bool, Reason> {
        self.evaluated = 0;
        let changes = assertions.len() - self.satisfied + self.doubtful.len() + assumptions.len();
        if changes * tuning().repair_assertions_per_change > assertions.len() {
            return Ok(false);
        }
        self.doubtful.extend(std::mem::replace(&mut self.satisfied, assertions.len())..assertions.len());
        let mut repair = Repair { incumbent: self, terms, budget, subsolver, assertions };
        Ok(within_reach(repair.run(assumptions))?.unwrap_or(false))
    }
}

impl Repair<'_> {
    fn run(&mut self, assumptions: &[TermId]) -> Result<bool, Reason> {
        self.note_readers()?;
        let mut formulas: Vec<TermId> = Vec::new();
        for _ in 0..tuning().repair_rounds {
            let failing = self.failing(assumptions)?;
            if failing.is_empty() {
                return Ok(true);
            }
            let known = formulas.len();
            formulas.extend(failing.into_iter().filter(|formula| !formulas.contains(formula)).collect::<Vec<_>>());
            if formulas.len() == known || formulas.len() * tuning().repair_assertions_per_change > self.assertions.len()
            {
                break;
            }
            let Reply::Sat(model, definitions) = self.solve(&formulas)? else { break };
            self.overwrite(&model, &definitions, &formulas)?;
        }
        Ok(false)
    }

    fn solve(&mut self, formulas: &[TermId]) -> Result<Reply, Reason> {
        let conjuncts = with_side_conditions(self.terms, formulas);
        let kept = self.settled_values(formulas)?;
        if !kept.is_empty() {
            let reply =
                self.subsolver.ask(self.terms, Role::PLAIN, &[&conjuncts[..], &kept].concat(), tuning().repair_work)?;
            if matches!(reply, Reply::Sat(..)) {
                return Ok(reply);
            }
        }
        self.subsolver.ask(self.terms, Role::PLAIN, &conjuncts, tuning().repair_work)
    }

    /// That each number or word in `formulas` which a true assertion reads keeps its value. It is nothing if that leaves
    /// no constant free.
    fn settled_values(&mut self, formulas: &[TermId]) -> Result<Vec<TermId>, Reason> {
        let Incumbent { model, definitions, readers, doubtful, satisfied, .. } = &*self.incumbent;
        let terms = &*self.terms;
        let is_true = |position: &usize| position < satisfied && !doubtful.contains(position);
        let is_settled = |constant: &TermId| {
            let read = Read::Cell(table_key(terms, *constant), Vec::new());
            (terms.sort(*constant).is_numeric() || terms.sorts.width(terms.sort(*constant)).is_some())
                && readers.as_ref().and_then(|readers| readers.get(&read)).is_some_and(|list| list.iter().any(is_true))
        };
        let unknowns =
            terms.subterms(formulas, |_| true).into_iter().filter(|&it| matches!(terms.op(it), Op::Apply(_)));
        let (settled, free): (Vec<TermId>, Vec<TermId>) = unknowns.partition(is_settled);
        if free.is_empty() {
            return Ok(Vec::new());
        }
        let mut evaluator = Evaluator::new(self.terms, model, definitions, self.subsolver, self.budget);
        let mut equations = Vec::new();
        for constant in settled {
            let value = evaluator.evaluate(constant)?;
            let sort = evaluator.terms.sort(constant);
            let literal = express(evaluator.terms, &value, sort);
            equations.push(evaluator.terms.build(Op::Equal, &[constant, literal]));
        }
        Ok(equations)
    }

    fn note_readers(&mut self) -> Result<(), Reason> {
        if self.incumbent.readers.is_none() {
            self.incumbent.readers = Some(HashMap::default());
            let (mut steps, old) = (
                tuning().repair_steps_per_term * self.terms.count() as u64,
                self.incumbent.doubtful.iter().copied().min(),
            );
            // Should this end early, every assertion that it did not reach stays in doubt.
            self.incumbent.doubtful.extend((0..old.unwrap_or(self.incumbent.satisfied)).rev());
            while let Some(position) =
                self.incumbent.doubtful.last().copied().filter(|&position| old.is_none_or(|old| position < old))
            {
                if !self.holds(self.assertions[position], Some(position), &mut steps)? {
                    return Err(Reason::Incomplete);
                }
                self.incumbent.doubtful.pop();
            }
        }
        Ok(())
    }

    /// Evaluates a formula, and lists the assertion at `position` as a reader of what that read.
    fn holds(&mut self, formula: TermId, position: Option<usize>, steps: &mut u64) -> Result<bool, Reason> {
        let Incumbent { model, definitions, readers, .. } = &mut *self.incumbent;
        let mut evaluator = Evaluator::new(self.terms, model, definitions, self.subsolver, self.budget);
        evaluator.reads = Some(HashSet::default());
        evaluator.most_work = *steps;
        let truth = evaluator.holds(formula)?;
        *steps -= evaluator.work;
        let reads = evaluator.reads.take().unwrap_or_default();
        // Universes, orders and numbered elements bind symbols that the formula does not read.
        let is_local = !reads.contains(&Read::SideCondition);
        if !is_local {
            return Err(Reason::Incomplete);
        }
        for (readers, position) in readers.iter_mut().zip(position) {
            for read in reads.iter().cloned() {
                let list = readers.entry(read).or_default();
                list.extend((list.last() != Some(&position)).then_some(position));
            }
        }
        Ok(truth)
    }

    /// The doubtful assertions and the assumptions that are false. The other assertions are doubtful no more.
    fn failing(&mut self, assumptions: &[TermId]) -> Result<Vec<TermId>, Reason> {
        let mut doubtful = self.incumbent.doubtful.clone();
        doubtful.sort_unstable();
        doubtful.dedup();
        let mut steps = tuning().repair_steps_per_term * self.terms.count() as u64;
        let mut failing = Vec::new();
        self.incumbent.evaluated += doubtful.len();
        for position in doubtful {
            failing.extend((!self.holds(self.assertions[position], Some(position), &mut steps)?).then_some(position));
        }
        let mut formulas: Vec<TermId> = failing.iter().map(|&position| self.assertions[position]).collect();
        self.incumbent.doubtful = failing;
        for &assumption in assumptions {
            formulas.extend((!self.holds(assumption, None, &mut steps)?).then_some(assumption));
        }
        Ok(formulas)
    }

    /// Copies into the incumbent the cells that `formulas` read in `model`.
    fn overwrite(&mut self, model: &Model, definitions: &Definitions, formulas: &[TermId]) -> Result<(), Reason> {
        let mut evaluator = Evaluator::new(self.terms, model, definitions, self.subsolver, self.budget);
        evaluator.reads = Some(HashSet::default());
        formulas.iter().try_for_each(|&formula| evaluator.holds(formula).map(drop))?;
        let mut cells = Vec::new();
        let mut items = Vec::new();
        for read in evaluator.reads.take().unwrap_or_default() {
            let (Read::Cell((Op::Apply(symbol), _), _) | Read::Item((Op::Apply(symbol), _), _)) = read else {
                continue;
            };
            match read {
                _ if evaluator.terms.symbol(symbol).origin != Origin::Declared => {}
                Read::Cell(_, arguments) => {
                    let value = evaluator.apply(symbol, &arguments)?;
                    cells.push((symbol, arguments, value));
                }
                Read::Item(_, index) => {
                    let array = evaluator.terms.build(Op::Apply(symbol), &[]);
                    match self.incumbent.definitions.constants.contains_key(&array) {
                        true => cells.push((symbol, Vec::new(), evaluator.evaluate(array)?)),
                        false => items.push((array, evaluator.item(array, &index), index)),
                    }
                }
                _ => {}
            }
        }
        items.sort();
        items.into_iter().for_each(|(array, item, index)| self.incumbent.write_item(self.terms, array, index, item));
        cells.sort();
        let mut renaming = self.shared_elements(&cells)?;
        for (symbol, arguments, value) in cells {
            let sorts = self.terms.symbol(symbol).parameters.clone();
            let result = self.terms.symbol(symbol).result;
            let renamed =
                arguments.iter().zip(&sorts).map(|(argument, &sort)| self.rename(&mut renaming, argument, sort));
            let arguments: Vec<Value> = renamed.collect::<Result<_, _>>()?;
            let value = self.rename(&mut renaming, &value, result)?;
            self.write(symbol, arguments, value)?;
        }
        Ok(())
    }

    /// An element that a constant has in the subquery's model becomes the one that it has in the incumbent,
    /// if some assertion reads that.
    fn shared_elements(&mut self, cells: &[Cell]) -> Result<Renaming, Reason> {
        let mut renaming = Renaming::default();
        let Incumbent { model, definitions, readers, .. } = &*self.incumbent;
        let mut evaluator = Evaluator::new(self.terms, model, definitions, self.subsolver, self.budget);
        for (symbol, _, value) in cells.iter().filter(|cell| cell.1.is_empty()) {
            let sort = evaluator.terms.symbol(*symbol).result;
            let is_read = readers
                .as_ref()
                .is_some_and(|readers| readers.contains_key(&Read::Cell((Op::Apply(*symbol), sort), Vec::new())));
            if let (Value::Abstract(number), true) = (value, is_read) {
                let old = evaluator.apply(*symbol, &[])?;
                if !renaming.iter().any(|(key, taken)| key.0 == sort && *taken == old) {
                    renaming.entry((sort, number.clone())).or_insert(old);
                }
            }
        }
        Ok(renaming)
    }

    /// `value` with the incumbent's elements for its own. One that has none yet gets a new one.
    fn rename(&mut self, renaming: &mut Renaming, value: &Value, sort: SortId) -> Result<Value, Reason> {
        let (SortKind::Declared, Value::Abstract(number)) = (self.terms.sorts[sort].kind, value) else {
            return self.terms.sorts.declared_in(sort).is_empty().then(|| value.clone()).ok_or(Reason::Incomplete);
        };
        let element = renaming.entry((sort, number.clone())).or_insert_with(|| {
            let size = self.incumbent.model.size(sort);
            self.incumbent.model.sizes.insert(sort, &size + Number::ONE);
            self.incumbent.doubt(&Read::Sizes);
            Value::Abstract(size)
        });
        Ok(element.clone())
    }

    fn write(&mut self, symbol: SymbolId, arguments: Vec<Value>, value: Value) -> Result<(), Reason> {
        let Incumbent { model, definitions, .. } = &mut *self.incumbent;
        let old =
            Evaluator::new(self.terms, model, definitions, self.subsolver, self.budget).apply(symbol, &arguments)?;
        let constant = arguments.is_empty().then(|| self.terms.build(Op::Apply(symbol), &[]));
        let was_defined = constant.is_some_and(|constant| definitions.constants.remove(&constant).is_some());
        if old == value && !was_defined {
            return Ok(());
        }
        let key = model.set(self.terms, symbol, &arguments, value);
        self.incumbent.doubt(&Read::Table(key));
        self.incumbent.doubt(&Read::Items(key));
        self.incumbent.doubt(&Read::Cell(key, arguments));
        Ok(())
    }
}

type Cell = (SymbolId, Vec<Value>, Value);
/// For each element of the subquery's model, that of the incumbent.
type Renaming = HashMap<(SortId, Number), Value>;

impl Incumbent {
    fn write_item(&mut self, terms: &Terms, array: TermId, index: Value, item: Value) {
        let key = table_key(terms, array);
        self.model.set_item(terms, array, index.clone(), item);
        for read in [Read::Table(key), Read::Cell(key, Vec::new()), Read::Item(key, index)] {
            self.doubt(&read);
        }
    }

    /// The readers note themselves again when they are evaluated.
    fn doubt(&mut self, read: &Read) {
        let readers = self.readers.as_mut().and_then(|readers| readers.remove(read));
        self.doubtful.extend(readers.into_iter().flatten().filter(|&position| position < self.satisfied));
    }
}
