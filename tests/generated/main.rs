//! Property tests on generated scripts. `docs/testing.md` tells how they work and how to run them long.

mod campaign;
mod expression;
mod generate;
mod horn;
mod judge;
mod oracle;
mod script;
mod self_test;
mod shrink;
mod subsets;

use campaign::{Tally, fault_of, report, trial};
use generate::{THEMES, Theme};
use judge::{Judge, Kind, Peers};
use oracle::World;
use script::Script;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

const SOLVER: &str = env!("CARGO_BIN_EXE_qasolve");

/// How much a theme gets in `cargo test`, and the least that must come of it.
struct Share {
    scripts: u64,
    timeout: Duration,
    confirmed: usize,
    unsat: usize,
}

const FULL: Share = Share { scripts: 100, timeout: Duration::from_millis(500), confirmed: 30, unsat: 10 };
/// For the themes whose queries often run out of time.
const BRIEF: Share = Share { scripts: 20, timeout: Duration::from_millis(100), confirmed: 1, unsat: 1 };

fn setting<T: FromStr>(name: &str) -> Option<T> {
    let text = std::env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} cannot be {text}")))
}

fn solver() -> PathBuf {
    setting("QASOLVE_BINARY").unwrap_or(SOLVER.into())
}

/// The time limit only keeps the test short: running out of time is no failure.
fn holds_for(name: &str, share: Share) {
    holds_when_tuned(name, share, None);
}

fn holds_when_tuned(name: &str, share: Share, changes: Option<&str>) {
    let theme = Theme::named(name);
    let mut judge = Judge::new(solver(), share.timeout);
    if let Some(changes) = changes {
        // Some refutations are not used under `--check-unsat`, and these runs are to reach them.
        judge.options = vec![format!("--tune={changes}")];
    }
    let mut tally = Tally::default();
    let is_tested = |tally: &Tally| tally.confirmed >= share.confirmed && tally.unsat >= share.unsat;
    // A slow machine answers fewer scripts, and is given more.
    for seed in 0..10 * share.scripts {
        if seed >= share.scripts && is_tested(&tally) {
            break;
        }
        let outcome = trial(&judge, theme, seed);
        let is_failure =
            |kind: Kind| kind < Kind::GaveUp || (kind == Kind::GaveUp && theme.is_decided && changes.is_none());
        if let Some(fault) = fault_of(&outcome).filter(|fault| is_failure(fault.kind)) {
            panic!("{:?}\n{}", judge.options, report(&judge, theme, seed, fault));
        }
        tally.add(&outcome);
    }
    assert!(is_tested(&tally), "too little was put to the test in {name} with {changes:?}: {tally}");
}

macro_rules! property_tests {
    ($share:ident; $($test:ident: $theme:literal,)*) => {
        $(#[test]
        fn $test() {
            holds_for($theme, $share);
        })*
    };
}

property_tests! {
    FULL;
    linear_arithmetic: "arithmetic",
    equality_and_functions: "equality",
    datatypes_and_tuples: "datatypes",
    sets_without_sizes: "sets",
    sizes_over_every_element_sort: "sizes",
    intervals_with_sizes_in_their_ends: "intervals",
    quantifiers_over_one_member: "members",
    standard_arrays: "arrays",
    quantified_standard_arrays: "array-properties",
    quantified_arrays_as_sets: "arrays-as-sets",
    relations_and_tables: "relations",
    filters_images_and_nested_quantifiers: "comprehensions",
    universes_and_complements: "universes",
    universes_with_held_sets_and_chains: "held-sets",
    sorts_nested_in_small_sorts: "nested-sorts",
    abbreviations_of_other_solvers: "dialects",
    unrestricted_quantifiers_and_products: "quantifiers",
    axioms_about_sets_and_arrays: "axioms",
    all_theories_together: "everything",
}

property_tests! {
    BRIEF;
    definitions_by_axiom_and_recursion: "definitions",
    conjectures_for_induction: "induction",
    folds_and_filters_of_sequences: "folds",
    recursions_on_collections: "recursions",
    conjectures_about_collections: "list-lemmas",
    sums_extremes_and_folds: "sums",
    counting_through_maps: "counting",
    bags: "bags",
    sequences_and_strings: "sequences",
    closures_and_powersets: "closures",
    bit_vectors: "words",
    products_of_unknowns: "products",
    definitions_over_all_collections: "medley",
    best_models: "objectives",
    tables_and_unrollings: "data",
    orders_numbered_elements_and_open_results: "laws",
    bound_sets_keys_and_graphs: "quorums",
}

