//! Families about written-out data, small domains and long unrollings.

use super::{Script, spaced};

/// Declares `T` as a shuffle of 1 to `count`, and gives its cells.
fn declare_table(script: &mut Script, count: usize) -> Vec<usize> {
    let mut cells: Vec<usize> = (1..=count).collect();
    fastrand::Rng::with_seed(0).shuffle(&mut cells);
    let pairs = spaced(count, |key| format!("(tuple {key} {})", cells[key - 1]));
    script.declare("T", "(Relation Int Int)");
    script.assert(format!("(= T (set.insert {pairs} (as set.empty (Relation Int Int))))"));
    cells
}

pub fn permutation(script: &mut Script, count: usize) {
    script.describe(
        &format!("A table of {count} pairs, against the claim that it permutes its keys."),
        "It does.",
        "It does, so the claim cannot fail.",
    );
    declare_table(script, count);
    let claim = format!("(and (rel.ipfun T) (= (rel.ran T) (set.range 1 {count})))");
    script.assert(script.either(claim.clone(), format!("(not {claim})")));
}

pub fn join(script: &mut Script, count: usize) {
    script.describe(
        &format!("How far down two steps can lead through a table of {count} pairs."),
        "One key goes that far.",
        "No key goes further.",
    );
    let cells = declare_table(script, count);
    let fall = (1..=count).map(|key| key.saturating_sub(cells[cells[key - 1] - 1])).max().unwrap_or(0);
    script.declare("x y", "Int");
    script.assert("(set.member (tuple x y) (rel.join T T))");
    script.assert(format!("({} x (+ y {fall}))", script.either(">=", ">")));
}

pub fn inversion(script: &mut Script, count: usize) {
    script.describe(
        &format!("Two cells out of order in a function that {count} facts give."),
        "The last cell is too small.",
        "The cells ascend.",
    );
    script.body += "(declare-fun cell (Int) Int)\n";
    let (random, last) = (&mut fastrand::Rng::with_seed(0), script.either(3 * count - 4, 3 * count));
    (1..count).for_each(|key| script.assert(format!("(= (cell {key}) {})", 3 * key + random.usize(..3))));
    script.assert(format!("(= (cell {count}) {last})"));
    script.declare("i j", "Int");
    script.assert(format!("(and (< 0 i j) (<= j {count}) (> (cell i) (cell j)))"));
}

pub fn overwrite(script: &mut Script, count: usize) {
    script.describe(
        &format!("One cell of a permutation of {count} keys gets another value, and the table stays injective."),
        "The value may be a new one.",
        "Every value in the range is taken.",
    );
    declare_table(script, count);
    script.declare("key value", "Int");
    script.declare("U", "(Relation Int Int)");
    script.assert("(and (arr.upd T key value U) (distinct value (rel.apply T key)) (rel.ipfun U))");
    script.assert(format!("(<= 1 value {})", script.either(count + 1, count)));
}

/// The most triples is Schönheim's bound, less one for five points modulo six.
pub fn packing(script: &mut Script, count: usize) {
    let most = count * ((count - 1) / 2) / 3 - usize::from(count % 6 == 5);
    script.describe(
        &format!("Triples of {count} points, of which no two share more than one point."),
        &format!("There is room for {most}."),
        &format!("There is room for only {most}."),
    );
    for one in 0..script.either(most, most + 1) {
        script.declare(&format!("B{one}"), "(Set Int)");
        script.assert(format!("(and (set.subset B{one} (set.range 1 {count})) (= (set.card B{one}) 3))"));
        (0..one).for_each(|other| script.assert(format!("(<= (set.card (set.inter B{other} B{one})) 1)")));
    }
}

