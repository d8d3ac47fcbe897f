//! Z3's built-in datatype `(List T)`, with `nil`, `insert`, `head` and `tail`.
//!
//! Invariant: its names have a meaning only once a script has named the sort, and only if they have no other.

use super::fit::Call;
use super::{Elaborator, Member};
use crate::languages::smtlib::error::Result;
use crate::logic::term::{SortId, TermId};

pub fn is_name(name: &str) -> bool {
    matches!(name, "nil" | "insert" | "head" | "tail")
}

impl Elaborator<'_> {
    /// None unless the name is one of the built-in lists'. A bare `nil` needs a script with one sort of lists.
    pub(super) fn list_member(
        &mut self,
        call: &Call,
        sort: Option<SortId>,
        arguments: &mut [TermId],
    ) -> Option<Result<TermId>> {
        let name = call.name.strip_prefix("is-").unwrap_or(call.name);
        if !is_name(name) {
            return None;
        }
        let lists: Vec<SortId> = self.environment.families.lists().collect();
        let family = self.environment.families.origin(*lists.first()?)?;
        let (constructor, field) = match call.name {
            "nil" => (0, None),
            "insert" => (1, None),
            "head" => (1, Some(0)),
            "tail" => (1, Some(1)),
            _ => return Some(self.test(call, name, arguments)),
        };
        let only = (name == "nil" && lists.len() == 1).then_some(lists[0]);
        Some(self.member(call, Member { family, constructor, field }, sort.or(only), arguments))
    }
}
