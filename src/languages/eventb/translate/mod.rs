//! A typed formula to a term, with the conditions under which it is well defined.
//!
//! Invariant: where the conditions hold, the term means what the formula does. Elsewhere a partial operator has some value.

mod operators;
mod shapes;
mod sizes;

pub use shapes::unknown;

use super::meaning::Meaning;
use super::scopes::{Identifier, Scopes};
use super::symbols::Symbol;
use super::syntax::{Kind, NodeId, Tree};
use crate::base::collections::{HashMap, with_stack};
use crate::base::number::Number;
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};

/// What a formula needs to be well defined.
#[derive(Clone, Copy)]
pub struct Definedness {
    /// Of the partial operators that no binder is around.
    pub outer: TermId,
    /// Of the others.
    pub inner: TermId,
}

pub struct Translator<'a> {
    terms: &'a mut Terms,
    scopes: &'a mut Scopes,
    tree: &'a Tree<'a>,
    sorts: Vec<SortId>,
    /// The values of each bound name, the innermost last.
    bound: HashMap<&'a str, Vec<TermId>>,
    /// What the parts that were translated so far need.
    needs: Vec<Definedness>,
    /// The terms that stand for identifiers only by the word of this formula.
    shaped: Vec<TermId>,
}

impl<'a> Translator<'a> {
    pub fn new(terms: &'a mut Terms, scopes: &'a mut Scopes, tree: &'a Tree<'a>, sorts: Vec<SortId>) -> Translator<'a> {
        Translator { terms, scopes, tree, sorts, bound: HashMap::default(), needs: Vec::new(), shaped: Vec::new() }
    }

    /// Each conjunct of the formula, and what they need. A hypothesis may give identifiers a better form.
    pub fn conjuncts(&mut self, is_hypothesis: bool) -> (Vec<(NodeId, TermId)>, Definedness) {
        let nodes = self.tree.conjuncts(self.tree.root);
        let (conjuncts, needs) = self.apart(|this| {
            this.in_turn(&nodes, true, |this, node| {
                let link = if is_hypothesis { this.shape(node) } else { TermId::TRUE };
                let formula = this.term(node);
                this.terms.all_of(&[link, formula])
            })
        });
        (nodes.into_iter().zip(conjuncts).collect(), needs)
    }

    pub fn into_shaped(self) -> Vec<TermId> {
        self.shaped
    }

    fn require(&mut self, condition: TermId) {
        self.needs.push(Definedness { outer: condition, inner: TermId::TRUE });
    }

    /// The result of `work`, and what it needs, which is not recorded.
    fn apart<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> (R, Definedness) {
        let first = self.needs.len();
        let result = work(self);
        let (outer, inner): (TermList, TermList) = self.needs.drain(first..).map(|it| (it.outer, it.inner)).unzip();
        (result, Definedness { outer: self.terms.all_of(&outer), inner: self.terms.all_of(&inner) })
    }

    /// Translates predicates of which each need be defined only where the earlier ones have this `truth`.
    fn in_turn(&mut self, nodes: &[NodeId], truth: bool, translate: impl Fn(&mut Self, NodeId) -> TermId) -> TermList {
        let parts: Vec<_> = nodes.iter().map(|&node| self.apart(|this| translate(this, node))).collect();
        let mut later = Definedness { outer: TermId::TRUE, inner: TermId::TRUE };
        for &(formula, own) in parts.iter().rev() {
            let guard = self.terms.signed(formula, truth);
            let [outer, inner] = [[own.outer, later.outer], [own.inner, later.inner]].map(|[own, later]| {
                let later = self.terms.implication(guard, later);
                self.terms.all_of(&[own, later])
            });
            later = Definedness { outer, inner };
        }
        self.needs.push(later);
        parts.into_iter().map(|part| part.0).collect()
    }

    fn term(&mut self, node: NodeId) -> TermId {
        self.meaning(node).term
    }

    /// The term in the form that a member, a field or an argument has.
    fn value(&mut self, node: NodeId) -> TermId {
        let term = self.term(node);
        self.terms.as_pow(term)
    }

    fn meaning(&mut self, node: NodeId) -> Meaning {
        let tree = self.tree;
        let parts = &tree.nodes[node].parts;
        with_stack(|| match &tree.nodes[node].kind {
            Kind::Name(name) => self.named(name),
            Kind::Number(number) => self.terms.integer(Number::from(number.clone())).into(),
            Kind::Typed => self.meaning(parts[0]),
            &Kind::Operator(symbol) => self.operator(symbol, parts, self.sorts[node]),
            kind @ (Kind::Forall | Kind::Exists) => {
                let (variables, body, _) = self.under_binder(node);
                let binder: fn(u32) -> Op = if matches!(kind, Kind::Forall) { Op::Forall } else { Op::Exists };
                self.terms.bind(binder, &variables, body).into()
            }
            Kind::Comprehension => self.comprehension(node).into(),
            Kind::Lambda => self.lambda(node),
        })
    }

    fn named(&mut self, name: &str) -> Meaning {
        if let Some(&value) = self.bound.get(name).and_then(|values| values.last()) {
            return value.into();
        }
        let identifier = self.scopes.get(name).expect("a formula with types has declared names");
        self.scopes.set(name, Identifier { is_used: true, ..identifier });
        identifier.meaning
    }

    /// The variables of a binder, its predicate, and its expression if it has one.
    fn under_binder(&mut self, node: NodeId) -> (TermList, TermId, TermId) {
        let tree = self.tree;
        let (names, parts) = tree.binder(node);
        let mut variables = TermList::new();
        for &name in names {
            let element = self.terms.generic_element(self.sorts[name]);
            variables.extend(self.terms.leaves(element));
            self.bound.entry(tree.name(name).unwrap_or_default()).or_default().push(element);
        }
        let (parts, needs) = self.apart(|this| this.in_turn_with_value(parts));
        names.iter().for_each(|&name| _ = self.bound.entry(tree.name(name).unwrap_or_default()).or_default().pop());
        let needs = self.terms.all_of(&[needs.outer, needs.inner]);
        if needs != TermId::TRUE {
            let inner = self.terms.bind(Op::Forall, &variables, needs);
            self.needs.push(Definedness { outer: TermId::TRUE, inner });
        }
        (variables, parts.0, parts.1)
    }

    /// A predicate, and an expression that need be defined only where that holds.
    fn in_turn_with_value(&mut self, parts: &[NodeId]) -> (TermId, TermId) {
        let condition = self.term(parts[0]);
        let (value, needs) = self.apart(|this| parts.get(1).map_or(condition, |&expression| this.value(expression)));
        let needs = self.terms.all_of(&[needs.outer, needs.inner]);
        let needs = self.terms.implication(condition, needs);
        self.require(needs);
        (condition, value)
    }

    /// If `pattern` is made of the `variables`, each once: `body` as a function of it.
    fn over_pattern(&mut self, pattern: TermId, variables: &[TermId], body: TermId) -> Option<TermId> {
        let leaves = self.terms.leaves(pattern);
        (leaves.len() == variables.len() && variables.iter().all(|it| leaves.contains(it))).then(|| {
            self.terms.lambda(self.terms.sort(pattern), |terms, argument| {
                let values = terms.leaves(argument);
                terms.substitute(body, &leaves, &values)
            })
        })
    }

    fn comprehension(&mut self, node: NodeId) -> TermId {
        let (variables, condition, value) = self.under_binder(node);
        self.over_pattern(value, &variables, condition).unwrap_or_else(|| {
            self.terms.lambda(self.terms.sort(value), |terms, member| {
                let is_it = terms.build(Op::Equal, &[member, value]);
                let body = terms.all_of(&[condition, is_it]);
                if variables.is_empty() { body } else { terms.bind(Op::Exists, &variables, body) }
            })
        })
    }

    fn lambda(&mut self, node: NodeId) -> Meaning {
        let (variables, condition, pair) = self.under_binder(node);
        let pair = self.terms.fields(pair, 0);
        let [domain, values] = [condition, pair[1]]
            .map(|body| self.over_pattern(pair[0], &variables, body).expect("the pattern of λ is made of its names"));
        Meaning::function(self.terms, domain, values)
    }

    /// The members of some set of `family`, or of all.
    fn generalised(&mut self, family: NodeId, is_union: bool, element: SortId) -> TermId {
        if let Some((Symbol::Extension, sets @ [_, _, ..])) = self.tree.operator(family) {
            let sets: TermList = sets.iter().map(|&set| self.term(set)).collect();
            return self.terms.on_sets(if is_union { Op::SetUnion } else { Op::SetInter }, &sets);
        }
        let is_indexed = matches!(self.tree.nodes[family].kind, Kind::Comprehension);
        let (variables, condition, set) = if is_indexed && !self.tree.binder(family).0.is_empty() {
            self.under_binder(family)
        } else {
            let family = self.term(family);
            let set = self.terms.fresh_variable(self.terms.element_sort(family));
            (TermList::from_slice(&[set]), self.terms.contains(family, set), set)
        };
        if !is_union {
            let has_set = self.terms.bind(Op::Exists, &variables, condition);
            self.require(has_set);
        }
        self.terms.lambda(element, |terms, member| {
            let is_inside = terms.contains(set, member);
            let (binder, link): (fn(u32) -> Op, _) =
                if is_union { (Op::Exists, Op::And) } else { (Op::Forall, Op::Implies) };
            let body = terms.build(link, &[condition, is_inside]);
            terms.bind(binder, &variables, body)
        })
    }
}
