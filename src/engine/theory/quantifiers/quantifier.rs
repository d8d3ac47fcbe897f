//! What is worked out once for each universal formula.

use super::guards;
use super::triggers;
use crate::base::tuning::tuning;
use crate::engine::smt::Context;
use crate::logic::term::{BagOp, Hints, Op, SeqOp, SortId, TermId, TermList};
use std::sync::Arc;

/// What is known of a true universal formula.
pub struct Quantifier {
    pub formula: TermId,
    pub variables: TermList,
    /// The disjuncts of the body, each with its variables as bits.
    pub literals: Vec<(TermId, u64)>,
    pub guards: Vec<guards::Guard>,
    pub triggers: Vec<TermList>,
    /// In place of those, one that only matching by value can use.
    pub loose_trigger: Option<TermList>,
    /// The declared sort whose elements it lists, as `forall u. u = a or u = b` does. It has no trigger, and
    /// every term of that sort gives an instance.
    pub enumerated_sort: Option<SortId>,
    /// Whether the body holds a binder or a size.
    pub is_opaque: bool,
    /// Whether it applies an array or a function to a variable.
    pub reads_maps: bool,
    /// Whether it came with patterns, or with the mark for none.
    pub is_written: bool,
    /// Whether incremental E-matching finds every match that its triggers have by value.
    pub is_matched_eagerly: bool,
    /// Whether it ranges over arrays, sets or datatypes.
    pub binds_structure: bool,
    pub generation: u32,
    pub instances: Vec<TermList>,
    pub hints: Option<Arc<Hints>>,
}

/// Terms for the variables of a quantifier.
pub struct Instance {
    pub formula: TermId,
    pub values: TermList,
    pub generation: u32,
}

impl Quantifier {
    /// How many generations an instance counts for.
    pub fn weight(&self) -> u32 {
        self.hints.as_ref().map_or(1, |hints| 1 + hints.weight / tuning().weight_per_generation)
    }

    /// Whether it says more than which single elements are in which sets.
    pub fn is_beyond_sets(&self) -> bool {
        self.reads_maps || self.is_opaque || self.variables.len() > 1
    }

    pub fn new(context: &Context, formula: TermId) -> Quantifier {
        let terms = context.terms();
        let (variables, body) = terms.binder(formula);
        let disjuncts = terms.disjuncts(&body);
        let bits = |literal: TermId| {
            variables
                .iter()
                .take(64)
                .rev()
                .fold(0, |mask, &variable| mask << 1 | u64::from(terms.mentions(literal, &[variable])))
        };
        let literals: Vec<_> = disjuncts.iter().map(|&literal| (literal, bits(literal))).collect();
        let parts = terms.subterms(&[body], |term| !terms.is_ground(term));
        let is_opaque = terms.binder_height(body) > 0
            || parts.iter().any(|&part| terms.op(part) == Op::SetCard || context.rewriter.is_compound(part));
        let reads_maps = parts.iter().any(|&part| {
            matches!(terms.op(part), Op::Apply(_) | Op::Select | Op::Seq(SeqOp::Nth) | Op::Bag(BagOp::Multiplicity))
        });
        let binds_structure = variables.iter().any(|&variable| !terms.sorts.parts(terms.sort(variable)).is_empty());
        let triggers = triggers::infer(context, formula, disjuncts);
        let is_loose = triggers.is_empty() && !context.rewriter.is_held_to_patterns(formula);
        let loose_trigger = is_loose.then(|| triggers::loose(context, &variables, disjuncts)).flatten();
        let generation = context.generation_of(formula);
        let enumerated_sort = match variables[..] {
            [variable] if triggers.is_empty() && !is_opaque && !context.rewriter.is_held_to_patterns(formula) => {
                Some(terms.sort(variable)).filter(|&sort| terms.sorts.declared_in(sort) == [sort])
            }
            _ => None,
        };
        Quantifier {
            formula,
            enumerated_sort,
            is_written: terms.arguments(formula).len() > variables.len() + 1,
            is_matched_eagerly: false,
            guards: guards::find(context, &variables, &literals),
            variables,
            literals,
            loose_trigger,
            triggers,
            is_opaque,
            reads_maps,
            binds_structure,
            generation,
            instances: Vec::new(),
            hints: terms.hints(formula).cloned(),
        }
    }
}
