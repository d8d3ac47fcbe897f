//! Solutions as JSON objects.
//!
//! Invariant: the query, not the accident of a value, decides what is written as an array, so a
//! relation that happens to be indexed from 1 keeps the form that its other values have.

use super::members::{Piece, cells, pieces};
use super::naming::{Naming, PLAIN};
use crate::base::collections::{HashMap, HashSet, Partition, with_stack};
use crate::base::limits::Reason;
use crate::logic::term::{BagOp, Op, SortId, SortKind, TermId, Terms};
use crate::solver::Solver;

/// JSON cannot share parts, so a small value can have an enormous text.
const MOST_BYTES: usize = 1 << 26;

pub struct Json {
    /// The terms that the query calls arrays, or makes from arrays.
    arrays: HashSet<TermId>,
    /// For the constants whose integers stand for names.
    pub namings: HashMap<TermId, Naming>,
}

impl Json {
    pub fn new(terms: &Terms, formulas: &[TermId]) -> Json {
        // Every array is in the part of `true`, which is no set.
        let mut alike = Partition::default();
        let array = TermId::TRUE;
        let subterms = terms.subterms(formulas, |_| true);
        for &term in &subterms {
            let (left, right) = match (terms.op(term), terms.arguments(term)) {
                (Op::ArrIsArray, &[set, _]) => (set, array),
                (Op::ArrConcat, _) => (term, array),
                (Op::ArrUpd, &[before, _, _, after]) => (before, after),
                (Op::Equal, &[left, right]) if matches!(terms.kind(left), SortKind::Set(_)) => (left, right),
                _ => continue,
            };
            alike.join(left.index(), right.index());
        }
        let arrays = subterms.into_iter().filter(|term| alike.find(term.index()) == array.index()).collect();
        Json { arrays, namings: HashMap::default() }
    }

    /// One line with a member for each constant. A value that JSON has no form for becomes a string
    /// that holds its `text`.
    pub fn object(
        &self,
        solver: &mut Solver,
        constants: &[TermId],
        values: &[TermId],
        text: &dyn Fn(&Terms, TermId) -> String,
    ) -> Result<String, Reason> {
        let mut writer = Writer { solver, text, naming: &PLAIN, output: String::new() };
        writer.sequence(["{", "}"], constants.iter().zip(values), |writer, (constant, &value)| {
            let Op::Apply(symbol) = writer.solver.terms.op(*constant) else { return Err(Reason::Incomplete) };
            writer.output += &Json::string(&writer.solver.terms.symbol(symbol).name);
            writer.output.push(':');
            writer.naming = self.namings.get(constant).unwrap_or(&PLAIN);
            if self.arrays.contains(constant) { writer.set(value, true) } else { writer.value(value) }
        })?;
        Ok(writer.output)
    }

    pub fn string(text: &str) -> String {
        serde_json::Value::from(text).to_string()
    }
}

struct Writer<'a> {
    solver: &'a mut Solver,
    text: &'a dyn Fn(&Terms, TermId) -> String,
    /// That of the value that is being written.
    naming: &'a Naming,
    output: String,
}

impl<'a> Writer<'a> {
    fn part(&mut self, value: TermId, naming: &'a Naming) -> Result<(), Reason> {
        let whole = std::mem::replace(&mut self.naming, naming);
        let outcome = self.value(value);
        self.naming = whole;
        outcome
    }

    fn fields(&mut self, value: TermId) -> Result<(), Reason> {
        let op = self.solver.terms.op(value);
        let fields = self.solver.terms.argument_list(value).into_iter().enumerate();
        self.sequence(["[", "]"], fields, |writer, (at, field)| writer.part(field, writer.naming.argument(op, at)))
    }

    fn value(&mut self, value: TermId) -> Result<(), Reason> {
        if self.output.len() > MOST_BYTES {
            return Err(Reason::Memory);
        }
        let terms = &self.solver.terms;
        self.output += &match (terms.op(value), terms.as_number(value), terms.kind(value)) {
            (_, Some(number), _) if !self.naming.is_plain() => {
                Json::string(&self.naming.name(number).unwrap_or_default())
            }
            (_, Some(number), _) if number.is_integer() => number.to_string(),
            (_, Some(number), _) => Json::string(&number.to_string()),
            (Op::True | Op::False, ..) => (value == TermId::TRUE).to_string(),
            (.., SortKind::Set(_)) => return self.set(value, false),
            (.., SortKind::Sequence(_)) if terms.items(value).is_some() => return self.items(value),
            (.., SortKind::Bag(_)) => return self.bag(value),
            (Op::Bits(_), ..) => terms.as_bits(value).map(ToString::to_string).unwrap_or_default(),
            (Op::Construct(_), _, SortKind::Tuple) => return self.fields(value),
            (Op::Construct(constructor), ..) => return self.construction(value, constructor as usize),
            (Op::Store | Op::ConstArray, ..) => return self.table(value),
            _ => Json::string(&(self.text)(terms, value)),
        };
        Ok(())
    }

