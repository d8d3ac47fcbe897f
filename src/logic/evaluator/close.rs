//! Questions for the oracle, and the set operators that need them to cross a run.
//!
//! Invariant: a question holds no symbol of the user's. Each is replaced by its value, and each
//! variable of a declared sort by the number of its element. A set of such elements is kept within the model's.
//! Results that the signature leaves open stay open, so "no solution" holds whatever the model chose for them.

use super::Evaluator;
use super::search::Goal;
use crate::base::collections::HashMap;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::model::express::{express_line, express_runs};
use crate::logic::model::relations::visitable;
use crate::logic::model::{Run, SetValue, Value, express, express_application, table_key};
use crate::logic::signature;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};

/// A piece of a run, with the first two values of a function that changes along it at a steady rate.
type Line = (Run, Value, Value);

impl Evaluator<'_> {
    /// Values of `open` that meet the goals, on the oracle's word.
    pub(super) fn ask(&mut self, open: &[TermId], goals: &[Goal]) -> Result<Option<Vec<Value>>, Reason> {
        let literals: TermList = goals.iter().map(|&(formula, truth)| self.terms.signed(formula, truth)).collect();
        let formula = self.terms.build(Op::And, &literals);
        let formula = self.close(formula, open)?;
        let (variables, values, guard) = self.number_elements(open)?;
        let formula = self.terms.substitute(formula, open, &values);
        let formula = self.terms.build(Op::And, &[guard, formula]);
        let unknowns: TermList =
            variables.iter().map(|&variable| self.terms.fresh_constant("case", self.terms.sort(variable))).collect();
        let formula = self.terms.substitute(formula, &variables, &unknowns);
        let Some(solution) = self.oracle.solve(self.terms, formula, &unknowns)? else { return Ok(None) };
        self.scoped(|this| {
            variables.iter().zip(solution).for_each(|(&variable, value)| this.bind(variable, value));
            if !this.holds(guard)? {
                return Err(Reason::Incomplete);
            }
            values.iter().map(|&value| this.evaluate(value)).collect::<Result<_, _>>().map(Some)
        })
    }

    fn reaches_declared(&self, sort: SortId) -> bool {
        self.terms.sorts.reachable(sort).into_iter().any(|part| self.terms.sorts[part].kind == SortKind::Declared)
    }

    /// New variables, a term over them for each of `old`, and the guard that keeps these in the model.
    fn number_elements(&mut self, old: &[TermId]) -> Result<(TermList, TermList, TermId), Reason> {
        let mut variables = TermList::new();
        let mut values = TermList::new();
        let mut guards = TermList::new();
        for &variable in old {
            self.note_listing(self.terms.sort(variable));
            values.push(self.terms.assemble(self.terms.sort(variable), &mut |terms, sort| {
                let declared = terms.sorts[sort].kind == SortKind::Declared;
                let variable = terms.fresh_variable(if declared { SortId::INT } else { sort });
                variables.push(variable);
                if !declared {
                    return variable;
                }
                let ends =
                    [terms.integer(0), terms.integer(self.model.sizes.get(&sort).cloned().unwrap_or(Number::ONE))];
                guards.extend([
                    terms.build(Op::LessEqual, &[ends[0], variable]),
                    terms.build(Op::Less, &[variable, ends[1]]),
                ]);
                terms.make(Op::Abstract, &[variable], sort)
            }));
        }
        for &variable in &variables {
            if self.reaches_declared(self.terms.sort(variable)) {
                guards.push(self.within_model(variable).ok_or(Reason::Incomplete)?);
            }
        }
        Ok((variables, values, self.terms.build(Op::And, &guards)))
    }

    /// That `set` holds only elements of the model, where those can be listed and are told apart by their numbers.
    fn within_model(&mut self, set: TermId) -> Option<TermId> {
        let sort = self.terms.sort(set);
        let sorts = &self.terms.sorts;
        let element = sorts.element(sort)?;
        let is_array = |part: &SortId| matches!(sorts[*part].kind, SortKind::Array(..));
        let all = self
            .domains()
            .all(element, tuning().listed_run)
            .filter(|_| !sorts.reachable(element).iter().any(is_array))?;
        let all = self.express_value(&SetValue::listed(all).into(), sort);
        Some(self.terms.build(Op::SetSubset, &[set, all]))
    }

    fn express_value(&mut self, value: &Value, sort: SortId) -> TermId {
        match value {
            Value::Set(set) if set.size() > 16.into() => express_runs(self.terms, set, sort),
            _ => express(self.terms, value, sort),
        }
    }

    /// `root` with values in place of its symbols, and of its free variables other than `open`.
    pub fn close(&mut self, root: TermId, open: &[TermId]) -> Result<TermId, Reason> {
        let outer: TermList =
            self.terms.free_variables(root).iter().copied().filter(|free| !open.contains(free)).collect();
        let mut values = TermList::new();
        for &variable in &outer {
            let value = self.evaluate(variable)?;
            values.push(self.express_value(&value, self.terms.sort(variable)));
        }
        let root = self.terms.substitute(root, &outer, &values);
        let mut closed: HashMap<TermId, TermId> = HashMap::default();
        for term in self
            .terms
            .subterms(&[root], |term| term == root || !self.terms.is_ground(term) || self.terms.op(term) == Op::Lambda)
        {
            let mut arguments = self.terms.argument_list(term);
            for argument in &mut arguments {
                *argument = match closed.get(argument) {
                    Some(&known) => known,
                    None if self.terms.op(*argument) == Op::Pattern => *argument,
                    None => {
                        self.evaluate(*argument).map(|value| self.express_value(&value, self.terms.sort(*argument)))?
                    }
                };
            }
            closed.insert(term, self.close_operator(term, &arguments)?);
        }
        Ok(closed[&root])
    }

    fn close_operator(&mut self, term: TermId, arguments: &[TermId]) -> Result<TermId, Reason> {
        let op = self.terms.op(term);
        let sort = self.terms.sort(term);
        self.has_chosen.set(self.has_chosen.get() || signature::is_open(self.terms, term));
        // Two arrays over a declared sort may agree on the model's elements and on no others.
        let is_fragile = |sort: SortId| matches!(self.terms.sorts[sort].kind, SortKind::Array(index, _) if self.reaches_declared(index));
        let compares =
            |&argument: &TermId| self.terms.sorts.reachable(self.terms.sort(argument)).into_iter().any(is_fragile);
        let read =
            usize::from(matches!(op, Op::Select | Op::Store | Op::SetAll | Op::SetSome | Op::SetFilter | Op::SetMap));
        if !matches!(op, Op::Ite | Op::Lambda | Op::Pattern) && arguments[read..].iter().any(compares) {
            return Err(Reason::Incomplete);
        }
        Ok(match op {
            Op::Apply(symbol) if self.definitions.functions.contains_key(&symbol) => return Err(Reason::Incomplete),
            Op::Apply(_) if self.is_default_order(term) => self.default_order(arguments)?,
            Op::Apply(_) => match self.model.tables.get(&table_key(self.terms, term)) {
                Some(table) => express_application(self.terms, table, arguments, sort),
                None => self.express_value(&self.domains().simplest(sort), sort),
            },
            Op::Count(_) | Op::Total(_) => return Err(Reason::Incomplete),
            Op::Holds => {
                let element = self.terms.element_of(arguments[0], &arguments[1..]);
                self.terms.build(Op::SetMember, &[element, arguments[0]])
            }
            Op::SetComplement => {
                let universe = self.terms.make(Op::SetUniverse, &[], sort);
                let universe = self.evaluate(universe).map(|value| self.express_value(&value, sort))?;
                self.terms.build(Op::SetMinus, &[universe, arguments[0]])
            }
            Op::Forall(count) | Op::Exists(count) => {
                let (old, body) = (&arguments[..count as usize], arguments[count as usize]);
                let old: TermList =
                    old.iter().copied().filter(|&variable| self.terms.mentions(body, &[variable])).collect();
                let (old, (variables, values, guard)) = (&old, self.number_elements(&old)?);
                let body = self.terms.substitute(body, old, &values);
                let (binder, link): (fn(u32) -> Op, _) =
                    if op == Op::Forall(count) { (Op::Forall, Op::Implies) } else { (Op::Exists, Op::And) };
                let body = self.terms.build(link, &[guard, body]);
                self.terms.bind(binder, &variables, body)
            }
            _ => self.terms.with_arguments(term, arguments),
        })
    }

    /// That one of two terms comes before the other in the order of values, where a formula can say so.
    pub(super) fn default_order(&mut self, sides: &[TermId]) -> Result<TermId, Reason> {
        let number = |&side: &TermId| match self.terms.op(side) {
            Op::Abstract => Ok(self.terms.arguments(side)[0]),
            _ if self.terms.sort(side).is_numeric() => Ok(side),
            _ => Err(Reason::Incomplete),
        };
        let numbers: TermList = sides.iter().map(number).collect::<Result<_, _>>()?;
        Ok(self.terms.build(Op::Less, &numbers))
    }

    /// `set.all`, `set.some`, `set.filter` and `set.map`.
    pub(super) fn apply_to_members(&mut self, term: TermId) -> Result<Value, Reason> {
        let op = self.terms.op(term);
        let arguments = self.terms.argument_list(term);
        let (variable, body) = match self.terms.op(arguments[0]) {
            Op::Lambda => (self.terms.arguments(arguments[0])[0], self.terms.arguments(arguments[0])[1]),
            _ => {
                let variable = self.terms.fresh_variable(self.terms.element_sort(arguments[1]));
                (variable, self.terms.apply(arguments[0], variable))
            }
        };
        let members = self.evaluate(arguments[1])?;
        let is_repeated = op == Op::SetFilter && self.terms.is_ground(arguments[1]) && !self.terms.is_ground(term);
        let found = if is_repeated { self.passing((arguments[1], &members), variable, body)? } else { None };
        let (singles, pieces) = match found {
            Some(rows) => (rows, Vec::new()),
            None => self.pieces(members.set(), variable, body)?,
        };
        let mut points = Vec::new();
        let mut runs = Vec::new();
        for member in singles {
            let result = self.evaluate_at(body, variable, &member)?;
            points.extend(if op == Op::SetMap { Some(result) } else { result.is_true().then_some(member) });
        }
        for (piece, first, second) in pieces {
            match op {
                Op::SetMap if first == second || piece.length.is_one() => points.push(first),
                Op::SetMap => runs.push(Run::through(&first, &second, piece.length).ok_or(Reason::Incomplete)?),
                _ => runs.extend(first.is_true().then_some(piece)),
            }
        }
        let result = SetValue::new(points, runs);
        Ok(match op {
            Op::SetAll => Value::Bool(result.size() == members.set().size()),
            Op::SetSome => Value::Bool(!result.is_empty()),
            _ => result.into(),
        })
    }

    /// The members that must be taken one by one, and the pieces of the long runs.
    pub(super) fn pieces(
        &mut self,
        set: &SetValue,
        variable: TermId,
        body: TermId,
    ) -> Result<(Vec<Value>, Vec<Line>), Reason> {
        let mut singles = set.points().to_vec();
        let mut pieces = Vec::new();
        for run in set.runs() {
            match if run.length <= tuning().listed_run.into() {
                Err(Reason::Incomplete)
            } else {
                self.cut(run, variable, body)
            } {
                Err(Reason::Incomplete) => visitable(&run.length).map(|()| singles.extend(run.elements()))?,
                cut => pieces.extend(cut?),
            }
        }
        Ok((singles, pieces))
    }

    /// Cuts a run into pieces along which `body` changes at a steady rate.
    fn cut(&mut self, run: &Run, variable: TermId, body: TermId) -> Result<Vec<Line>, Reason> {
        let mut rest = run.clone();
        let mut pieces = Vec::new();
        while rest.length.is_positive() {
            let first = self.evaluate_at(body, variable, &rest.first)?;
            let second = self.evaluate_at(body, variable, &rest.at(&Number::ONE))?;
            let second = if first.has_shape_of(&second) { second } else { first.clone() };
            let steps = Run::steps_between(&first, &second)
                .filter(|_| pieces.len() < tuning().run_pieces)
                .ok_or(Reason::Incomplete)?;
            let position = self.terms.fresh_variable(SortId::INT);
            let member = express_line(
                self.terms,
                (&rest.first, &rest.steps),
                self.terms.sort(variable),
                position,
                &Number::ZERO,
            );
            let actual = self.terms.substitute(body, &[variable], &[member]);
            let expected = express_line(self.terms, (&first, &steps), self.terms.sort(body), position, &Number::ZERO);
            let on_line = self.terms.build(Op::Equal, &[actual, expected]);
            let length = self.first_failure(on_line, position, rest.length.clone())?;
            pieces.push((rest.slice(Number::ZERO..length.clone()), first, second));
            rest = rest.slice(length..rest.length.clone());
        }
        Ok(pieces)
    }

    /// The least position below `limit` where `formula` fails, or `limit`. It holds at zero.
    fn first_failure(&mut self, formula: TermId, position: TermId, mut limit: Number) -> Result<Number, Reason> {
        for _ in 0..tuning().run_pieces {
            let ends = [self.terms.integer(0), self.terms.integer(limit.clone())];
            let inside =
                [self.terms.build(Op::Less, &[ends[0], position]), self.terms.build(Op::Less, &[position, ends[1]])];
            let Some(found) = self.ask(&[position], &[(inside[0], true), (inside[1], true), (formula, false)])? else {
                return Ok(limit);
            };
            let mut holding = Number::ZERO;
            limit = found[0].number().clone();
            while &limit - &holding > Number::ONE {
                let middle = (&holding + &limit).div_euclid(&2.into());
                let holds = self.evaluate_at(formula, position, &middle.clone().into())?.is_true();
                *if holds { &mut holding } else { &mut limit } = middle;
            }
        }
        Err(Reason::Incomplete)
    }
}
