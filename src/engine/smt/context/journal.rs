//! What the theories write down for the check on `unsat`.
//!
//! Invariant: the search never reads the journal. A note says what a literal or a fresh symbol
//! means, or where a proof may be found. The checker takes no note's word that a step is right.

use super::Context;
use crate::base::number::Linear;
use crate::engine::sat::Lit;
use crate::engine::smt::Rule;
use crate::engine::smt::simplex::ArithVar;
use crate::logic::term::{SortId, TermId, TermList};

pub enum Note {
    /// The variable stands for the term.
    Variable(ArithVar, TermId),
    /// The literal says that the sum is at most zero.
    Bound(Lit, Linear<ArithVar>),
    /// The literal says that the formula holds.
    Formula(Lit, TermId),
    /// A clause that arithmetic added. A cut follows by cases on whether the sum is at most zero.
    Derived(Vec<Lit>, Option<Linear<ArithVar>>),
    /// The premises imply the conclusion.
    Lemma(Rule, TermList, TermId),
    /// The terms that the next lemma is about: an instance's values, fresh witnesses, or the leaves
    /// of named elements.
    About(TermList),
    /// The symbol of this term is fresh, and lemmas hold only if it has this meaning.
    Fresh(TermId, Meaning),
    /// The diagram of the flows that were noted since the last one.
    Chart(Chart),
}

pub enum Meaning {
    Term(TermId),
    /// The set of the values for those variables that satisfy the source.
    Image {
        variables: TermList,
        source: TermId,
        value: TermId,
    },
    /// The function that sends each of these terms to its position.
    Positions(TermList),
    /// The function that sends each key of this relation to its value.
    Values(TermId),
    /// The predicate for the values of this sort that declared symbols hold.
    Held(SortId),
    /// How many elements take one of these edges.
    Flow(Vec<usize>),
}

/// The way of an element through a diagram of Venn regions.
pub struct Chart {
    /// The variables that stand for the element's leaves.
    pub element: TermList,
    /// For each count, what it asks of the element.
    pub conditions: Vec<TermId>,
    /// The elements that take no edge.
    pub points: Vec<TermList>,
    pub cuts: Vec<TermId>,
    /// The first edge of each segment.
    pub entries: Vec<Option<usize>>,
    /// For each edge that ends no path: the next atom, and the edges for false and for true.
    pub forks: Vec<Option<(TermId, [Option<usize>; 2])>>,
}

impl Context<'_> {
    #[inline]
    pub fn note(&mut self, note: impl FnOnce() -> Note) {
        if let Some(journal) = &mut self.state.journal {
            journal.push(note());
        }
    }

    /// Adds a clause that follows from what its bounds mean.
    pub(super) fn derive(&mut self, clause: &[Lit], split: Option<Linear<ArithVar>>) {
        self.note(|| Note::Derived(clause.to_vec(), split));
        self.state.core.add_clause(clause);
    }
}
