//! Giving terms their literals and nodes.
//!
//! Invariant: an encoded formula has a literal, an encoded number is a sum of arithmetic variables
//! and of choices, and any other encoded term has a node. So has every application, and each of its arguments.
//! Quantifiers, sizes, lambdas and compound sets are leaves, which lemmas tie to their insides.

use super::choices::Untied;
use super::{Context, Note};
use crate::model::table_key;
use crate::sat::Lit;
use crate::term::{Op, SortId, SortKind, TermId, TermList};
use crate::theory::equality::{FunctionId, NodeId};
use smallvec::SmallVec;

impl Context {
    pub fn literal(&mut self, formula: TermId) -> Lit {
        self.encode(formula);
        self.known_literal(formula)
    }

    #[inline]
    pub(super) fn known_literal(&self, formula: TermId) -> Lit {
        self.slots[formula].literal.expect("an encoded formula has a literal")
    }

    pub fn is_compound_set(&self, term: TermId) -> bool {
        let op = self.terms().op(term);
        op.builds_set() || (op == Op::Ite && matches!(self.terms().kind(term), SortKind::Set(_)))
    }

    /// The arguments that are encoded along with `term`.
    #[inline]
    pub(super) fn operands(&self, term: TermId) -> &[TermId] {
        match self.terms().op(term) {
            Op::Forall(_) | Op::Count(_) | Op::Lambda | Op::SetCard | Op::Distinct => &[],
            _ if self.is_compound_set(term) => &[],
            _ => self.terms().arguments(term),
        }
    }

    /// Whether `term` applies a function that the congruence closure sees.
    pub fn is_application(&self, term: TermId) -> bool {
        use Op::*;
        let arguments = self.terms().arguments(term);
        match self.terms().op(term) {
            Apply(_) | Construct(_) => !arguments.is_empty(),
            Select | Store | ConstArray | Field(..) | Holds | Abstract | SetChoose | RelApply | Divide | Mod => true,
            Div => self.terms().as_number(arguments[1]).is_none_or(|divisor| divisor.is_zero()),
            Multiply => !self.terms().is_sum(term),
            _ => false,
        }
    }

    pub fn encode(&mut self, root: TermId) {
        self.encode_upwards(root);
        self.tie_choices();
    }

    pub(super) fn encode_upwards(&mut self, root: TermId) {
        if self.slots[root].encoded {
            return;
        }
        let mut pending = vec![(root, false)];
        while let Some((term, expanded)) = pending.pop() {
            if self.slots[term].encoded {
                continue;
            }
            if expanded {
                self.encode_one(term);
            } else {
                pending.push((term, true));
                pending.extend(self.operands(term).iter().rev().map(|&operand| (operand, false)));
            }
        }
    }

    fn encode_one(&mut self, term: TermId) {
        debug_assert!(self.terms().is_ground(term));
        let (op, sort) = (self.terms().op(term), self.terms().sort(term));
        self.size += 1;
        self.slots[term].encoded = true;
        self.slots[term].generation = self.generation;
        if self.is_application(term) {
            self.add_application(term);
        } else if sort == SortId::BOOL {
            self.slots[term].literal = Some(self.encode_formula(term));
        }
        if sort.is_numeric() {
            if op != Op::Ite && !self.terms().is_sum(term) && self.terms().as_number(term).is_none() {
                self.variable(term);
            }
        } else if sort != SortId::BOOL {
            self.node(term);
        }
        let plain =
            matches!(op, Op::Not | Op::And | Op::Or | Op::Equal | Op::LessEqual | Op::Add | Op::Number(_) | Op::Holds);
        if !plain {
            self.newcomers.push(term);
        }
    }

    pub(super) fn add_node(
        &mut self,
        term: TermId,
        function: FunctionId,
        arguments: &[NodeId],
        labelled: bool,
    ) -> NodeId {
        self.node_terms.push(term);
        self.core.theory.egraph.add(function, arguments, labelled)
    }

    fn new_function(&mut self) -> FunctionId {
        self.function_count += 1;
        FunctionId::new(self.function_count - 1)
    }

    fn attach_literal(&mut self, node: NodeId) -> Lit {
        let literal = self.attach_passive_literal(node);
        self.core.admit(literal);
        literal
    }

    pub(super) fn attach_passive_literal(&mut self, node: NodeId) -> Lit {
        let literal = self.core.new_passive_literal();
        self.core.theory.egraph.attach(node, literal);
        let formula = self.node_terms[node];
        self.note(|| Note::Formula(literal, formula));
        literal
    }

