//! The sizes of images: domains, ranges, maps, and the values of an array.
//!
//! An image gets a name, so that it is a set like any other for counting. With "a subset of an
//! interval is no larger than the interval", these lemmas give the pigeonhole arguments.

use super::injections::is_injective;
use crate::base::collections::{HashMap, HashSet};
use crate::engine::smt::Rule;
use crate::engine::smt::{Context, Lemma, Meaning, Note, Snapshot};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, TermId, TermList};

/// `name` is the set of the `value`s for those `variables` that satisfy `source`, which are finitely many.
pub(super) struct Image {
    pub owner: TermId,
    pub name: TermId,
    pub variables: TermList,
    pub source: TermId,
    pub value: TermId,
}

#[derive(Default)]
pub struct Images {
    images: Vec<Image>,
    names: HashMap<TermId, TermId>,
    /// A variable of each sort of values.
    probes: HashMap<SortId, TermId>,
    /// The name of each image, by the formula which says that it lacks the probe.
    by_absence: HashMap<TermId, TermId>,
    /// The pairs of a name and a fact, or a count, that were looked at.
    visited: HashSet<(TermId, TermId)>,
}

/// That `member` is the `value` of no `variables` that satisfy `source`.
fn absence(rewriter: &mut Rewriter, variables: &[TermId], source: TermId, value: TermId, member: TermId) -> TermId {
    let differs = rewriter.differ(value, member);
    let missed = rewriter.implies(source, differs);
    rewriter.forall(variables, missed)
}

impl Images {
    /// `set` with a name in place of each image that it is built from.
    pub fn name_parts(&mut self, context: &mut Context, size: TermId, set: TermId) -> TermId {
        let is_image =
            |context: &Context, term: TermId| matches!(context.terms().op(term), Op::RelDom | Op::RelRan | Op::SetMap);
        let mut names = HashMap::default();
        let outer = context.terms().subterms(&[set], |term| context.is_compound_set(term) && !is_image(context, term));
        let parts: Vec<TermId> =
            outer.iter().flat_map(|&term| context.terms().arguments(term)).copied().chain([set]).collect();
        for part in parts {
            if is_image(context, part) && !context.rewriter.is_keyed(part) {
                let name = self
                    .names
                    .get(&part)
                    .copied()
                    .unwrap_or_else(|| self.name_image(context, part, context.generation_of(size)));
                context.mention(size, name, None);
                names.insert(part, name);
            }
        }
        if names.is_empty() { set } else { context.rewriter.terms.replace(set, names) }
    }

    fn name_image(&mut self, context: &mut Context, image: TermId, generation: u32) -> TermId {
        let rewriter = &mut context.rewriter;
        let parts = rewriter.terms.argument_list(image);
        let origin = parts[parts.len() - 1];
        let mut element = rewriter.terms.generic_element(rewriter.terms.element_sort(origin));
        let mut variables = rewriter.terms.leaves(element);
        if let [key, _] = rewriter.terms.arguments(element)[..]
            && let Some(cell) = rewriter.cell(origin, key)
        {
            variables = rewriter.terms.leaves(key);
            element = rewriter.terms.tuple(&[key, cell.value]);
        }
        let value = match rewriter.terms.op(image) {
            Op::SetMap => rewriter.select(parts[0], element),
            op => rewriter.terms.arguments(element)[usize::from(op == Op::RelRan)],
        };
        let source = rewriter.member(element, origin);
        let (name, is_new) = self.name_for(rewriter, &variables, source, value);
        self.names.insert(image, name);
        if is_new {
            context.note(|| Note::Fresh(name, Meaning::Term(image)));
            self.add(context, Image { owner: name, name, variables, source, value }, generation);
        }
        name
    }

    /// The name of an image, and whether it is new. Two spellings of one image share it.
    pub(super) fn name_for(
        &mut self,
        rewriter: &mut Rewriter,
        variables: &[TermId],
        source: TermId,
        value: TermId,
    ) -> (TermId, bool) {
        let sort = rewriter.terms.sort(value);
        let probe = *self.probes.entry(sort).or_insert_with(|| rewriter.terms.fresh_variable(sort));
        let absence = absence(rewriter, variables, source, value, probe);
        if let Some(&name) = self.by_absence.get(&absence) {
            return (name, false);
        }
        let sort = rewriter.terms.sorts.set(sort);
        let name = rewriter.terms.fresh_constant("image", sort);
        self.by_absence.insert(absence, name);
        (name, true)
    }

