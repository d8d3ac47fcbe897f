//! Families about the sizes of sets.

use super::{Script, spaced};

/// Declares `S1` to `Sn`, and gives the size of their union.
fn declare_sets(script: &mut Script, count: usize) -> String {
    let names = spaced(count, |set| format!("S{set}"));
    script.declare(&names, "(Set Int)");
    format!("(set.card (set.union {names}))")
}

pub fn union(script: &mut Script, count: usize) {
    script.describe(
        &format!("The union of {count} sets, none of them empty, against the sum of their sizes."),
        "Disjoint sets reach the sum.",
        "No union is larger than the sum.",
    );
    let size = declare_sets(script, count);
    (1..=count).for_each(|set| script.assert(format!("(> (set.card S{set}) 0)")));
    let sizes = spaced(count, |set| format!("(set.card S{set})"));
    script.assert(format!("({} {size} (+ {sizes}))", script.either(">=", ">")));
}

pub fn chain(script: &mut Script, count: usize) {
    let problem = format!("A chain of {count} sets of 10 members, each of which shares 3 with the next.");
    overlaps(script, count, &problem, |set| set - 1);
}

pub fn tree(script: &mut Script, count: usize) {
    let problem = format!("A binary tree of {count} sets of 10 members, each of which shares 3 with its parent.");
    overlaps(script, count, &problem, |set| set / 2);
}

/// Each set but the first shares members with an `earlier` one.
fn overlaps(script: &mut Script, count: usize, problem: &str, earlier: fn(usize) -> usize) {
    script.describe(
        problem,
        "Each set after the first can add 7 members to the union.",
        "No set after the first adds more than 7 members to the union.",
    );
    let size = declare_sets(script, count);
    (1..=count).for_each(|set| script.assert(format!("(= (set.card S{set}) 10)")));
    (2..=count).for_each(|set| script.assert(format!("(= (set.card (set.inter S{} S{set})) 3)", earlier(set))));
    script.assert(format!("({} {size} {})", script.either(">=", ">"), 7 * count + 3));
}

pub fn ranges(script: &mut Script, count: usize) {
    script.describe(
        &format!("{count} sets of 10 members or more, in ranges of 20 numbers that each start 10 after the last."),
        "The sets can cover all the ranges.",
        "The sets cannot cover more than all the ranges.",
    );
    script.declare("base", "Int");
    let size = declare_sets(script, count);
    for set in 1..=count {
        script.assert(format!("(set.subset S{set} (set.range (+ base {}) (+ base {})))", 10 * set, 10 * set + 19));
        script.assert(format!("(>= (set.card S{set}) 10)"));
    }
    (1..count).for_each(|set| script.assert(format!("(set.disjoint S{set} S{})", set + 1)));
    script.assert(format!("({} {size} {})", script.either(">=", ">"), 10 * count + 10));
}

pub fn literal(script: &mut Script, count: usize) {
    script.describe(
        &format!("The size of a set that lists {count} different numbers."),
        "It has that many members.",
        "It cannot have any other number of members.",
    );
    // Falling, and with uneven gaps, so that neither order nor runs help.
    let numbers = spaced(count - 1, |position| (3 * (count - position) + position * position % 7 % 3).to_string());
    script.declare("S", "(Set Int)");
    script.assert(format!("(= S (set.insert {numbers} (set.singleton 0)))"));
    script.assert(format!("({} (set.card S) {count})", script.either("=", "distinct")));
}

pub fn subset(script: &mut Script, count: usize) {
    script.describe(
        &format!("A subset of {count} scattered numbers that lacks one of them."),
        "It can have all the others.",
        "It cannot have more than the others.",
    );
    let numbers = spaced(count - 1, |position| (3 * position + position * position % 7 % 3).to_string());
    script.declare("S", "(Set Int)");
    script.assert(format!("(set.subset S (set.insert {numbers} (set.singleton 0)))"));
    script.assert("(not (set.member 0 S))");
    script.assert(format!("({} (set.card S) {})", script.either(">=", ">"), count - 1));
}

pub fn intersections(script: &mut Script, count: usize) {
    script.describe(
        &format!("{count} sets of that many members, of which every two share one."),
        "Each pair can have a member of its own.",
        "Two sets that share one member have a larger union than that.",
    );
    declare_sets(script, count);
    for set in 1..=count {
        script.assert(format!("(= (set.card S{set}) {count})"));
        (1..set).for_each(|other| script.assert(format!("(= (set.card (set.inter S{other} S{set})) 1)")));
    }
    script.assert(format!("({} (set.card (set.union S1 S{count})) {})", script.either("<=", "<"), 2 * count - 1));
}

pub fn loose_ranges(script: &mut Script, count: usize) {
    script.describe(
        &format!("{count} sets of 10 members or more, in ranges of 20 numbers that may start anywhere."),
        "The ranges can lie apart, and the sets can cover them.",
        "The sets cannot cover more than all the ranges.",
    );
    let size = declare_sets(script, count);
    for set in 1..=count {
        script.declare(&format!("start{set}"), "Int");
        script.assert(format!("(set.subset S{set} (set.range start{set} (+ start{set} 19)))"));
        script.assert(format!("(>= (set.card S{set}) 10)"));
    }
    script.assert(format!("({} {size} {})", script.either(">=", ">"), 20 * count));
}
