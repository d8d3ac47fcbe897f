//! Terms and sorts to text that reads back as the same term.
//!
//! Invariant: the text is on one line, and its length is linear in the number of distinct subterms,
//! since `sharing` gives names to large ones that occur twice. Bound names clash with no symbol.

mod literals;
mod script;
mod sharing;

pub use literals::{character, word};
pub use script::{declaration, name_everything, script};

use super::syntax::{is_symbol_character, verbs};
use crate::base::collections::{HashMap, HashSet, components, with_stack};
use crate::base::limits::charge;
use crate::base::number::Number;
use crate::base::statistics::Statistics;
use crate::logic::signature;
use crate::logic::term::{BagOp, BitsOp, Op, SeqOp, SortId, SortKind, SymbolId, TermId, Terms};
use std::borrow::Cow;

/// How many quantifiers the statistics name.
const MOST_PROFILED: usize = 10;

/// A name, between bars if it needs them.
pub fn symbol(name: &str) -> Cow<'_, str> {
    let starts_well = name.strip_prefix('-').unwrap_or(name).chars().next().is_none_or(|first| !first.is_ascii_digit());
    let is_reserved = name.is_empty() || verbs::is_reserved(name);
    match starts_well && !is_reserved && name.chars().all(is_symbol_character) {
        true => name.into(),
        false => format!("|{name}|").into(),
    }
}

pub fn sort(terms: &Terms, id: SortId) -> String {
    let (name, arguments) = match terms.sorts.columns(id) {
        columns @ [_, _] => ("Relation", columns),
        _ => (terms.sorts[id].name.as_str(), &terms.sorts[id].arguments[..]),
    };
    match arguments {
        [] if terms.sorts[id].kind == SortKind::Tuple => "UnitTuple".to_owned(),
        [] if terms.sorts[id].foreign_size.is_some() || terms.sorts.width(id).is_some() => name.to_owned(),
        _ if terms.sorts[id].kind == SortKind::Sequence(SortId::CHARACTER) => "String".to_owned(),
        [] => symbol(name).into_owned(),
        _ => {
            let arguments: Vec<String> = arguments.iter().map(|&part| with_stack(|| sort(terms, part))).collect();
            format!("({} {})", symbol(name), arguments.join(" "))
        }
    }
}

/// The choices that a client has in how terms are written.
#[derive(Clone, Copy, Default)]
pub struct Style {
    /// `(_ bv5 8)` in place of `#x05`.
    pub indexed_words: bool,
}

impl Style {
    pub fn term(self, terms: &Terms, term: TermId) -> String {
        let mut printer = Printer::new(terms, term, self);
        printer.scope.extend(terms.free_variables(term));
        printer.finish(term)
    }
}

/// A term in one of Z3's tables, where an element is `U!val!0` and the first of the `parameters` is `(:var 0)`.
/// Words are always indexed: Boogie reads no other form, and asks for it only of a solver that it takes for a recent Z3.
pub fn cell(terms: &Terms, parameters: &[TermId], term: TermId) -> String {
    let mut printer = Printer::new(terms, term, Style { indexed_words: true });
    printer.scope.extend(parameters);
    printer.columns = Some(parameters);
    printer.finish(term)
}

pub fn term(terms: &Terms, term: TermId) -> String {
    Style::default().term(terms, term)
}

/// `name (parameters) sort`, and the body.
fn head_and_body(terms: &Terms, meaning: &Meaning, style: Style) -> (String, String) {
    let mut printer = Printer::new(terms, meaning.body, style);
    printer.scope.extend(&meaning.parameters);
    let name = symbol(&terms.symbol(meaning.symbol).name);
    let parameters = printer.sorted_variables(&meaning.parameters);
    (format!("{name} {parameters} {}", sort(terms, terms.sort(meaning.body))), printer.finish(meaning.body))
}

/// What a model says that a symbol is.
pub struct Meaning {
    pub symbol: SymbolId,
    pub parameters: Vec<TermId>,
    pub body: TermId,
}

