//! Triggers as programs over the term index.
//!
//! A new match has a node in it that is new, or whose class or whose argument's class was just merged.
//! So a trigger is compiled once for each of its parts: the program starts with that part at a given
//! node, goes down to the parts below it and up to those above, and joins the trigger's other terms on
//! the variables that are bound by then. That does the work of the inverted path index of de Moura and
//! Bjørner, without its code trees.
//!
//! Invariant: a step reads only registers and variables that earlier steps have set.

use crate::base::tuning::tuning;
use crate::engine::smt::Context;
use crate::engine::smt::egraph::{FunctionId, NodeId};
use crate::logic::term::{Op, SortId, TermId};
use smallvec::SmallVec;

/// What stands at the head of a part.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    Function(FunctionId),
    /// A ground term that is no application.
    Leaf(TermId),
    /// Any node of this sort. The part is the trigger's one variable.
    Sort(SortId),
}

#[derive(Clone, Copy)]
enum Argument {
    Variable(usize),
    Part(usize),
}

struct Part {
    head: Head,
    arguments: SmallVec<[Argument; 4]>,
    /// The part above, and this one's position in it.
    parent: Option<(usize, usize)>,
}

/// An argument of the node in a register.
#[derive(Clone, Copy)]
struct Place {
    part: usize,
    position: usize,
}

#[derive(Clone, Copy)]
enum Step {
    Bind(usize, Place),
    /// Binds the variable to the first part itself.
    Take(usize),
    /// The place is in the class of the variable, or of the leaf.
    Compare(usize, Place),
    Check(TermId, Place),
    /// Tries each member of the class at a place for the part.
    Down(usize, FunctionId, Place),
    /// Tries each application whose argument at the place is in the class of a part, or of a variable.
    Up(Place, FunctionId, Argument),
    /// Tries every application.
    Any(usize, FunctionId),
}

pub struct Program {
    pub head: Head,
    first: usize,
    /// Whether the first part lies inside another.
    pub is_inner: bool,
    /// Whether a merge of one of the first part's arguments can bring a match.
    pub compares_arguments: bool,
    steps: Vec<Step>,
    part_count: usize,
    variable_count: usize,
}

impl Program {
    /// Binds one variable to each node of `sort`.
    pub fn over_sort(sort: SortId) -> Program {
        Program {
            head: Head::Sort(sort),
            first: 0,
            is_inner: false,
            compares_arguments: false,
            steps: vec![Step::Take(0)],
            part_count: 1,
            variable_count: 1,
        }
    }
}

/// A trigger in parts.
pub struct Trigger {
    parts: Vec<Part>,
    /// How often each variable occurs.
    uses: Vec<usize>,
    /// Whether it compares numbers, which may have one value without being in one class.
    pub compares_numbers: bool,
}

impl Trigger {
    /// None if the terms hold more than applications, variables and ground terms, or miss a variable.
    pub fn new(context: &mut Context, patterns: &[TermId], variables: &[TermId]) -> Option<Trigger> {
        let mut trigger = Trigger { parts: Vec::new(), uses: vec![0; variables.len()], compares_numbers: false };
        for &pattern in patterns {
            trigger.add(context, pattern, None, variables)?;
        }
        trigger.uses.iter().all(|&uses| uses > 0).then_some(trigger)
    }

    fn add(
        &mut self,
        context: &mut Context,
        term: TermId,
        parent: Option<(usize, usize)>,
        variables: &[TermId],
    ) -> Option<Argument> {
        let is_number = parent.is_some() && context.terms().sort(term).is_numeric();
        if let Op::Variable(_) = context.terms().op(term) {
            let variable = variables.iter().position(|&variable| variable == term)?;
            self.uses[variable] += 1;
            self.compares_numbers |= is_number && self.uses[variable] > 1;
            return Some(Argument::Variable(variable));
        }
        let part = self.parts.len();
        let is_application = context.is_application(term) && context.terms().op(term) != Op::Abstract;
        if !(part < tuning().trigger_parts && (is_application || context.terms().is_ground(term))) {
            return None;
        }
        let head = if is_application { Head::Function(context.function_of(term)) } else { Head::Leaf(term) };
        self.compares_numbers |= is_number;
        self.parts.push(Part { head, arguments: SmallVec::new(), parent });
        for (position, argument) in
            context.terms().argument_list(term).into_iter().enumerate().filter(|_| is_application)
        {
            let argument = self.add(context, argument, Some((part, position)), variables)?;
            self.parts[part].arguments.push(argument);
        }
        Some(Argument::Part(part))
    }

    /// A program for each part. The first starts from the trigger's first term.
    pub fn compile(&self) -> impl Iterator<Item = Program> {
        (0..self.parts.len()).map(|first| {
            let (parts, uses) = (&self.parts, &self.uses);
            let mut compiler = Compiler {
                parts,
                steps: Vec::new(),
                is_set: vec![false; parts.len()],
                is_bound: vec![false; uses.len()],
            };
            compiler.spread(first, None);
            while let Some((part, step)) = compiler.join() {
                compiler.steps.push(step);
                compiler.spread(part, if let Step::Up(place, ..) = step { Some(place.position) } else { None });
            }
            let is_compared =
                |argument: &Argument| !matches!(*argument, Argument::Variable(variable) if uses[variable] == 1);
            Program {
                head: parts[first].head,
                first,
                is_inner: parts[first].parent.is_some(),
                compares_arguments: parts[first].arguments.iter().any(is_compared),
                steps: compiler.steps,
                part_count: parts.len(),
                variable_count: uses.len(),
            }
        })
    }
}

