//! The sequents of a file as obligations. Each set of hypotheses is translated once.

use super::files::{PredicateSet, Result, Sequent, Sequents, Text};
use super::notation::Notation;
use super::scopes::{Identifier, Scopes};
use super::syntax::Tree;
use super::translate::{Definedness, Translator, unknown};
use super::types;
use crate::base::collections::HashSet;
use crate::languages::obligations::{Component, Goal, Obligation, Role, Statement, Store, Variable};
use crate::logic::term::{SortId, TermId, Terms};
use std::sync::Arc;

/// A set of hypotheses that was read.
struct Reading<'a> {
    scope: usize,
    context: usize,
    /// The free names of each of its predicates, if it belongs to an event.
    guards: Vec<Vec<&'a str>>,
}

/// A formula that was read.
struct Formula<'a> {
    conjuncts: Vec<Statement>,
    whole: TermId,
    needs: Definedness,
    shaped: Vec<TermId>,
    names: Vec<&'a str>,
}

pub struct Reader<'a> {
    file: &'a Sequents<'a>,
    /// The carriers that are read as ℤ.
    integer_carriers: &'a [String],
    terms: Terms,
    scopes: Scopes,
    readings: Vec<Reading<'a>>,
    component: Component,
    /// For each special case, the carriers that may be infinite in its obligations.
    open_carriers: Vec<Vec<String>>,
}

impl<'a> Reader<'a> {
    /// The obligations, and the carriers of each special case.
    pub fn read(file: &'a Sequents<'a>, integer_carriers: &'a [String]) -> Result<(Component, Vec<Vec<String>>)> {
        let (terms, scopes, readings, component, open_carriers) = Default::default();
        let mut reader = Reader { file, integer_carriers, terms, scopes, readings, component, open_carriers };
        file.sets.iter().try_for_each(|set| reader.hypotheses(set))?;
        file.sequents.iter().try_for_each(|sequent| reader.obligation(sequent))?;
        Ok((Component { terms: Store::new(reader.terms), ..reader.component }, reader.open_carriers))
    }

    fn hypotheses(&mut self, set: &PredicateSet<'a>) -> Result<()> {
        let parent = set.parent.map(|parent| (self.readings[parent].scope, self.readings[parent].context));
        let scope = self.scopes.open(parent.map(|parent| parent.0));
        let is_carrier =
            |(name, written): &&(&str, Text)| written.text.replace(char::is_whitespace, "") == format!("ℙ({name})");
        set.identifiers.iter().filter(is_carrier).for_each(|carrier| self.declare_carrier(carrier.0));
        for &(name, written) in set.identifiers.iter().filter(|it| !is_carrier(it)) {
            self.declare(name, written, set.name)?;
        }
        let (mut hypotheses, mut guards) = (Vec::new(), Vec::new());
        for &predicate in &set.predicates {
            let Formula { whole, needs, shaped, names, .. } = self.formula(predicate, true)?;
            let formula = self.terms.all_of(&[whole, needs.outer]);
            hypotheses.push(Statement { text: predicate.text.to_owned(), formula, provision: needs.inner, shaped });
            guards.extend((set.name.starts_with("EVT") || set.name == "SEQHYP").then_some(names));
        }
        let context = match parent {
            Some((_, context)) if hypotheses.is_empty() => context,
            _ => self.component.context(parent.map(|parent| parent.1), hypotheses),
        };
        self.readings.push(Reading { scope, context, guards });
        Ok(())
    }

    fn declare_carrier(&mut self, name: &str) {
        let new = || {
            if self.integer_carriers.iter().any(|it| it == name) {
                SortId::INT
            } else {
                self.terms.sorts.declare(name, Vec::new())
            }
        };
        let element = *self.scopes.carriers.entry(name.to_owned()).or_insert_with(new);
        let all = self.terms.constant_set(element, true);
        self.scopes
            .set(name, Identifier { is_carrier: true, ..Identifier::new(self.terms.sort(all), Role::Parameter, all) });
    }

    fn declare(&mut self, name: &str, written: Text, set: &str) -> Result<()> {
        let sort = Tree::parse(written.text)
            .and_then(|tree| types::written_type(&tree, tree.root, &self.scopes, &mut self.terms.sorts));
        let sort = sort.map_err(|cause| written.error(&format!("in the type of {name}: {cause}")))?;
        let is_machine = self.file.sets.first().is_some_and(|root| root.name == "CTXHYP");
        let role = match set {
            _ if name.ends_with('\'') => Role::After,
            _ if set == "CTXHYP" || !is_machine => Role::Parameter,
            _ if set.starts_with("EVT") => Role::Input,
            _ => Role::State,
        };
        // A name that is declared again is the same name.
        match self.scopes.get(name) {
            Some(known) if known.sort != sort => {
                return Err(written.error(&format!("{name} is declared with two types")));
            }
            Some(_) => {}
            None => self.scopes.set(name, Identifier::new(sort, role, unknown(&mut self.terms, name, sort))),
        }
        Ok(())
    }

