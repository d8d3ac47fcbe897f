//! Conjectures that tempt an induction.
//!
//! Invariant: of the candidates, the chosen one has the fewest counterexamples among some random worlds.

use super::Generator;
use crate::expression::{Expression, numeral};
use crate::oracle::{Inventor, Value, World};
use crate::script::Sort;

const CANDIDATES: usize = 12;
const WORLDS: usize = 6;

impl Generator {
    /// A few hypotheses, a denial and a query. One conjecture in three holds in the planted world, and may be a theorem.
    pub(super) fn conjecture(&mut self) -> String {
        self.deepen();
        let hypotheses: String =
            (0..self.random.u8(..3)).map(|_| format!("(assert {})", self.statement(100))).collect();
        let is_planted = !self.one_in(3);
        let denial = self.denial(is_planted);
        format!("{hypotheses} {denial} (check-sat)")
    }

    /// Moves planted constants away from the base cases, so that a search does not meet them at once.
    fn deepen(&mut self) {
        for (name, sort) in self.signature.constants.clone() {
            let (length, old) = (self.random.i64(3..=14), self.planted.constants[&name].clone());
            let link = |rest, _| Value::Construct("link".into(), [Value::integer(self.random.i64(0..3)), rest].into());
            let deep = match &*sort.to_string() {
                "Int" => Value::integer(length),
                "Chain" => (0..length / 2).fold(old, link),
                "(Set Int)" => Value::set((0..length / 2).map(Value::integer)),
                "(Seq Int)" => {
                    Value::Sequence((0..length / 2).map(|_| Value::integer(self.random.i64(0..3))).collect())
                }
                _ => continue,
            };
            if self.one_in(2) {
                self.planted.constants.insert(name, deep);
            }
        }
    }

    /// The denial of a conjecture about the defined functions, with bounds on its integers.
    fn denial(&mut self, is_planted: bool) -> String {
        let inventor = Inventor::new(&self.signature, Some(self.random.u64(..)));
        let worlds: Vec<World> =
            (0..WORLDS).map(|_| inventor.world(&mut self.random).under_laws_of(&self.planted)).collect();
        let candidates: Vec<Expression> = (0..CANDIDATES).filter_map(|_| self.claim(is_planted)).collect();
        let models = |formula: &Expression| {
            worlds.iter().filter(|world| world.truth(&self.signature, formula) != Some(false)).count()
        };
        let Some(rarest) = candidates.into_iter().min_by_key(models) else { return String::new() };
        let mut text = format!("(assert {rarest})");
        for (name, value) in self.planted.constants.clone().iter().filter(|constant| rarest.mentions(constant.0)) {
            let Some(value) = value.whole().filter(|_| self.signature.constants[name] == Sort::Int) else { continue };
            let slack = self.pick(&[0, 1, value.max(0), 20]);
            text += &match self.random.u8(..4) {
                0 => format!("(assert (<= {name} {}))", numeral(value + slack)),
                1 => String::new(),
                _ => format!("(assert (>= {name} {}))", numeral(value - slack)),
            };
        }
        text
    }

    /// A formula about a call that has this truth in the planted world.
    fn claim(&mut self, truth: bool) -> Option<Expression> {
        let functions: Vec<_> = self.signature.functions.clone().into_iter().collect();
        let (name, (parameters, result)) = self.pick(&functions);
        let depth = self.random.u32(..2);
        let call = self.call(&name, &parameters.iter().collect::<Vec<_>>(), depth);
        let relation = if result == Sort::Int { self.pick(&["<", ">", "="]) } else { "=" };
        let formula = format!("({relation} {call} {})", self.term(&result, 2));
        Some(Expression::parse(&if self.truth(&formula)? == truth { formula } else { format!("(not {formula})") }))
    }
}
