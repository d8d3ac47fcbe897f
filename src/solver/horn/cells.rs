//! Guesses about arrays: that a property holds at each index between two ends.
//!
//! A property is what one turn of a loop writes or tests, with the index in place of the counter, or what a query denies.
//! The ends are the counters, their first values, their bounds, and the indexes that are touched.

use super::clauses::variables_of;
use super::guesses::has_residue;
use super::instances::reads;
use super::paths::{Path, Pool};
use super::workspace::Workspace;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::analysis::integer_bounds;
use crate::logic::model::Value;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};
use std::cmp::Reverse;

pub struct Cells {
    /// The variable of the properties.
    pub index: TermId,
    properties: Pool,
    ends: Pool,
}

impl Cells {
    /// `equations` are those that are known of each predicate.
    pub fn of(workspace: &mut Workspace, paths: &[Path], equations: &[Vec<TermId>]) -> Cells {
        let index = workspace.terms.fresh_variable(SortId::INT);
        let properties = Pool::new(workspace, index, tuning().cell_properties);
        let mut cells = Cells { index, properties, ends: Pool::new(workspace, TermId::TRUE, tuning().mined_atoms) };
        let zero = workspace.terms.integer(0);
        (0..workspace.predicates.len()).for_each(|predicate| _ = cells.ends.add(workspace, predicate, zero));
        let counters = Vec::from_iter(paths.iter().map(|path| path.counters(workspace)));
        for (path, counters) in paths.iter().zip(&counters) {
            counters
                .iter()
                .for_each(|(counter, step)| cells.add_end(workspace, path.predicate, *counter, step.is_negative()));
        }
        for path in paths.iter().filter(|path| path.is_query()) {
            cells.read_query(workspace, path);
        }
        for (path, counters) in paths.iter().zip(&counters) {
            // What every turn of the loop tests guards nothing.
            let turns = paths.iter().filter(|other| other.predicate == path.predicate && other.next_state().is_some());
            let common =
                Vec::from_iter(path.literals.iter().map(|it| turns.clone().all(|turn| turn.literals.contains(it))));
            for position in 0..counters.len().min(tuning().loop_counters) {
                cells.read_loop(workspace, (path, &common), (counters, position), &equations[path.predicate]);
            }
        }
        for (path, (counter, step)) in paths.iter().flat_map(|path| counters.iter().flatten().map(move |it| (path, it)))
        {
            cells.add_bounds(workspace, path, *counter, step.is_negative());
        }
        (0..workspace.predicates.len()).for_each(|predicate| cells.compare_arrays(workspace, predicate));
        cells.properties.spread(workspace, paths);
        cells.ends.spread(workspace, paths);
        for ends in &mut cells.ends.terms {
            ends.sort_by_key(|&end| workspace.terms.linear(end).terms().len());
            ends.truncate(tuning().cell_ends);
        }
        cells
    }

