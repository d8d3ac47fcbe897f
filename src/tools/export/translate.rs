//! Rewrites the assertions of one query until the target reads every operator.
//!
//! Invariant: each term keeps its value, given the axioms, and the axioms only define fresh symbols.
//! So the result is satisfiable exactly when the query is.

use super::definitions::{self, for_members, member, quantify};
use super::encoding::Encoding;
use super::target::Target;
use super::tidy;
use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::languages::smtlib::print;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList, Terms};

/// What the target cannot express, named for the user.
pub type Refusal = String;

pub struct Translator<'a> {
    pub(super) terms: &'a mut Terms,
    target: Target,
    /// The names in the script, which no fresh symbol may take.
    reserved: &'a HashSet<String>,
    /// How many fresh symbols were asked for under each name.
    fresh_names: HashMap<String, usize>,
    done: HashMap<TermId, TermId>,
    /// Definitions of fresh symbols, which wait to be translated.
    pub(super) axioms: Vec<TermId>,
    /// The functions that stand for `rel.apply` and `set.choose` on each sort of sets.
    choosers: HashMap<(Op, SortId), Op>,
    chosen_from: HashSet<(Op, TermId)>,
    /// The sorts whose universe the query mentions.
    universes: HashSet<SortId>,
    pub(super) encoding: Encoding,
}

