//! Many turns of a loop as one rule.
//!
//! Let a path move some integers by numerals, change nothing else, and test them by linear comparisons alone. Its guard is
//! then convex along the way, so it holds in each of `n` turns if it holds in the first and in the last.

use super::clauses::{Atom, Clause, variables_of};
use super::paths::Path;
use super::rules::{Repetition, Rule, Rules};
use super::workspace::Workspace;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::analysis::Comparison;
use crate::logic::term::{SortId, TermId, TermList};

/// The rule for any number of turns along `path`, if it is such a path and its rule has no input.
pub fn accelerated(workspace: &mut Workspace, rules: &Rules, path: &Path) -> Option<Rule> {
    let rule = &rules.rules[path.rule];
    let (parameters, next, [atom]) =
        (&workspace.predicates[path.predicate].parameters, path.next_state()?, &rule.clause.body[..])
    else {
        return None;
    };
    let counters = path.counters(workspace);
    let moving = TermList::from_iter(counters.iter().map(|counter| counter.0));
    let terms = &*workspace.terms;
    let is_convex = |&literal: &TermId| {
        let is_linear = |(part, _): &(TermId, Number)| moving.contains(part) || !terms.mentions(*part, &moving);
        !terms.mentions(literal, &moving)
            || Comparison::of(terms, literal).is_some_and(|it| it.gap.terms().iter().all(is_linear))
    };
    let values = Vec::from_iter(rule.steps.iter().flat_map(|step| step.values.iter().copied()));
    let fits = !counters.is_empty()
        && parameters.iter().zip(next).all(|(old, new)| old == new || moving.contains(old))
        && path.literals.iter().all(is_convex)
        && variables_of(terms, &[values, rule.clause.terms()].concat()).iter().all(|it| atom.arguments.contains(it));
    if !fits {
        return None;
    }
    let count = workspace.terms.fresh_variable(SortId::INT);
    let mut rewriter = workspace.rewriter();
    // The state after `count` turns, and one turn before that.
    let [after, last] = [0, -1].map(|offset: i64| {
        let moved = |(parameter, &argument): (&TermId, &TermId)| match counters.iter().find(|it| it.0 == *parameter) {
            Some((_, step)) => {
                let parts = [(Number::ONE, argument), (step.clone(), count)];
                rewriter.weighted_sum(parts.into_iter(), step * Number::from(offset), SortId::INT)
            }
            None => argument,
        };
        TermList::from_iter(parameters.iter().zip(&atom.arguments).map(moved))
    });
    let guard = rewriter.and(&path.literals);
    let [one, most] = [1, tuning().accelerated_turns].map(|number| rewriter.terms.integer(number));
    let demands = [
        rewriter.between(one, count, most),
        rewriter.instantiate(guard, parameters, &atom.arguments),
        rewriter.instantiate(guard, parameters, &last),
    ];
    let head = Atom { predicate: path.predicate, arguments: after };
    Some(Rule {
        clause: Clause { body: vec![atom.clone()], constraint: rewriter.and(&demands), head },
        steps: rule.steps.clone(),
        repetition: Some(Repetition { count, next: rule.clause.head.arguments.clone() }),
    })
}
