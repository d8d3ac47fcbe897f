//! Spellings that leave each formula as it is: activation literals, an unrelated prelude or query, a scope, and
//! another order.
//!
//! Invariant: each query sees the assertions that it saw before, and whatever is added has a model and shares no
//! symbol with them.

use super::draft::{Draft, Line, Names, gives_names};
use super::items::items;
use crate::languages::smtlib::{Command, Control};

const PRELUDE_AXIOMS: usize = 20;
const PRELUDE_CONSTANTS: usize = 100;
const SHUFFLE_SEED: u64 = 1;

fn is_reset(command: &Command) -> bool {
    matches!(command, Command::Control(Control::Reset | Control::ResetAssertions))
}

/// Asserts each formula under a new literal, which every query in its scope assumes.
pub fn activate(draft: &mut Draft) {
    let (mut active, mut level) = (Vec::<(u64, String)>::new(), 0u64);
    for Line { command, text } in &mut draft.lines {
        match *command {
            Command::Assert(..) => {
                let literal = draft.names.fresh("active");
                let formula = items(text).pop().unwrap_or_default();
                *text = format!("(declare-const {literal} Bool)\n(assert (=> {literal} {formula}))");
                active.push((level, literal));
            }
            Command::Check(_) if !active.is_empty() => {
                let literals = active.iter().map(|(_, literal)| literal.as_str());
                let all: Vec<&str> = literals.chain(assumptions(text)).collect();
                *text = format!("(check-sat-assuming ({}))", all.join(" "));
            }
            Command::Push(count) => level = level.saturating_add(count),
            Command::Pop(count) => {
                level = level.saturating_sub(count);
                active.truncate(active.partition_point(|&(asserted, _)| asserted <= level));
            }
            _ if is_reset(command) => (active, level) = (Vec::new(), 0),
            _ => {}
        }
    }
}

fn assumptions(query: &str) -> Vec<&str> {
    match items(query)[..] {
        ["check-sat-assuming", list] => items(list),
        ref bare => bare.iter().skip(1).copied().collect(),
    }
}

/// Puts the commands of `opening` after the logic and the options, at the start and after each reset.
pub fn open_with(draft: &mut Draft, mut opening: impl FnMut(&mut Names) -> String) {
    let mut is_due = true;
    for line in &mut draft.lines {
        is_due |= is_reset(&line.command);
        if !matches!(line.command, Command::SetLogic | Command::Control(_)) && std::mem::take(&mut is_due) {
            line.text.insert_str(0, &opening(&mut draft.names));
        }
    }
}

/// Its answer goes to standard error, so the script prints what it did before.
pub fn earlier_query(names: &mut Names) -> String {
    let name = names.fresh("earlier");
    let channel = |name: &str| format!("(set-option :regular-output-channel \"{name}\")");
    format!(
        "(declare-const {name} Int)\n(assert (< 0 {name}))\n{}\n(check-sat)\n{}\n",
        channel("stderr"),
        channel("stdout")
    )
}

pub fn scope_and_name(draft: &mut Draft) {
    for Line { command, text } in &mut draft.lines {
        if let Command::Assert(_, None) = command {
            let formula = items(text).pop().unwrap_or_default();
            *text = format!("(assert (! {formula} :named {}))", draft.names.fresh("named"));
        }
    }
    open_with(draft, |_| "(push 1)\n".to_owned());
}

pub fn add_prelude(draft: &mut Draft) {
    open_with(draft, prelude);
}

/// A heap with bounded fields and live references, as a verifier's library would have it.
fn prelude(names: &mut Names) -> String {
    let (sort, alive) = (names.fresh("Reference"), names.fresh("alive"));
    let mut text = format!("(declare-sort {sort} 0)\n(declare-fun {alive} ({sort}) Bool)\n");
    for bound in 0..PRELUDE_AXIOMS {
        let field = names.fresh("field");
        let heap = format!("(Array {sort} Int)");
        let body = format!("(! (>= ({field} h r) {bound}) :pattern (({field} h r)))");
        text +=
            &format!("(declare-fun {field} ({heap} {sort}) Int)\n(assert (forall ((h {heap}) (r {sort})) {body}))\n");
    }
    for _ in 0..PRELUDE_CONSTANTS {
        let reference = names.fresh("reference");
        text += &format!("(declare-const {reference} {sort})\n(assert ({alive} {reference}))\n");
    }
    text
}

/// Moves assertions behind the declarations among them, and then permutes each run of one kind.
pub fn shuffle(draft: &mut Draft) {
    let is_assertion = |line: &Line| matches!(line.command, Command::Assert(..)) && !gives_names(&line.text);
    let is_declaration =
        |line: &Line| matches!(line.command, Command::Declare) && !line.text.starts_with("(declare-sort-parameter");
    let is_movable = |line: &Line| is_assertion(line) || is_declaration(line);
    let mut random = fastrand::Rng::with_seed(SHUFFLE_SEED);
    for stretch in draft.lines.chunk_by_mut(|left, right| is_movable(left) && is_movable(right)) {
        stretch.sort_by_cached_key(is_assertion);
        for run in stretch.chunk_by_mut(|left, right| is_assertion(left) == is_assertion(right)) {
            // Sattolo's algorithm leaves no command in its place.
            (1..run.len()).rev().for_each(|last| run.swap(last, random.u64(..last as u64) as usize));
        }
    }
}
