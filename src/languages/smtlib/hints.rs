//! What to say of a name that means nothing here.

/// The names of CVC4, and of cvc5's first releases, with today's.
const RENAMED: &[(&str, &str)] = &[
    ("card", "set.card"),
    ("choose", "set.choose"),
    ("emptyset", "set.empty"),
    ("insert", "set.insert"),
    ("is_singleton", "set.is_singleton"),
    ("join", "rel.join"),
    ("member", "set.member"),
    ("mkTuple", "tuple"),
    ("product", "rel.product"),
    ("set.intersection", "set.inter"),
    ("singleton", "set.singleton"),
    ("transpose", "rel.transpose"),
    ("tupSel", "tuple.select"),
    ("tuple_select", "tuple.select"),
    ("univset", "set.universe"),
];

/// Theories that we lack, with their sorts and their symbols. A final `*` stands for any ending.
const FOREIGN: &[(&str, &[&str])] = &[
    (
        "regular expressions",
        &[
            "RegLan",
            "RegEx",
            "re.*",
            "str.to_re",
            "str.in_re",
            "str.to.re",
            "str.in.re",
            "str.replace_re*",
            "seq.in_re",
        ],
    ),
    ("floating-point numbers", &["FloatingPoint", "Float16", "Float32", "Float64", "Float128", "RoundingMode"]),
    ("floating-point numbers", &["fp", "fp.*", "to_fp*", "RNE", "RNA", "RTP", "RTN", "RTZ", "NaN", "+oo", "-oo"]),
    ("tables", &["Table", "table.*"]),
    ("finite fields", &["FiniteField", "ff.*"]),
];

fn unsupported_theory(theory: &str) -> String {
    format!("the theory of {theory} is not supported")
}

/// The cause for an unknown `noun`, which may be a slip for one of the `known` names.
pub fn unknown<'a>(noun: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let matches = |pattern: &&str| pattern.strip_suffix('*').map_or(*pattern == name, |start| name.starts_with(start));
    let hint = if let Some((theory, _)) = FOREIGN.iter().find(|(_, patterns)| patterns.iter().any(matches)) {
        format!(": {}", unsupported_theory(theory))
    } else if let Some((_, new)) = RENAMED.iter().find(|(old, _)| *old == name) {
        format!(": that is the old CVC4 name; write {new}")
    } else {
        let close = known.filter(|known| is_slip(name, known)).min();
        close.map(|known| format!("; did you mean {known}?")).unwrap_or_default()
    };
    format!("unknown {noun} {name}{hint}")
}

/// Whether the two differ only in case, or, unless they are short, by one letter or one swap.
pub fn is_slip(typed: &str, known: &str) -> bool {
    crate::base::limits::charge(2);
    let start = typed.bytes().zip(known.bytes()).take_while(|(left, right)| left == right).count();
    let (left, right) = (&typed.as_bytes()[start..], &known.as_bytes()[start..]);
    let end = left.iter().rev().zip(right.iter().rev()).take_while(|(left, right)| left == right).count();
    let is_one_edit = match (&left[..left.len() - end], &right[..right.len() - end]) {
        ([] | [_], [] | [_]) => true,
        ([first, second], swapped) => swapped == [*second, *first],
        _ => false,
    };
    typed != known && (typed.eq_ignore_ascii_case(known) || (is_one_edit && typed.len() > 3))
}
