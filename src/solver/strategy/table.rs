//! The strategies, in the order of their turns. Their shares are in the [tuning](crate::base::tuning).

use super::{Query, Strategy, chains, data, domains, induction, parts, scopes, searches, separation};
use super::{templates, universes};
use crate::base::tuning::Tuning;
use crate::engine::smt::Difficulty;
use crate::logic::term::Terms;
use crate::solver::subquery::Stage;

/// The answers that a strategy is good for.
#[derive(Clone, Copy)]
pub enum Finds {
    Models,
    Proofs,
    Both,
}

pub struct Entry {
    pub name: &'static str,
    pub share: fn(&Tuning) -> u64,
    /// How hard the plain search must find the query before this gets turns.
    pub starts_at: Difficulty,
    /// It serves the user's query, and the subqueries up to this stage.
    pub last_stage: Stage,
    pub finds: Finds,
    /// Whether lowering the query would cost so much that this is to go first.
    pub leads: Option<fn(&mut Terms, &Query) -> bool>,
    pub start: fn() -> Box<dyn Strategy>,
}

pub const STRATEGIES: &[Entry] = &[
    Entry {
        name: "data",
        share: |tuning| tuning.data,
        starts_at: Difficulty::Easy,
        last_stage: Stage::Whole,
        finds: Finds::Both,
        leads: Some(data::may_have_rows),
        start: || Box::new(data::Data::default()),
    },
    Entry {
        name: "chains",
        share: |tuning| tuning.chains,
        starts_at: Difficulty::Easy,
        last_stage: Stage::Part,
        finds: Finds::Both,
        leads: Some(chains::is_costly_to_lower),
        start: || Box::new(chains::Chains),
    },
    Entry {
        name: "triggers",
        share: |tuning| tuning.triggers,
        starts_at: Difficulty::Slow,
        last_stage: Stage::Final,
        finds: Finds::Proofs,
        leads: None,
        start: || Box::new(searches::triggers()),
    },
    Entry {
        name: "parts",
        share: |tuning| tuning.parts,
        starts_at: Difficulty::Easy,
        last_stage: Stage::Whole,
        finds: Finds::Both,
        leads: None,
        start: || Box::new(parts::strategy()),
    },
    Entry {
        name: "small universe",
        share: |tuning| tuning.small_universe,
        starts_at: Difficulty::Easy,
        last_stage: Stage::Defined,
        finds: Finds::Both,
        leads: None,
        start: || Box::new(universes::SmallUniverse::default()),
    },
    Entry {
        name: "separation",
        share: |tuning| tuning.separation,
        starts_at: Difficulty::Easy,
        last_stage: Stage::Defined,
        finds: Finds::Models,
        leads: Some(separation::has_many_elements),
        start: || Box::new(separation::Separation::default()),
    },
    Entry {
        name: "small domains",
        share: |tuning| tuning.small_domains,
        starts_at: Difficulty::Easy,
        last_stage: Stage::Final,
        finds: Finds::Models,
        leads: None,
        start: || Box::new(domains::SmallDomains::default()),
    },
    Entry {
        name: "definitions",
        share: |tuning| tuning.definitions,
        starts_at: Difficulty::Slow,
        last_stage: Stage::Part,
        finds: Finds::Both,
        leads: None,
        start: || Box::new(templates::definitions()),
    },
    Entry {
        name: "templates",
        share: |tuning| tuning.templates,
        starts_at: Difficulty::Slow,
        last_stage: Stage::Defined,
        finds: Finds::Models,
        leads: None,
        start: || Box::new(templates::strategy()),
    },
    Entry {
        name: "induction",
        share: |tuning| tuning.induction,
        starts_at: Difficulty::Open,
        last_stage: Stage::Defined,
        finds: Finds::Both,
        leads: None,
        start: || Box::new(induction::strategy()),
    },
    Entry {
        name: "small models",
        share: |tuning| tuning.small_models,
        starts_at: Difficulty::Long,
        last_stage: Stage::Final,
        finds: Finds::Models,
        leads: None,
        start: || Box::new(scopes::SmallModels::default()),
    },
    Entry {
        name: "lemmas",
        share: |tuning| tuning.lemmas,
        starts_at: Difficulty::Long,
        last_stage: Stage::Final,
        finds: Finds::Proofs,
        leads: None,
        start: || Box::new(searches::lemmas()),
    },
];
