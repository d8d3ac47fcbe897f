//! Proofs along a chain of updates, one link at a time.
//!
//! Reading the last of k versions of an array through all its updates splits into exponentially
//! many cases. But a property of the first version often holds of the later ones, and each such step
//! follows from the few assertions around it. So the candidates, which are the universal assertions
//! about the first version and the denials of those about the last, are carried along the chain. Sets get
//! further candidates from templates, and those that fail are dropped, as in Houdini (Flanagan and Leino).
//!
//! Where that fails, a model may well need only the links at which it failed.
//!
//! Invariant: every carried formula follows from the assertions, for each small query has only
//! assertions and carried formulas as its premises.

mod idle;
mod templates;

use super::cells::Cells;
use super::{Query, Strategy, Turn, Workspace};
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::{Budget, Reason, within_reach};
use crate::base::tuning::tuning;
use crate::engine::smt::Verdict;
use crate::logic::analysis::versions::{has_cells, longest_chains, name_versions, without_aliases};
use crate::logic::term::{Op, SortId, SortKind, TermId, Terms};
use crate::solver::subquery::{Reply, Role, Subsolver};

/// The strategy, which takes one turn of whatever length it needs.
pub(super) struct Chains;

impl Strategy for Chains {
    fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, _: Turn) -> Result<Verdict, Reason> {
        if !workspace.rewriter.terms.sorts.has_containers() {
            return Ok(Verdict::Stuck);
        }
        let budget = workspace.rewriter.budget;
        let conjuncts = query.conjuncts(workspace.rewriter.terms);
        let checked = query.settings.checked;
        match workspace.delegate(|terms, subsolver| follow(terms, conjuncts, checked, budget, subsolver))? {
            Reply::Sat(model, definitions) => query.adopt(workspace, (model, definitions), true),
            Reply::Unsat(_) => Ok(query.refuted()),
            Reply::Paused | Reply::Unknown => Ok(Verdict::Stuck),
        }
    }
}

struct Chain<'a> {
    terms: &'a mut Terms,
    subsolver: &'a mut dyn Subsolver,
    checked: bool,
    /// The versions of each part of the state, equally many.
    tracks: Vec<Vec<TermId>>,
    last: usize,
    /// The assertions by the last version that they mention, each with the earliest but the first.
    by_version: Vec<Vec<(usize, TermId)>>,
    /// The assertions that mention no version, by their latest constant, each with all its constants.
    others: HashMap<Option<TermId>, Vec<(Vec<TermId>, TermId)>>,
    /// The version after which an assertion about the first one could not be carried on.
    weak_link: Option<usize>,
    /// The versions after which any candidate was lost.
    breaks: Vec<usize>,
    /// Whether each query so far was refuted, with its constants renamed to the first of `names`. Most links look alike.
    answers: HashMap<TermId, bool>,
    names: HashMap<(SortId, usize), TermId>,
}

/// A formula, and the version of which it speaks.
type Candidate = (TermId, usize);

/// Whether the assertions have a chain that is costly to lower: a long one of sets, or one with many reads and something
/// universal to carry along it.
pub fn is_costly_to_lower(terms: &mut Terms, query: &Query) -> bool {
    if !terms.sorts.has_containers() {
        return false;
    }
    let conjuncts = query.conjuncts(terms).to_vec();
    let has_universal = conjuncts.iter().any(|&conjunct| is_universal(terms, conjunct));
    if !has_universal && (conjuncts.len() < tuning().leading_chain_reads || !terms.sorts.has_sets()) {
        return false;
    }
    let conjuncts = Cells::of(terms, &conjuncts, tuning().chain_length).map_or(conjuncts, |cells| cells.1);
    let conjuncts = name_versions(terms, &conjuncts);
    let chain = longest_chains(terms, &conjuncts).into_iter().next().unwrap_or_default();
    if chain.len() >= tuning().leading_set_chain && matches!(terms.kind(chain[0]), SortKind::Set(_)) {
        return true;
    }
    let versions = HashSet::from_iter(chain);
    let is_open_read = |term: &TermId| match (terms.op(*term), terms.arguments(*term)) {
        (Op::Select | Op::ArrGet | Op::RelApply, &[array, index, ..]) => {
            versions.contains(&array) && terms.as_number(index).is_none()
        }
        _ => false,
    };
    has_universal
        && versions.len() >= tuning().leading_chain_reads
        && terms.subterms(&conjuncts, |_| true).into_iter().filter(is_open_read).count() >= tuning().leading_chain_reads
}