    fn formula(&mut self, written: Text<'a>, is_hypothesis: bool) -> Result<Formula<'a>> {
        let place = |cause: String| {
            let opening: String = written.text.chars().take(60).collect();
            let rest = if opening.len() < written.text.len() { "…" } else { "" };
            written.error(&format!("in {opening}{rest}: {}", cause.chars().take(400).collect::<String>()))
        };
        let tree = Tree::parse(written.text).map_err(place)?;
        let sorts = types::infer(&tree, &self.scopes, &mut self.terms.sorts).map_err(place)?;
        let mut translator = Translator::new(&mut self.terms, &mut self.scopes, &tree, sorts);
        let (conjuncts, needs) = translator.conjuncts(is_hypothesis);
        let shaped = translator.into_shaped();
        let whole = self.terms.all_of(&conjuncts.iter().map(|conjunct| conjunct.1).collect::<Vec<_>>());
        let conjuncts =
            conjuncts.into_iter().map(|(node, formula)| Statement::new(tree.written(node).to_owned(), formula));
        Ok(Formula { conjuncts: conjuncts.collect(), whole, needs, shaped, names: tree.free_names(tree.root) })
    }

    fn obligation(&mut self, sequent: &Sequent<'a>) -> Result<()> {
        let Reading { scope, context, .. } = self.readings[sequent.hypotheses];
        self.scopes.open(Some(scope));
        let Formula { conjuncts, whole, mut needs, names, .. } = self.formula(sequent.goal, false)?;
        // Rodin has another obligation for a goal to be well defined, unless the goal is such a condition itself.
        if sequent.name.ends_with("/WD") {
            needs = Definedness { outer: TermId::TRUE, inner: TermId::TRUE };
        }
        let formula = self.terms.implication(needs.outer, whole);
        let variables = self.variables(&self.names_that_matter(names, sequent.hypotheses), whole);
        let cell = sequent.name.strip_suffix("/INV").and_then(|name| name.split_once('/'));
        let special_case = self.special_case();
        self.component.obligations.push(Obligation {
            special_case,
            name: sequent.name.to_owned(),
            cell: cell.map(|(event, invariant)| (event.to_owned(), invariant.to_owned())),
            context,
            goal: Some(Goal { formula, provision: needs.inner, conjuncts, variables }),
            ..Obligation::default()
        });
        Ok(())
    }

    /// That in which the carriers that no hypothesis in scope makes finite are infinite, if there are any.
    fn special_case(&mut self) -> Option<usize> {
        let is_open = |name: &&String| self.scopes.get(name).is_some_and(|it| it.hull.is_none());
        let mut open: Vec<String> = self.scopes.carriers.keys().filter(is_open).cloned().collect();
        open.sort();
        let known = self.open_carriers.iter().position(|carriers| *carriers == open);
        known.or((!open.is_empty()).then_some(self.open_carriers.len())).inspect(|_| {
            self.open_carriers.extend(known.is_none().then_some(open));
        })
    }

    /// The names of the goal, and of the guards that share a variable or an input with it.
    fn names_that_matter(&self, mut names: Vec<&'a str>, set: usize) -> Vec<&'a str> {
        let varies = |name: &&str| self.scopes.get(name).is_some_and(|it| it.role != Role::Parameter);
        let own: HashSet<&str> = names.iter().copied().filter(varies).collect();
        let sets = std::iter::successors(Some(set), |&set| self.file.sets[set].parent);
        let guards = sets.flat_map(|set| &self.readings[set].guards);
        names.extend(guards.filter(|guard| guard.iter().any(|name| own.contains(name))).flatten());
        names.sort_unstable();
        names.dedup();
        names
    }

    fn variables(&self, names: &[&str], goal: TermId) -> Vec<Variable> {
        let terms = &self.terms;
        let mut landmarks = terms.subterms(&[goal], |_| true);
        landmarks.retain(|&term| {
            terms.sort(term) == SortId::INT && terms.is_ground(term) && terms.arguments(term).is_empty()
        });
        let notation = Arc::new(Notation { elements: self.scopes.elements(), landmarks });
        let variable = |&name: &&str| {
            let Identifier { role, meaning, .. } = self.scopes.get(name).filter(|it| !it.is_element)?;
            let notation = Arc::clone(&notation);
            Some(Variable {
                role,
                name: name.to_owned(),
                term: if terms.is_pow(meaning.term) { TermId::TRUE } else { meaning.term },
                notation: Arc::new(move |solver, _| notation.show(solver, meaning)),
            })
        };
        names.iter().filter_map(variable).collect()
    }
}
