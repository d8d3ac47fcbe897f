//! What the bit-vector operators mean, in terms of whole numbers.
//!
//! Invariant: a word's number is at least 0, and below 2 to the power of its width.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word {
    pub width: u32,
    pub number: i64,
}

pub enum Outcome {
    Word(Word),
    Truth(bool),
    Integer(i64),
}

impl Word {
    pub fn wrapped(width: u32, number: i64) -> Word {
        Word { width, number: number.rem_euclid(1 << width) }
    }

    pub fn all(width: u32) -> impl Iterator<Item = Word> {
        (0..1 << width).map(move |number| Word { width, number })
    }

    fn signed(self) -> i64 {
        self.number - (self.number >> (self.width - 1) << self.width)
    }

    fn joined(self, low: Word) -> Word {
        Word { width: self.width + low.width, number: self.number << low.width | low.number }
    }
}

impl std::fmt::Display for Word {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "#b{:01$b}", self.number, self.width as usize)
    }
}

/// None if `name` is no operator on such words.
pub fn apply(name: &str, indices: &[u32], words: &[Word]) -> Option<Outcome> {
    match (indices, words) {
        ([], &[word]) => unary(name, word),
        ([_], &[word]) if name == "bv2int" => unary(name, word),
        ([], &[test, yes, no]) if name == "bvite" => Some(Outcome::Word(if test.number == 1 { yes } else { no })),
        (_, &[word]) => indexed(name, indices, word).map(Outcome::Word),
        ([], &[left, right]) => {
            test(name, left, right).map(Outcome::Truth).or_else(|| binary(name, left, right).map(Outcome::Word))
        }
        ([], [first, rest @ ..]) => {
            rest.iter().try_fold(*first, |left, &right| binary(name, left, right)).map(Outcome::Word)
        }
        _ => None,
    }
}

fn unary(name: &str, word: Word) -> Option<Outcome> {
    Some(match name {
        "bvnot" => Outcome::Word(Word::wrapped(word.width, !word.number)),
        "bvneg" => Outcome::Word(Word::wrapped(word.width, -word.number)),
        "bvredor" => Outcome::Word(Word::wrapped(1, (word.number != 0).into())),
        "bvredand" => Outcome::Word(Word::wrapped(1, (word.signed() == -1).into())),
        "bvnego" => Outcome::Truth(word.signed() == -(1 << (word.width - 1))),
        "ubv_to_int" | "bv2nat" | "bv2int" => Outcome::Integer(word.number),
        "sbv_to_int" => Outcome::Integer(word.signed()),
        _ => return None,
    })
}

fn indexed(name: &str, indices: &[u32], word: Word) -> Option<Word> {
    let Word { width, number } = word;
    let rotated = |left: u32| Word::wrapped(width, number << left | number >> (width - left));
    Some(match (name, indices) {
        ("extract", &[high, low]) => Word::wrapped(high - low + 1, number >> low),
        ("zero_extend", &[more]) => Word::wrapped(width + more, number),
        ("sign_extend", &[more]) => Word::wrapped(width + more, word.signed()),
        ("repeat", &[times]) => (1..times).fold(word, |whole, _| whole.joined(word)),
        ("rotate_left", &[steps]) => rotated(steps % width),
        ("rotate_right", &[steps]) => rotated(width - steps % width),
        _ => return None,
    })
}

fn binary(name: &str, left: Word, right: Word) -> Option<Word> {
    let (one, other, shift) = (left.number, right.number, right.number.min(left.width.into()));
    let number = match name {
        "concat" => return Some(left.joined(right)),
        "ext_rotate_left" | "ext_rotate_right" => {
            return indexed(&name["ext_".len()..], &[(other % i64::from(left.width)) as u32], left);
        }
        "bvcomp" => return Some(Word::wrapped(1, (one == other).into())),
        "bvand" => one & other,
        "bvor" => one | other,
        "bvxor" => one ^ other,
        "bvnand" => !(one & other),
        "bvnor" => !(one | other),
        "bvxnor" => !(one ^ other),
        "bvadd" => one + other,
        "bvsub" => one - other,
        "bvmul" => one * other,
        "bvudiv" => one.checked_div(other).unwrap_or(-1),
        "bvurem" => one.checked_rem(other).unwrap_or(one),
        "bvsdiv" => left.signed().checked_div(right.signed()).unwrap_or(if left.signed() < 0 { 1 } else { -1 }),
        "bvsrem" => left.signed().checked_rem(right.signed()).unwrap_or(one),
        "bvsmod" if other == 0 => one,
        "bvsmod" => (left.signed() % right.signed() + right.signed()) % right.signed(),
        "bvshl" => one << shift,
        "bvlshr" => one >> shift,
        "bvashr" => left.signed() >> shift,
        _ => return None,
    };
    Some(Word::wrapped(left.width, number))
}

fn test(name: &str, left: Word, right: Word) -> Option<bool> {
    let (view, operation): (fn(Word) -> i64, _) = match name.split_at_checked(3)? {
        ("bvu", operation) => (|word| word.number, operation),
        ("bvs", operation) => (Word::signed, operation),
        _ => return None,
    };
    let (one, other) = (view(left), view(right));
    let overflows = |exact: i64| view(Word::wrapped(left.width, exact)) != exact;
    Some(match operation {
        "lt" => one < other,
        "le" => one <= other,
        "gt" => one > other,
        "ge" => one >= other,
        "addo" => overflows(one + other),
        "subo" => overflows(one - other),
        "mulo" => overflows(one * other),
        "mul_noovfl" => !overflows(one * other) || one * other < 0,
        "mul_noudfl" => !overflows(one * other) || one * other > 0,
        "divo" => one.checked_div(other).is_some_and(overflows),
        _ => return None,
    })
}