/// The commands that give symbols their meanings: in the given order, but each after those that it calls.
pub fn definitions(terms: &Terms, meanings: &[Meaning], style: Style) -> Vec<String> {
    let places: HashMap<SymbolId, usize> = meanings.iter().map(|meaning| meaning.symbol).zip(0..).collect();
    let called = |meaning: &Meaning| -> Vec<usize> {
        terms.symbols_in(&[meaning.body]).iter().filter_map(|symbol| places.get(symbol).copied()).collect()
    };
    let callees: Vec<Vec<usize>> = meanings.iter().map(called).collect();
    let is_callee: HashSet<usize> = callees.iter().flatten().copied().collect();
    let mut groups = components(&callees);
    groups.sort_by_key(|group| (!is_callee.contains(&group[0])).then_some(group[0]));
    let parts = |&place: &usize| head_and_body(terms, &meanings[place], style);
    let command = |group: Vec<usize>| {
        let (heads, bodies): (Vec<String>, Vec<String>) = group.iter().map(parts).unzip();
        match group[..] {
            [only] if callees[only].contains(&only) => format!("(define-fun-rec {} {})", heads[0], bodies[0]),
            [_] => format!("(define-fun {} {})", heads[0], bodies[0]),
            _ => format!("(define-funs-rec (({})) ({}))", heads.join(") ("), bodies.join(" ")),
        }
    };
    groups.into_iter().map(command).collect()
}

