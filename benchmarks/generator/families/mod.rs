//! Problems with a size parameter.
//!
//! Invariant: each family has a satisfiable and an unsatisfiable member of every size, which differ
//! in one place, and its comment gives the reason for the answer.

mod arrays;
mod finite;
mod ground;
mod sets;

use arrays::Notation;

/// A family's name, the sizes that the repository keeps, and how to write a member.
type Family = (&'static str, [usize; 2], fn(&mut Script, usize));

const SET_FAMILIES: [Family; 8] = [
    ("union", [5, 100], sets::union),
    ("chain", [5, 100], sets::chain),
    ("tree", [5, 100], sets::tree),
    ("ranges", [5, 50], sets::ranges),
    ("literal", [10, 10_000], sets::literal),
    ("subset", [10, 100], sets::subset),
    ("intersections", [3, 8], sets::intersections),
    ("loose-ranges", [3, 5], sets::loose_ranges),
];

const FINITE_FAMILIES: [Family; 10] = [
    ("permutation", [10, 200], finite::permutation),
    ("join", [10, 200], finite::join),
    ("inversion", [10, 200], finite::inversion),
    ("overwrite", [10, 200], finite::overwrite),
    ("packing", [5, 8], finite::packing),
    ("allocator", [4, 80], finite::allocator),
    ("queens", [4, 30], finite::queens),
    ("derangement", [4, 60], finite::derangement),
    ("unrolling", [4, 60], finite::unrolling),
    ("program-counter", [4, 20], finite::program_counter),
];

const GROUND_FAMILIES: [Family; 2] =
    [("job-shop", [3, 5], ground::job_shop), ("store-swaps", [2, 4], ground::store_swaps)];

const ARRAY_FAMILIES: [Family; 5] = [
    ("updates", [3, 8], arrays::updates),
    ("swaps", [3, 6], arrays::swaps),
    ("partitions", [3, 8], arrays::partitions),
    ("fixed-length", [4, 16], arrays::fixed_length),
    ("fixed-cells", [4, 16], arrays::fixed_cells),
];

/// Beyond this size the text of these families takes many megabytes, so it is written only for one that is named.
const LARGEST_BULKY: usize = 32;
const BULKY: [&str; 2] = ["packing", "job-shop"];

/// The path and the text of the members of these sizes, or with none of the kept sizes. They are of the families
/// with these names, or with none of all.
pub fn scripts(names: &[&str], sizes: &[usize]) -> Vec<(String, String)> {
    let mut scripts = Vec::new();
    for (folder, families, notation) in [
        ("sizes", &SET_FAMILIES[..], Notation::Sets),
        ("finite", &FINITE_FAMILIES, Notation::Sets),
        ("ground", &GROUND_FAMILIES, Notation::Standard),
        ("set-arrays", &ARRAY_FAMILIES, Notation::Sets),
        ("standard-arrays", &ARRAY_FAMILIES, Notation::Standard),
    ] {
        for (name, kept, write) in families.iter().filter(|family| names.is_empty() || names.contains(&family.0)) {
            let is_wanted = |&&size: &&usize| size <= LARGEST_BULKY || !names.is_empty() || !BULKY.contains(name);
            for &size in if sizes.is_empty() { kept } else { sizes }.iter().filter(is_wanted) {
                for status in ["sat", "unsat"] {
                    let mut script =
                        Script { is_sat: status == "sat", notation, comment: String::new(), body: String::new() };
                    write(&mut script, size);
                    let Script { comment, body, .. } = script;
                    let text = format!("{comment}(set-logic ALL)\n(set-info :status {status})\n{body}(check-sat)\n");
                    scripts.push((format!("{folder}/{name}-{status}-{size:05}.smt2"), text));
                }
            }
        }
    }
    scripts
}

struct Script {
    is_sat: bool,
    notation: Notation,
    comment: String,
    body: String,
}

impl Script {
    /// Says what the problem is, and why this member has its answer.
    fn describe(&mut self, problem: &str, if_sat: &str, if_unsat: &str) {
        self.comment = format!("; {problem}\n; {}\n", self.either(if_sat, if_unsat));
    }

    fn either<T>(&self, if_sat: T, if_unsat: T) -> T {
        if self.is_sat { if_sat } else { if_unsat }
    }

    fn declare(&mut self, names: &str, sort: &str) {
        self.body.extend(names.split(' ').map(|name| format!("(declare-const {name} {sort})\n")));
    }

    fn assert(&mut self, formula: impl std::fmt::Display) {
        self.body += &format!("(assert {formula})\n");
    }
}

/// The texts for 1 to `count`, with spaces between them.
fn spaced(count: usize, text: impl Fn(usize) -> String) -> String {
    (1..=count).map(text).collect::<Vec<_>>().join(" ")
}
