//! The operators of sets, on sets that may be infinite.
//!
//! Such a set is an array of Booleans. An operator on one is a lambda or a quantifier, which says what its members are.
//! Only finiteness, the finite set of the members, and the choice of a member are operators of their own.
//!
//! Invariant: every method takes either kind of set, and a result that is a set may be of either kind.

use super::op::Partial;
use super::{Op, SortId, SortKind, TermId, TermList, Terms};
use crate::base::collections::with_stack;

impl Terms {
    /// The sort of all subsets of `element`.
    pub fn pow_sort(&mut self, element: SortId) -> SortId {
        self.sorts.array(element, SortId::BOOL)
    }

    /// Whether `term` is a set that may be infinite.
    pub fn is_pow(&self, term: TermId) -> bool {
        matches!(self.kind(term), SortKind::Array(_, SortId::BOOL))
    }

    /// `term` without the lambdas that are applied at once, and without the tuples that are taken apart at once.
    pub fn reduced(&mut self, term: TermId) -> TermId {
        self.rebuild(term, |terms, term| match (terms.op(term), terms.arguments(term)) {
            (Op::Field(0, field), &[whole]) if terms.op(whole) == Op::Construct(0) => {
                terms.arguments(whole)[field as usize]
            }
            (Op::Select, &[array, index]) if terms.op(array) == Op::Lambda => with_stack(|| terms.call(array, index)),
            _ => term,
        })
    }

    pub fn call(&mut self, function: TermId, argument: TermId) -> TermId {
        if !matches!(self.op(function), Op::Lambda | Op::ConstArray) {
            return self.build(Op::Select, &[function, argument]);
        }
        let result = self.apply(function, argument);
        self.reduced(result)
    }

    pub fn contains(&mut self, set: TermId, element: TermId) -> TermId {
        if self.is_pow(set) { self.call(set, element) } else { self.build(Op::SetMember, &[element, set]) }
    }

    /// That `relation` has the row of these fields.
    pub fn relates(&mut self, relation: TermId, fields: &[TermId]) -> TermId {
        let row = self.tuple(fields);
        self.contains(relation, row)
    }

    /// A finite set as an array. Any other term stays as it is.
    pub fn as_pow(&mut self, set: TermId) -> TermId {
        match (self.kind(set), self.op(set)) {
            (SortKind::Set(element), Op::SetEmpty) => self.constant_set(element, false),
            (SortKind::Set(element), _) => self.lambda(element, |terms, member| terms.contains(set, member)),
            _ => set,
        }
    }

    /// The set of all the values of `element`, or of none.
    pub fn constant_set(&mut self, element: SortId, is_full: bool) -> TermId {
        let sort = self.pow_sort(element);
        self.make(Op::ConstArray, &[TermId::from_bool(is_full)], sort)
    }

    /// That every value of `sort` obeys `rule`. A tuple is bound field by field.
    pub fn every(&mut self, sort: SortId, rule: impl FnOnce(&mut Terms, TermId) -> TermId) -> TermId {
        self.quantified(Op::Forall, sort, rule)
    }

    pub fn some(&mut self, sort: SortId, rule: impl FnOnce(&mut Terms, TermId) -> TermId) -> TermId {
        self.quantified(Op::Exists, sort, rule)
    }

    fn quantified(
        &mut self,
        op: fn(u32) -> Op,
        sort: SortId,
        rule: impl FnOnce(&mut Terms, TermId) -> TermId,
    ) -> TermId {
        let element = self.generic_element(sort);
        let variables = self.leaves(element);
        let body = rule(self, element);
        if variables.is_empty() || body.as_bool().is_some() { body } else { self.bind(op, &variables, body) }
    }

    pub fn all_of(&mut self, formulas: &[TermId]) -> TermId {
        let kept: TermList = formulas.iter().copied().filter(|&formula| formula != TermId::TRUE).collect();
        match kept[..] {
            [] => TermId::TRUE,
            [only] => only,
            _ => self.build(Op::And, &kept),
        }
    }

