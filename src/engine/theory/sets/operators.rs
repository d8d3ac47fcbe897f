//! The lemmas for the operators that lowering leaves. Each is added once, when its term is first relevant.

use crate::base::number::Number;
use crate::engine::smt::{Context, Lemma, Meaning, Note, Rule, Snapshot};
use crate::logic::term::{Op, Sorts, TermId};

/// Extensionality: sets are equal exactly when they have the same members.
pub fn extensionality(context: &mut Context, equality: TermId) {
    let sides = context.terms().argument_list(equality);
    let same = context.rewriter.same_members(sides[0], sides[1]);
    context.lemma(Rule::Extensionality, equality, &[equality], same);
    context.lemma(Rule::Extensionality, equality, &[same], equality);
}

/// Name: a compound set is equal to some set. The search then decides its members, as it does for a constant.
pub fn define_name(context: &mut Context, set: TermId) {
    let name = context.rewriter.terms.fresh_constant("set", context.rewriter.terms.sort(set));
    let equality = context.linked_equality(name, set);
    context.note(|| Note::Fresh(name, Meaning::Term(set)));
    context.lemma(Rule::Name, set, &[], equality);
}

/// Choice: a set that is not empty holds its chosen element.
pub fn define_choice(context: &mut Context, choice: TermId) {
    let set = context.terms().arguments(choice)[0];
    let options = [context.rewriter.is_empty(set), context.rewriter.member(choice, set)];
    let either = context.rewriter.or(&options);
    context.lemma(Rule::Choice, choice, &[], either);
}

/// Application: if `R` has exactly one pair with the key `x`, then `(x, R(x))` is in `R`.
pub fn define_application(context: &mut Context, application: TermId) {
    let rewriter = &mut context.rewriter;
    let parts = rewriter.terms.argument_list(application);
    let sort = rewriter.terms.sort(application);
    let several = rewriter.for_some(sort, |rewriter, one| {
        rewriter.for_some(sort, |rewriter, other| {
            let conditions = [
                rewriter.has_pair(parts[0], parts[1], one),
                rewriter.has_pair(parts[0], parts[1], other),
                rewriter.differ(one, other),
            ];
            rewriter.and(&conditions)
        })
    });
    let premises = [rewriter.has_key(parts[0], parts[1]), rewriter.not(several)];
    let conclusion = rewriter.has_pair(parts[0], parts[1], application);
    context.lemma(Rule::Application, application, &premises, conclusion);
}

/// Extreme: the least member of a set that is not empty is a member, and no member is below it. Likewise the greatest.
pub fn define_extreme(context: &mut Context, extreme: TermId) {
    define_choice(context, extreme);
    let rewriter = &mut context.rewriter;
    let is_least = rewriter.terms.op(extreme) == Op::SetMin;
    let bounds = rewriter.all_members(rewriter.terms.arguments(extreme)[0], |rewriter, member| {
        if is_least { rewriter.at_most(extreme, member) } else { rewriter.at_most(member, extreme) }
    });
    context.lemma(Rule::Extreme, extreme, &[], bounds);
}

/// Fold: over an empty set it is the start, and otherwise one step, with the member that is picked, after the fold
/// over the others.
pub fn unfold(context: &mut Context, fold: TermId) {
    let generation = context.generation_of(fold) + 1;
    let rewriter = &mut context.rewriter;
    let &[function, start, set] = rewriter.terms.arguments(fold) else { return };
    let picked = rewriter.terms.build(Op::SetPick, &[set]);
    let only = rewriter.terms.build(Op::SetSingleton, &[picked]);
    let others = rewriter.terms.build(Op::SetMinus, &[set, only]);
    let before = rewriter.terms.build(Op::SetFold, &[function, start, others]);
    let step = rewriter.select(function, picked);
    let is_empty = rewriter.is_empty(set);
    let after = rewriter.select(step, before);
    let value = rewriter.ite(is_empty, start, after);
    let same = rewriter.equal(fold, value);
    context.add(Lemma::new(Rule::Fold, fold, &[], same).of_generation(generation));
    context.prefer(is_empty);
}

/// Powerset: it is larger than its base. A base of at most `k` members has at most `2^k` subsets, and one of at
/// least `k` has at least so many.
pub fn bound_powerset(context: &mut Context, snapshot: &Snapshot, size: TermId) {
    let base = context.rewriter.size(context.terms().arguments(context.terms().arguments(size)[0])[0]);
    let is_larger = context.rewriter.less(base, size);
    context.lemma(Rule::Powerset, size, &[], is_larger);
    let members = snapshot.sum(context, base).and_then(|members| members.to_i64()).unwrap_or(0);
    for exponent in [members, snapshot.number(size).bits() as i64]
        .map(|exponent| exponent.clamp(0, Sorts::WIDEST_BIT_VECTOR.into()))
    {
        let rewriter = &mut context.rewriter;
        let known = rewriter.terms.integer(exponent);
        let power = rewriter.terms.integer(Number::power_of_two(exponent as u32));
        let lemmas = [[base, known, size, power], [known, base, power, size]]
            .map(|sides| [rewriter.at_most(sides[0], sides[1]), rewriter.at_most(sides[2], sides[3])]);
        if Number::power_of_two(members.clamp(0, Sorts::WIDEST_BIT_VECTOR.into()) as u32) != *snapshot.number(size) {
            lemmas
                .into_iter()
                .for_each(|[premise, conclusion]| _ = context.lemma(Rule::Powerset, size, &[premise], conclusion));
        }
    }
}

/// Membership: a test that lowering has deferred is equivalent to its unfolding.
pub fn unfold_test(context: &mut Context, test: TermId) {
    let parts = context.terms().argument_list(test);
    let unfolded = context.rewriter.unfolded_member(parts[0], parts[1]);
    let conclusion = context.rewriter.iff(test, unfolded);
    context.lemma(Rule::Membership, test, &[], conclusion);
}
