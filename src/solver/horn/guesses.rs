//! Guesses without quantifiers: bounds, differences, parities, the comparisons that the rules make, and pairs of those.

use super::paths::{Path, Pool};
use super::workspace::Workspace;
use crate::base::collections::HashSet;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::analysis::Comparison;
use crate::logic::term::{Op, SortId, SortKind, TermId};

pub struct Guesses {
    /// For each predicate: the integers among which linear equations are sought.
    pub measures: Vec<Vec<TermId>>,
    pub formulas: Vec<Vec<TermId>>,
}

pub fn guesses(workspace: &mut Workspace, paths: &[Path]) -> Guesses {
    let [mut atoms, mut denials, mut measures] =
        [(); 3].map(|()| Pool::new(workspace, TermId::TRUE, tuning().mined_atoms));
    let mut moduli = vec![Number::from(2)];
    for (predicate, declared) in workspace.predicates.iter().enumerate() {
        let integers =
            Vec::from_iter(declared.parameters.iter().copied().filter(|&it| workspace.terms.sort(it) == SortId::INT));
        integers.into_iter().for_each(|integer| _ = measures.add(workspace, predicate, integer));
    }
    for path in paths.iter().filter(|path| path.is_query()).chain(paths) {
        let parameters = &workspace.predicates[path.predicate].parameters;
        let mut own = path.literals.clone();
        own.retain(|literal| workspace.terms.free_variables(*literal).iter().all(|it| parameters.contains(it)));
        own.iter().for_each(|&literal| _ = atoms.add(workspace, path.predicate, workspace.terms.unsigned(literal).0));
        if path.is_query() {
            let all = workspace.and(&own);
            let denial = workspace.not(all);
            denials.add(workspace, path.predicate, denial);
        }
        for term in workspace.terms.subterms(&own, |term| workspace.terms.op(term).bound_count() == 0) {
            match (workspace.terms.op(term), workspace.terms.arguments(term)) {
                (Op::Div, &[_, divisor]) => {
                    moduli.extend(workspace.terms.as_number(divisor).filter(|it| !moduli.contains(it)).cloned())
                }
                (Op::Number(_) | Op::Variable(_), _) => {}
                _ if workspace.terms.sort(term) != SortId::INT || workspace.terms.is_sum(term) => {}
                _ => _ = measures.add(workspace, path.predicate, term),
            }
        }
    }
    [&mut atoms, &mut denials, &mut measures].into_iter().for_each(|pool| pool.spread(workspace, paths));
    moduli.retain(|modulus| *modulus <= tuning().guessed_modulus.into() && modulus.is_positive());
    let mut formulas = denials.terms;
    for (predicate, formulas) in formulas.iter_mut().enumerate() {
        let (atoms, measures) = (&atoms.terms[predicate], &measures.terms[predicate]);
        formulas.extend(atoms.iter().flat_map(|&atom| variations(workspace, atom)).collect::<Vec<_>>());
        formulas.extend(templates(workspace, predicate, measures, &moduli));
        formulas.extend(pairs(workspace, atoms));
        let mut seen = HashSet::default();
        formulas.retain(|&formula| formula.as_bool().is_none() && seen.insert(formula));
        formulas.truncate(tuning().scalar_guesses);
    }
    Guesses { measures: measures.terms, formulas }
}

/// An atom and its negation. A comparison of integers is also moved by one, in both directions.
fn variations(workspace: &mut Workspace, atom: TermId) -> Vec<TermId> {
    let mut variations = vec![atom, workspace.not(atom)];
    if let Some(comparison) = Comparison::of(workspace.terms, atom).filter(|it| it.sort == SortId::INT) {
        for (mut gap, shift) in
            comparison.gap.with_opposite().into_iter().flat_map(|gap| [-1, 0, 1].map(|it| (gap.clone(), it)))
        {
            gap.constant += Number::from(shift);
            variations.push(workspace.rewriter().non_positive(gap));
        }
    }
    variations
}

fn templates(workspace: &mut Workspace, predicate: usize, measures: &[TermId], moduli: &[Number]) -> Vec<TermId> {
    let mut formulas = Vec::new();
    let parameters = &workspace.predicates[predicate].parameters;
    for (position, &parameter) in parameters.iter().enumerate() {
        let alike = Vec::from_iter(
            parameters[..position]
                .iter()
                .copied()
                .filter(|&it| workspace.terms.sort(it) == workspace.terms.sort(parameter)),
        );
        let mut rewriter = workspace.rewriter();
        match rewriter.terms.kind(parameter) {
            SortKind::Int => {}
            SortKind::Bool => formulas.extend([parameter, rewriter.not(parameter)]),
            SortKind::Set(_) => formulas.extend(
                alike.iter().flat_map(|&it| [rewriter.is_subset(it, parameter), rewriter.is_subset(parameter, it)]),
            ),
            _ => formulas.extend(alike.iter().map(|&other| rewriter.equal(other, parameter))),
        }
    }
    let zero = workspace.terms.integer(0);
    for (position, &measure) in measures.iter().enumerate() {
        let others = if measures.len() <= tuning().compared_measures { &measures[..position] } else { &[] };
        for &other in [zero].iter().chain(others) {
            let same = workspace.rewriter().equal(measure, other);
            formulas.extend(variations(workspace, same).into_iter().skip(2));
        }
        for modulus in moduli.iter().filter(|_| measures.len() <= tuning().compared_measures) {
            formulas.extend(
                (0..modulus.to_i64().unwrap_or(0)).map(|residue| has_residue(workspace, measure, modulus, residue)),
            );
        }
    }
    formulas
}

pub fn has_residue(workspace: &mut Workspace, term: TermId, modulus: &Number, residue: i64) -> TermId {
    let [modulus, residue] = [modulus.clone(), residue.into()].map(|number| workspace.terms.integer(number));
    let remainder = workspace.terms.build(Op::Mod, &[term, modulus]);
    let equation = workspace.terms.build(Op::Equal, &[remainder, residue]);
    workspace.lower(equation)
}

/// The disjunctions of two literals.
fn pairs(workspace: &mut Workspace, atoms: &[TermId]) -> Vec<TermId> {
    let atoms = &atoms[..atoms.len().min(tuning().paired_atoms)];
    let literals = Vec::from_iter(atoms.iter().flat_map(|&atom| [atom, workspace.not(atom)]));
    let positions = (0..literals.len()).flat_map(|later| (0..later & !1).map(move |earlier| [earlier, later]));
    positions.map(|pair| workspace.or(&pair.map(|position| literals[position]))).collect()
}