fn is_universal(terms: &Terms, formula: TermId) -> bool {
    terms.binder_height(formula) > 0
        || matches!(terms.op(formula), Op::ArrIsArray | Op::ArrSorted | Op::RelPfun | Op::RelIpfun | Op::SetSubset)
}

/// What the longest chain among the conjuncts shows, if anything.
fn follow(
    terms: &mut Terms,
    conjuncts: &[TermId],
    checked: bool,
    budget: &Budget,
    subsolver: &mut dyn Subsolver,
) -> Result<Reply, Reason> {
    let (cells, apart) = Cells::of(terms, conjuncts, tuning().chain_length).unzip();
    let apart = apart.unwrap_or_else(|| conjuncts.to_vec());
    let is_named = terms.sorts.has_sets() || apart.iter().any(|&conjunct| is_universal(terms, conjunct));
    let named = if is_named { name_versions(terms, &apart) } else { apart };
    let Some(mut chain) = Chain::among(terms, &named, checked, budget, subsolver)? else { return Ok(Reply::Unknown) };
    if chain.carry()? {
        return Ok(Reply::Unsat(Vec::new()));
    }
    let Some((model, definitions)) = chain.idle_model(&named) else { return Ok(Reply::Unknown) };
    let whole = match cells {
        Some(cells) => {
            within_reach(cells.restore(terms, (&model, &definitions), conjuncts, subsolver, budget))?.flatten()
        }
        None => Some(model),
    };
    Ok(whole.map_or(Reply::Unknown, |whole| Reply::Sat(whole, definitions)))
}

fn constants(terms: &Terms, roots: &[TermId]) -> Vec<TermId> {
    terms.subterms(roots, |_| true).into_iter().filter(|&term| terms.is_constant(term)).collect()
}

impl<'a> Chain<'a> {
    /// The longest chain among the conjuncts, if it is long enough to follow.
    fn among(
        terms: &'a mut Terms,
        conjuncts: &[TermId],
        checked: bool,
        budget: &Budget,
        subsolver: &'a mut dyn Subsolver,
    ) -> Result<Option<Self>, Reason> {
        let tracks = longest_chains(terms, conjuncts);
        let shortest = |track: &[TermId]| {
            if has_cells(terms, track[0]) { tuning().chain_length } else { tuning().set_chain_length }
        };
        let Some(length) = tracks.first().filter(|track| track.len() >= shortest(track)).map(Vec::len) else {
            return Ok(None);
        };
        let positions: HashMap<TermId, usize> =
            tracks.iter().flat_map(|track| track.iter().copied().zip(0..)).collect();
        let (mut by_version, mut others) = (vec![Vec::new(); length], HashMap::<_, Vec<_>>::default());
        for conjunct in without_aliases(terms, conjuncts) {
            budget.poll()?;
            let constants = constants(terms, &[conjunct]);
            let mentioned = || constants.iter().filter_map(|constant| positions.get(constant).copied());
            match mentioned().max() {
                Some(last) => {
                    by_version[last].push((mentioned().filter(|&position| position > 0).min().unwrap_or(0), conjunct))
                }
                None => others.entry(constants.iter().max().copied()).or_default().push((constants, conjunct)),
            }
        }
        Ok(Some(Chain {
            terms,
            subsolver,
            checked,
            tracks,
            last: length - 1,
            by_version,
            others,
            weak_link: None,
            breaks: Vec::new(),
            answers: HashMap::default(),
            names: HashMap::default(),
        }))
    }

    fn carry(&mut self) -> Result<bool, Reason> {
        let last = self.last;
        let mut candidates = self.candidates();
        let mut base = 0;
        let mut carried = Vec::new();
        while base < last && !candidates.is_empty() {
            let mut best: (usize, Vec<Candidate>) = (base, Vec::new());
            for target in base + 1..=last.min(base + tuning().chain_stride) {
                let proved = self.prove(&candidates, &carried, base, target)?;
                if proved.len() > best.1.len() {
                    best = (target, proved);
                }
                if best.1.len() == candidates.len() {
                    break;
                }
            }
            let given = |list: &[Candidate]| list.iter().filter(|candidate| candidate.1 == 0).count();
            self.weak_link = self.weak_link.or((given(&best.1) < given(&candidates)).then_some(base));
            self.breaks.extend((best.1.len() < candidates.len()).then_some(base));
            if best.0 == last || best.1.is_empty() {
                break;
            }
            (base, candidates) = best;
            carried = candidates.iter().map(|&candidate| self.restate(candidate, base)).collect();
        }
        if base == 0 || base + tuning().chain_stride < last {
            return Ok(false);
        }
        let mut premises = self.premises_between(&carried, base, last, true);
        // The other assertions may be so many that taking them in spends the work of a link.
        if self.is_unsatisfiable(&premises)? {
            return Ok(true);
        }
        premises.extend(self.others.values().flatten().map(|other| other.1));
        premises.extend(self.by_version[0].iter().map(|entry| entry.1).filter(|&it| !is_universal(self.terms, it)));
        self.is_unsatisfiable(&premises)
    }

