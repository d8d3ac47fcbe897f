//! Families about arrays indexed from 1 to `n`, each in both notations.

use super::{Script, spaced};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Sets,
    Standard,
}

impl Script {
    fn by_notation<T>(&self, sets: T, standard: T) -> T {
        if self.notation == Notation::Sets { sets } else { standard }
    }

    fn declare_array(&mut self, name: &str) {
        self.declare(name, self.by_notation("(Relation Int Int)", "(Array Int Int)"));
    }

    /// Declares `n`, and `A0` of that length.
    fn first_array(&mut self) {
        self.declare("n", "Int");
        self.declare_array("A0");
        self.assert(self.by_notation("(arr.is_array A0 n)", "(<= 0 n)"));
    }

    /// Declares `value` as that of a cell, which must exist.
    fn read(&mut self, array: &str, index: &str, value: &str) {
        self.declare(value, "Int");
        self.assert(self.by_notation(
            format!("(arr.get {array} {index} {value})"),
            format!("(and (<= 1 {index} n) (= (select {array} {index}) {value}))"),
        ));
    }

    /// Declares `new` as `old` with one cell written, which must exist.
    fn write(&mut self, old: &str, index: &str, value: &str, new: &str) {
        self.declare_array(new);
        self.assert(self.by_notation(
            format!("(arr.upd {old} {index} {value} {new})"),
            format!("(and (<= 1 {index} n) (= {new} (store {old} {index} {value})))"),
        ));
    }

    /// Any two cells whose indexes `i` and `j` meet the guard have values in this relation.
    fn for_two_cells(&self, array: &str, guard: &str, relation: &str) -> String {
        let cells = format!("(set.member (tuple i y) {array}) (set.member (tuple j z) {array})");
        let values = format!("(select {array} i) (select {array} j)");
        self.by_notation(
            format!("(forall ((i Int) (y Int) (j Int) (z Int)) (=> (and {cells} {guard}) ({relation} y z)))"),
            format!("(forall ((i Int) (j Int)) (=> (and (<= 1 i n) (<= 1 j n) {guard}) ({relation} {values})))"),
        )
    }

    fn sorted(&self, array: &str) -> String {
        self.by_notation(format!("(arr.sorted {array})"), self.for_two_cells(array, "(<= i j)", "<="))
    }

    fn injective(&self, array: &str) -> String {
        self.by_notation(format!("(rel.ipfun {array})"), self.for_two_cells(array, "(distinct i j)", "distinct"))
    }
}

pub fn updates(script: &mut Script, count: usize) {
    script.describe(
        &format!("A sorted array after {count} updates, each with a value between those of the cell's neighbours."),
        "One update ignores its upper neighbour, so the order can break.",
        "It is still sorted.",
    );
    script.first_array();
    script.assert(script.sorted("A0"));
    for step in 1..=count {
        let old = format!("A{}", step - 1);
        script.declare(&format!("p{step} x{step}"), "Int");
        script.read(&old, &format!("(- p{step} 1)"), &format!("u{step}"));
        script.read(&old, &format!("(+ p{step} 1)"), &format!("v{step}"));
        let upper = if script.is_sat && step == count.div_ceil(2) { String::new() } else { format!(" v{step}") };
        script.assert(format!("(<= u{step} x{step}{upper})"));
        script.write(&old, &format!("p{step}"), &format!("x{step}"), &format!("A{step}"));
    }
    script.assert(format!("(not {})", script.sorted(&format!("A{count}"))));
}

pub fn swaps(script: &mut Script, count: usize) {
    script.describe(
        &format!("An array of different values after {count} swaps at any indexes."),
        "One swap writes the same value twice.",
        "Its values still differ.",
    );
    script.first_array();
    script.assert(script.injective("A0"));
    for step in 1..=count {
        let [p, q, u, v, half, new] = ["p", "q", "u", "v", "T", "A"].map(|name| format!("{name}{step}"));
        let old = format!("A{}", step - 1);
        script.declare(&format!("{p} {q}"), "Int");
        script.read(&old, &p, &u);
        script.read(&old, &q, &v);
        script.write(&old, &p, &v, &half);
        script.write(&half, &q, if script.is_sat && step == count.div_ceil(2) { &v } else { &u }, &new);
    }
    script.assert(format!("(not {})", script.injective(&format!("A{count}"))));
}

pub fn partitions(script: &mut Script, count: usize) {
    script.describe(
        &format!("An array cut into {count} sorted blocks, each with no value above those of the next."),
        "A block may be empty, and then nothing orders its neighbours.",
        "No block is empty, so the whole is sorted.",
    );
    script.first_array();
    let cuts = spaced(count + 1, |cut| format!("c{cut}"));
    script.declare(&cuts, "Int");
    script.assert(format!("(and (= c1 1) ({} {cuts}) (= c{} (+ n 1)))", script.either("<=", "<"), count + 1));
    let within = |index: &str, block: usize| format!("(<= c{block} {index}) (< {index} c{})", block + 1);
    for block in 1..=count {
        let part = format!("(rel.dres (set.range c{block} (- c{} 1)) A0)", block + 1);
        let guard = format!("{} (<= i j) {}", within("i", block), within("j", block));
        script.assert(script.by_notation(script.sorted(&part), script.for_two_cells("A0", &guard, "<=")));
    }
    for block in 1..count {
        script.assert(script.for_two_cells("A0", &format!("{} {}", within("i", block), within("j", block + 1)), "<="));
    }
    script.assert(format!("(not {})", script.sorted("A0")));
}

pub fn fixed_length(script: &mut Script, length: usize) {
    script.describe(
        &format!("A strictly rising array of length {length}."),
        "It can rise by just 1 from each cell to the next.",
        "It rises by at least 1 from each cell to the next.",
    );
    script.first_array();
    script.assert(format!("(= n {length})"));
    script.assert(script.for_two_cells("A0", "(< i j)", "<"));
    script.read("A0", "1", "first");
    script.read("A0", "n", "last");
    script.assert(format!("({} (- last first) {})", script.either("<=", "<"), length - 1));
}

pub fn fixed_cells(script: &mut Script, length: usize) {
    script.describe(
        &format!("An array of length {length}, with each cell read and compared with the next."),
        "One comparison is left out, so it need not be sorted.",
        "It is sorted.",
    );
    script.first_array();
    script.assert(format!("(= n {length})"));
    (1..=length).for_each(|index| script.read("A0", &index.to_string(), &format!("x{index}")));
    let left_out = script.either(length / 2, 0);
    (1..length)
        .filter(|&index| index != left_out)
        .for_each(|index| script.assert(format!("(<= x{index} x{})", index + 1)));
    script.assert(format!("(not {})", script.sorted("A0")));
}
