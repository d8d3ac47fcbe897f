//! Fits arguments to the sorts that a function takes.
//!
//! Invariant: the only conversions are from `Int` to `Real`, and from `(Set T)` to `(Pow T)`. In a logic of reals alone numerals are
//! reals, and one may be taken back to `Int`, so that a logic never narrows what is understood.

use super::Elaborator;
use super::families::Bindings;
use crate::base::number::Number;
use crate::languages::smtlib::error::{Error, Result, counted};
use crate::languages::smtlib::syntax::{NodeId, TokenId};
use crate::logic::signature::{self, Grouping, Rank, Shape};
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};
use num_bigint::BigInt;
use num_rational::BigRational;

/// An application, as far as its errors need it.
pub struct Call<'a> {
    pub token: TokenId,
    pub name: &'a str,
    pub nodes: &'a [NodeId],
}

impl Elaborator<'_> {
    /// The term for `12`, `0.5` or `-3`.
    pub(super) fn number(&mut self, text: &str) -> Option<TermId> {
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let point = text.bytes().position(|byte| byte == b'.');
        let (whole, fraction) = point.map_or((text, None), |point| (&text[..point], Some(&text[point + 1..])));
        if !is_digits(whole.strip_prefix('-').unwrap_or(whole)) || !fraction.is_none_or(is_digits) {
            return None;
        }
        let value = match fraction {
            None => {
                whole.parse::<i64>().map(Number::from).or_else(|_| whole.parse::<BigInt>().map(Number::from)).ok()?
            }
            Some(fraction) => {
                let scale = BigInt::from(10).pow(fraction.len() as u32);
                BigRational::new([whole, fraction].concat().parse().ok()?, scale).into()
            }
        };
        let is_real = fraction.is_some() || self.has_real_numerals;
        Some(self.terms.number(value, if is_real { SortId::REAL } else { SortId::INT }))
    }

    fn may_be_integer(&self, term: TermId) -> bool {
        self.terms.sort(term) == SortId::INT
            || (self.has_real_numerals && self.terms.as_number(term).is_some_and(Number::is_integer))
    }

    pub(super) fn coerce(&mut self, term: TermId, sort: SortId) -> Option<TermId> {
        if self.terms.sort(term) == sort {
            return Some(term);
        }
        if matches!(self.terms.kind(term), SortKind::Set(_)) {
            return Some(self.terms.as_pow(term)).filter(|&converted| self.terms.sort(converted) == sort);
        }
        (sort.is_numeric() && self.may_be_integer(term)).then(|| match self.terms.as_number(term) {
            Some(value) => self.terms.number(value.clone(), sort),
            None => self.terms.build(Op::ToReal, &[term]),
        })
    }

    pub(super) fn wrong_sort(&self, node: NodeId, role: &str, expected: &str, term: TermId) -> Error {
        let found = self.show(self.terms.sort(term));
        self.error(self.tree.token(node), format!("{role} must have sort {expected}, but it has sort {found}"))
    }

    pub(super) fn wrong_argument(&self, call: &Call, position: usize, expected: &str, term: TermId) -> Error {
        self.wrong_sort(call.nodes[position], &format!("argument {} of {}", position + 1, call.name), expected, term)
    }

    pub(super) fn check_arity(&self, call: &Call, least: usize, most: usize) -> Result<()> {
        let count = call.nodes.len();
        if (least..=most).contains(&count) {
            return Ok(());
        }
        let bound = if least == most { "" } else { "at least " };
        Err(self.error(call.token, format!("{} takes {bound}{}, not {count}", call.name, counted(least, "argument"))))
    }

    #[inline]
    pub(super) fn fit_one(
        &mut self,
        call: &Call,
        arguments: &mut [TermId],
        position: usize,
        sort: SortId,
    ) -> Result<()> {
        if self.terms.sort(arguments[position]) == sort {
            Ok(())
        } else {
            self.convert(call, arguments, position, sort)
        }
    }

    #[cold]
    fn convert(&mut self, call: &Call, arguments: &mut [TermId], position: usize, sort: SortId) -> Result<()> {
        let term = arguments[position];
        let fitted = self.coerce(term, sort);
        arguments[position] = fitted.ok_or_else(|| self.wrong_argument(call, position, &self.show(sort), term))?;
        Ok(())
    }

    /// The sort that suits terms which must all have one.
    fn common_sort(&self, terms: &[TermId]) -> SortId {
        let has = |sort| terms.iter().any(|&term| self.terms.sort(term) == sort);
        match self.terms.sort(terms[0]) {
            sort if matches!(self.terms.sorts[sort].kind, SortKind::Set(_)) => {
                terms.iter().find(|&&term| self.terms.is_pow(term)).map_or(sort, |&term| self.terms.sort(term))
            }
            sort if !sort.is_numeric() || !has(SortId::INT) || !has(SortId::REAL) => sort,
            _ if terms.iter().all(|&term| self.may_be_integer(term)) => SortId::INT,
            _ => SortId::REAL,
        }
    }

    /// Gives the arguments from `first` on one sort.
    pub(super) fn fit_alike(&mut self, call: &Call, arguments: &mut [TermId], first: usize) -> Result<()> {
        let sort = self.common_sort(&arguments[first..]);
        (first..arguments.len()).try_for_each(|position| self.fit_one(call, arguments, position, sort))
    }

    /// Fits each argument to its template. Sets and arrays bind the parameters first, since a lone
    /// number can still be converted.
    pub(super) fn fit(&mut self, call: &Call, arguments: &mut [TermId], templates: &[SortId]) -> Result<Bindings> {
        self.check_arity(call, templates.len(), templates.len())?;
        let mut bindings = Bindings::new();
        for is_second_round in [false, true] {
            for (position, &template) in templates.iter().enumerate() {
                let (sorts, families) = (&mut self.terms.sorts, &mut self.environment.families);
                if sorts[template].arguments.is_empty() != is_second_round {
                    continue;
                }
                let sort = self.terms.sort(arguments[position]);
                if !families.unify(&self.terms.sorts, template, sort, &mut bindings) {
                    let expected = families.substitute(&mut self.terms.sorts, template, &bindings);
                    self.fit_one(call, arguments, position, expected)?;
                }
            }
        }
        Ok(bindings)
    }

    pub(super) fn fit_shapes(&mut self, call: &Call, arguments: &mut [TermId], shapes: &[Shape]) -> Result<()> {
        let fits = |(shape, &term)| matches!(shape, &Shape::Fixed(sort) if sort == self.terms.sort(term));
        if shapes.len() == arguments.len() && shapes.iter().zip(&*arguments).all(fits) {
            return Ok(());
        }
        let templates: smallvec::SmallVec<[SortId; 4]> = shapes.iter().map(|shape| self.shape(shape)).collect();
        self.fit(call, arguments, &templates).map(drop)
    }

    fn shape(&mut self, shape: &Shape) -> SortId {
        match *shape {
            Shape::Fixed(sort) => sort,
            Shape::Parameter(position) => self.environment.families.placeholder(&mut self.terms.sorts, position),
            Shape::Set(element) => {
                let element = self.shape(element);
                self.terms.sorts.set(element)
            }
            Shape::Bag(element) => {
                let element = self.shape(element);
                self.terms.sorts.bag(element)
            }
            Shape::Sequence(item) => {
                let item = self.shape(item);
                self.terms.sorts.sequence(item)
            }
            Shape::Array(index, value) => {
                let (index, value) = (self.shape(index), self.shape(value));
                self.terms.sorts.array(index, value)
            }
            Shape::Pair(first, second) => {
                let fields = [self.shape(first), self.shape(second)];
                self.terms.sorts.tuple(&fields)
            }
        }
    }

    pub(super) fn builtin(&mut self, call: &Call, op: Op, rank: Rank, arguments: &mut [TermId]) -> Result<TermId> {
        let grouping = self.fit_rank(call, op, rank, arguments)?;
        let first_sort = arguments.first().map(|&first| self.terms.sort(first));
        match (op, &*arguments) {
            (Op::ToReal, &[number]) => return Ok(self.coerce(number, SortId::REAL).unwrap_or(number)),
            (Op::Subtract, &[number]) => {
                if let Some((value, sort)) = self.terms.as_number(number).zip(first_sort) {
                    return Ok(self.terms.number(-value, sort));
                }
            }
            (Op::SetMin | Op::SetMax, &[set]) if !self.terms.element_sort(set).is_numeric() => {
                return Err(self.wrong_argument(call, 0, "(Set Int) or (Set Real)", set));
            }
            (Op::SetSum, &[function, _]) if !self.terms.sorts[self.terms.sort(function)].arguments[1].is_numeric() => {
                return Err(self.wrong_argument(call, 0, "(-> ... Int) or (-> ... Real)", function));
            }
            (Op::ArrSorted, &[array]) if !self.terms.sorts.columns(self.terms.sort(array))[1].is_numeric() => {
                return Err(self.wrong_argument(call, 0, "(Relation Int Int) or (Relation Int Real)", array));
            }
            _ => {}
        }
        Ok(self.group(op, grouping, arguments))
    }

    fn fit_rank(&mut self, call: &Call, op: Op, rank: Rank, arguments: &mut [TermId]) -> Result<Grouping> {
        match rank {
            Rank::Exactly(shapes) => {
                if op == Op::Ite && arguments.len() == 3 {
                    self.fit_alike(call, arguments, 1)?;
                    return self.fit_one(call, arguments, 0, SortId::BOOL).map(|()| Grouping::Flat);
                }
                self.fit_shapes(call, arguments, shapes)?;
            }
            Rank::Many(least, shape, grouping) => {
                self.check_arity(call, least, usize::MAX)?;
                match shape {
                    Shape::Fixed(sort) => {
                        (0..arguments.len()).try_for_each(|at| self.fit_one(call, arguments, at, sort))?
                    }
                    Shape::Parameter(_) if arguments.is_empty() => {}
                    Shape::Parameter(_) => self.fit_alike(call, arguments, 0)?,
                    _ => self.fit_shapes(call, arguments, &vec![shape; arguments.len()])?,
                }
                return Ok(grouping);
            }
            Rank::Numbers(least, most, grouping) => {
                self.check_arity(call, least, most)?;
                if let Some(position) = arguments.iter().position(|&term| !self.terms.sort(term).is_numeric()) {
                    return Err(self.wrong_argument(call, position, "Int or Real", arguments[position]));
                }
                return self.fit_alike(call, arguments, 0).map(|()| grouping);
            }
            Rank::Words(least, most, grouping) => {
                return self.fit_words(call, least, most, arguments).map(|_| grouping);
            }
            Rank::Insert => {
                self.check_arity(call, 2, usize::MAX)?;
                let mut shapes = vec![signature::A; arguments.len() - 1];
                shapes.push(signature::SET);
                self.fit_shapes(call, arguments, &shapes)?;
            }
            Rank::Relations(count) => self.fit_relations(call, op, count, arguments)?,
        }
        Ok(Grouping::Flat)
    }

    fn fit_relations(&self, call: &Call, op: Op, count: usize, arguments: &[TermId]) -> Result<()> {
        self.check_arity(call, count, count)?;
        let columns = |position: usize| self.terms.sorts.columns(self.terms.sort(arguments[position]));
        if let Some(position) = (0..count).find(|&position| columns(position).is_empty() && op != Op::RelProduct) {
            return Err(self.wrong_argument(call, position, "(Relation ...)", arguments[position]));
        }
        match columns(0).last() {
            Some(&last) if op == Op::RelJoin && last != columns(1)[0] => {
                Err(self.wrong_argument(call, 1, &format!("(Relation {} ...)", self.show(last)), arguments[1]))
            }
            _ if op == Op::RelJoin && columns(0).len() + columns(1).len() == 2 => {
                Err(self.error(call.token, "a join of two relations of one column has no column"))
            }
            _ => Ok(()),
        }
    }

    fn group(&mut self, op: Op, grouping: Grouping, arguments: &[TermId]) -> TermId {
        let terms = &mut *self.terms;
        let mut pair = |left: TermId, right: TermId| terms.build(op, &[left, right]);
        let links: TermList = match (grouping, arguments) {
            (Grouping::Associative, &[only]) => return only,
            (_, [] | [_]) if matches!(op, Op::And | Op::Or | Op::Distinct) => return TermId::from_bool(op != Op::Or),
            (Grouping::Left, [first, rest @ ..]) => return rest.iter().fold(*first, |left, &right| pair(left, right)),
            (Grouping::Right, [rest @ .., last]) => return rest.iter().rfold(*last, |right, &left| pair(left, right)),
            (Grouping::Chain, &[left, right]) | (Grouping::ReversedChain, &[right, left]) => return pair(left, right),
            (Grouping::Chain, _) => arguments.windows(2).map(|link| pair(link[0], link[1])).collect(),
            (Grouping::ReversedChain, _) => arguments.windows(2).map(|link| pair(link[1], link[0])).collect(),
            _ => return terms.build(op, arguments),
        };
        self.group(Op::And, Grouping::Associative, &links)
    }
}
