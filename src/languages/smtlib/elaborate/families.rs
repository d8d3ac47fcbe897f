//! Sorts with parameters, over a store that has only monomorphic sorts.
//!
//! A template is a sort in which placeholders stand for parameters. A family is a declared sort or
//! a datatype, and it has one sort in the store for each list of arguments.
//!
//! Invariant: an instance of a datatype has its constructors, or it waits in `unfinished`. Nothing
//! waits while terms are built.

use crate::base::collections::{HashMap, HashSet, typed_id, with_stack};
use crate::base::number::Number;
use crate::logic::term::{Constructor, SortId, SortKind, Sorts};

typed_id!(FamilyId);

pub const LARGEST_SORT: usize = 2_000;
const MOST_INSTANCES: usize = 2_000;

pub struct Family {
    pub name: String,
    pub arity: usize,
    /// For a datatype, its constructors, with templates as the sorts of their fields.
    pub constructors: Option<Vec<Constructor>>,
    pub foreign_size: Option<Number>,
    /// How many scopes must stay open for it to last.
    pub depth: u64,
}

/// The sort that each parameter stands for, as far as that is known.
pub type Bindings = smallvec::SmallVec<[Option<SortId>; 2]>;

#[derive(Default)]
pub struct Families {
    pub families: Vec<Family>,
    placeholders: Vec<SortId>,
    /// The instances of each family, by their arguments.
    instances: Vec<HashMap<Vec<SortId>, SortId>>,
    /// Every instance that was made, oldest first, with its arguments.
    made: Vec<(SortId, Vec<SortId>)>,
    origins: HashMap<SortId, FamilyId>,
    unfinished: Vec<SortId>,
    sizes: HashMap<SortId, usize>,
    foreign: HashMap<String, FamilyId>,
    list: Option<FamilyId>,
}

impl Families {
    pub fn add(&mut self, family: Family) -> FamilyId {
        self.families.push(family);
        self.instances.push(HashMap::default());
        FamilyId::new(self.families.len() - 1)
    }

    /// Drops the families of the scopes beyond `depth`.
    pub fn leave(&mut self, depth: u64) {
        while self.families.pop_if(|family| family.depth > depth).is_some() {}
        self.instances.truncate(self.families.len());
    }

    /// The sorts from `first` on were freed.
    pub fn forget_sorts(&mut self, first: SortId) {
        while let Some((sort, arguments)) = self.made.pop_if(|made| made.0 >= first) {
            if let Some(instances) = self.origins.remove(&sort).and_then(|id| self.instances.get_mut(id.index())) {
                instances.remove(&arguments);
            }
        }
        self.placeholders.retain(|&placeholder| placeholder < first);
        self.sizes = HashMap::default();
    }

    pub fn origin(&self, sort: SortId) -> Option<FamilyId> {
        self.origins.get(&sort).copied()
    }

    /// The one sort of a family that has no parameters.
    pub fn plain_instance(&self, family: FamilyId) -> Option<SortId> {
        self.instances[family].get(&Vec::new()).copied()
    }

    pub fn placeholder(&mut self, sorts: &mut Sorts, position: usize) -> SortId {
        for next in self.placeholders.len()..=position {
            self.placeholders.push(sorts.declare(&format!("?{}", next + 1), Vec::new()));
        }
        self.placeholders[position]
    }

    /// The position of the parameter that `sort` stands for, if it is a placeholder.
    pub fn position(&self, sort: SortId) -> Option<usize> {
        self.placeholders.binary_search(&sort).ok()
    }

    pub fn instance(&mut self, sorts: &mut Sorts, id: FamilyId, arguments: Vec<SortId>) -> SortId {
        *self.instances[id].entry(arguments).or_insert_with_key(|arguments| {
            let family = &self.families[id];
            let sort = match family.constructors {
                Some(_) => sorts.declare_datatype(&family.name, arguments.clone()),
                None => sorts.declare(&family.name, arguments.clone()),
            };
            family.foreign_size.iter().for_each(|size| sorts.make_foreign(sort, size.clone()));
            self.unfinished.extend(family.constructors.as_ref().map(|_| sort));
            self.origins.insert(sort, id);
            self.made.push((sort, arguments.clone()));
            sort
        })
    }

    /// `template` with the parameters that are bound replaced.
    pub fn substitute(&mut self, sorts: &mut Sorts, template: SortId, bindings: &[Option<SortId>]) -> SortId {
        if bindings.is_empty() {
            return template;
        }
        self.replace(sorts, template, &|families, leaf| *bindings.get(families.position(leaf)?)?)
    }

    /// `sort` with what `image` gives in place of its parts that have no arguments.
    pub fn replace(
        &mut self,
        sorts: &mut Sorts,
        sort: SortId,
        image: &dyn Fn(&Families, SortId) -> Option<SortId>,
    ) -> SortId {
        if sorts[sort].arguments.is_empty() {
            return image(self, sort).unwrap_or(sort);
        }
        let mut arguments = sorts[sort].arguments.clone();
        for argument in &mut arguments {
            *argument = with_stack(|| self.replace(sorts, *argument, image));
        }
        match sorts[sort].kind {
            SortKind::Array(..) => sorts.array(arguments[0], arguments[1]),
            SortKind::Set(_) => sorts.set(arguments[0]),
            SortKind::Bag(_) => sorts.bag(arguments[0]),
            SortKind::Sequence(_) => sorts.sequence(arguments[0]),
            SortKind::Tuple => sorts.tuple(&arguments),
            _ => self.instance(sorts, self.origins[&sort], arguments),
        }
    }

