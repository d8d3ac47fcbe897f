//! Sets of records in which one field is a key.
//!
//! Such a constant is defined as `{record(k, f(k), g(k), ...) | k in D}`, over fresh functions and a fresh set of keys,
//! as a function is defined by its graph. Every set with that key has this form, so no model is lost. Its size is then
//! that of `D`, and a property of its records is one of integers, or whatever the keys are.

use super::definer::Definer;
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::engine::check::Inference;
use crate::logic::term::{Op, TermId, Terms};
use crate::solver::subquery::{Reply, Role, Subsolver};

/// Defines each table that has no definition yet, and to which one of the `conjuncts` gives a key.
pub fn define_tables(definer: &mut Definer, subsolver: &mut dyn Subsolver, conjuncts: &[TermId]) -> Result<(), Reason> {
    if !definer.terms.sorts.has_sets() {
        return Ok(());
    }
    for &conjunct in conjuncts {
        for table in compared_with_itself(definer.terms, conjunct) {
            if !definer.is_new(table) || definer.is_defined(table) {
                continue;
            }
            let Some(key) = key_of(definer.terms, subsolver, table, conjunct)? else { continue };
            let rows = keyed_rows(definer.terms, table, key);
            if definer.define(table, rows) {
                definer.infer(Inference::Table { conjunct, table, rows });
            }
        }
    }
    Ok(())
}

/// The sets of records, among the constants, of which `conjunct` compares two members, or counts the members and an image.
fn compared_with_itself(terms: &Terms, conjunct: TermId) -> Vec<TermId> {
    let is_table = |set: TermId| {
        let constructors = terms.sorts.element(terms.sort(set)).map(|record| &terms.sorts[record].constructors[..]);
        let is_record =
            matches!(constructors, Some([only]) if (2..=tuning().keyed_fields).contains(&only.fields.len()));
        // A set of pairs is a function, which has rules of its own.
        terms.is_constant(set) && is_record && terms.sorts.columns(terms.sort(set)).len() != 2
    };
    let parts = terms.subterms(&[conjunct], |part| terms.binder_height(part) > 0 || !terms.is_ground(part));
    let mut tables = Vec::new();
    for part in parts {
        match (terms.op(part), terms.arguments(part)) {
            (Op::SetMember | Op::SetAll | Op::SetSome, &[_, set]) if is_table(set) => tables.push(set),
            (Op::SetMap, &[_, set]) if is_table(set) => tables.extend([set, set]),
            _ => {}
        }
    }
    tables.sort_unstable();
    tables.chunk_by(TermId::eq).filter(|uses| uses.len() > 1).map(|uses| uses[0]).collect()
}

/// The first field in which, by `conjunct`, any two records of `table` differ.
fn key_of(
    terms: &mut Terms,
    subsolver: &mut dyn Subsolver,
    table: TermId,
    conjunct: TermId,
) -> Result<Option<usize>, Reason> {
    let records = [(); 2].map(|()| terms.fresh_constant("record", terms.element_sort(table)));
    let [first, second] = records.map(|record| terms.build(Op::SetMember, &[record, table]));
    let differ = terms.build(Op::Distinct, &records);
    let [left, right] = records.map(|record| terms.fields(record, 0));
    for (field, sides) in left.into_iter().zip(right).enumerate() {
        let agree = terms.build(Op::Equal, &[sides.0, sides.1]);
        let clash = [conjunct, first, second, differ, agree];
        if let Reply::Unsat(_) = subsolver.ask(terms, Role::PLAIN, &clash, tuning().key_proof_work)? {
            return Ok(Some(field));
        }
    }
    Ok(None)
}

fn keyed_rows(terms: &mut Terms, table: TermId, key_field: usize) -> TermId {
    let record = terms.element_sort(table);
    let sorts = terms.sorts.parts(record);
    let key = terms.fresh_variable(sorts[key_field]);
    let mut fields = Vec::new();
    for (position, &sort) in sorts.iter().enumerate() {
        let column = (position != key_field).then(|| terms.declare("column", vec![sorts[key_field]], sort));
        fields.push(column.map_or(key, |column| terms.build(Op::Apply(column), &[key])));
    }
    let row = terms.make(Op::Construct(0), &fields, record);
    let function = terms.build(Op::Lambda, &[key, row]);
    let keys = terms.sorts.set(sorts[key_field]);
    let keys = terms.fresh_constant("keys", keys);
    terms.build(Op::SetMap, &[function, keys])
}
