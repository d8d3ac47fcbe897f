//! Giving terms their literals and nodes.
//!
//! Invariant: an encoded formula has a literal, an encoded number is a sum of arithmetic variables
//! and of choices, and any other encoded term has a node. So has every application, and each of its arguments.
//! Quantifiers, sizes, lambdas and compound sets are leaves, which lemmas tie to their insides.

use super::choices::Untied;
use super::{Context, Note};
use crate::engine::sat::Lit;
use crate::engine::smt::egraph::{FunctionId, NodeId};
use crate::logic::model::table_key;
use crate::logic::rewrite::Rewriter;
use crate::logic::signature::{self, Congruence};
use crate::logic::term::{BagOp, BitsOp, Op, SeqOp, SortId, TermId, TermList};
use smallvec::SmallVec;

/// The arguments that are encoded along with `term`.
#[inline]
pub(super) fn operands<'a>(rewriter: &'a Rewriter, term: TermId) -> &'a [TermId] {
    let terms = &*rewriter.terms;
    match terms.op(term) {
        Op::Forall(_) | Op::Definition(_) | Op::Count(_) | Op::Lambda | Op::SetCard | Op::Distinct => &[],
        Op::Total(_) | Op::SetMember | Op::SetSum | Op::SetFold | Op::Bag(BagOp::Fold) | Op::RelPaths => &[],
        Op::Seq(SeqOp::Fold | SeqOp::PrefixSum) => &[],
        Op::PowFinite | Op::PowMembers | Op::PowChoose if terms.op(terms.arguments(term)[0]) == Op::Lambda => &[],
        _ if rewriter.is_compound(term) => &[],
        _ => terms.arguments(term),
    }
}

