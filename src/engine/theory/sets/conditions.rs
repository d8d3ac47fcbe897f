//! Counts and universal facts, as conditions on one shared element.
//!
//! Invariant: away from its points a condition equals its general form, which is a Boolean
//! combination of ground formulas and of atoms of three kinds: memberships of the element, cuts of
//! the number line, and opaque atoms.

use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::engine::smt::Context;
use crate::logic::model::{TableKey, table_key};
use crate::logic::term::{Op, SortId, TermId, TermList};
use std::sync::Arc;

/// Something that ties conditions together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Resource {
    /// A set or an array.
    Container(TermId),
    Function(TableKey),
    Atom(TermId),
}

pub struct Condition {
    /// The shared variables that stand for the element's leaves.
    pub element: TermList,
    /// For each variable of the binder, the position of its leaf.
    pub places: Vec<usize>,
    pub body: TermId,
    pub general: TermId,
    /// The elements that the body singles out by equalities.
    pub points: Vec<TermList>,
    /// The memberships and the opaque atoms.
    pub atoms: Vec<TermId>,
    /// For each comparison: the cut, and whether the comparison holds below it.
    pub cuts: Vec<(TermId, TermId, bool)>,
    pub ground: Vec<TermId>,
    /// The applications, other than memberships, that take the element itself.
    pub reads: Vec<TermId>,
    pub resources: Vec<Resource>,
    /// Whether it is a fact that may fail on an element that is in no set.
    pub is_demanding: bool,
}

#[derive(Default)]
pub struct Conditions {
    elements: HashMap<Vec<SortId>, TermList>,
    known: HashMap<TermId, Option<Arc<Condition>>>,
    scanned: HashSet<TermId>,
}

/// The set, if `atom` says that `element` is in a ground one.
pub fn set_of(context: &Context, atom: TermId, element: &[TermId]) -> Option<TermId> {
    let (&set, leaves) = context.terms().arguments(atom).split_first()?;
    (context.terms().op(atom) == Op::Holds && leaves == element && context.terms().is_ground(set)).then_some(set)
}

impl Conditions {
    /// The condition of a `Count`, or of a `Forall` over one element.
    pub fn get(&mut self, context: &mut Context, binder: TermId) -> Option<Arc<Condition>> {
        if !self.known.contains_key(&binder) {
            let condition = self.analyse(context, binder).map(Arc::new);
            self.known.insert(binder, condition);
        }
        self.known[&binder].clone()
    }

    /// Whether a fact that was not asked about before has a membership in it.
    pub fn brings_membership(&mut self, context: &Context, fact: TermId) -> bool {
        let terms = context.terms();
        let parts = || terms.subterms(&[terms.binder(fact).1], |term| !terms.is_ground(term));
        self.scanned.insert(fact) && parts().into_iter().any(|part| terms.op(part) == Op::Holds)
    }

    fn analyse(&mut self, context: &mut Context, binder: TermId) -> Option<Condition> {
        let terms = &mut *context.rewriter.terms;
        let (variables, body) = terms.binder(binder);
        let is_fact = matches!(terms.op(binder), Op::Forall(_));
        let holds_all = |&part: &TermId| {
            terms.op(part) == Op::Holds
                && terms.arguments(part).len() == variables.len() + 1
                && variables.iter().all(|variable| terms.arguments(part)[1..].contains(variable))
        };
        let membership = terms.subterms(&[body], |term| !terms.is_ground(term)).into_iter().find(holds_all);
        let order = match membership {
            Some(membership) => TermList::from_slice(&terms.arguments(membership)[1..]),
            None if is_fact && variables.len() > 1 => return None,
            None => variables.clone(),
        };
        let places = variables.iter().filter_map(|variable| order.iter().position(|leaf| leaf == variable)).collect();
        let sorts: Vec<SortId> = order.iter().map(|&variable| terms.sort(variable)).collect();
        let element = self
            .elements
            .entry(sorts)
            .or_insert_with_key(|sorts| sorts.iter().map(|&sort| terms.fresh_variable(sort)).collect())
            .clone();
        let body = context.rewriter.instantiate(body, &order, &element);
        let is_guard = |&literal: &TermId| matches!(context.terms().unsigned(literal), (atom, false) if set_of(context, atom, &element).is_some());
        let is_demanding = is_fact && !context.terms().disjuncts(&body).iter().any(is_guard);
        let mut condition = Condition {
            element,
            places,
            body,
            general: body,
            points: Default::default(),
            atoms: Default::default(),
            cuts: Default::default(),
            ground: Default::default(),
            reads: Default::default(),
            resources: Default::default(),
            is_demanding,
        };
        let general = condition.remove_points(context, body);
        condition.general = Condition::lift_choices(context, general, &mut { tuning().lifted_choices });
        condition.classify(context);
        Some(condition)
    }
}

fn is_connective(context: &Context, term: TermId) -> bool {
    let terms = context.terms();
    match terms.op(term) {
        Op::Not | Op::And | Op::Or => true,
        Op::Ite | Op::Equal => terms.sort(terms.arguments(term)[1]) == SortId::BOOL,
        _ => false,
    }
}

/// The connectives of `formula` that have variables, and the formulas right below them, inner ones first.
pub fn skeleton(context: &Context, formula: TermId) -> Vec<TermId> {
    let terms = context.terms();
    let connectives = terms.subterms(&[formula], |term| !terms.is_ground(term) && is_connective(context, term));
    let mut all: Vec<TermId> =
        connectives.iter().flat_map(|&connective| terms.arguments(connective)).copied().chain([formula]).collect();
    all.sort_unstable();
    all.dedup();
    all
}