    /// Image: it holds exactly the values. It is no larger than its source, and as large exactly
    /// when no two elements of the source have one value.
    pub(super) fn add(&mut self, context: &mut Context, image: Image, generation: u32) {
        let (rewriter, Image { name, variables, source, value, .. }) = (&mut context.rewriter, &image);
        let held = rewriter.member(*value, *name);
        let held = rewriter.implies(*source, held);
        let reached = rewriter.for_every(rewriter.terms.sort(*value), |rewriter, member| {
            let missed = absence(rewriter, variables, *source, *value, member);
            let inside = rewriter.member(member, *name);
            let stray = rewriter.and(&[inside, missed]);
            rewriter.not(stray)
        });
        let injective = is_injective(rewriter, variables, *source, *value);
        let size = rewriter.size(*name);
        let source_size = rewriter.count(variables, *source);
        let full = rewriter.at_most(source_size, size);
        let lemmas = [
            rewriter.forall(variables, held),
            reached,
            rewriter.at_most(size, source_size),
            rewriter.equal(full, injective),
        ];
        for lemma in lemmas {
            context.add(Lemma::new(Rule::Image, image.owner, &[], lemma).of_generation(generation));
        }
        self.images.push(image);
    }

    /// Image: if a map is injective, as many elements of its source are sent into a set as the image has in that set. It
    /// is tried for the query's own counts, under a map whose values are indexes.
    pub fn carry_counts(&mut self, context: &mut Context, snapshot: &Snapshot) {
        let is_given = |&&term: &&TermId| context.terms().op(term) == Op::Count(1) && context.generation_of(term) == 0;
        let counts: Vec<TermId> = snapshot.relevant.iter().filter(is_given).copied().collect();
        for (image, &count) in self.images.iter().flat_map(|image| counts.iter().map(move |count| (image, count))) {
            let (element, body) = context.terms().binder(count);
            let terms = context.terms();
            let open = terms.subterms(&[body], |term| !terms.is_ground(term));
            let reads_map = open.iter().any(|&it| context.is_application(it) && terms.op(it) != Op::Holds);
            let fits = terms.sort(element[0]) == terms.sort(image.value) && context.is_application(image.value);
            if !reads_map || !fits || !self.visited.insert((image.name, count)) {
                continue;
            }
            let rewriter = &mut context.rewriter;
            let before = [image.source, rewriter.instantiate(body, &element, &[image.value])];
            let after = [rewriter.member(element[0], image.name), body];
            let [before, after] = [before, after].map(|conditions| rewriter.and(&conditions));
            let counts = [rewriter.count(&image.variables, before), rewriter.count(&element, after)];
            let premise = is_injective(rewriter, &image.variables, image.source, image.value);
            let conclusion = rewriter.equal(counts[0], counts[1]);
            context.add(Lemma::new(Rule::Image, count, &[premise], conclusion).of_generation(1));
        }
    }

    /// Image bound: what holds of every value holds of every member of the image. It is tried for
    /// the part of each fact that speaks of the value alone.
    pub fn transfer(&mut self, context: &mut Context, facts: &[TermId]) {
        for (image, &fact) in self.images.iter().flat_map(|image| facts.iter().map(move |fact| (image, fact))) {
            if !self.visited.insert((image.name, fact)) {
                continue;
            }
            let rewriter = &mut context.rewriter;
            let ((variables, body), sorts) = (rewriter.terms.binder(fact), |list: &[TermId]| {
                list.iter().map(|&term| rewriter.terms.sort(term)).collect::<Vec<_>>()
            });
            if sorts(&variables) != sorts(&image.variables) {
                continue;
            }
            let member = rewriter.terms.generic_element(rewriter.terms.sort(image.value));
            let (values, leaves) = (rewriter.terms.leaves(image.value), rewriter.terms.leaves(member));
            let renaming: HashMap<TermId, TermId> = values
                .iter()
                .copied()
                .zip(leaves.iter().copied())
                .filter(|pair| !rewriter.terms.is_ground(pair.0))
                .collect();
            let mut about_value = TermList::new();
            for literal in rewriter.terms.disjuncts(&body).to_vec() {
                let literal = rewriter.instantiate(literal, &variables, &image.variables);
                let literal = rewriter.replace(literal, renaming.clone());
                about_value.extend((!rewriter.terms.mentions(literal, &image.variables)).then_some(literal));
            }
            let property = rewriter.or(&about_value);
            let inside = rewriter.member(member, image.name);
            if rewriter.terms.is_ground(property)
                || about_value.contains(&inside)
                || rewriter.terms.mentions(image.value, &leaves)
            {
                continue;
            }
            let of_value = rewriter.instantiate(property, &leaves, &values);
            let of_values = rewriter.implies(image.source, of_value);
            let of_members = rewriter.implies(inside, property);
            let premise = rewriter.forall(&image.variables, of_values);
            let conclusion = rewriter.forall(&leaves, of_members);
            // The conclusion is a fact too, and there is nothing to learn from it.
            self.visited.extend(rewriter.terms.conjuncts(conclusion).into_iter().map(|part| (image.name, part)));
            context.add(Lemma::new(Rule::ImageBound, image.owner, &[premise], conclusion).of_generation(0));
        }
    }
}
