//! Symbols that bring laws with them, or leave a result to the model, in the company of the strategies that must
//! respect those: parts that are solved apart, and universes whose elements are numbered.

use super::Generator;
use crate::expression::joined;
use crate::script::Sort;

impl Generator {
    /// A built-in order on two terms of the declared sort.
    pub(super) fn order_atom(&mut self) -> String {
        let order = self.pick(&["(_ linear-order 0)", "(_ linear-order 1)", "(_ partial-order 0)"]);
        self.call(order, &[&Sort::Named("U".into()); 2], 0)
    }

    pub(super) fn numbered_element(&mut self) -> String {
        format!("@U_{}", self.random.u8(..4))
    }

    pub(super) fn law_motif(&mut self) -> String {
        match self.random.u8(..8) {
            0 => self.design(),
            1 | 2 => self.open_results(),
            _ => String::new(),
        }
    }

    /// How often the orders hold between two elements, as a cost.
    pub(super) fn order_cost(&mut self) -> String {
        let (order, element) = (self.random.u8(..2), Sort::Named("U".into()));
        let [one, other] = [(); 2].map(|()| self.leaf(&element));
        let holds = |small: &str, large: &str| format!("(ite ((_ linear-order {order}) {small} {large}) 1 0)");
        format!("(minimize (+ {} {}))", holds(&one, &other), holds(&other, &one))
    }

    /// Blocks in a set that is given by its size alone, with the overlaps of some random blocks, and one of its members.
    fn design(&mut self) -> String {
        let size = self.random.usize(5..=7);
        let blocks: Vec<Vec<usize>> = (0..7).map(|_| self.random.choose_multiple(0..size, 3)).collect();
        let mut text = format!("(declare-const Points (Set U)) (assert (= (set.card Points) {size}))");
        text += "(declare-const point U) (assert (set.member point Points))";
        for (number, block) in blocks.iter().enumerate() {
            text += &format!("(declare-const B{number} (Set U)) (assert (set.subset B{number} Points))");
            text += &format!("(assert (= (set.card B{number}) 3))");
            for (earlier, other) in blocks[..number].iter().enumerate() {
                let shared = block.iter().filter(|point| other.contains(point)).count();
                text += &format!("(assert (= (set.card (set.inter B{earlier} B{number})) {shared}))");
            }
        }
        text
    }

    /// Two parts with no constant in common, of which one is slow, and which may both use an unspecified result.
    fn open_results(&mut self) -> String {
        let mut text = String::from("(declare-fun rising (Int) Int)");
        text += "(assert (forall ((at Int)) (> (rising (+ at 1)) (rising at))))";
        let [near, far] = ["near", "far"].map(|name| {
            text += &format!("(declare-const {name} Chain) (declare-const {name}-number Int)");
            self.open_result(name)
        });
        text + &format!("(assert {near}) (assert {far}) (assert (> (rising (ite (= far stop) far-number 1)) 3))")
    }

    fn open_result(&mut self, name: &str) -> String {
        let (value, start) = (self.random.u8(1..=6), self.pick(&["0", "(- 1)"]));
        let members = joined(1..=5, " ");
        match self.random.u8(..5) {
            0 => format!("(and (= {name} stop) (= (first {name}) {value}))"),
            1 => format!("(not ((_ is link) {name}))"),
            2 => format!("(and (= {name}-number 7) (= (div {name}-number 0) {value}))"),
            3 => format!("(= (set.choose (set.insert {members} (set.singleton 6))) {name}-number {value})"),
            _ => format!(
                "(= {name}-number {value} (set.fold (lambda ((item Int) (so-far Int)) (ite (= so-far {start}) item so-far)) \
                 {start} (set.insert {members} (set.singleton 6))))"
            ),
        }
    }
}