    pub fn implication(&mut self, premise: TermId, conclusion: TermId) -> TermId {
        if premise == TermId::TRUE || conclusion == TermId::TRUE {
            return conclusion;
        }
        self.build(Op::Implies, &[premise, conclusion])
    }

    /// That every member of `set` obeys `rule`.
    pub fn every_member(&mut self, set: TermId, rule: impl FnOnce(&mut Terms, TermId) -> TermId) -> TermId {
        self.every(self.element_sort(set), |terms, member| {
            let (is_inside, obeys) = (terms.contains(set, member), rule(terms, member));
            terms.implication(is_inside, obeys)
        })
    }

    pub fn some_member(&mut self, set: TermId, rule: impl FnOnce(&mut Terms, TermId) -> TermId) -> TermId {
        self.some(self.element_sort(set), |terms, member| {
            let both = [terms.contains(set, member), rule(terms, member)];
            terms.all_of(&both)
        })
    }

    /// The members of `set` that obey `rule`.
    pub fn those(&mut self, set: TermId, rule: impl FnOnce(&mut Terms, TermId) -> TermId) -> TermId {
        self.lambda(self.element_sort(set), |terms, member| {
            let both = [terms.contains(set, member), rule(terms, member)];
            terms.all_of(&both)
        })
    }

    /// The relation of the rows whose fields obey `rule`.
    pub fn rows(&mut self, columns: &[SortId], rule: impl FnOnce(&mut Terms, &[TermId]) -> TermId) -> TermId {
        let sort = self.sorts.tuple(columns);
        self.lambda(sort, |terms, row| {
            let fields = terms.fields(row, 0);
            rule(terms, &fields)
        })
    }

    pub fn column_sorts(&self, relation: TermId) -> Vec<SortId> {
        self.sorts[self.element_sort(relation)].arguments.clone()
    }

    /// The set of what `relation` pairs with `key`.
    pub fn values_at(&mut self, relation: TermId, key: TermId) -> TermId {
        self.lambda(self.column_sorts(relation)[1], |terms, value| terms.relates(relation, &[key, value]))
    }

    /// The members of a set of numbers that none is below, or above. There is at most one.
    pub fn extremes(&mut self, set: TermId, is_least: bool) -> TermId {
        self.those(set, |terms, extreme| terms.bounds(extreme, set, is_least))
    }

    /// That no member of `set` is below `bound`, or above it.
    pub fn bounds(&mut self, bound: TermId, set: TermId, is_lower: bool) -> TermId {
        self.every_member(set, |terms, member| {
            terms.build(Op::LessEqual, &if is_lower { [bound, member] } else { [member, bound] })
        })
    }

    /// `op` on arguments that would fit it if its sets were all finite. None if it is for finite sets alone.
    pub fn on_subsets(&mut self, op: Op, arguments: &[TermId]) -> Option<TermId> {
        self.set_builder(op, arguments)
            .or_else(|| self.relation_builder(op, arguments))
            .or_else(|| self.set_test(op, arguments))
            .or_else(|| self.partial_operator(op, arguments))
    }

    /// `op`, all of whose arguments are sets, on either kind.
    pub fn on_sets(&mut self, op: Op, sets: &[TermId]) -> TermId {
        let general = sets.iter().any(|&set| self.is_pow(set)).then(|| self.on_subsets(op, sets));
        general.flatten().unwrap_or_else(|| self.build(op, sets))
    }