pub fn allocator(script: &mut Script, count: usize) {
    script.describe(
        &format!(
            "{count} steps that pass a block between a free and a used set, against the claim that none is in both."
        ),
        "The step in the middle forgets to take its block out.",
        "Each step takes out what it puts in.",
    );
    script.declare("free0 used0", "(Set Int)");
    script.assert("(and (= free0 (set.range 1 50)) (set.is_empty used0))");
    for (old, new) in (0..count).zip(1..) {
        let is_faulty = script.is_sat && old == count / 2;
        let pass = |from: &str, to: &str| {
            let rest = if is_faulty {
                format!("{from}{old}")
            } else {
                format!("(set.minus {from}{old} (set.singleton x{new}))")
            };
            format!(
                "(and (set.member x{new} {from}{old}) (= {from}{new} {rest}) (= {to}{new} (set.insert x{new} {to}{old})))"
            )
        };
        script.declare(&format!("x{new}"), "Int");
        script.declare(&format!("free{new} used{new}"), "(Set Int)");
        script.assert(format!("(or {} {})", pass("free", "used"), pass("used", "free")));
    }
    script.assert(format!("(not (set.disjoint free{count} used{count}))"));
}

pub fn queens(script: &mut Script, count: usize) {
    let count = count.max(4);
    script.describe(
        &format!("{count} queens on a board of that size, of which none attacks another."),
        "Every board of four rows or more has such a placing.",
        "The first and the last cannot both stand in corners.",
    );
    script.declare("Q", "(Relation Int Int)");
    script
        .assert(format!("(and (arr.is_array Q {count}) (rel.ipfun Q) (set.subset (rel.ran Q) (set.range 1 {count})))"));
    script.assert(
        "(forall ((i Int) (x Int) (j Int) (y Int)) (=> (and (set.member (tuple i x) Q) (set.member (tuple j y) Q) (< i j)) \
         (and (distinct (- x y) (- i j)) (distinct (- x y) (- j i)))))",
    );
    if !script.is_sat {
        script.assert(format!("(= (abs (- (rel.apply Q 1) (rel.apply Q {count}))) {})", count - 1));
    }
}

pub fn derangement(script: &mut Script, count: usize) {
    script.describe(
        &format!("{count} different numbers from 1 up, of which none is its own position."),
        "A rotation is such a list.",
        "The range is one too short.",
    );
    let names = spaced(count, |position| format!("x{position}"));
    script.declare(&names, "Int");
    let last = script.either(count, count - 1);
    (1..=count).for_each(|at| script.assert(format!("(and (<= 1 x{at} {last}) (distinct x{at} {at}))")));
    script.assert(format!("(distinct {names})"));
}

pub fn unrolling(script: &mut Script, count: usize) {
    script.describe(
        &format!("{count} steps, each of which adds an unknown to a set or takes it out."),
        "Each step can add a new member.",
        "No step adds more than one.",
    );
    script.declare("S0", "(Set Int)");
    for step in 1..=count {
        script.declare(&format!("adds{step}"), "Bool");
        script.declare(&format!("x{step}"), "Int");
        script.declare(&format!("S{step}"), "(Set Int)");
        let (with, without) = (
            format!("(set.insert x{step} S{})", step - 1),
            format!("(set.minus S{} (set.singleton x{step}))", step - 1),
        );
        script.assert(format!("(= S{step} (ite adds{step} {with} {without}))"));
    }
    script.assert(format!("({} (set.card S{count}) (+ (set.card S0) {count}))", script.either(">=", ">")));
}

pub fn program_counter(script: &mut Script, count: usize) {
    script.describe(
        &format!("{count} steps of a program with as many places, each of which goes on by one or back to the start."),
        "It can go on in every step.",
        "It cannot get further than one place for each step.",
    );
    script.declare("pc0", "Int");
    script.assert("(= pc0 0)");
    for step in 1..=count {
        let (old, new) = (format!("pc{}", step - 1), format!("pc{step}"));
        script.declare(&format!("goes{step}"), "Bool");
        script.declare(&new, "Int");
        let cases = spaced(count + 1, |next| format!("(ite (= {old} {}) (ite goes{step} {next} 0)", next - 1));
        script.assert(format!("(= {new} {cases} {old}{})", ")".repeat(count + 1)));
    }
    script.assert(format!("(= pc{count} {})", script.either(count, count + 1)));
}
