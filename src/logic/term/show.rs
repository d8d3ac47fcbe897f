//! Terms in logs.

use super::{Op, TermId, Terms};

impl Terms {
    /// An outline of `term`, cut off at a small depth.
    pub fn show(&self, term: TermId) -> String {
        self.outline(term, 7)
    }

    fn outline(&self, term: TermId, depth: usize) -> String {
        let head = match self.op(term) {
            Op::Apply(symbol) => format!("{}.{}", self.symbol(symbol).name, symbol.index()),
            Op::Number(number) => self.numbers[number].to_string(),
            Op::Variable(number) => format!("?{}", number % Self::FIRST_FRESH_VARIABLE),
            op => format!("{op:?}"),
        };
        match self.arguments(term) {
            [] => head,
            _ if depth == 0 => format!("#{}", term.index()),
            parts => {
                parts.iter().take(8).fold(format!("({head}"), |text, &part| text + " " + &self.outline(part, depth - 1))
                    + ")"
            }
        }
    }
}