impl<'a> Translator<'a> {
    pub fn new(terms: &'a mut Terms, target: Target, reserved: &'a HashSet<String>) -> Translator<'a> {
        Translator {
            terms,
            target,
            reserved,
            fresh_names: Default::default(),
            done: Default::default(),
            axioms: Default::default(),
            choosers: Default::default(),
            chosen_from: Default::default(),
            universes: Default::default(),
            encoding: Default::default(),
        }
    }

    /// The translated assertions with their axioms, or the position of one that is refused.
    pub fn run(mut self, assertions: &[TermId]) -> Result<Vec<TermId>, (usize, Refusal)> {
        let mut relative = self.terms.subterms(assertions, |_| true);
        relative.retain(|&term| matches!(self.terms.op(term), Op::SetUniverse | Op::SetComplement));
        self.universes.extend(relative.into_iter().map(|term| self.terms.sort(term)));
        let mut facts: Vec<(usize, TermId)> = Vec::new();
        for (position, &assertion) in assertions.iter().enumerate() {
            facts.extend(conjuncts(self.terms, assertion).into_iter().map(|fact| (position, fact)));
        }
        if !self.target.has_sets() {
            self.find_functions(&mut facts);
        }
        let mut results = Vec::new();
        for (position, fact) in facts {
            self.axioms.push(fact);
            while let Some(formula) = self.axioms.pop() {
                let result = self.translate(formula).map_err(|refusal| (position, refusal))?;
                results.extend(conjuncts(self.terms, result));
            }
        }
        let mut seen = HashSet::from_iter([TermId::TRUE]);
        results.retain(|&result| seen.insert(result));
        Ok(results)
    }

    pub(super) fn translate(&mut self, term: TermId) -> Result<TermId, Refusal> {
        if let Some(&result) = self.done.get(&term) {
            return Ok(result);
        }
        let result = with_stack(|| match self.unfold(term)? {
            Some(simpler) => self.translate(simpler),
            None if matches!(self.terms.op(term), Op::Forall(_) | Op::Exists(_)) => self.translate_quantifier(term),
            None => {
                let arguments = self.translate_all(&self.terms.argument_list(term))?;
                Ok::<_, Refusal>(tidy::rebuilt(self.terms, term, &arguments))
            }
        })?;
        self.done.extend([(term, result), (result, result)]);
        Ok(result)
    }

    fn translate_all(&mut self, arguments: &[TermId]) -> Result<TermList, Refusal> {
        arguments.iter().map(|&argument| self.translate(argument)).collect()
    }

    fn translate_quantifier(&mut self, term: TermId) -> Result<TermId, Refusal> {
        let (variables, written) = self.terms.binder(term);
        let mut variables = self.translate_all(&variables)?;
        let mut body = self.translate(written)?;
        if body == written && self.terms.arguments(term).len() > variables.len() + 1 {
            // An untouched quantifier keeps its triggers, if they too are untouched.
            let arguments = self.terms.argument_list(term);
            if self.translate_all(&arguments).is_ok_and(|translated| translated == arguments) {
                return Ok(term);
            }
        }
        let is_universal = matches!(self.terms.op(term), Op::Forall(_));
        while let Some((variable, value)) = tidy::pinned(self.terms, &variables, body, is_universal) {
            let instance = self.terms.substitute(body, &[variable], &[value]);
            body = self.translate(instance)?;
        }
        variables.retain(|variable| self.terms.mentions(body, &[*variable]));
        let quantifier = if is_universal { Op::Forall } else { Op::Exists };
        Ok(if variables.is_empty() { body } else { self.terms.bind(quantifier, &variables, body) })
    }

    /// A simpler term with the same value, or nothing if the target reads this one's operator.
    fn unfold(&mut self, term: TermId) -> Result<Option<TermId>, Refusal> {
        if self.target.lacks(self.terms.op(term)) {
            return Err(self.operator_name(term));
        }
        if !self.target.has_sets() {
            return self.unfold_to_arrays(term);
        }
        let op = self.terms.op(term);
        let arguments = self.terms.argument_list(term);
        let sort = self.terms.sort(term);
        if self.target == Target::Z3 {
            self.refuse_sorts(sort, |kind, width| kind == SortKind::Tuple && width != 2)?;
        }
        Ok(Some(match (op, &arguments[..]) {
            (Op::SetMember, &[element, set]) if !self.target.reads(self.terms.op(set)) => {
                return Ok(definitions::membership(self.terms, element, set));
            }
            _ if self.target.reads(op) => return Ok(None),
            (Op::SetUniverse | Op::SetComplement, _) => return Err(self.operator_name(term)),
            (Op::SetInsert, &[ref listed @ .., rest]) => {
                let singletons = listed.iter().map(|&item| self.terms.build(Op::SetSingleton, &[item]));
                let parts: TermList = singletons.chain([rest]).collect();
                self.terms.build(Op::SetUnion, &parts)
            }
            (Op::RelApply | Op::SetChoose, _) => self.choice_from_set(term),
            // A declared set would have to lie in the universe, which this one need not.
            _ if crate::logic::signature::builds_set(op) && self.universes.contains(&sort) => {
                return Err(format!("{} together with set.universe or set.complement", self.operator_name(term)));
            }
            _ if crate::logic::signature::builds_set(op) => self.named_set(term),
            _ => return Ok(definitions::test(self.terms, term)),
        }))
    }

    /// A fresh function of the free variables of `set`, with the same members.
    fn named_set(&mut self, set: TermId) -> TermId {
        let parameters = TermList::from_slice(self.terms.free_variables(set));
        let name = self.operator_name(set).replace('.', "_");
        let named = self.fresh_application(&name, &parameters, self.terms.sort(set));
        let element = self.terms.generic_element(self.terms.element_sort(set));
        let memberships = [named, set].map(|set| member(self.terms, element, set));
        let same = self.terms.build(Op::Equal, &memberships);
        self.define(same);
        if let (Op::SetRange, &[low, high]) = (self.terms.op(set), self.terms.arguments(set)) {
            // The size follows from the members, but no solver that lacks ranges works it out.
            let (zero, one) = (self.terms.integer(0), self.terms.integer(1));
            let has_members = self.terms.build(Op::LessEqual, &[low, high]);
            let gap = self.terms.build(Op::Subtract, &[high, low]);
            let count = self.terms.build(Op::Add, &[gap, one]);
            let sizes =
                [self.terms.build(Op::SetCard, &[named]), self.terms.build(Op::Ite, &[has_members, count, zero])];
            let size = self.terms.build(Op::Equal, &sizes);
            self.define(size);
        }
        named
    }

    /// `rel.apply` or `set.choose` as a declared function, so that equal sets give equal choices.
    fn choice_from_set(&mut self, term: TermId) -> TermId {
        let op = self.terms.op(term);
        let arguments = self.terms.argument_list(term);
        let sort = self.terms.sort(term);
        let key = (op, self.terms.sort(arguments[0]));
        if !self.choosers.contains_key(&key) {
            let first = self.fresh_application(&self.operator_name(term).replace('.', "_"), &arguments, sort);
            self.choosers.insert(key, self.terms.op(first));
        }
        let chooser = self.choosers[&key];
        if self.chosen_from.insert((op, arguments[0])) {
            let mut generic = arguments.clone();
            generic[1..].iter_mut().for_each(|key| *key = self.terms.generic_element(self.terms.sort(*key)));
            let choice = self.terms.build(chooser, &generic);
            self.define_choice(arguments[0], generic.get(1).copied(), choice);
        }
        self.terms.build(chooser, &arguments)
    }

    /// Makes `choice` the value of `key` in `set`, or with no key a member of `set`, where there is one.
    pub(super) fn define_choice(&mut self, set: TermId, key: Option<TermId>, choice: TermId) {
        let axiom = match key {
            Some(key) => definitions::application(self.terms, set, key, choice),
            None => for_members(self.terms, [set], |terms, _| member(terms, choice, set)),
        };
        self.define(axiom);
    }

    /// Adds an axiom that holds for all values of its free variables.
    pub(super) fn define(&mut self, formula: TermId) {
        let mut variables = TermList::from_slice(self.terms.free_variables(formula));
        let mut body = formula;
        for variable in &mut variables {
            let generic = self.terms.generic_element(self.terms.sort(*variable));
            body = self.terms.substitute(body, &[std::mem::replace(variable, generic)], &[generic]);
        }
        let axiom = quantify(self.terms, Op::Forall, &variables, body);
        self.axioms.push(axiom);
    }

    /// A new symbol, with a name like `name`, applied to `arguments`.
    pub(super) fn fresh_application(&mut self, name: &str, arguments: &[TermId], result: SortId) -> TermId {
        let uses = self.fresh_names.entry(name.to_owned()).or_default();
        let candidate = |number: usize| if number == 0 { name.to_owned() } else { format!("{name}!{number}") };
        while self.reserved.contains(&candidate(*uses)) {
            *uses += 1;
        }
        let parameters = arguments.iter().map(|&argument| self.terms.sort(argument)).collect();
        let symbol = self.terms.declare(&candidate(*uses), parameters, result);
        *uses += 1;
        self.terms.build(Op::Apply(symbol), arguments)
    }

    /// Refuses `sort` if a sort in its values is foreign, by its kind and its number of arguments.
    pub(super) fn refuse_sorts(&self, sort: SortId, is_foreign: fn(SortKind, usize) -> bool) -> Result<(), Refusal> {
        let sorts = &self.terms.sorts;
        match sorts.reachable(sort).into_iter().any(|part| is_foreign(sorts[part].kind, sorts[part].arguments.len())) {
            true => Err(format!("a term of the sort {}", print::sort(self.terms, sort))),
            false => Ok(()),
        }
    }

    /// The name of the operator of `term`.
    pub(super) fn operator_name(&self, term: TermId) -> String {
        print::head(self.terms, term).trim_start_matches("(as ").split(' ').next().unwrap_or_default().to_owned()
    }
}

fn conjuncts(terms: &Terms, formula: TermId) -> Vec<TermId> {
    let mut found = Vec::new();
    terms.subterms(&[formula], |term| {
        found.extend((terms.op(term) != Op::And).then_some(term));
        terms.op(term) == Op::And
    });
    found
}