#[test]
fn every_theme_with_the_thresholds_lowered() {
    for theme in &THEMES {
        holds_when_tuned(theme.name, Share { scripts: 8, ..BRIEF }, Some("eager"));
    }
}

/// The plain search gets no turn, so each answer is the strategy's own. It must find some of the kind that it is for.
#[test]
fn each_strategy_alone() {
    for (strategy, theme, models, proofs) in [
        ("data", "data", 1, 1),
        ("chains", "data", 1, 0),
        ("chains", "held-sets", 0, 1),
        ("triggers", "axioms", 0, 1),
        ("parts", "laws", 1, 1),
        ("small_universe", "sums", 1, 1),
        ("separation", "intervals", 1, 0),
        ("small_domains", "datatypes", 1, 1),
        ("definitions", "quantifiers", 0, 1),
        ("templates", "counting", 1, 0),
        ("induction", "induction", 1, 1),
        ("small_models", "quantifiers", 1, 1),
        ("small_models", "quorums", 1, 1),
        ("lemmas", "arrays-as-sets", 1, 1),
    ] {
        let share = Share { confirmed: models, unsat: proofs, ..BRIEF };
        holds_when_tuned(theme, share, Some(&format!("eager,only={strategy}")));
    }
}

/// Scripts on which the solver once erred or gave up.
#[test]
fn regressions() {
    let judge = Judge::new(solver(), Duration::from_secs(60));
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/generated/regressions")).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let script = Script::parse(&text);
        let outcome = judge.hear(&script, &World::default(), None).map(|heard| heard.1);
        assert!(fault_of(&outcome).is_none(), "{}: {:?}", path.display(), fault_of(&outcome));
        let refuted = text.matches("(set-info :status unsat)").count();
        assert_eq!(outcome.unwrap().unsat, refuted, "{}", path.display());
    }
}

#[test]
#[ignore = "long; see docs/testing.md"]
fn long_run() {
    let (first, count): (u64, u64) =
        (setting("QASOLVE_SEED").unwrap_or(0), setting("QASOLVE_SCRIPTS").unwrap_or(200_000));
    let themes: Vec<&Theme> = match setting::<String>("QASOLVE_THEMES") {
        Some(names) => names.split(',').map(Theme::named).collect(),
        None => THEMES.iter().collect(),
    };
    let timeout = Duration::from_secs_f64(setting("QASOLVE_TIMEOUT").unwrap_or(1.0));
    let mut judge = Judge::new(solver(), timeout);
    judge.peers = Peers::on_path();
    if setting("QASOLVE_CHECK") == Some(false) {
        judge.options.clear();
    }
    judge.options.extend(setting::<String>("QASOLVE_TUNE").map(|changes| format!("--tune={changes}")));
    let folder: PathBuf = setting("QASOLVE_FAULTS").unwrap_or([env!("CARGO_TARGET_TMPDIR"), "faults"].iter().collect());
    let (most_errors, most_open) =
        (setting("QASOLVE_SHRINK").unwrap_or(3), setting("QASOLVE_SHRINK_OPEN").unwrap_or(0));
    std::fs::create_dir_all(&folder).unwrap();
    println!("options: {:?}; z3: {}; cvc5: {}", judge.options, judge.peers.has_z3, judge.peers.has_cvc5);

    let (mut total, mut tallies) = (Tally::default(), BTreeMap::<&str, Tally>::new());
    for seed in first..first + count {
        let theme = themes[seed as usize % themes.len()];
        let (outcome, tally) = (trial(&judge, theme, seed), tallies.entry(theme.name).or_default());
        tally.add(&outcome);
        total.add(&outcome);
        if let Some(fault) = fault_of(&outcome).filter(|fault| fault.kind < Kind::GaveUp) {
            println!("{:?} in {} with seed {seed}: {:.200}", fault.kind, theme.name, fault.detail.replace('\n', " "));
        }
        if let Some(fault) = fault_of(&outcome)
            && tally.faults[&fault.kind] <= if fault.kind < Kind::GaveUp { most_errors } else { most_open }
        {
            let path = folder.join(format!("{:?}-{}-{seed}.smt2", fault.kind, theme.name));
            std::fs::write(&path, report(&judge, theme, seed, fault)).unwrap();
            println!("{}", path.display());
        }
        if total.scripts % 10_000 == 0 {
            println!("{total}");
        }
    }
    tallies.iter().for_each(|(name, tally)| println!("{name:>16}: {tally}"));
    println!("{:>16}: {total}", "all");
    assert_eq!(total.errors(), 0, "shrunk scripts are in {}", folder.display());
}
