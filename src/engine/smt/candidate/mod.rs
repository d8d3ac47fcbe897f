//! A model from a snapshot that no theory objects to.
//!
//! Invariant: terms of one class get one value. The converse is not promised: classes that must
//! differ and do not are reported as clashes. Nothing here is trusted, for every model is checked.

mod anonymous;
mod maps;

pub use anonymous::{Population, Region, Segment};
pub use maps::Fill;

use super::{Class, Context, Snapshot};
use crate::base::collections::{HashMap, HashSet, Partition, with_stack};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::logic::model::{Domains, Model, SetValue, Value, table_key};
use crate::logic::signature;
use crate::logic::term::{BagOp, Op, SeqOp, SortId, SortKind, TermId, Terms};
use std::collections::{BTreeMap, BTreeSet};

pub struct Candidate {
    pub model: Model,
    values: Vec<Option<Value>>,
}

/// What the theories put into a candidate.
#[derive(Default)]
pub struct Recipe {
    pub fill: Fill,
    /// The fills to try if the first candidate fails.
    pub other_fills: &'static [Fill],
    pub populations: Vec<Population>,
    /// The values of whole classes, where a theory knows them.
    pub values: HashMap<Class, Value>,
    /// Terms whose classes take the value that the term has in the rest of the model.
    pub computed: Vec<TermId>,
    /// Whether free datatype values are taken far from all others, instead of small.
    pub spread: bool,
}

struct Builder<'a> {
    context: &'a Context<'a>,
    terms: &'a Terms,
    snapshot: &'a Snapshot,
    recipe: &'a Recipe,
    model: Model,
    values: Vec<Option<Value>>,
    /// The classes whose values are being built.
    open: HashSet<Class>,
    /// For each set or array: the memberships that hold, or the reads.
    contents: HashMap<Class, Vec<TermId>>,
    /// For each sequence its length, and for each bag its support.
    extents: HashMap<Class, TermId>,
    /// Arrays that stores connect, and the value of a constant array among them.
    relatives: Partition,
    defaults: HashMap<usize, TermId>,
    /// How many free values each datatype has handed out.
    handed_out: HashMap<SortId, usize>,
    /// For each population, once placed: the elements of each region.
    placed: Vec<Option<Vec<SetValue>>>,
    /// For each set with unnamed members, their population.
    homes: HashMap<Class, usize>,
}

impl Candidate {
    pub fn build(context: &Context, snapshot: &Snapshot, recipe: &Recipe) -> Result<Candidate, Reason> {
        let terms = context.terms();
        let values = vec![None; snapshot.class_count()];
        let placed = vec![None; recipe.populations.len()];
        let mut builder = Builder {
            context,
            terms,
            snapshot,
            recipe,
            model: Default::default(),
            values,
            open: Default::default(),
            contents: Default::default(),
            extents: HashMap::default(),
            relatives: Default::default(),
            defaults: Default::default(),
            handed_out: Default::default(),
            placed,
            homes: anonymous::homes(&recipe.populations),
        };
        builder.gather();
        builder.number_elements();
        for population in 0..recipe.populations.len() {
            builder.place(population)?;
        }
        builder.tabulate()?;
        Ok(Candidate { model: builder.model, values: builder.values })
    }

    /// The value of a class that is neither Boolean nor numeric.
    pub fn value(&self, class: Class) -> Option<&Value> {
        self.values[class].as_ref()
    }

    /// Pairs of arguments or counted elements, of different classes, that have one value.
    pub fn clashes(&self, context: &Context, snapshot: &Snapshot, populations: &[Population]) -> Vec<(TermId, TermId)> {
        let terms = context.terms();
        let named = populations.iter().flat_map(|population| &population.named).flatten().copied();
        let mut compared: BTreeSet<TermId> = named.filter(|&leaf| snapshot.find(leaf).is_some()).collect();
        for &term in &snapshot.relevant {
            compared.extend(match terms.op(term) {
                Op::Equal
                    if matches!(
                        terms.kind(terms.arguments(term)[0]),
                        SortKind::Datatype | SortKind::Tuple | SortKind::Character
                    ) =>
                {
                    terms.arguments(term)
                }
                Op::Select | Op::Store => &terms.arguments(term)[1..2],
                Op::Holds => &terms.arguments(term)[1..],
                Op::Bits(_) => &[],
                _ if context.is_application(term) => terms.arguments(term),
                _ => &[],
            });
        }
        let mut holders = BTreeMap::new();
        let mut heights = HashMap::default();
        let mut clashes = Vec::new();
        for term in compared {
            let Some(value) = self.value(snapshot.class(term)) else { continue };
            let holder = holders.entry((terms.sort(term), height(value, &mut heights), value)).or_insert(term);
            if snapshot.class(*holder) != snapshot.class(term) {
                clashes.push((term, std::mem::replace(holder, term)));
            }
        }
        clashes
    }
}