    fn candidates(&mut self) -> Vec<Candidate> {
        let (terms, last) = (&mut *self.terms, self.last);
        let mut candidates: Vec<_> =
            self.by_version[0].iter().filter(|entry| is_universal(terms, entry.1)).map(|entry| (entry.1, 0)).collect();
        let goals = self.by_version[last].iter().filter(|entry| entry.0 == last);
        let goals: Vec<TermId> = goals.map(|goal| goal.1).collect();
        let singly = goals.iter().copied().take(tuning().chain_goals);
        let denials: Vec<TermId> = singly.chain((goals.len() > 1).then(|| terms.build(Op::And, &goals))).collect();
        candidates.extend(denials.into_iter().map(|goal| (terms.signed(goal, false), last)));
        if matches!(terms.kind(self.tracks[0][0]), SortKind::Set(_)) && last + 1 >= tuning().set_chain_length {
            candidates.extend(self.templates().into_iter().map(|template| (template, last)));
        }
        candidates
    }

    fn restate(&mut self, (formula, subject): Candidate, version: usize) -> TermId {
        self.terms.replace(formula, self.tracks.iter().map(|track| (track[subject], track[version])).collect())
    }

    /// The candidates that hold of version `target`.
    fn prove(
        &mut self,
        candidates: &[Candidate],
        carried: &[TermId],
        base: usize,
        target: usize,
    ) -> Result<Vec<Candidate>, Reason> {
        let mut proved = Vec::new();
        for &candidate in candidates {
            let claim = self.restate(candidate, target);
            let denial = self.terms.signed(claim, false);
            let premises = self.premises_between(&[carried, &[denial]].concat(), base, target, false);
            proved.extend(self.is_unsatisfiable(&premises)?.then_some(candidate));
        }
        Ok(proved)
    }

    /// `given`, and the assertions about the versions from `base` to `target` and about their constants.
    fn premises_between(&self, given: &[TermId], base: usize, target: usize, with_goal: bool) -> Vec<TermId> {
        let is_goal = |earliest: usize| earliest == self.last;
        let local = self.by_version[base..=target]
            .iter()
            .flatten()
            .filter(|entry| entry.0 >= base && (with_goal || !is_goal(entry.0)));
        let mut premises: Vec<TermId> = given.iter().copied().chain(local.map(|entry| entry.1)).collect();
        let known: HashSet<TermId> = constants(self.terms, &premises).into_iter().collect();
        let nearby = known
            .iter()
            .map(|&constant| Some(constant))
            .chain([None])
            .filter_map(|key| self.others.get(&key))
            .flatten();
        let nearby = nearby.filter(|other| other.0.iter().all(|it| known.contains(it)));
        let first = premises.len();
        premises.extend(nearby.map(|other| other.1));
        premises[first..].sort_unstable();
        premises
    }

    fn is_unsatisfiable(&mut self, formulas: &[TermId]) -> Result<bool, Reason> {
        let form = self.renamed(formulas);
        if !self.answers.contains_key(&form) {
            let role = Role { checked: self.checked, ..Role::PLAIN };
            let is_refuted =
                matches!(self.subsolver.ask(self.terms, role, formulas, tuning().link_work)?, Reply::Unsat(_));
            tracing::debug!(is_refuted, premises = formulas.len(), "link");
            self.answers.insert(form, is_refuted);
        }
        Ok(self.answers[&form])
    }

    /// The conjunction of `formulas`, with its constants named by their order in it.
    fn renamed(&mut self, formulas: &[TermId]) -> TermId {
        let terms = &mut *self.terms;
        let mut renaming = HashMap::default();
        for (position, constant) in constants(terms, formulas).into_iter().enumerate() {
            let sort = terms.sort(constant);
            renaming.insert(
                constant,
                *self.names.entry((sort, position)).or_insert_with(|| terms.fresh_constant("any", sort)),
            );
        }
        let all = terms.build(Op::And, formulas);
        terms.replace(all, renaming)
    }
}