struct Compiler<'a> {
    parts: &'a [Part],
    steps: Vec<Step>,
    is_set: Vec<bool>,
    is_bound: Vec<bool>,
}

impl Compiler<'_> {
    /// Matches the whole term around `part`, whose register is set and whose argument at `known` is matched.
    fn spread(&mut self, mut part: usize, known: Option<usize>) {
        self.descend(part, known);
        while let Some((parent, position)) = self.parts[part].parent {
            let Head::Function(function) = self.parts[parent].head else { return };
            self.steps.push(Step::Up(Place { part: parent, position }, function, Argument::Part(part)));
            self.descend(parent, Some(position));
            part = parent;
        }
    }

    /// The tests come before the steps that branch.
    fn descend(&mut self, part: usize, known: Option<usize>) {
        self.is_set[part] = true;
        let mut branching = Vec::new();
        for (position, &argument) in
            self.parts[part].arguments.iter().enumerate().filter(|argument| Some(argument.0) != known)
        {
            let place = Place { part, position };
            match argument {
                Argument::Variable(variable) if self.is_bound[variable] => {
                    self.steps.push(Step::Compare(variable, place))
                }
                Argument::Variable(variable) => {
                    self.is_bound[variable] = true;
                    self.steps.push(Step::Bind(variable, place));
                }
                Argument::Part(inner) => match self.parts[inner].head {
                    Head::Leaf(leaf) => {
                        self.is_set[inner] = true;
                        self.steps.push(Step::Check(leaf, place));
                    }
                    Head::Function(function) => branching.push((inner, Step::Down(inner, function, place))),
                    Head::Sort(_) => {}
                },
            }
        }
        for (inner, step) in branching {
            self.steps.push(step);
            self.descend(inner, None);
        }
    }

    /// The step into another term of the trigger: from a bound variable if it has one.
    fn join(&self) -> Option<(usize, Step)> {
        let open = || {
            let parts = self.parts.iter().enumerate().filter(|part| !self.is_set[part.0]);
            parts.filter_map(
                |(number, part)| if let Head::Function(function) = part.head { Some((number, function)) } else { None },
            )
        };
        let from_variable = open().find_map(|(part, function)| {
            let is_bound =
                |argument: &Argument| matches!(*argument, Argument::Variable(variable) if self.is_bound[variable]);
            let position = self.parts[part].arguments.iter().position(is_bound)?;
            Some((part, Step::Up(Place { part, position }, function, self.parts[part].arguments[position])))
        });
        from_variable.or_else(|| open().next().map(|(part, function)| (part, Step::Any(part, function))))
    }
}

/// Runs programs. It is kept only for its buffers.
#[derive(Default)]
pub struct Machine {
    registers: Vec<NodeId>,
    bindings: Vec<NodeId>,
    /// How many nodes it has tried.
    pub work: u64,
}

impl Machine {
    /// Calls `found` with the nodes of the parts and of the variables, for each match whose first part is at
    /// `node`. It ends early once `found` returns false.
    pub fn run(
        &mut self,
        context: &Context,
        program: &Program,
        node: NodeId,
        found: &mut impl FnMut(&[NodeId], &[NodeId]) -> bool,
    ) {
        self.registers.clear();
        self.registers.resize(program.part_count, NodeId::TRUE);
        self.bindings.resize(program.variable_count, NodeId::TRUE);
        self.registers[program.first] = node;
        self.work += 1;
        self.execute(context, &program.steps, found);
    }

    fn execute(
        &mut self,
        context: &Context,
        steps: &[Step],
        found: &mut impl FnMut(&[NodeId], &[NodeId]) -> bool,
    ) -> bool {
        let egraph = context.egraph();
        let index = context.index();
        for (count, &step) in steps.iter().enumerate() {
            let at = |place: Place| egraph.arguments(self.registers[place.part])[place.position];
            let (part, function, nodes, link) = match step {
                Step::Bind(variable, place) => {
                    self.bindings[variable] = at(place);
                    continue;
                }
                Step::Take(variable) => {
                    self.bindings[variable] = self.registers[0];
                    continue;
                }
                Step::Compare(variable, place) if egraph.root(self.bindings[variable]) == egraph.root(at(place)) => {
                    continue;
                }
                Step::Check(leaf, place) if context.root(leaf) == Some(egraph.root(at(place))) => continue,
                Step::Compare(..) | Step::Check(..) => return true,
                Step::Down(part, function, place) => {
                    (part, function, index.members(egraph.root(at(place)), function), None)
                }
                Step::Any(part, function) => (part, function, index.applications(function), None),
                Step::Up(place, function, source) => {
                    let root = egraph.root(match source {
                        Argument::Variable(variable) => self.bindings[variable],
                        Argument::Part(part) => self.registers[part],
                    });
                    (place.part, function, index.parents(root, function), Some((place.position, root)))
                }
            };
            self.work += 1 + nodes.len() as u64 / 4;
            let fits = |&&node: &&NodeId| {
                egraph.function(node) == function
                    && index.is_live(node)
                    && link.is_none_or(|(position, root)| egraph.root(egraph.arguments(node)[position]) == root)
            };
            return context.rewriter.budget.tick().is_ok()
                && nodes.iter().filter(fits).all(|&node| {
                    self.registers[part] = node;
                    self.execute(context, &steps[count + 1..], found)
                });
        }
        found(&self.registers, &self.bindings)
    }
}
