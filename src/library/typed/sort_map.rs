//! The correspondence between the caller's sorts and those of one store of terms.

use super::error::{Result, invalid};
use super::sort::{Declaration, Sort, SortKind};
use crate::base::collections::{HashMap, with_stack};
use crate::languages::smtlib::print;
use crate::logic::term::{self, Constructor, SortId, Terms};

#[derive(Default)]
pub struct SortMap {
    ids: HashMap<Sort, SortId>,
    sorts: HashMap<SortId, Sort>,
}

impl SortMap {
    pub fn pair(&mut self, sort: &Sort, id: SortId) -> SortId {
        self.ids.insert(sort.clone(), id);
        self.sorts.insert(id, sort.clone());
        id
    }

    pub fn id(&mut self, terms: &mut Terms, sort: &Sort) -> SortId {
        if let Some(&id) = self.ids.get(sort) {
            return id;
        }
        let parts: Vec<SortId> =
            sort.kind().arguments().iter().map(|part| with_stack(|| self.id(terms, part))).collect();
        let id = match sort.kind() {
            SortKind::Bool => SortId::BOOL,
            SortKind::Int => SortId::INT,
            SortKind::Real => SortId::REAL,
            SortKind::Character => SortId::CHARACTER,
            SortKind::BitVector(width) => terms.sorts.bit_vector(*width),
            SortKind::Array(..) => terms.sorts.array(parts[0], parts[1]),
            SortKind::Set(_) => terms.sorts.set(parts[0]),
            SortKind::Bag(_) => terms.sorts.bag(parts[0]),
            SortKind::Sequence(_) => terms.sorts.sequence(parts[0]),
            SortKind::Tuple(_) => terms.sorts.tuple(&parts),
            SortKind::Declared(name) => terms.sorts.declare(name, Vec::new()),
            SortKind::Datatype(datatype) => {
                self.declare_group(terms, &datatype.members());
                self.ids[sort]
            }
        };
        self.pair(sort, id)
    }

    fn declare_group(&mut self, terms: &mut Terms, members: &[Sort]) {
        for member in members {
            self.pair(member, terms.sorts.declare_datatype(member.name().unwrap_or_default(), Vec::new()));
        }
        for member in members {
            let SortKind::Datatype(datatype) = member.kind() else { continue };
            let mut constructors = Vec::new();
            for (position, (name, _)) in datatype.declaration().constructors.iter().enumerate() {
                let field = |(name, sort): (&str, Sort)| (name.to_owned(), with_stack(|| self.id(terms, &sort)));
                let fields = datatype.fields(position).into_iter().map(field).collect();
                constructors.push(Constructor { name: name.clone(), fields });
            }
            terms.sorts.define_constructors(self.ids[member], constructors);
        }
    }

    /// The caller's sort for `id`. An instance of a parametric sort is named by its text, such as `(List Int)`.
    pub fn sort(&mut self, terms: &Terms, id: SortId) -> Result<Sort> {
        if let Some(sort) = self.sorts.get(&id) {
            return Ok(sort.clone());
        }
        let is_new = |part: SortId| !self.sorts.contains_key(&part);
        let mut datatypes = terms.sorts.reachable_through(id, is_new);
        datatypes.retain(|&part| is_new(part) && terms.sorts[part].kind == term::SortKind::Datatype);
        let declarations: Vec<Declaration> =
            datatypes.iter().map(|&datatype| self.declaration(terms, datatype)).collect::<Result<_>>()?;
        for (sort, datatype) in Sort::grouped(&declarations)?.iter().zip(datatypes) {
            self.pair(sort, datatype);
        }
        let sort = self.outline(terms, id)?;
        self.pair(&sort, id);
        Ok(sort)
    }

    fn declaration(&self, terms: &Terms, id: SortId) -> Result<Declaration> {
        let field = |(name, sort): &(String, SortId)| Ok((name.clone(), self.outline(terms, *sort)?));
        let constructor = |it: &Constructor| Ok((it.name.clone(), it.fields.iter().map(field).collect::<Result<_>>()?));
        let constructors = terms.sorts[id].constructors.iter().map(constructor).collect::<Result<_>>()?;
        Ok(Declaration { name: name(terms, id), constructors })
    }

    /// The sort for `id`, with a declared sort in place of each datatype that is not paired yet.
    fn outline(&self, terms: &Terms, id: SortId) -> Result<Sort> {
        if let Some(sort) = self.sorts.get(&id) {
            return Ok(sort.clone());
        }
        let part = |part: SortId| with_stack(|| self.outline(terms, part));
        let sort = &terms.sorts[id];
        Sort::new(match sort.kind {
            _ if sort.foreign_size.is_some() => return invalid(format!("the sort {} is not supported", sort.name)),
            term::SortKind::Bool => SortKind::Bool,
            term::SortKind::Int => SortKind::Int,
            term::SortKind::Real => SortKind::Real,
            term::SortKind::Character => SortKind::Character,
            term::SortKind::BitVector(width) => SortKind::BitVector(width),
            term::SortKind::Array(index, value) => SortKind::Array(part(index)?, part(value)?),
            term::SortKind::Set(element) => SortKind::Set(part(element)?),
            term::SortKind::Bag(element) => SortKind::Bag(part(element)?),
            term::SortKind::Sequence(item) => SortKind::Sequence(part(item)?),
            term::SortKind::Tuple => SortKind::Tuple(sort.arguments.iter().map(|&it| part(it)).collect::<Result<_>>()?),
            term::SortKind::Declared | term::SortKind::Datatype => SortKind::Declared(name(terms, id)),
        })
    }
}

fn name(terms: &Terms, id: SortId) -> String {
    if terms.sorts[id].arguments.is_empty() { terms.sorts[id].name.clone() } else { print::sort(terms, id) }
}
