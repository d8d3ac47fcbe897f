//! Arrays and functions, as finitely many pieces.
//!
//! Invariant: the pieces ascend by key. Over the integers a piece reaches from its key to the next
//! one, and the default holds before the first. Over any other sort a piece is one point, whose
//! value is not the default; and if the sort is finite, the default is the commonest value.

use super::Value;
use crate::base::number::Number;
use std::cmp::Ordering;

#[derive(Clone, Debug)]
pub struct Piece {
    pub key: Value,
    /// The value at the key.
    pub value: Value,
    /// How much a number rises from one integer to the next.
    pub slope: Number,
}

impl Piece {
    pub fn level(key: Value, value: Value) -> Piece {
        Piece { key, value, slope: Number::ZERO }
    }

    fn at(&self, key: &Value) -> Value {
        if self.slope.is_zero() {
            return self.value.clone();
        }
        Value::Number(self.value.number() + &self.slope * (key.number() - self.key.number()))
    }
}

#[derive(Clone, Debug)]
pub struct MapValue {
    pub default: Value,
    pieces: Vec<Piece>,
    pub over_integers: bool,
}

fn successor(key: &Value) -> Value {
    Value::Number(key.number() + Number::ONE)
}

impl MapValue {
    /// The map over the integers with these ascending pieces.
    pub fn stepwise(default: Value, all: Vec<Piece>) -> MapValue {
        let mut pieces: Vec<Piece> = Vec::new();
        for piece in all {
            pieces.pop_if(|last| last.key == piece.key);
            let continues = match pieces.last() {
                Some(last) => last.slope == piece.slope && last.at(&piece.key) == piece.value,
                None => piece.slope.is_zero() && piece.value == default,
            };
            if !continues {
                pieces.push(piece);
            }
        }
        MapValue { default, pieces, over_integers: true }
    }

    /// The map that is `default` everywhere but at `points`, whose keys ascend.
    pub fn pointwise(default: Value, points: Vec<(Value, Value)>, over_integers: bool) -> MapValue {
        let pieces = points.into_iter().filter(|point| point.1 != default).map(|(key, value)| Piece::level(key, value));
        if !over_integers {
            return MapValue { pieces: pieces.collect(), default, over_integers };
        }
        let closed = pieces.flat_map(|piece| [piece.clone(), Piece::level(successor(&piece.key), default.clone())]);
        MapValue::stepwise(default.clone(), closed.collect())
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// How many pieces have a key up to `key`.
    fn reach(&self, key: &Value) -> usize {
        self.pieces.partition_point(|piece| piece.key <= *key)
    }

    pub fn at(&self, key: &Value) -> Value {
        match self.pieces[..self.reach(key)].last() {
            Some(piece) if self.over_integers || piece.key == *key => piece.at(key),
            _ => self.default.clone(),
        }
    }

    /// The map with each of `points`, whose keys ascend, stored in it.
    pub fn store_all(&self, points: Vec<(Value, Value)>) -> MapValue {
        let mut pieces = Vec::new();
        let mut old = self.pieces.iter().peekable();
        for (key, value) in points {
            while let Some(piece) = old.next_if(|piece| piece.key <= key) {
                pieces.push(piece.clone());
            }
            pieces.pop_if(|last| last.key == key);
            pieces.extend((self.over_integers || value != self.default).then(|| Piece::level(key.clone(), value)));
            pieces.extend(self.over_integers.then(|| self.resumed_after(&key)));
        }
        pieces.extend(old.cloned());
        match self.over_integers {
            true => MapValue::stepwise(self.default.clone(), pieces),
            false => MapValue { pieces, default: self.default.clone(), over_integers: false },
        }
    }

    /// Changes one point in place. Over a small sort the default may then not be the commonest value, so there this is
    /// for the tables of functions, which are never compared.
    pub fn store(&mut self, key: Value, value: Value) {
        let end = self.reach(&key);
        let resumed = self.over_integers.then(|| self.resumed_after(&key));
        let start = end - usize::from(self.pieces[..end].last().is_some_and(|piece| piece.key == key));
        let resumed = resumed.filter(|resumed| self.pieces.get(end).is_none_or(|next| next.key != resumed.key));
        let point = (self.over_integers || value != self.default).then(|| Piece::level(key, value));
        self.pieces.splice(start..end, point.into_iter().chain(resumed));
    }

    /// The piece that goes on as this map does from the integer after `key`.
    fn resumed_after(&self, key: &Value) -> Piece {
        let key = successor(key);
        let slope = self.pieces[..self.reach(&key)].last().map_or(Number::ZERO, |piece| piece.slope.clone());
        Piece { value: self.at(&key), key, slope }
    }

    /// The map over the integers that has `value` from `first` to `last`, both included.
    pub fn store_between(&self, first: &Value, last: &Value, value: Value) -> MapValue {
        let mut pieces = self.pieces[..self.reach(first)].to_vec();
        pieces.extend([Piece::level(first.clone(), value), self.resumed_after(last)]);
        pieces.extend_from_slice(&self.pieces[self.reach(last)..]);
        MapValue::stepwise(self.default.clone(), pieces)
    }

    /// The points at which the map is not the default, if they are few.
    pub fn exceptions(&self, most: usize) -> Option<Vec<(Value, Value)>> {
        let mut points = Vec::new();
        for (index, piece) in self.pieces.iter().enumerate() {
            if !self.over_integers {
                points.push((piece.key.clone(), piece.value.clone()));
            } else if !piece.slope.is_zero() || piece.value != self.default {
                let length = (self.pieces.get(index + 1)?.key.number() - piece.key.number()).to_usize()?;
                if length > 1 && points.len().saturating_add(length) > most {
                    return None;
                }
                let keys = std::iter::successors(Some(piece.key.clone()), |key| Some(successor(key)));
                points.extend(keys.take(length).map(|key| (key.clone(), piece.at(&key))));
            }
        }
        Some(points)
    }
}

/// By the defaults, and then by the values at the least key where the maps differ. Two lines that
/// agree on the first two integers of a stretch agree on all of it.
impl Ord for MapValue {
    fn cmp(&self, other: &MapValue) -> Ordering {
        self.default.cmp(&other.default).then_with(|| {
            let mut left = self.pieces.iter().peekable();
            let mut right = other.pieces.iter().peekable();
            while let Some(key) = left.peek().into_iter().chain(right.peek()).map(|&piece| &piece.key).min() {
                let mut order = self.at(key).cmp(&other.at(key));
                if self.over_integers && order.is_eq() {
                    order = self.at(&successor(key)).cmp(&other.at(&successor(key)));
                }
                if order.is_ne() {
                    return order;
                }
                left.next_if(|piece| piece.key == *key);
                right.next_if(|piece| piece.key == *key);
            }
            Ordering::Equal
        })
    }
}

order_by_cmp!(MapValue);
