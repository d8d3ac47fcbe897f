//! The meaning of each symbol, and where it is well defined.

use super::Translator;
use crate::languages::eventb::meaning::{Meaning, equal};
use crate::languages::eventb::symbols::Symbol::{self, *};
use crate::languages::eventb::syntax::NodeId;
use crate::logic::term::{Op, SortId, TermId, TermList};

impl Translator<'_> {
    pub(super) fn operator(&mut self, symbol: Symbol, parts: &[NodeId], sort: SortId) -> Meaning {
        let element = self.terms.sorts[sort].arguments.first().copied().unwrap_or(sort);
        match symbol {
            And | Or | Implies => {
                let parts = self.in_turn(parts, symbol != Or, Self::term);
                let op = [(And, Op::And), (Or, Op::Or)].into_iter().find(|it| it.0 == symbol);
                self.terms.build(op.map_or(Op::Implies, |it| it.1), &parts).into()
            }
            In(truth) => {
                let is_inside = self.membership(parts[0], parts[1]);
                self.terms.signed(is_inside, truth).into()
            }
            Finite => self.size(parts[0]).is_finite.into(),
            Card => {
                let size = self.size(parts[0]);
                self.require(size.is_finite);
                size.card.into()
            }
            UnionOf | IntersectionOf => self.generalised(parts[0], symbol == UnionOf, element).into(),
            Maplet | Extension => {
                let values: TermList = parts.iter().map(|&part| self.value(part)).collect();
                if symbol == Maplet {
                    self.terms.tuple(&values).into()
                } else {
                    Meaning::extension(self.terms, &values, element)
                }
            }
            _ => {
                let operands: Vec<Meaning> = parts.iter().map(|&part| self.meaning(part)).collect();
                let terms: TermList = operands.iter().map(|operand| operand.term).collect();
                let plain = self.predicate(symbol, &terms).or_else(|| self.arithmetic(symbol, &terms));
                let plain = plain.or_else(|| self.set(symbol, &terms, element));
                plain.map_or_else(|| self.relational(symbol, &operands, element), Meaning::from)
            }
        }
    }

    fn membership(&mut self, element: NodeId, set: NodeId) -> TermId {
        match self.tree.operator(set) {
            Some((Space(arrow), &[source, target])) => {
                let (relation, sets) = (self.meaning(element), [self.term(source), self.term(target)]);
                let keys = self.hull(self.terms.element_sort(sets[0])).filter(|&hull| self.terms.is_constant(hull));
                // The pigeonhole principle is applied where an injection or a surjection shows its finite sets.
                let Some(keys) = keys.filter(|_| arrow.is_injective || arrow.is_onto) else {
                    return relation.is_in_space(self.terms, arrow, sets);
                };
                let sets = sets.map(|set| self.confined(set));
                relation.restricted(self.terms, 0, keys, true).is_in_space(self.terms, arrow, sets)
            }
            Some((Subsets, &[whole])) => {
                let sides = [self.term(element), self.term(whole)];
                self.terms.on_sets(Op::SetSubset, &sides)
            }
            _ => {
                let (element, set) = (self.value(element), self.term(set));
                self.terms.contains(set, element)
            }
        }
    }

    fn predicate(&mut self, symbol: Symbol, operands: &[TermId]) -> Option<TermId> {
        let terms = &mut *self.terms;
        let (formula, truth) = match (symbol, operands) {
            (Truth(truth) | Boolean(truth), _) => (TermId::TRUE, truth),
            (Not | Bool, &[formula]) => (formula, symbol == Bool),
            (Equivalent, _) => (terms.build(Op::Equal, operands), true),
            (Equal(truth), &[left, right]) => (equal(terms, left, right), truth),
            (Less, &[low, high]) | (Greater, &[high, low]) => (terms.build(Op::Less, &[low, high]), true),
            (AtMost, &[low, high]) | (AtLeast, &[high, low]) => (terms.build(Op::LessEqual, &[low, high]), true),
            (Subset(truth), _) => (terms.on_sets(Op::SetSubset, operands), truth),
            (ProperSubset(truth), &[part, whole]) => {
                let covers = terms.on_sets(Op::SetSubset, &[whole, part]);
                let both = [terms.on_sets(Op::SetSubset, operands), terms.signed(covers, false)];
                (terms.all_of(&both), truth)
            }
            (Partition, &[whole, ref parts @ ..]) => (self.partition(whole, parts), true),
            _ => return None,
        };
        Some(self.terms.signed(formula, truth))
    }

    fn partition(&mut self, whole: TermId, parts: &[TermId]) -> TermId {
        let terms = &mut *self.terms;
        let union = match *parts {
            [] => return terms.on_sets(Op::SetIsEmpty, &[whole]),
            [only] => only,
            _ => terms.on_sets(Op::SetUnion, parts),
        };
        let (singletons, others): (TermList, TermList) =
            parts.iter().copied().partition(|&it| terms.op(it) == Op::SetSingleton);
        let members: TermList = singletons.iter().map(|&singleton| terms.arguments(singleton)[0]).collect();
        let mut demands = vec![equal(terms, whole, union)];
        demands.extend((members.len() > 1).then(|| terms.build(Op::Distinct, &members)));
        for (position, &part) in others.iter().enumerate() {
            let earlier = singletons.iter().chain(&others[..position]);
            demands.extend(earlier.map(|&other| terms.on_sets(Op::SetDisjoint, &[other, part])));
        }
        terms.all_of(&demands)
    }

    fn arithmetic(&mut self, symbol: Symbol, operands: &[TermId]) -> Option<TermId> {
        let terms = &mut *self.terms;
        let zero = terms.integer(0);
        let (result, needs) = match (symbol, operands) {
            (Plus, _) => (terms.build(Op::Add, operands), TermId::TRUE),
            (Minus | Opposite, _) => (terms.build(Op::Subtract, operands), TermId::TRUE),
            (Times, _) => (terms.build(Op::Multiply, operands), TermId::TRUE),
            // For a dividend that is not negative, SMT-LIB's division rounds towards zero too.
            (Divide, &[dividend, divisor]) => {
                let opposite = terms.build(Op::Subtract, &[dividend]);
                let [direct, mirrored] = [dividend, opposite].map(|it| terms.build(Op::Div, &[it, divisor]));
                let cases =
                    [terms.build(Op::LessEqual, &[zero, dividend]), direct, terms.build(Op::Subtract, &[mirrored])];
                (terms.build(Op::Ite, &cases), terms.build(Op::Distinct, &[divisor, zero]))
            }
            (Modulo, &[dividend, divisor]) => {
                let signs = [terms.build(Op::LessEqual, &[zero, dividend]), terms.build(Op::Less, &[zero, divisor])];
                (terms.build(Op::Mod, operands), terms.all_of(&signs))
            }
            (Power, &[base, exponent]) => {
                let signs = [base, exponent].map(|it| terms.build(Op::LessEqual, &[zero, it]));
                (terms.natural_power(base, exponent), terms.all_of(&signs))
            }
            (Min | Max, &[set]) => self.extreme(set, symbol == Min),
            _ => return None,
        };
        self.require(needs);
        Some(result)
    }

    /// The extreme, and that there is one: a set of integers has it exactly if it has a member and a bound on that side.
    fn extreme(&mut self, set: TermId, is_least: bool) -> (TermId, TermId) {
        let terms = &mut *self.terms;
        let candidates = if terms.is_pow(set) { terms.extremes(set, is_least) } else { set };
        let op = if terms.is_pow(set) {
            Op::PowChoose
        } else if is_least {
            Op::SetMin
        } else {
            Op::SetMax
        };
        (terms.build(op, &[candidates]), terms.some_member(candidates, |_, _| TermId::TRUE))
    }

    fn set(&mut self, symbol: Symbol, operands: &[TermId], element: SortId) -> Option<TermId> {
        let terms = &mut *self.terms;
        Some(match (symbol, operands) {
            (Booleans | Integers, _) => terms.constant_set(element, true),
            (Naturals(least), _) => {
                let least = terms.integer(least);
                terms.lambda(element, |terms, member| terms.build(Op::LessEqual, &[least, member]))
            }
            (Interval, _) => terms.build(Op::SetRange, operands),
            (Subsets | NonEmptySubsets, &[whole]) => terms.lambda(element, |terms, part| {
                let mut demands = vec![terms.on_sets(Op::SetSubset, &[part, whole])];
                demands.extend((symbol == NonEmptySubsets).then(|| terms.some_member(part, |_, _| TermId::TRUE)));
                terms.all_of(&demands)
            }),
            (Space(arrow), &[source, target]) => terms
                .lambda(element, |terms, relation| Meaning::from(relation).is_in_space(terms, arrow, [source, target])),
            (Converse, _) => terms.on_sets(Op::RelTranspose, operands),
            _ => return None,
        })
    }

    fn relational(&mut self, symbol: Symbol, operands: &[Meaning], element: SortId) -> Meaning {
        let terms = &mut *self.terms;
        match (symbol, operands) {
            (Union, _) => Meaning::union(terms, operands),
            (Intersection | Difference, [first, rest @ ..]) => {
                rest.iter().fold(*first, |set, &other| set.sifted(terms, other, symbol == Intersection))
            }
            (Product, &[left, right]) => Meaning::product(terms, left.term, right.term),
            (Domain, &[relation]) => relation.domain(terms).into(),
            (Range, &[relation]) => relation.range(terms).into(),
            (DomainRestriction(keeps), &[set, relation]) => relation.restricted(terms, 0, set.term, keeps),
            (RangeRestriction(keeps), &[relation, set]) => relation.restricted(terms, 1, set.term, keeps),
            (Image, &[relation, set]) => relation.restricted(terms, 0, set.term, true).range(terms).into(),
            (Forward, &[first, second]) | (Backward, &[second, first]) => first.then(terms, second),
            (Override, &[old, new]) => old.overridden(terms, new),
            (DirectProduct | ParallelProduct, &[left, right]) => {
                Meaning::paired(terms, [left, right], symbol == DirectProduct, element)
            }
            (Application, &[function, key]) => {
                let (key, domain) = (terms.as_pow(key.term), function.domain(terms));
                let (value, needs) =
                    (function.apply(terms, key), [terms.contains(domain, key), function.is_functional(terms)]);
                needs.into_iter().for_each(|condition| self.require(condition));
                value.into()
            }
            _ => Meaning::total_function(terms, terms.sorts[element].arguments[0], |terms, key| match symbol {
                Projection(field) => terms.fields(key, 0)[field],
                Step(step) => {
                    let step = terms.integer(step);
                    terms.build(Op::Add, &[key, step])
                }
                _ => key,
            }),
        }
    }
}