    /// The family of stand-ins for a sort whose theory we lack, and which has at least `size` values.
    pub fn foreign(&mut self, name: String, arity: usize, size: Number) -> FamilyId {
        if let Some(&known) = self.foreign.get(&name) {
            return known;
        }
        let family =
            self.add(Family { name: name.clone(), arity, constructors: None, foreign_size: Some(size), depth: 0 });
        self.foreign.insert(name, family);
        family
    }

    /// The family of Z3's built-in lists.
    pub fn list(&mut self, sorts: &mut Sorts) -> FamilyId {
        let family = self.list.unwrap_or_else(|| {
            let name = "List".to_owned();
            self.add(Family { name, arity: 1, constructors: Some(Vec::new()), foreign_size: None, depth: 0 })
        });
        self.list = Some(family);
        let item = self.placeholder(sorts, 0);
        let fields = vec![("head".to_owned(), item), ("tail".to_owned(), self.instance(sorts, family, vec![item]))];
        let constructors = [("nil", Vec::new()), ("insert", fields)];
        self.families[family].constructors =
            Some(constructors.map(|(name, fields)| Constructor { name: name.to_owned(), fields }).into());
        family
    }

    /// The sorts of built-in lists that have been named.
    pub fn lists(&self) -> impl Iterator<Item = SortId> {
        let instances = self.list.into_iter().flat_map(|family| &self.instances[family]);
        instances.filter(|(items, _)| self.position(items[0]).is_none()).map(|(_, &sort)| sort)
    }

    /// Binds parameters so that `template` becomes `sort`, and tells whether that can be done.
    pub fn unify(&self, sorts: &Sorts, template: SortId, sort: SortId, bindings: &mut Bindings) -> bool {
        if template == sort {
            return true;
        }
        if let Some(position) = self.position(template) {
            bindings.resize(bindings.len().max(position + 1), None);
            return *bindings[position].get_or_insert(sort) == sort;
        }
        let (general, special) = (&sorts[template], &sorts[sort]);
        let mut pairs = general.arguments.iter().zip(&special.arguments);
        sorts.width(template).is_none()
            && std::mem::discriminant(&general.kind) == std::mem::discriminant(&special.kind)
            && general.arguments.len() == special.arguments.len()
            && self.origin(template) == self.origin(sort)
            && pairs.all(|(&template, &sort)| with_stack(|| self.unify(sorts, template, sort, bindings)))
    }

    /// Refuses a sort that is too large when written out. Sharing makes such sorts cheap to state.
    pub fn check_size(&mut self, sorts: &Sorts, sort: SortId) -> Result<(), String> {
        match self.size(sorts, sort) {
            ..=LARGEST_SORT => Ok(()),
            _ => Err(format!("this sort has more parts than the limit of {LARGEST_SORT}")),
        }
    }

    fn size(&mut self, sorts: &Sorts, sort: SortId) -> usize {
        if sorts[sort].arguments.is_empty() {
            return 1;
        }
        if let Some(&size) = self.sizes.get(&sort) {
            return size;
        }
        let parts = sorts[sort].arguments.iter().map(|&part| with_stack(|| self.size(sorts, part)));
        let size = parts.fold(1, usize::saturating_add);
        self.sizes.insert(sort, size);
        size
    }

    /// Gives every waiting instance its constructors. If that fails, they are all forgotten.
    pub fn finish(&mut self, sorts: &mut Sorts) -> Result<(), String> {
        let mut next = 0;
        let most = self.unfinished.len() + MOST_INSTANCES;
        while let Some(&sort) = self.unfinished.get(next) {
            if next == most || self.check_size(sorts, sort).is_err() {
                self.abandon(sorts);
                return Err(format!("the datatype {} needs ever larger instances", sorts[sort].name));
            }
            let bindings: Bindings = sorts[sort].arguments.iter().copied().map(Some).collect();
            let mut constructors = self.families[self.origins[&sort]].constructors.clone().unwrap_or_default();
            for field in constructors.iter_mut().flat_map(|constructor| &mut constructor.fields) {
                field.1 = self.substitute(sorts, field.1, &bindings);
            }
            sorts.define_constructors(sort, constructors);
            next += 1;
        }
        self.unfinished.clear();
        Ok(())
    }

    /// Forgets the instances that wait for their constructors.
    pub fn abandon(&mut self, sorts: &Sorts) {
        for sort in self.unfinished.drain(..) {
            self.instances[self.origins[&sort]].remove(&sorts[sort].arguments);
        }
    }
}

/// Why the datatype `sort` has no meaning, if it has none. The sorts before `first_new` have one, and do not hold it.
pub fn flaw(sorts: &Sorts, sort: SortId, first_new: SortId) -> Option<&'static str> {
    let reachable = sorts.reachable_through(sort, |part| part >= first_new);
    let indexes_itself = |&part: &SortId| match sorts[part].kind {
        SortKind::Array(index, _) => sorts.reachable(index).contains(&sort),
        _ => false,
    };
    if reachable.iter().any(indexes_itself) {
        return Some("occurs in the index sort of an array that it holds");
    }
    let mut inhabited: HashSet<SortId> = reachable.iter().copied().filter(|&part| part < first_new).collect();
    while !inhabited.contains(&sort) {
        let known = inhabited.len();
        for &part in reachable.iter().rev() {
            let can_build = |built: &Constructor| built.fields.iter().all(|field| inhabited.contains(&field.1));
            let has_value = match sorts[part].kind {
                SortKind::Tuple | SortKind::Datatype => sorts[part].constructors.iter().any(can_build),
                SortKind::Array(_, value) => inhabited.contains(&value),
                _ => true,
            };
            inhabited.extend(has_value.then_some(part));
        }
        if inhabited.len() == known {
            return Some("is not well founded: no constructor can build a first value");
        }
    }
    None
}