    fn set(&mut self, set: TermId, is_array: bool) -> Result<(), Reason> {
        let pieces = pieces(self.solver, set)?;
        let naming = self.naming.element();
        let listed = |piece: &Piece| if let Piece::Element(element) = piece { Some(*element) } else { None };
        let elements: Option<Vec<TermId>> = pieces.iter().map(listed).collect();
        if let Some(cells) = elements.filter(|_| is_array).and_then(|elements| cells(&self.solver.terms, elements)) {
            let naming = naming.argument(Op::Construct(0), 1);
            return self.sequence(["[", "]"], cells, |writer, cell| writer.part(cell, naming));
        }
        self.sequence(["[", "]"], pieces, |writer, piece| match piece {
            Piece::Element(element) => writer.part(element, naming),
            Piece::Run(run) => {
                let members = ["first", "second", "last"].into_iter().zip(run);
                writer.sequence(["{", "}"], members, |writer, (name, element)| writer.member(name, element, naming))
            }
        })
    }

    /// A sequence is a list, and a string is a string.
    fn items(&mut self, sequence: TermId) -> Result<(), Reason> {
        let terms = &self.solver.terms;
        let items = self.solver.terms.items(sequence).unwrap_or_default();
        if terms.kind(sequence) != SortKind::Sequence(SortId::CHARACTER) {
            return self.list(&items);
        }
        let character = |&item: &TermId| char::from_u32(terms.as_bits(item)?.to_usize()? as u32);
        self.output += &Json::string(
            &items.iter().map(|item| character(item).unwrap_or(char::REPLACEMENT_CHARACTER)).collect::<String>(),
        );
        Ok(())
    }

    /// A bag is a list of pairs of an element and its count. A run stays the text of its term.
    fn bag(&mut self, bag: TermId) -> Result<(), Reason> {
        let terms = &self.solver.terms;
        let mut parts = Vec::new();
        let mut pending = vec![bag];
        while let Some(part) = pending.pop() {
            match terms.op(part) {
                Op::Bag(BagOp::UnionDisjoint | BagOp::Empty) => pending.extend(terms.arguments(part).iter().rev()),
                _ => parts.push(part),
            }
        }
        self.sequence(["[", "]"], parts, |writer, part| match writer.solver.terms.op(part) {
            Op::Bag(BagOp::Make) => writer.list(&writer.solver.terms.argument_list(part)),
            _ => {
                writer.output += &Json::string(&(writer.text)(&writer.solver.terms, part));
                Ok(())
            }
        })
    }

    /// A constructor without a name only marks its field as one kind of a mixed sort.
    fn construction(&mut self, value: TermId, constructor: usize) -> Result<(), Reason> {
        let terms = &self.solver.terms;
        let name = &terms.sorts[terms.sort(value)].constructors[constructor].name;
        match &terms.argument_list(value)[..] {
            [] => self.output += &Json::string(name),
            &[field] if name.is_empty() => self.value(field)?,
            _ => {
                self.output += &format!("{{{}:", Json::string(name));
                self.fields(value)?;
                self.output.push('}');
            }
        }
        Ok(())
    }

    /// A standard array: the stored entries, and the value everywhere else.
    fn table(&mut self, mut array: TermId) -> Result<(), Reason> {
        let terms = &self.solver.terms;
        let mut entries = Vec::new();
        while let (Op::Store, &[rest, index, value]) = (terms.op(array), terms.arguments(array)) {
            entries.push([index, value]);
            array = rest;
        }
        let default = if terms.op(array) == Op::ConstArray { terms.arguments(array)[0] } else { array };
        self.output.push('{');
        self.member("default", default, &PLAIN)?;
        self.sequence([",\"entries\":[", "]}"], entries.into_iter().rev(), |writer, entry| writer.list(&entry))
    }

    fn member(&mut self, name: &str, value: TermId, naming: &'a Naming) -> Result<(), Reason> {
        self.output += &format!("\"{name}\":");
        self.part(value, naming)
    }

    fn list(&mut self, values: &[TermId]) -> Result<(), Reason> {
        self.sequence(["[", "]"], values.iter().copied(), Self::value)
    }

    fn sequence<T>(
        &mut self,
        [open, close]: [&str; 2],
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Result<(), Reason>,
    ) -> Result<(), Reason> {
        self.output += open;
        for (position, item) in items.into_iter().enumerate() {
            if position > 0 {
                self.output.push(',');
            }
            with_stack(|| write(self, item))?;
        }
        self.output += close;
        Ok(())
    }
}