impl Condition {
    /// The subterms that have variables and lie under no binder.
    fn open_parts(context: &Context, root: TermId) -> Vec<TermId> {
        let terms = context.terms();
        terms.subterms(&[root], |term| {
            !terms.is_ground(term)
                && terms.op(term).bound_count() == 0
                && !matches!(terms.op(term), Op::SetCard | Op::SetSum)
                && !context.rewriter.is_compound(term)
        })
    }

    fn remove_points(&mut self, context: &mut Context, body: TermId) -> TermId {
        let mut falsified = HashMap::default();
        for part in Self::open_parts(context, body) {
            let conjuncts = match context.terms().op(part) {
                Op::Equal if self.element.len() == 1 => TermList::from_slice(&[part]),
                Op::And if self.element.len() > 1 => context.terms().argument_list(part),
                _ => continue,
            };
            let value = |variable: &TermId| {
                conjuncts.iter().find_map(|&conjunct| {
                    let terms = context.terms();
                    let sides = context.terms().argument_list(conjunct);
                    let fits = terms.op(conjunct) == Op::Equal
                        && terms.free_variables(conjunct) == [*variable]
                        && terms.sort(sides[0]) != SortId::BOOL;
                    fits.then(|| context.rewriter.solve(*variable, sides[0], sides[1]))?
                })
            };
            if let Some(point) = self.element.iter().map(value).collect() {
                self.points.push(point);
                falsified.insert(part, TermId::FALSE);
            }
        }
        context.rewriter.replace(body, falsified)
    }

    /// An atom about an `ite` whose condition has a variable is an `ite` of two atoms.
    fn lift_choices(context: &mut Context, formula: TermId, fuel: &mut usize) -> TermId {
        let mut lifted = HashMap::default();
        for atom in
            skeleton(context, formula).into_iter().filter(|&part| !is_connective(context, part)).collect::<Vec<_>>()
        {
            let terms = context.terms();
            let is_choice = |&part: &TermId| terms.op(part) == Op::Ite && !terms.is_ground(terms.arguments(part)[0]);
            let Some(choice) = Self::open_parts(context, atom).into_iter().rfind(is_choice).filter(|_| *fuel > 0)
            else {
                continue;
            };
            *fuel -= 1;
            let parts = terms.argument_list(choice);
            let [then, otherwise] = [parts[1], parts[2]]
                .map(|branch| context.rewriter.replace(atom, HashMap::from_iter([(choice, branch)])));
            let split = context.rewriter.ite(parts[0], then, otherwise);
            lifted.insert(atom, with_stack(|| Self::lift_choices(context, split, fuel)));
        }
        context.rewriter.replace(formula, lifted)
    }

    fn classify(&mut self, context: &mut Context) {
        for part in skeleton(context, self.general) {
            if context.terms().is_ground(part) {
                self.ground.extend(part.as_bool().is_none().then_some(part));
            } else if is_connective(context, part) {
                continue;
            } else if let Some((cut, below)) = self.as_cut(context, part) {
                self.cuts.push((part, cut, below));
            } else {
                self.atoms.push(part);
                self.note_resources(context, part);
            }
        }
    }

    /// A comparison is `x < cut` or its negation, away from the cut itself if `x` is real.
    fn as_cut(&mut self, context: &mut Context, atom: TermId) -> Option<(TermId, bool)> {
        let rewriter = &mut context.rewriter;
        let (&[variable], Op::LessEqual, &[left, right]) =
            (&self.element[..], rewriter.terms.op(atom), rewriter.terms.arguments(atom))
        else {
            return None;
        };
        let (coefficient, rest) = rewriter.isolate(variable, rewriter.difference(left, right))?;
        let below = coefficient.is_positive();
        if rewriter.terms.sort(variable) == SortId::REAL {
            let cut = rewriter.solve(variable, left, right)?;
            self.points.push(TermList::from_slice(&[cut]));
            return Some((cut, below));
        }
        // `c x + r <= 0` is `x <= floor(-r / c)` for positive `c`, and else `x > floor((r - 1) / -c)`.
        let mut limit = rest.times(&if below { Number::MINUS_ONE } else { Number::ONE });
        limit.constant -= Number::from(i64::from(!below));
        let dividend = (rewriter.terms.sort(left) == SortId::INT).then(|| rewriter.terms.sum(&limit, SortId::INT))?;
        let limit = rewriter.quotient(dividend, &coefficient.abs());
        Some((rewriter.offset(limit, 1), below))
    }

    fn note_resources(&mut self, context: &Context, atom: TermId) {
        let terms = context.terms();
        if let Some(set) = set_of(context, atom, &self.element) {
            return self.resources.push(Resource::Container(set));
        }
        self.resources.push(Resource::Atom(atom));
        for part in Self::open_parts(context, atom).into_iter().filter(|&part| context.is_application(part)) {
            let (arguments, &[variable]) = (terms.arguments(part), &self.element[..]) else { continue };
            self.reads.extend(arguments.contains(&variable).then_some(part));
            if arguments
                .iter()
                .any(|&argument| argument == variable || (terms.is_sum(argument) && !terms.is_ground(argument)))
            {
                let is_container = matches!(terms.op(part), Op::Select | Op::Holds | Op::Seq(_) | Op::Bag(_))
                    && terms.is_ground(arguments[0]);
                self.resources.push(if is_container {
                    Resource::Container(arguments[0])
                } else {
                    Resource::Function(table_key(terms, part))
                });
            }
        }
    }
}
