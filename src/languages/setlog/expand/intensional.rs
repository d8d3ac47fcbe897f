//! Restricted intensional sets: `ris(Control in Domain, Locals, Filter, Pattern, Definition)` and its short forms.
//!
//! Invariant: the control term and the locals are bound in all that follows the domain.

use super::Expander;
use crate::languages::setlog::Result;
use crate::languages::setlog::goal::{Form, Intension, ValueId};
use crate::languages::setlog::syntax::Node;

impl<'a> Expander<'a> {
    pub(super) fn intensional(&mut self, node: &'a Node) -> Result<ValueId> {
        let (locals, filter, pattern, definition) = match node.children[1..] {
            [filter] => (None, filter, None, None),
            [locals, filter] if self.nodes[locals].is_list() => (Some(locals), filter, None, None),
            [filter, pattern] => (None, filter, Some(pattern), None),
            [locals, filter, pattern] => (Some(locals), filter, Some(pattern), None),
            [locals, filter, pattern, definition] => (Some(locals), filter, Some(pattern), Some(definition)),
            _ => return Err(node.mistake("ris takes a range and a formula, as in ris(X in A, X > 0)")),
        };
        let outer = self.scope.bound.len();
        let (control, domain) = self.range(node.children[0])?;
        let locals = locals.map_or(Ok(Vec::new()), |locals| self.locals(locals))?;
        // The filter also says which members are left out.
        let was_observed = std::mem::replace(&mut self.is_failure_observed, true);
        let parts =
            definition.into_iter().chain([filter]).map(|part| self.formula(part, true)).collect::<Result<_>>()?;
        self.is_failure_observed = was_observed;
        let filter = self.junction(true, parts);
        let pattern = pattern.map_or(Ok(control), |it| self.value(it))?;
        self.unbind(outer);
        let if_undefined =
            node.mistake("a local variable in the pattern of ris needs a definition, such as Y is X + 1");
        let set = Intension { control, domain, locals, filter, pattern, if_undefined };
        Ok(self.goal.value(Form::Intensional(set.into()), vec![pattern]))
    }
}