/// Counters, as a list of attributes.
pub fn counters(counters: impl IntoIterator<Item = (&'static str, u64)>) -> String {
    let counters = counters.into_iter().map(|(name, count)| format!(":{} {count}", name.replace([' ', '_'], "-")));
    format!("({})", counters.collect::<Vec<_>>().join("\n "))
}

/// The `counts` as a list of attributes, and in it the quantifiers with the most instances.
pub fn profile(counts: Vec<(&'static str, u64)>, statistics: &Statistics) -> String {
    let mut text = counters(counts);
    let all = statistics.quantifiers();
    let most =
        all.iter().take(MOST_PROFILED).map(|(name, profile)| format!("({} {})", symbol(name), profile.instances));
    let loops = all
        .iter()
        .filter(|quantifier| quantifier.1.is_loop())
        .take(MOST_PROFILED)
        .map(|quantifier| symbol(quantifier.0).into_owned());
    for (name, items) in [("most-instances", most.collect::<Vec<_>>()), ("matching-loops", loops.collect())] {
        if !items.is_empty() {
            text.insert_str(text.len() - 1, &format!("\n :{name} ({})", items.join("\n  ")));
        }
    }
    text
}

pub fn number(value: &Number, sort: SortId) -> String {
    let size = value.abs();
    let size = match sort {
        SortId::INT => size.to_string(),
        _ if size.is_integer() => format!("{size}.0"),
        _ => format!("(/ {}.0 {}.0)", size.numerator(), size.denominator()),
    };
    if value.is_negative() { format!("(- {size})") } else { size }
}

enum Piece {
    Text(&'static str),
    /// A term, by its name if it has one.
    Term(TermId),
    /// A term written out.
    Spelled(TermId),
    /// The names that a binder hid, and the variables and names that it brought.
    Leave(Vec<(TermId, usize)>, Vec<TermId>, Vec<TermId>),
}

struct Printer<'a> {
    terms: &'a Terms,
    style: Style,
    /// The parameters of the function, if the term stands in its table.
    columns: Option<&'a [TermId]>,
    text: String,
    pending: Vec<Piece>,
    /// What every bound name starts with, and no symbol of the term.
    prefix: String,
    variables: HashMap<TermId, usize>,
    scope: HashSet<TermId>,
    /// The subterms that a `let` in scope names.
    names: HashMap<TermId, usize>,
    name_count: usize,
    shares: bool,
}

impl<'a> Printer<'a> {
    fn new(terms: &'a Terms, root: TermId, style: Style) -> Printer<'a> {
        let subterms = terms.subterms(&[root], |_| true);
        let names = subterms.iter().filter_map(|&term| declared_name(terms, term)?.strip_prefix('x'));
        let marks = names.map(|rest| rest.bytes().take_while(|&byte| byte == b'!').count()).max().unwrap_or(0);
        Printer {
            terms,
            style,
            columns: None,
            text: String::new(),
            pending: Vec::new(),
            prefix: format!("x{}", "!".repeat(marks + 1)),
            variables: HashMap::default(),
            scope: HashSet::default(),
            names: HashMap::default(),
            name_count: 0,
            shares: sharing::is_needed(terms, &subterms),
        }
    }

    fn finish(mut self, root: TermId) -> String {
        self.body(root, &[], |_| true);
        while let Some(piece) = self.pending.pop() {
            match piece {
                Piece::Text(text) => self.text.push_str(text),
                Piece::Term(term) => match self.names.get(&term) {
                    Some(number) => self.text.push_str(&format!("{}s{number}", self.prefix)),
                    None => self.spell(term),
                },
                Piece::Spelled(term) => self.spell(term),
                Piece::Leave(hidden, variables, named) => {
                    variables.iter().for_each(|variable| _ = self.scope.remove(variable));
                    named.iter().for_each(|term| _ = self.names.remove(term));
                    self.names.extend(hidden);
                }
            }
        }
        self.text
    }

    /// Queues `root` inside the `let`s that name its shared subterms among those that `is_new` accepts.
    fn body(&mut self, root: TermId, patterns: &[TermId], is_new: impl Fn(TermId) -> bool) -> Vec<TermId> {
        let enter = |term| {
            is_new(term) && literals::literal(self.terms, term, self.style).is_none() && !self.names.contains_key(&term)
        };
        let layers = if self.shares { sharing::layers(self.terms, root, &self.scope, enter) } else { Vec::new() };
        let mut pieces = Vec::new();
        pieces.extend((!patterns.is_empty()).then_some(Piece::Text("(! ")));
        for layer in &layers {
            for (position, &term) in layer.iter().enumerate() {
                let opening = Piece::Text(if position == 0 { "(let ((" } else { " (" });
                pieces.extend([opening, Piece::Term(term), Piece::Text(" "), Piece::Spelled(term), Piece::Text(")")]);
                self.name_count += 1;
                self.names.insert(term, self.name_count);
            }
            pieces.push(Piece::Text(") "));
        }
        pieces.push(Piece::Term(root));
        pieces.extend(layers.iter().map(|_| Piece::Text(")")));
        pieces.extend(patterns.iter().flat_map(|&pattern| [Piece::Text(" :pattern "), Piece::Spelled(pattern)]));
        pieces.extend((!patterns.is_empty()).then_some(Piece::Text(")")));
        self.pending.extend(pieces.into_iter().rev());
        layers.concat()
    }

    fn variable(&mut self, variable: TermId) -> String {
        if let Some(position) = self.columns.and_then(|columns| columns.iter().position(|&it| it == variable)) {
            return format!("(:var {position})");
        }
        let next = self.variables.len();
        format!("{}{}", self.prefix, self.variables.entry(variable).or_insert(next))
    }

    fn sorted_variables(&mut self, variables: &[TermId]) -> String {
        let terms = self.terms;
        let sorted = variables.iter().map(|&x| format!("({} {})", self.variable(x), sort(terms, terms.sort(x))));
        format!("({})", sorted.collect::<Vec<_>>().join(" "))
    }

    fn binder(&mut self, term: TermId, word: &str) {
        let terms = self.terms;
        let (variables, rest) = terms.arguments(term).split_at(terms.op(term).bound_count());
        let sorted = self.sorted_variables(variables);
        self.text.push_str(&format!("({word} {sorted} "));
        let brought: Vec<TermId> = variables.iter().copied().filter(|&variable| self.scope.insert(variable)).collect();
        let hidden = match brought.len() == variables.len() {
            true => Vec::new(),
            false => self.names.extract_if(|&named, _| terms.mentions(named, variables)).collect(),
        };
        self.pending.push(Piece::Text(")"));
        let place = self.pending.len();
        // Patterns would stand outside the `let`s. They are only hints, so a term that needs sharing loses them.
        let patterns = if self.shares { &[] } else { &rest[1..] };
        let named = self.body(rest[0], patterns, |term| terms.mentions(term, variables));
        self.pending.insert(place, Piece::Leave(hidden, brought, named));
    }

    fn spell(&mut self, term: TermId) {
        if let Some(text) = literals::literal(self.terms, term, self.style) {
            charge(text.len());
            return self.text.push_str(&text);
        }
        let mut arguments = self.terms.arguments(term);
        let head = match (self.terms.op(term), arguments) {
            (Op::Forall(_), _) => return self.binder(term, "forall"),
            (Op::Exists(_), _) => return self.binder(term, "exists"),
            (Op::Lambda, _) => return self.binder(term, "lambda"),
            (Op::Count(_), _) => return self.binder(term, "@count"),
            (Op::Variable(_), _) => self.variable(term).into(),
            (Op::And | Op::Or | Op::Add | Op::Multiply | Op::Label(..), &[only]) => {
                return self.pending.push(Piece::Term(only));
            }
            (Op::Abstract, &[index]) => {
                let index = self.terms.as_number(index).filter(|index| !index.is_negative());
                arguments = &arguments[index.iter().len()..];
                let id = self.terms.sort(term);
                match index.filter(|_| self.columns.is_some()) {
                    Some(index) => format!("{}!val!{index}", self.terms.sorts[id].name).into(),
                    None => element(self.terms, id, index).into(),
                }
            }
            _ => head(self.terms, term),
        };
        charge(head.len());
        if arguments.is_empty() {
            return self.text.push_str(&head);
        }
        self.text.extend(["(", &head]);
        self.pending.push(Piece::Text(")"));
        self.pending.extend(arguments.iter().rev().flat_map(|&argument| [Piece::Term(argument), Piece::Text(" ")]));
        if head.is_empty() {
            self.pending.pop();
        }
    }
}

/// The name that a script gave to the operator of `term`.
fn declared_name(terms: &Terms, term: TermId) -> Option<&str> {
    let constructor = |of: TermId, position: u32| &terms.sorts[terms.sort(of)].constructors[position as usize];
    match terms.op(term) {
        Op::Apply(symbol) => Some(&terms.symbol(symbol).name),
        Op::Construct(position) => Some(&constructor(term, position).name),
        Op::Test(position) => Some(&constructor(terms.arguments(term)[0], position).name),
        Op::Field(position, field) => Some(&constructor(terms.arguments(term)[0], position).fields[field as usize].0),
        _ => None,
    }
}

/// An element of a declared sort, or with no index the function that gives them.
fn element(terms: &Terms, id: SortId, index: Option<&Number>) -> String {
    let name = format!("@{}{}", terms.sorts[id].name, index.map(|index| format!("_{index}")).unwrap_or_default());
    match terms.sorts[id].arguments.is_empty() && terms.sorts[id].foreign_size.is_none() {
        true => symbol(&name).into_owned(),
        false => format!("(as {} {})", symbol(&name), sort(terms, id)),
    }
}

/// What stands before the arguments of a term that binds nothing.
pub fn head(terms: &Terms, term: TermId) -> Cow<'_, str> {
    let id = terms.sort(term);
    let arguments = terms.arguments(term);
    let with_sort = |name: &str| format!("(as {name} {})", sort(terms, id)).into();
    let name = || symbol(declared_name(terms, term).unwrap_or_default());
    if let Some(value) = terms.as_number(term) {
        return number(value, id).into();
    }
    match terms.op(term) {
        Op::And if arguments.is_empty() => "true".into(),
        Op::Or if arguments.is_empty() => "false".into(),
        Op::Construct(_) if terms.kind(term) == SortKind::Tuple && arguments.is_empty() => "tuple.unit".into(),
        Op::Construct(_) if terms.kind(term) == SortKind::Datatype && !terms.sorts[id].arguments.is_empty() => {
            with_sort(&name())
        }
        Op::Field(_, field) if terms.kind(arguments[0]) == SortKind::Tuple => {
            format!("(_ tuple.select {field})").into()
        }
        Op::Test(_) => format!("(_ is {})", name()).into(),
        Op::Apply(_) | Op::Construct(_) | Op::Field(..) => name(),
        Op::ConstArray => with_sort("const"),
        Op::SetEmpty => with_sort("set.empty"),
        Op::SetUniverse => with_sort("set.universe"),
        Op::Bag(BagOp::Empty) => with_sort("bag.empty"),
        Op::Seq(SeqOp::Empty) => with_sort("seq.empty"),
        Op::Bits(BitsOp::Literal(_)) => literals::literal(terms, term, Style::default()).unwrap_or_default().into(),
        Op::Bits(BitsOp::Concat(_)) => "concat".into(),
        Op::Bits(BitsOp::Extract(high, low)) => format!("(_ extract {high} {low})").into(),
        Op::Bits(BitsOp::FromInteger(width)) => format!("(_ int2bv {width})").into(),
        Op::Pattern => "".into(),
        op => signature::name(op).map_or_else(|| format!("@{op:?}").into(), Cow::from),
    }
}
