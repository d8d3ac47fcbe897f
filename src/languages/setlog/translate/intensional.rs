//! Restricted intensional sets, as the image of a filtered domain.
//!
//! Invariant: the pattern is a function of the member of the domain, so the set is finite.

use super::{Conditions, Translator};
use crate::languages::setlog::goal::Intension;
use crate::languages::setlog::predicates::{SET, Shape};
use crate::logic::term::{Op, TermId};

impl Translator<'_> {
    /// A member that does not match the control term, or whose pattern has no value, is passed over.
    pub(super) fn intensional(&mut self, set: &Intension, conditions: &mut Conditions) -> TermId {
        let domain = self.shaped(set.domain, SET, conditions);
        let member = self.terms.fresh_variable(self.terms.element_sort(domain));
        let mut tests = Conditions::new();
        self.take_apart(set.control, member, &mut tests);
        let mut locals = self.open_locals(&set.locals);
        tests.push(self.formula(set.filter));
        let mut pattern = self.shaped(set.pattern, Shape::Any(0), &mut tests);
        let mut filter = self.terms.all_of(&tests);
        while self.terms.mentions(pattern, &locals) {
            let Some((local, value)) = self.definition(filter, &locals) else {
                self.mistake = Some(set.if_undefined.clone());
                break;
            };
            [filter, pattern] = [filter, pattern].map(|term| self.terms.substitute(term, &[local], &[value]));
            locals.retain(|&other| other != local);
        }
        let filter = self.exists(&locals, filter);
        let test = self.terms.build(Op::Lambda, &[member, filter]);
        let passing = self.terms.build(Op::SetFilter, &[test, domain]);
        self.image(member, passing, pattern)
    }
}
