//! Counting through a map: a field of a record, or the index expression in `b[i] = a[e(i)]`.
//!
//! Invariant: the lemmas hold for any map, so the maps are only guessed, from the terms that the facts and
//! the counts have in one variable.

use super::elements::is_none_of;
use crate::base::collections::HashSet;
use crate::base::tuning::tuning;
use crate::engine::smt::{Context, Lemma, Rule, Snapshot};
use crate::logic::model::{TableKey, table_key};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, TermId, TermList};

/// A function, with the set or the array that it looks into.
type Table = (TableKey, Option<TermId>);

/// `table` is read at `image`, a term in `variable`.
struct Read {
    table: Table,
    variable: TermId,
    image: TermId,
}

#[derive(Default)]
pub struct Injections {
    /// The counts that these lemmas brought.
    derived: HashSet<TermId>,
    tried: HashSet<(TermId, TermId, TermId)>,
}

fn reads(context: &Context, binders: &[TermId]) -> Vec<Read> {
    let terms = context.terms();
    let mut reads = Vec::new();
    let bodies: Vec<TermId> = binders.iter().map(|&binder| terms.binder(binder).1).collect();
    for term in
        terms.subterms(&bodies, |term| !terms.is_ground(term)).into_iter().filter(|&term| context.is_application(term))
    {
        let parts = terms.arguments(term);
        let table = (table_key(terms, term), Some(parts[0]).filter(|&first| terms.is_ground(first)));
        for &image in parts {
            if let &[variable] = terms.free_variables(image) {
                reads.push(Read { table, variable, image });
            }
        }
    }
    reads
}

impl Injections {
    pub fn refine(&mut self, context: &mut Context, snapshot: &Snapshot, facts: &[TermId]) {
        let is_given =
            |term: &TermId| matches!(context.terms().op(*term), Op::Count(_)) && !self.derived.contains(term);
        let counts: Vec<TermId> =
            snapshot.relevant.iter().copied().filter(is_given).take(tuning().paired_counts).collect();
        let given = facts.iter().copied().filter(|&fact| context.generation_of(fact) == 0);
        let known = reads(context, &given.chain(counts.iter().copied()).collect::<Vec<_>>());
        for &target in counts.iter().filter(|&&count| context.terms().op(count) == Op::Count(1)).collect::<Vec<_>>() {
            let element = context.terms().binder(target).0[0];
            let own = reads(context, &[target]);
            let is_shared = |read: &&Read| {
                read.image != read.variable && own.iter().any(|own| own.table == read.table && own.image == element)
            };
            let mut maps: Vec<[TermId; 2]> =
                known.iter().filter(is_shared).map(|read| [read.variable, read.image]).collect();
            maps.retain(|map| context.terms().sort(map[1]) == context.terms().sort(element));
            maps.iter().for_each(|&map| self.shift(context, target, map));
            maps.push([element, element]);
            for &source in counts.iter().filter(|&&source| snapshot.number(source) > snapshot.number(target)) {
                for &variable in &context.terms().binder(source).0 {
                    for map in maps
                        .iter()
                        .filter(|map| context.terms().sort(map[0]) == context.terms().sort(variable))
                        .collect::<Vec<_>>()
                    {
                        let image = context.rewriter.instantiate(map[1], &map[..1], &[variable]);
                        self.inject(context, source, target, image);
                    }
                }
            }
        }
    }

    /// Shift: `x + c` and `c - x` permute the integers, so a condition holds of as many `x` as of their images.
    fn shift(&mut self, context: &mut Context, count: TermId, [variable, image]: [TermId; 2]) {
        let rewriter = &mut context.rewriter;
        let permutes = rewriter.terms.sort(variable) == SortId::INT
            && rewriter.terms.sort(image) == SortId::INT
            && rewriter.isolate(variable, rewriter.terms.linear(image)).is_some_and(|found| found.0.is_unit());
        if permutes && self.tried.insert((count, count, image)) {
            let (element, body) = rewriter.terms.binder(count);
            let moved = rewriter.instantiate(body, &element, &[image]);
            let moved = rewriter.count(&[variable], moved);
            let same = rewriter.equal(count, moved);
            let parts = rewriter.terms.linear(moved);
            self.derived.extend(parts.terms().iter().map(|part| part.0).filter(|&part| !context.is_relevant(part)));
            context.lemma(Rule::Injection, count, &[], same);
        }
    }

    /// Injection: if a map sends the elements of one count to different elements of another, that one is no smaller.
    fn inject(&mut self, context: &mut Context, source: TermId, target: TermId, image: TermId) {
        if !self.tried.insert((source, target, image)) {
            return;
        }
        let rewriter = &mut context.rewriter;
        let (variables, inside) = rewriter.terms.binder(source);
        let (element, wanted) = rewriter.terms.binder(target);
        let arrives = rewriter.instantiate(wanted, &element, &[image]);
        let arrives = rewriter.implies(inside, arrives);
        let premises = [rewriter.forall(&variables, arrives), is_injective(rewriter, &variables, inside, image)];
        let conclusion = rewriter.at_most(source, target);
        context.add(Lemma::new(Rule::Injection, source, &premises, conclusion).of_generation(1));
    }
}

/// That no two values of `variables` that satisfy `source` have one `value`.
pub fn is_injective(rewriter: &mut Rewriter, variables: &[TermId], source: TermId, value: TermId) -> TermId {
    let twins: TermList =
        variables.iter().map(|&variable| rewriter.terms.fresh_variable(rewriter.terms.sort(variable))).collect();
    let [other_source, other_value] = [source, value].map(|term| rewriter.instantiate(term, variables, &twins));
    let collision = [
        source,
        other_source,
        rewriter.equal(value, other_value),
        is_none_of(rewriter, variables, std::slice::from_ref(&twins)),
    ];
    let collision = rewriter.and(&collision);
    let apart = rewriter.not(collision);
    rewriter.forall(&[variables, &twins].concat(), apart)
}
