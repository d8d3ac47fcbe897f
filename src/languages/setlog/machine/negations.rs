//! The clauses `n_p`, which {log} takes for the negation of `p`. No proof here uses one, so they are only checked.
//!
//! One disagreement changes how an invariant is read. A variable in the body of a `foreach` belongs to the clause, so it
//! has one value for all members, though authors often mean one for each. If `n_p` is the negation of that second reading
//! and not of the first, wherever the other invariants hold, then the second is what {log} proves things about.

use super::frames::{Frames, Slot, declare};
use super::{Machine, Part};
use crate::base::tuning::tuning;
use crate::languages::obligations::Role;
use crate::languages::setlog::database::Database;
use crate::languages::setlog::syntax::NodeId;
use crate::languages::setlog::translate::Translator;
use crate::languages::setlog::{Result, print};
use crate::logic::term::{Op, Terms};
use crate::solver::solutions::shrink_model;
use crate::solver::{Answer, Options, Solver};

#[derive(Default)]
pub struct Review {
    pub warnings: Vec<String>,
    /// The invariants that have the second reading.
    pub localised: Vec<String>,
}

enum Finding {
    Complementary,
    /// With a case in which both hold, or neither.
    Different(String),
    Undecided,
}

struct Comparison<'a> {
    machine: &'a Machine,
    database: &'a Database,
    options: Options,
    predicate: NodeId,
    negation: NodeId,
    /// The predicate as a part of the machine, if it is an invariant.
    invariant: Option<&'a Part>,
}

pub fn review(machine: &Machine, database: &Database, options: &Options) -> Result<Review> {
    let pair = |((name, arity), clauses): (&(String, usize), &Vec<super::Clause>)| {
        Some((clauses[0].head, database.clauses_of(name.strip_prefix("n_")?, *arity)?[0].head))
    };
    let mut pairs: Vec<(NodeId, NodeId)> = database.clauses.iter().filter_map(pair).collect();
    pairs.sort_unstable();
    let mut review = Review::default();
    for (negation, predicate) in pairs {
        let name = database.nodes[predicate].name().unwrap_or_default();
        let invariant = machine.invariants.iter().find(|part| part.clause.head == predicate);
        let options = Options { most_work: Some(tuning().specification_question_work), ..options.clone() };
        let comparison = Comparison { machine, database, options, predicate, negation, invariant };
        // A helper that no part calls may use what is not supported. Any other gets its error later.
        let cause = match comparison.compare(false).map(|found| found.0) {
            Err(_) | Ok(Finding::Complementary) => continue,
            Ok(Finding::Undecided) => format!("n_{name} could not be shown to be the negation of {name}"),
            Ok(Finding::Different(case)) => match invariant.map(|_| comparison.compare(true)).transpose()? {
                Some((Finding::Complementary, variables)) if !variables.is_empty() => {
                    review.localised.push(name.to_owned());
                    format!(
                        "n_{name} is not the negation of {name}: {case}. In {name}, all members of the foreach share \
                         one value of {}, and n_{name} gives each its own. The conditions follow n_{name}; to make \
                         {name} agree, write foreach(Range,[Locals],Formula,Definition)",
                        variables.join(", ")
                    )
                }
                _ => format!("n_{name} is not the negation of {name}: {case}. The conditions negate {name} itself"),
            },
        };
        review.warnings.push(database.nodes[negation].mistake(cause).located());
    }
    Ok(review)
}

impl Comparison<'_> {
    /// Compares the two, and names the variables that the second reading makes local if it `localises`.
    fn compare(&self, localises: bool) -> Result<(Finding, Vec<String>)> {
        let mut frames = Frames::new(self.machine, self.database, &[]);
        let others = self.machine.invariants.iter().filter(|part| localises && part.clause.head != self.predicate);
        let assumed = frames.assume(self.machine.axioms.iter().chain(others))?;
        let mut slots: Vec<Slot> = frames.parameters.iter().chain(&frames.state).cloned().collect();
        let arguments = match self.invariant {
            Some(part) => frames.arguments(part, &frames.state),
            None => {
                let names = self.database.nodes[self.predicate].children.iter();
                let names = names.map(|&child| self.database.nodes[child].variable().unwrap_or("_"));
                let slot =
                    |name: &str| Slot { role: Role::Witness, name: name.into(), value: frames.goal().variable() };
                let own: Vec<Slot> = names.map(slot).collect();
                slots.extend(own.clone());
                own.into_iter().map(|slot| slot.value).collect()
            }
        };
        let negation = frames.expander.predicate(self.negation, &arguments, true)?;
        frames.expander.localises = localises;
        let predicate = frames.expander.predicate(self.predicate, &arguments, true)?;
        let localised = frames.expander.localised.iter().map(|&name| name.to_owned()).collect();
        let mut goal = frames.finish()?;
        let mut terms = Terms::default();
        let translator = &mut Translator::for_parts(&mut goal, &mut terms);
        declare(translator, &slots);
        let shown = declare(translator, slots.iter().filter(|slot| arguments.contains(&slot.value)));
        let sides = [translator.part(predicate, true)?, translator.part(negation, true)?];
        let mut formulas: Vec<_> = assumed.into_iter().map(|it| translator.part(it, true)).collect::<Result<_>>()?;
        formulas.extend(translator.strictness());
        formulas.push(terms.build(Op::Equal, &sides));
        let mut solver = Solver::with_terms(terms, self.options.clone());
        formulas.into_iter().for_each(|formula| solver.assert(formula));
        let finding = match solver.check(&[]) {
            Answer::Unsat => Finding::Complementary,
            Answer::Unknown(_) => Finding::Undecided,
            Answer::Sat => {
                let has_model = shrink_model(&mut solver, &shown.iter().map(|it| it.term).collect::<Vec<_>>(), &[]);
                let truth = solver.value(sides[0]).ok().filter(|_| has_model).and_then(|truth| truth.as_bool());
                let bindings = shown.iter().map(|it| Ok((it.name.clone(), it.value(&mut solver)?)));
                match (truth, bindings.collect::<Result<Vec<_>, crate::base::limits::Reason>>()) {
                    (Some(truth), Ok(bindings)) => {
                        let which = if truth { "both hold" } else { "neither holds" };
                        Finding::Different(format!("{which} for {}", print::bindings(&bindings)))
                    }
                    _ => Finding::Different("they agree on some values".to_owned()),
                }
            }
        };
        Ok((finding, localised))
    }
}