    fn add_application(&mut self, term: TermId) {
        let (op, sort, operands) = (self.terms().op(term), self.terms().sort(term), self.terms().argument_list(term));
        let key = (table_key(self.terms(), term), operands.len());
        let numbered = op == Op::Abstract && self.terms().as_number(operands[0]).is_some();
        let function = match self.functions.get(&key) {
            Some(&function) if !numbered => function,
            _ => self.new_function(),
        };
        if !numbered {
            self.functions.insert(key, function);
        }
        let arguments: SmallVec<[NodeId; 4]> = operands.into_iter().map(|operand| self.node(operand)).collect();
        let node = self.add_node(term, function, &arguments, numbered || matches!(op, Op::Construct(_)));
        self.slots[term].node = Some(node);
        if sort == SortId::BOOL {
            self.slots[term].literal = Some(self.attach_literal(node));
        }
    }

    /// The node of an encoded term. One that is no application gets a leaf when first asked.
    fn node(&mut self, term: TermId) -> NodeId {
        if let Some(node) = self.slots[term].node {
            return node;
        }
        let function = self.new_function();
        let node =
            self.add_node(term, function, &[], matches!(self.terms().op(term), Op::Number(_) | Op::Construct(_)));
        self.slots[term].node = Some(node);
        if let Some(literal) = self.slots[term].literal {
            let twin = self.attach_literal(node);
            self.core.add_clause(&[!literal, twin]);
            self.core.add_clause(&[literal, !twin]);
        }
        if self.terms().op(term) == Op::Ite && self.terms().sort(term) != SortId::BOOL && !self.is_compound_set(term) {
            self.untied.push(Untied::Node(term));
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
        if self.slots[equality].encoded && !self.slots[equality].linked {
            equality = self.rewriter.terms.make(Op::Equal, &[sides[1], sides[0]], SortId::BOOL);
        }
        self.slots[equality].linked = true;
        equality
    }

    fn encode_formula(&mut self, formula: TermId) -> Lit {
        let (op, parts) = (self.terms().op(formula), TermList::from_slice(self.operands(formula)));
        let literals: SmallVec<[Lit; 8]> = parts.iter().filter_map(|&part| self.slots[part].literal).collect();
        match (op, &literals[..]) {
            (Op::Not, &[inner]) => !inner,
            (Op::And, _) => !self.disjunction(literals.iter().map(|&literal| !literal).collect()),
            (Op::Or, _) => self.disjunction(literals),
            (Op::Ite, &[condition, then, otherwise]) => self.choice(condition, then, otherwise),
            (Op::Equal, &[left, right]) => self.choice(left, right, !right),
            (Op::Equal, _) => self.encode_equality(formula, parts[0], parts[1]),
            (Op::LessEqual, _) => {
                let difference = self.difference(parts[0], parts[1]);
                self.bound_literal(difference)
            }
            _ => self.core.new_literal(),
        }
    }

    pub(super) fn disjunction(&mut self, mut literals: SmallVec<[Lit; 8]>) -> Lit {
        let gate = self.core.new_literal();
        for &literal in &literals {
            self.core.add_clause(&[gate, !literal]);
        }
        literals.push(!gate);
        self.core.add_clause(&literals);
        gate
    }

    fn choice(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        let gate = self.core.new_literal();
        for truth in [true, false] {
            let (gate, then, otherwise) = (gate.signed(truth), then.signed(truth), otherwise.signed(truth));
            self.core.add_clause(&[!gate, !condition, then]);
            self.core.add_clause(&[!gate, condition, otherwise]);
            self.core.add_clause(&[!gate, then, otherwise]);
        }
        gate
    }

    /// An equality of numbers is two bounds. The congruence closure sees it too unless it has a sum,
    /// since it finds what follows by transitivity far sooner than the simplex does.
    fn encode_equality(&mut self, equality: TermId, left: TermId, right: TermId) -> Lit {
        let numeric = self.terms().sort(left).is_numeric();
        self.slots[equality].linked |= !numeric || !self.terms().is_sum(left);
        let literal = if self.slots[equality].linked {
            let sides = [self.node(left), self.node(right)];
            let node = self.add_node(equality, FunctionId::EQUAL, &sides, false);
            self.attach_literal(node)
        } else {
            self.core.new_literal()
        };
        if numeric {
            let difference = self.difference(left, right);
            let [below, above] = self.zero_bounds(difference);
            self.core.add_clause(&[!literal, below]);
            self.core.add_clause(&[!literal, above]);
            self.core.add_clause(&[literal, !below, !above]);
        }
        literal
    }
}