    /// That two arrays agree, where a predicate has few.
    fn compare_arrays(&mut self, workspace: &mut Workspace, predicate: usize) {
        let mut arrays = workspace.predicates[predicate].parameters.clone();
        arrays.retain(|array| matches!(workspace.terms.kind(*array), SortKind::Array(SortId::INT, _)));
        let pairs = (0..arrays.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
        for pair in pairs.filter(|_| arrays.len() <= tuning().compared_arrays) {
            let [one, other] = pair.map(|it| workspace.rewriter().select(arrays[it], self.index));
            if workspace.terms.sort(one) == workspace.terms.sort(other) {
                let agree = workspace.rewriter().equal(one, other);
                self.add_property(workspace, predicate, &[], agree);
            }
        }
    }

    /// A range has its lower end and lacks its upper one.
    fn add_end(&mut self, workspace: &mut Workspace, predicate: usize, end: TermId, is_after: bool) {
        let end = workspace.rewriter().offset(end, i64::from(is_after));
        self.ends.add(workspace, predicate, end);
    }

    /// The bounds of a variable. A value that it is set to is its first, from which it goes up or down.
    fn add_bounds(&mut self, workspace: &mut Workspace, path: &Path, variable: TermId, goes_down: bool) {
        for &literal in &path.literals {
            let is_equation = workspace.terms.op(literal) == Op::Equal;
            if !reads(workspace.terms, &[literal]).is_empty() || (path.head.is_none() && !is_equation) {
                continue;
            }
            for end in integer_bounds(workspace.terms, literal).into_iter().filter_map(|bound| bound.end(variable)) {
                let value = workspace.terms.sum(&end.value, SortId::INT);
                self.add_end(workspace, path.predicate, value, if is_equation { goes_down } else { end.is_upper });
            }
        }
    }

    fn add_property(&mut self, workspace: &mut Workspace, predicate: usize, guards: &[TermId], claim: TermId) {
        let guard = workspace.and(guards);
        let property = workspace.rewriter().implies(guard, claim);
        if reads(workspace.terms, &[property]).iter().any(|&read| workspace.terms.mentions(read, &[self.index])) {
            self.properties.add(workspace, predicate, property);
        }
    }

    /// What a query denies of some cell, with each variable of an index in turn as the one that varies.
    fn read_query(&mut self, workspace: &mut Workspace, path: &Path) {
        let indexes = Vec::from_iter(
            reads(workspace.terms, &path.literals).iter().map(|&read| workspace.terms.arguments(read)[1]),
        );
        for variable in variables_of(workspace.terms, &indexes) {
            if workspace.terms.sort(variable) != SortId::INT {
                continue;
            }
            self.add_bounds(workspace, path, variable, false);
            let (mut tests, mut bounds, mut others) = (Vec::new(), Vec::new(), Vec::new());
            for &literal in &path.literals {
                let group = match workspace.terms.mentions(literal, &[variable]) {
                    true if reads(workspace.terms, &[literal]).is_empty() => &mut bounds,
                    true => &mut tests,
                    false => &mut others,
                };
                group.push(workspace.instantiate(literal, &[variable], &[self.index]));
            }
            let fails = workspace.and(&tests);
            let claim = workspace.not(fails);
            others.truncate(tuning().query_guards);
            for guards in [&[][..], &bounds].into_iter().chain(others.chunks(1)) {
                self.add_property(workspace, path.predicate, guards, claim);
            }
        }
    }

    /// What a turn of a loop leaves true of the cells that it touches, with one of its counters as the index.
    fn read_loop(
        &mut self,
        workspace: &mut Workspace,
        (path, is_common): (&Path, &[bool]),
        counters: (&[(TermId, Number)], usize),
        equations: &[TermId],
    ) {
        let (parameters, next) =
            (&workspace.predicates[path.predicate].parameters, path.next_state().unwrap_or_default());
        let (variables, values) = self.counters_at_index(workspace, counters, equations);
        let (counter, step) = &counters.0[counters.1];
        let mut writes = Vec::new();
        for (&array, mut written) in parameters.iter().zip(next.iter().copied()) {
            while let (Op::Store, &[below, index, value]) =
                (workspace.terms.op(written), workspace.terms.arguments(written))
            {
                let cell = workspace.rewriter().select(array, index);
                writes.push(workspace.rewriter().equal(cell, value));
                if workspace.terms.sort(index) == SortId::INT {
                    self.add_end(workspace, path.predicate, index, step.is_negative());
                }
                written = below;
            }
        }
        // An input that is written to a cell is known by that cell.
        let mut facts = [&writes[..], &path.literals].concat();
        let all_writes = workspace.and(&writes);
        workspace.without_solved(all_writes, &mut facts, &|variable| parameters.contains(&variable));
        let changing = Vec::from_iter(
            parameters.iter().zip(next).filter(|it| it.0 != it.1 && !variables.contains(it.0)).map(|it| *it.0),
        );
        let at_index = |workspace: &mut Workspace, fact: &TermId| workspace.instantiate(*fact, &variables, &values);
        let facts = Vec::from_iter(facts.iter().map(|fact| at_index(workspace, fact)));
        let (writes, tests) = facts.split_at(writes.len());
        let is_stable = |test: &TermId| {
            let free = workspace.terms.free_variables(*test);
            free.iter().all(|it| *it == self.index || (parameters.contains(it) && !changing.contains(it)))
        };
        let guards = Vec::from_iter(tests.iter().zip(is_common).filter(|it| !it.1).map(|it| *it.0).filter(is_stable));
        let mut strides = vec![TermId::TRUE];
        if !step.is_unit() {
            let distance = workspace.rewriter().subtract(self.index, *counter);
            strides = vec![has_residue(workspace, distance, &step.abs(), 0)];
            let residues = 0..step.abs().to_i64().filter(|&it| it <= tuning().guessed_modulus).unwrap_or(0);
            strides.extend(residues.map(|residue| has_residue(workspace, self.index, &step.abs(), residue)));
        }
        for stride in strides {
            for &write in writes {
                self.add_property(workspace, path.predicate, &[stride], write);
                self.add_property(workspace, path.predicate, &[&guards[..], &[stride]].concat(), write);
            }
            for &test in tests {
                // A disequality reaches a path as one of two strict orders.
                let is_order = workspace.terms.op(workspace.terms.unsigned(test).0) == Op::LessEqual;
                let claims = [Some(test), is_order.then(|| disequality(workspace, test)).flatten()];
                claims
                    .into_iter()
                    .flatten()
                    .for_each(|claim| self.add_property(workspace, path.predicate, &[stride], claim));
            }
        }
    }

    /// The counters of a loop, and their values in the turn in which the chosen one was the index.
    fn counters_at_index(
        &self,
        workspace: &mut Workspace,
        (counters, chosen): (&[(TermId, Number)], usize),
        equations: &[TermId],
    ) -> (TermList, TermList) {
        let (main, main_step) = &counters[chosen];
        let variables = TermList::from_iter(counters.iter().map(|counter| counter.0));
        let mut at_index = |(counter, step): &(TermId, Number)| {
            let is_other = |it: &TermId| variables.contains(it) && it != main && it != counter;
            let mut rewriter = workspace.rewriter();
            let by_equation = equations.iter().find_map(|&equation| {
                let free = rewriter.terms.free_variables(equation);
                let fits =
                    counter != main && free.contains(counter) && free.contains(main) && !free.iter().any(is_other);
                let (left, right) = rewriter.terms.orientations(equation).next().filter(|_| fits)?;
                rewriter.solve(*counter, left, right).map(|value| rewriter.instantiate(value, &[*main], &[self.index]))
            });
            let rate = step / main_step;
            let parts = [(Number::ONE, *counter), (rate.clone(), self.index), (-&rate, *main)];
            by_equation.unwrap_or_else(|| {
                if rate.is_integer() {
                    rewriter.weighted_sum(parts.into_iter(), Number::ZERO, SortId::INT)
                } else {
                    *counter
                }
            })
        };
        let values = counters.iter().map(&mut at_index).collect();
        (variables, values)
    }

    /// The guesses for a predicate that its `samples` do not refute, each a formula in the index. A range that is empty in all
    /// of many samples is left out.
    pub fn guesses(
        &self,
        workspace: &mut Workspace,
        predicate: usize,
        samples: &[Vec<Value>],
    ) -> Result<Vec<TermId>, Reason> {
        let (properties, ends) = (&self.properties.terms[predicate], &self.ends.terms[predicate]);
        for (kind, term) in properties.iter().map(|it| ("property", it)).chain(ends.iter().map(|it| ("end", it))) {
            tracing::trace!(predicate, samples = samples.len(), "{kind} {}", workspace.terms.show(*term));
        }
        let ranges =
            Vec::from_iter((0..ends.len()).flat_map(|later| (0..later).flat_map(move |it| [[it, later], [later, it]])));
        let mut is_refuted = vec![vec![false; properties.len()]; ranges.len()];
        let mut coverage = vec![usize::from(samples.len() < tuning().sample_runs); ranges.len()];
        for sample in samples.iter().filter(|_| !properties.is_empty()) {
            workspace.evaluate(&workspace.predicates[predicate].parameters, sample, |evaluator| {
                let ends: Vec<Value> = ends.iter().map(|&end| evaluator.evaluate(end)).collect::<Result<_, _>>()?;
                let mut indexes =
                    Vec::from_iter(ends.iter().flat_map(|end| (-3..3).map(|it: i64| end.number() + Number::from(it))));
                indexes.sort();
                indexes.dedup();
                for index in indexes {
                    let truths: Vec<bool> = evaluator.scoped(|evaluator| {
                        evaluator.bind(self.index, index.clone().into());
                        properties.iter().map(|&property| evaluator.holds(property)).collect::<Result<_, _>>()
                    })?;
                    for (range, [low, high]) in ranges.iter().enumerate() {
                        if *ends[*low].number() <= index && index < *ends[*high].number() {
                            coverage[range] += 1;
                            is_refuted[range].iter_mut().zip(&truths).for_each(|(refuted, truth)| *refuted |= !truth);
                        }
                    }
                }
                Ok(())
            })?;
        }
        // Each property gets its widest ranges first.
        let mut order = Vec::from_iter((0..ranges.len()).filter(|&range| coverage[range] > 0));
        order.sort_by_key(|&range| Reverse(coverage[range]));
        let mut rewriter = workspace.rewriter();
        let mut counts = vec![0; properties.len()];
        let mut guesses = Vec::new();
        for range in order {
            let [low, high] = ranges[range].map(|end| ends[end]);
            if rewriter.less(low, high) == TermId::FALSE {
                continue;
            }
            let is_inside = [rewriter.at_most(low, self.index), rewriter.less(self.index, high)];
            let is_inside = rewriter.and(&is_inside);
            for property in (0..properties.len()).filter(|&property| !is_refuted[range][property]) {
                counts[property] += 1;
                guesses.push((counts[property], rewriter.implies(is_inside, properties[property])));
            }
        }
        guesses.sort_by_key(|guess| guess.0);
        Ok(guesses.into_iter().map(|guess| guess.1).take(tuning().cell_guesses).collect())
    }
}

/// For a strict order between two integers: that they differ.
fn disequality(workspace: &mut Workspace, order: TermId) -> Option<TermId> {
    let mut gap = integer_bounds(workspace.terms, order).into_iter().next()?.gap;
    gap.constant -= Number::ONE;
    let same = workspace.rewriter().is_zero(gap);
    Some(workspace.not(same))
}