    fn set_builder(&mut self, op: Op, arguments: &[TermId]) -> Option<TermId> {
        Some(match (op, arguments) {
            (Op::SetUnion | Op::SetInter, sets) => self.lambda(self.element_sort(sets[0]), |terms, member| {
                let each: TermList = sets.iter().map(|&set| terms.contains(set, member)).collect();
                terms.build(if op == Op::SetUnion { Op::Or } else { Op::And }, &each)
            }),
            (Op::SetMinus, &[set, dropped]) => self.those(set, |terms, member| terms.lacks(dropped, member)),
            (Op::SetComplement, &[set]) => {
                self.lambda(self.element_sort(set), |terms, member| terms.lacks(set, member))
            }
            (Op::SetInsert, &[ref listed @ .., set]) => {
                listed.iter().fold(set, |set, &member| self.build(Op::Store, &[set, member, TermId::TRUE]))
            }
            (Op::SetFilter, &[test, set]) => self.those(set, |terms, member| terms.call(test, member)),
            (Op::SetMap, &[function, set]) => {
                self.lambda(self.sorts[self.sort(function)].arguments[1], |terms, image| {
                    terms.some_member(set, |terms, origin| {
                        let value = terms.call(function, origin);
                        terms.build(Op::Equal, &[image, value])
                    })
                })
            }
            (Op::SetPowerset, &[set]) => {
                let sort = self.pow_sort(self.element_sort(set));
                self.lambda(sort, |terms, part| terms.on_sets(Op::SetSubset, &[part, set]))
            }
            _ => return None,
        })
    }

    fn lacks(&mut self, set: TermId, element: TermId) -> TermId {
        let is_inside = self.contains(set, element);
        self.signed(is_inside, false)
    }

    fn relation_builder(&mut self, op: Op, arguments: &[TermId]) -> Option<TermId> {
        Some(match (op, arguments) {
            (Op::RelDom | Op::RelRan, &[relation]) => {
                let (columns, kept) = (self.column_sorts(relation), usize::from(op == Op::RelRan));
                self.lambda(columns[kept], |terms, own| {
                    terms.some(columns[1 - kept], |terms, other| {
                        terms.relates(relation, &if kept == 0 { [own, other] } else { [other, own] })
                    })
                })
            }
            (Op::RelDres | Op::RelDares, &[set, relation]) | (Op::RelRres | Op::RelRares, &[relation, set]) => self
                .those(relation, |terms, pair| {
                    let field = terms.fields(pair, 0)[usize::from(matches!(op, Op::RelRres | Op::RelRares))];
                    let is_inside = terms.contains(set, field);
                    terms.signed(is_inside, matches!(op, Op::RelDres | Op::RelRres))
                }),
            (Op::RelOverride, &[old, new]) => {
                let keys = self.on_sets(Op::RelDom, &[new]);
                let kept = self.on_sets(Op::RelDares, &[keys, old]);
                self.on_sets(Op::SetUnion, &[kept, new])
            }
            (Op::RelTranspose, &[relation]) => {
                let columns: Vec<SortId> = self.column_sorts(relation).into_iter().rev().collect();
                self.rows(&columns, |terms, fields| {
                    terms.relates(relation, &TermList::from_iter(fields.iter().rev().copied()))
                })
            }
            (Op::RelProduct, &[left, right]) => {
                let front = self.column_sorts(left);
                self.rows(&[&front[..], &self.column_sorts(right)].concat(), |terms, fields| {
                    let (front, back) = fields.split_at(front.len());
                    let both = [terms.relates(left, front), terms.relates(right, back)];
                    terms.all_of(&both)
                })
            }
            (Op::RelJoin, &[left, right]) => self.join(left, right),
            (Op::RelClosure, &[relation]) => self.paths(relation),
            _ => return None,
        })
    }

    fn join(&mut self, left: TermId, right: TermId) -> TermId {
        let (front, back) = (self.column_sorts(left), self.column_sorts(right));
        let width = front.len() - 1;
        self.rows(&[&front[..width], &back[1..]].concat(), |terms, fields| {
            terms.some(back[0], |terms, link| {
                let first = terms.relates(left, &[&fields[..width], &[link]].concat());
                let second = terms.relates(right, &[&[link], &fields[width..]].concat());
                terms.all_of(&[first, second])
            })
        })
    }