impl Context<'_> {
    /// The literal of `formula`. The terms that this encodes are of that generation.
    pub(crate) fn literal(&mut self, formula: TermId, generation: u32) -> Lit {
        self.encode(formula, generation);
        self.known_literal(formula)
    }

    #[inline]
    pub(super) fn known_literal(&self, formula: TermId) -> Lit {
        self.state.slots[formula].literal.expect("an encoded formula has a literal")
    }

    pub fn is_compound_set(&self, term: TermId) -> bool {
        self.rewriter.is_compound_set(term)
    }

    /// Whether `term` applies a function that the e-graph sees.
    #[inline]
    pub fn is_application(&self, term: TermId) -> bool {
        match signature::entry(self.terms().op(term)).congruence {
            Congruence::Never => false,
            Congruence::Always => !self.terms().arguments(term).is_empty(),
            Congruence::If(holds) => holds(self.terms(), term),
        }
    }

    pub(crate) fn encode(&mut self, root: TermId, generation: u32) {
        self.encode_upwards(root, generation);
        self.tie_choices();
    }

    pub(super) fn encode_upwards(&mut self, root: TermId, generation: u32) {
        if self.state.slots[root].encoded {
            return;
        }
        let mut pending = SmallVec::<[_; 32]>::from_elem((root, false), 1);
        while let Some((term, expanded)) = pending.pop() {
            if self.state.slots[term].encoded {
                continue;
            }
            if expanded {
                self.encode_one(term, generation);
            } else {
                pending.push((term, true));
                let new = operands(&self.rewriter, term).iter().filter(|&&operand| !self.state.slots[operand].encoded);
                new.rev().for_each(|&operand| pending.push((operand, false)));
            }
        }
    }

    fn encode_one(&mut self, term: TermId, generation: u32) {
        debug_assert!(self.terms().is_ground(term));
        let op = self.terms().op(term);
        let sort = self.terms().sort(term);
        self.state.size += 1;
        self.state.slots[term].encoded = true;
        self.state.slots[term].generation = generation;
        // The newest atoms are then those of instances, and a search that starts with them runs after each matching loop.
        if let Op::Forall(_) = op {
            self.state.core.stop_favouring_newest();
        }
        if self.is_application(term) {
            self.add_application(term);
        } else if sort == SortId::BOOL {
            self.state.slots[term].literal = Some(self.encode_formula(term));
        }
        if sort.is_numeric() {
            if op != Op::Ite && !self.terms().is_sum(term) && self.terms().as_number(term).is_none() {
                self.variable(term);
            }
        } else if sort != SortId::BOOL {
            self.node(term);
        }
        if !self.is_plain(term) {
            self.state.unregistered.push(term);
        }
    }

    /// Whether the core, the e-graph and the simplex know all there is to `term`, so that no theory hears of it.
    #[inline]
    pub(in crate::engine::smt) fn is_plain(&self, term: TermId) -> bool {
        match self.terms().op(term) {
            Op::Equal => {
                let side = self.terms().arguments(term)[0];
                !self.terms().sorts.has_parts(self.terms().sort(side)) && self.terms().width(side) == 0
            }
            Op::Bits(BitsOp::Bit(_) | BitsOp::Literal(_)) => true,
            Op::Not | Op::And | Op::Or | Op::LessEqual | Op::Add | Op::Number(_) | Op::Holds | Op::Ite => true,
            _ => false,
        }
    }

    pub(super) fn add_node(
        &mut self,
        term: TermId,
        function: FunctionId,
        arguments: &[NodeId],
        labelled: bool,
    ) -> NodeId {
        self.state.node_terms.push(term);
        self.state.core.theory.egraph.add(function, arguments, labelled)
    }

    fn new_function(&mut self) -> FunctionId {
        self.state.function_count += 1;
        FunctionId::new(self.state.function_count - 1)
    }

    fn attach_literal(&mut self, node: NodeId) -> Lit {
        let literal = self.attach_passive_literal(node);
        self.state.core.admit(literal);
        literal
    }

    pub(super) fn attach_passive_literal(&mut self, node: NodeId) -> Lit {
        let literal = self.state.core.new_passive_literal();
        self.state.core.theory.egraph.attach(node, literal);
        let formula = self.state.node_terms[node];
        self.note(|| Note::Formula(literal, formula));
        literal
    }

    /// The function that the e-graph knows for the application `term`, which may have variables in it.
    pub fn function_of(&mut self, term: TermId) -> FunctionId {
        let key = (table_key(self.terms(), term), self.terms().arguments(term).len());
        self.state.functions.get(&key).copied().unwrap_or_else(|| {
            let function = self.new_function();
            self.state.functions.insert(key, function);
            function
        })
    }

    fn add_application(&mut self, term: TermId) {
        let op = self.terms().op(term);
        let sort = self.terms().sort(term);
        let operands = self.terms().argument_list(term);
        let numbered = op == Op::Abstract && self.terms().as_number(operands[0]).is_some();
        let function = if numbered { self.new_function() } else { self.function_of(term) };
        let arguments: SmallVec<[NodeId; 4]> = operands.into_iter().map(|operand| self.node(operand)).collect();
        let node = self.add_node(term, function, &arguments, numbered || matches!(op, Op::Construct(_)));
        self.state.slots[term].node = Some(node);
        if sort == SortId::BOOL {
            self.state.slots[term].literal = Some(self.attach_literal(node));
        }
    }

    /// The node of an encoded term. One that is no application gets a leaf when first asked.
    pub(super) fn node(&mut self, term: TermId) -> NodeId {
        if let Some(node) = self.state.slots[term].node {
            return node;
        }
        let function = self.new_function();
        let node = self.add_node(
            term,
            function,
            &[],
            matches!(self.terms().op(term), Op::Number(_) | Op::Construct(_) | Op::Bits(BitsOp::Literal(_))),
        );
        self.state.slots[term].node = Some(node);
        if let Some(literal) = self.state.slots[term].literal {
            let twin = self.attach_literal(node);
            self.state.core.add_clause(&[!literal, twin]);
            self.state.core.add_clause(&[literal, !twin]);
        }
        if self.terms().op(term) == Op::Ite
            && self.terms().sort(term) != SortId::BOOL
            && !self.is_compound_set(term)
            && self.terms().width(term) == 0
        {
            self.state.untied.push(Untied::Node(term));
        }
        node
    }

    /// The equality of two terms, as an atom that the congruence closure will see. It is not lowered.
    pub fn linked_equality(&mut self, one: TermId, other: TermId) -> TermId {
        if one == other || self.terms().sort(one) == SortId::BOOL {
            return self.rewriter.equal(one, other);
        }
        let mut sides = [one.min(other), one.max(other)];
        if self.terms().as_number(sides[0]).is_some() {
            sides.reverse();
        }
        let mut equality = self.rewriter.terms.make(Op::Equal, &sides, SortId::BOOL);
        if self.state.slots[equality].encoded && !self.state.slots[equality].linked {
            equality = self.rewriter.terms.make(Op::Equal, &[sides[1], sides[0]], SortId::BOOL);
        }
        self.state.slots[equality].linked = true;
        equality
    }

    fn encode_formula(&mut self, formula: TermId) -> Lit {
        let op = self.terms().op(formula);
        let parts = TermList::from_slice(operands(&self.rewriter, formula));
        let literals: SmallVec<[Lit; 8]> = parts.iter().filter_map(|&part| self.state.slots[part].literal).collect();
        match (op, &literals[..]) {
            (Op::Not, &[inner]) => !inner,
            (Op::Label(..), &[inner]) => inner,
            (Op::And, _) => !self.disjunction(literals.iter().map(|&literal| !literal).collect()),
            (Op::Or, _) => self.disjunction(literals),
            (Op::Ite, &[condition, then, otherwise]) => self.choice(condition, then, otherwise),
            (Op::Equal, &[left, right]) => self.choice(left, right, !right),
            (Op::Equal, _) => self.encode_equality(formula, parts[0], parts[1]),
            (Op::LessEqual, _) => {
                let difference = self.difference(parts[0], parts[1]);
                self.bound_literal(difference)
            }
            _ => self.state.core.new_literal(),
        }
    }

    pub(super) fn disjunction(&mut self, mut literals: SmallVec<[Lit; 8]>) -> Lit {
        let gate = self.state.core.new_literal();
        for &literal in &literals {
            self.state.core.add_clause(&[gate, !literal]);
        }
        literals.push(!gate);
        self.state.core.add_clause(&literals);
        gate
    }

    fn choice(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        let gate = self.state.core.new_literal();
        for truth in [true, false] {
            let (gate, then, otherwise) = (gate.signed(truth), then.signed(truth), otherwise.signed(truth));
            self.state.core.add_clause(&[!gate, !condition, then]);
            self.state.core.add_clause(&[!gate, condition, otherwise]);
            self.state.core.add_clause(&[!gate, then, otherwise]);
        }
        gate
    }

    /// An equality of numbers is two bounds. The congruence closure sees it too unless it has a sum,
    /// since it finds what follows by transitivity far sooner than the simplex does.
    fn encode_equality(&mut self, equality: TermId, left: TermId, right: TermId) -> Lit {
        let numeric = self.terms().sort(left).is_numeric();
        self.state.slots[equality].linked |= !numeric || !self.terms().is_sum(left);
        let literal = if self.state.slots[equality].linked {
            let sides = [self.node(left), self.node(right)];
            let node = self.add_node(equality, FunctionId::EQUAL, &sides, false);
            self.attach_literal(node)
        } else {
            self.state.core.new_literal()
        };
        if numeric {
            let difference = self.difference(left, right);
            let [below, above] = difference.with_opposite().map(|sum| self.bound_literal(sum));
            self.state.equality_bounds.insert(equality, [below, above]);
            self.state.core.add_clause(&[!literal, below]);
            self.state.core.add_clause(&[!literal, above]);
            self.state.core.add_clause(&[literal, !below, !above]);
        }
        literal
    }
}