/// How deep constructors nest in `value`. It tells most long lists apart without a walk along them. `known` has the
/// heights by the address of the fields.
fn height(value: &Value, known: &mut HashMap<usize, u32>) -> u32 {
    let Value::Data(_, fields) = value else { return 0 };
    if let Some(&height) = known.get(&fields.address()) {
        return height;
    }
    let below = value.fields().iter().map(|field| with_stack(|| height(field, known))).max().unwrap_or(0);
    known.insert(fields.address(), below + 1);
    below + 1
}

impl Builder<'_> {
    fn domains(&self) -> Domains<'_> {
        self.model.domains(&self.terms.sorts)
    }

    fn gather(&mut self) {
        let (terms, snapshot) = (self.terms, self.snapshot);
        let applications = || snapshot.tables().flat_map(|table| table.1).copied();
        for term in applications() {
            let first = snapshot.class(terms.arguments(term)[0]);
            match terms.op(term) {
                Op::Holds if !snapshot.is_true(term) => {}
                Op::Holds | Op::Select | Op::Seq(SeqOp::Nth) | Op::Bag(BagOp::Multiplicity) => {
                    self.contents.entry(first).or_default().push(term)
                }
                Op::Seq(SeqOp::Length) | Op::Bag(BagOp::ToSet) => _ = self.extents.insert(first, term),
                Op::Store => self.relatives.join(first.index(), snapshot.class(term).index()),
                _ => {}
            }
        }
        for constant in applications().filter(|&term| terms.op(term) == Op::ConstArray) {
            self.defaults.insert(self.relatives.find(snapshot.class(constant).index()), terms.arguments(constant)[0]);
        }
    }

    /// Each class of a declared sort is an element. One that holds a numbered element has that number.
    fn number_elements(&mut self) {
        let (terms, snapshot) = (self.terms, self.snapshot);
        let classes = || snapshot.representatives().filter(|&term| terms.kind(term) == SortKind::Declared);
        let given = |term: TermId| {
            Some(snapshot.number_of(snapshot.find(terms.arguments(snapshot.label(snapshot.class(term))?)[0])?)?.clone())
        };
        let taken: HashSet<(SortId, Number)> =
            classes().filter_map(|term| Some((terms.sort(term), given(term)?))).collect();
        let mut next: HashMap<SortId, Number> = HashMap::default();
        for term in classes() {
            let sort = terms.sort(term);
            let number = given(term).unwrap_or_else(|| {
                let next = next.entry(sort).or_default();
                while taken.contains(&(sort, next.clone())) {
                    *next += Number::ONE;
                }
                std::mem::replace(next, &*next + Number::ONE)
            });
            self.model.cover(HashMap::from_iter([(sort, &number + Number::ONE)]));
            self.values[snapshot.class(term)] = Some(Value::Abstract(number));
        }
    }

    fn tabulate(&mut self) -> Result<(), Reason> {
        let (terms, snapshot) = (self.terms, self.snapshot);
        for term in snapshot.representatives() {
            self.value(term)?;
        }
        for &term in
            snapshot.relevant.iter().filter(|&&term| terms.is_constant(term) || terms.op(term) == Op::SetUniverse)
        {
            let value = self.value(term)?;
            self.model.tables.insert(table_key(terms, term), value);
        }
        for (key, applications) in snapshot.tables() {
            let is_open = |&term: &TermId| match key.0 {
                Op::Field(wanted, _) => snapshot
                    .label(snapshot.class(terms.arguments(term)[0]))
                    .is_some_and(|label| terms.op(label) != Op::Construct(wanted)),
                op => signature::entry(op).is_underspecified,
            };
            let open: Vec<TermId> = applications.iter().copied().filter(is_open).collect();
            if !open.is_empty() {
                let table = self.function(&open)?;
                self.model.tables.insert(key, table);
            }
        }
        Ok(())
    }

    /// The value of a relevant term, or of a tuple or a sum of such terms.
    fn value(&mut self, term: TermId) -> Result<Value, Reason> {
        let sort = self.terms.sort(term);
        let class = match self.snapshot.find(term) {
            _ if sort == SortId::BOOL => {
                return self.snapshot.truth(self.context, term).map(Value::Bool).ok_or(Reason::Incomplete);
            }
            Some(class) => class,
            None if sort.is_numeric() => {
                return self.snapshot.sum(self.context, term).map(Value::Number).ok_or(Reason::Incomplete);
            }
            None => return self.construct(term),
        };
        if let Some(known) =
            self.values[class].clone().or_else(|| self.snapshot.number_of(class).cloned().map(Value::Number))
        {
            return Ok(known);
        }
        if !self.open.insert(class) {
            return Err(Reason::Incomplete);
        }
        let value = with_stack(|| match (self.terms.kind(term), self.snapshot.label(class)) {
            _ if self.recipe.values.contains_key(&class) => Ok(self.recipe.values[&class].clone()),
            (SortKind::Set(element), _) => self.set(class, element),
            (SortKind::Array(index, range), _) => self.array(class, index, range),
            (SortKind::Sequence(_) | SortKind::Bag(_), _) => self.graph(class, sort),
            (_, Some(label)) => self.construct(label),
            (_, None) => self.free_value(sort),
        })?;
        self.open.remove(&class);
        self.values[class] = Some(value.clone());
        Ok(value)
    }

    fn construct(&mut self, term: TermId) -> Result<Value, Reason> {
        if let Some(bits) = self.terms.as_bits(term) {
            return Ok(Value::Bits(bits.clone()));
        }
        let Op::Construct(constructor) = self.terms.op(term) else { return Err(Reason::Incomplete) };
        let fields = self.terms.arguments(term).iter().map(|&field| self.value(field));
        Ok(Value::Data(constructor, fields.collect::<Result<_, _>>()?))
    }

    /// Spread out, a free value is larger than anything that the constructor terms add to another.
    fn free_value(&mut self, sort: SortId) -> Result<Value, Reason> {
        let count = self.handed_out.entry(if self.recipe.spread { SortId::BOOL } else { sort }).or_default();
        *count += 1;
        let mut number = Number::from(*count - 1);
        if self.recipe.spread {
            let constructors = self
                .snapshot
                .representatives()
                .filter(|&term| self.snapshot.label(self.snapshot.class(term)).is_some());
            number = (number + Number::ONE) * Number::from(constructors.count() + 2);
            while self.snapshot.find_number(&number).is_some() {
                number += Number::ONE;
            }
        }
        let shallow = if number.is_zero() { self.domains().shallowest_compound(sort) } else { None };
        let value = shallow.or_else(|| self.domains().nth(sort, &number)).ok_or(Reason::Incomplete)?;
        let is_literal =
            |&term: &TermId| self.terms.sort(term) == sort && self.terms.as_bits(term) == Some(value.number());
        if sort == SortId::CHARACTER && self.snapshot.relevant.iter().any(is_literal) {
            self.free_value(sort)
        } else {
            Ok(value)
        }
    }

    fn element(&mut self, sort: SortId, leaves: &[TermId]) -> Result<Value, Reason> {
        let leaves = leaves.iter().map(|&leaf| self.value(leaf)).collect::<Result<Vec<_>, _>>()?;
        Ok(self.domains().assemble(sort, &mut leaves.iter()))
    }

    fn set(&mut self, class: Class, element: SortId) -> Result<Value, Reason> {
        let mut members = Vec::new();
        for membership in self.contents.remove(&class).unwrap_or_default() {
            members.push(self.element(element, &self.terms.arguments(membership)[1..])?);
        }
        let mut runs = Vec::new();
        for part in self.anonymous_members(class, element)? {
            members.extend_from_slice(part.points());
            runs.extend_from_slice(part.runs());
        }
        Ok(SetValue::new(members, runs).into())
    }
}