    /// A path is finite, so a pair is in the closure exactly when it is in that of a finite part.
    fn paths(&mut self, relation: TermId) -> TermId {
        let pair = self.element_sort(relation);
        let finite = self.sorts.set(pair);
        self.lambda(pair, |terms, ends| {
            terms.some(finite, |terms, part| {
                let closure = terms.build(Op::RelClosure, &[part]);
                let both = [terms.on_sets(Op::SetSubset, &[part, relation]), terms.contains(closure, ends)];
                terms.all_of(&both)
            })
        })
    }

    fn set_test(&mut self, op: Op, arguments: &[TermId]) -> Option<TermId> {
        Some(match (op, arguments) {
            (Op::SetMember, &[element, set]) => self.contains(set, element),
            (Op::SetSubset, &[part, whole]) => self.every_member(part, |terms, member| terms.contains(whole, member)),
            (Op::SetDisjoint, &[one, other]) => self.every_member(one, |terms, member| terms.lacks(other, member)),
            (Op::SetIsEmpty, &[set]) => self.every(self.element_sort(set), |terms, member| terms.lacks(set, member)),
            (Op::SetIsSingleton, &[set]) => self.some_member(set, |terms, only| {
                terms.every_member(set, |terms, member| terms.build(Op::Equal, &[member, only]))
            }),
            (Op::SetAll, &[test, set]) => self.every_member(set, |terms, member| terms.call(test, member)),
            (Op::SetSome, &[test, set]) => self.some_member(set, |terms, member| terms.call(test, member)),
            (Op::RelPfun, &[relation]) => self.column_determines(relation, 0),
            (Op::RelIpfun, &[relation]) => {
                let both = [0, 1].map(|column| self.column_determines(relation, column));
                self.all_of(&both)
            }
            _ => return None,
        })
    }

    /// That no two pairs of `relation` agree in `column`.
    pub fn column_determines(&mut self, relation: TermId, column: usize) -> TermId {
        let columns = self.column_sorts(relation);
        let triple = self.sorts.tuple(&[columns[column], columns[1 - column], columns[1 - column]]);
        self.every(triple, |terms, triple| {
            let &[shared, one, other] = terms.arguments(triple) else { return TermId::TRUE };
            let both = [one, other]
                .map(|own| terms.relates(relation, &if column == 0 { [shared, own] } else { [own, shared] }));
            let (both, same) = (terms.all_of(&both), terms.build(Op::Equal, &[one, other]));
            terms.implication(both, same)
        })
    }

    /// The operators that have a result on some sets only. On the others it is an unknown function of the arguments.
    fn partial_operator(&mut self, op: Op, arguments: &[TermId]) -> Option<TermId> {
        let (partial, is_defined, result) = match (op, arguments) {
            (Op::SetChoose, &[set]) => return Some(self.build(Op::PowChoose, &[set])),
            (Op::SetCard | Op::SetSum | Op::SetFold, &[ref others @ .., set]) => {
                let members = self.build(Op::PowMembers, &[set]);
                let partial = [Partial::Card, Partial::Sum, Partial::Fold][others.len()];
                (partial, self.build(Op::PowFinite, &[set]), self.build(op, &[others, &[members]].concat()))
            }
            (Op::SetMin | Op::SetMax, &[set]) => {
                let extremes = self.extremes(set, op == Op::SetMin);
                let partial = if op == Op::SetMin { Partial::Min } else { Partial::Max };
                (partial, self.some_member(extremes, |_, _| TermId::TRUE), self.build(Op::PowChoose, &[extremes]))
            }
            (Op::RelApply, &[relation, key]) => {
                let values = self.values_at(relation, key);
                (Partial::Apply, self.on_sets(Op::SetIsSingleton, &[values]), self.build(Op::PowChoose, &[values]))
            }
            _ => return None,
        };
        let operands = if let &[only] = arguments { only } else { self.tuple(arguments) };
        let otherwise = self.build(Op::Unspecified(partial, self.sort(result)), &[operands]);
        Some(self.build(Op::Ite, &[is_defined, result, otherwise]))
    }
}
