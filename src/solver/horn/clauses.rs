//! Formulas as Horn clauses.

use crate::base::collections::HashMap;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, Origin, SortId, SymbolId, TermId, TermList, Terms};

/// The predicate that stands for `false`, at the head of each query.
pub const ERROR: usize = 0;

pub struct Predicate {
    /// None for [`ERROR`].
    pub symbol: Option<SymbolId>,
    /// The variables in which its invariants are written.
    pub parameters: TermList,
}

#[derive(Clone)]
pub struct Atom {
    pub predicate: usize,
    pub arguments: TermList,
}

/// For all values of its variables, the body and the constraint imply the head.
#[derive(Clone)]
pub struct Clause {
    pub body: Vec<Atom>,
    pub constraint: TermId,
    pub head: Atom,
}

pub struct System {
    pub predicates: Vec<Predicate>,
    pub clauses: Vec<Clause>,
    /// For each clause, the formula that it is a part of.
    pub sources: Vec<TermId>,
}

impl Clause {
    pub fn terms(&self) -> Vec<TermId> {
        let arguments = self.body.iter().chain([&self.head]).flat_map(|atom| atom.arguments.iter().copied());
        arguments.chain([self.constraint]).collect()
    }

    pub fn variables(&self, terms: &Terms) -> Vec<TermId> {
        variables_of(terms, &self.terms())
    }
}

pub fn variables_of(terms: &Terms, roots: &[TermId]) -> Vec<TermId> {
    let mut variables = Vec::from_iter(roots.iter().flat_map(|&root| terms.free_variables(root)).copied());
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// A disjunction on its way to a clause.
#[derive(Clone, Default)]
struct Disjunction {
    /// Formulas with their signs, which are yet to be taken apart.
    open: Vec<(TermId, bool)>,
    body: Vec<Atom>,
    constraints: Vec<TermId>,
    head: Option<Atom>,
}

impl System {
    /// None unless each formula is a conjunction of Horn clauses whose constraints have one meaning in all models.
    pub fn of(terms: &mut Terms, formulas: &[TermId], allows_declared_sorts: bool) -> Option<System> {
        let mut system = System { predicates: Vec::new(), clauses: Vec::new(), sources: Vec::new() };
        system.predicates.push(Predicate { symbol: None, parameters: TermList::new() });
        let mut positions = HashMap::default();
        for term in terms.subterms(formulas, |_| true) {
            let is_foreign = matches!(terms.op(term), Op::SetUniverse | Op::SetComplement | Op::Label(..))
                || !(allows_declared_sorts || terms.sorts.declared_in(terms.sort(term)).is_empty());
            let is_predicate = terms.origin(term) == Some(Origin::Declared) && terms.sort(term) == SortId::BOOL;
            match terms.op(term) {
                Op::Apply(_) if !is_predicate => return None,
                Op::Apply(symbol) if !positions.contains_key(&symbol) => {
                    let sorts = terms.symbol(symbol).parameters.clone();
                    let parameters = sorts.into_iter().map(|sort| terms.fresh_variable(sort)).collect();
                    positions.insert(symbol, system.predicates.len());
                    system.predicates.push(Predicate { symbol: Some(symbol), parameters });
                }
                _ if is_foreign => return None,
                _ => {}
            }
        }
        formulas.iter().try_for_each(|&formula| system.add(terms, formula, &positions))?;
        Some(system)
    }

    fn add(&mut self, terms: &mut Terms, formula: TermId, positions: &HashMap<SymbolId, usize>) -> Option<()> {
        let most_clauses = self.clauses.len() + tuning().clauses_of_a_formula;
        let mut pending = vec![Disjunction { open: vec![(formula, true)], ..Disjunction::default() }];
        while let Some(mut disjunction) = pending.pop() {
            let Some((part, sign)) = disjunction.open.pop() else {
                let head = disjunction.head.unwrap_or(Atom { predicate: ERROR, arguments: TermList::new() });
                self.clauses.push(Clause {
                    body: disjunction.body,
                    constraint: terms.all_of(&disjunction.constraints),
                    head,
                });
                self.sources.push(formula);
                continue;
            };
            let cases = disjunction.take_apart(terms, part, sign, positions)?;
            pending.extend(cases.into_iter().map(|case| {
                let mut branch = disjunction.clone();
                branch.open.extend(case.into_iter().rev());
                branch
            }));
            (self.clauses.len() + pending.len() <= most_clauses).then_some(())?;
        }
        Some(())
    }
}

impl Disjunction {
    /// The disjunctions whose conjunction says what `formula` does with this sign, but for what is taken in at once.
    fn take_apart(
        &mut self,
        terms: &mut Terms,
        formula: TermId,
        sign: bool,
        positions: &HashMap<SymbolId, usize>,
    ) -> Option<Vec<Vec<(TermId, bool)>>> {
        let parts = terms.argument_list(formula);
        let has_predicate = |terms: &Terms, roots: &[TermId]| !terms.symbols_in(roots).is_empty();
        let signed = |sign: bool| parts.iter().map(move |&part| (part, sign));
        Some(match (terms.op(formula), sign) {
            (Op::Forall(_), true) | (Op::Exists(_), false) => {
                let (bound, body) = terms.binder(formula);
                let fresh: TermList =
                    bound.iter().map(|&variable| terms.fresh_variable(terms.sort(variable))).collect();
                vec![vec![(terms.substitute(body, &bound, &fresh), sign)]]
            }
            (Op::Not, _) => vec![vec![(parts[0], !sign)]],
            (Op::Implies, true) => vec![vec![(parts[0], false), (parts[1], true)]],
            (Op::Or, true) | (Op::And, false) => vec![signed(sign).collect()],
            _ if !has_predicate(terms, &[formula]) => {
                self.constraints.push(terms.signed(formula, !sign));
                vec![Vec::new()]
            }
            (Op::Or | Op::And, _) => signed(sign).map(|part| vec![part]).collect(),
            (Op::Implies, false) => vec![vec![(parts[0], true)], vec![(parts[1], false)]],
            (Op::Ite, _) => vec![vec![(parts[0], false), (parts[1], sign)], vec![(parts[0], true), (parts[2], sign)]],
            (Op::Apply(symbol), _) if !has_predicate(terms, &parts) && (!sign || self.head.is_none()) => {
                let atom = Atom { predicate: positions[&symbol], arguments: parts };
                if sign {
                    self.head = Some(atom)
                } else {
                    self.body.push(atom)
                }
                vec![Vec::new()]
            }
            _ => return None,
        })
    }
}
