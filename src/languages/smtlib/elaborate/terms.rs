//! Terms, with their binders, on an explicit stack of tasks.
//!
//! Invariant: visiting a node, with the tasks that this spawns, adds exactly one value, and leaves
//! the local names as they were. Each binder makes variables of its own, so nothing is captured.

use super::fit::Call;
use super::{Elaborator, Meaning};
use crate::base::collections::with_stack;
use crate::languages::smtlib::error::{Result, counted};

use crate::languages::smtlib::syntax::{Identifier, Kind, Node, NodeId, TokenId};
use crate::logic::term::{Op, SortId, TermId};

type Bound = [(TokenId, NodeId)];
type Cases = [(Vec<TokenId>, NodeId)];

/// A number in a task says where its values start.
enum Task<'a> {
    Visit(NodeId),
    VisitAll(&'a [NodeId]),
    Apply(&'a Identifier, &'a [NodeId], usize),
    /// `set.map` or its like, with the name of a function, once the set is known.
    ApplyToElements(&'a Identifier, &'a [NodeId], &'a Identifier),
    Name(NodeId),
    /// With the keyword `:lblpos` or `:lblneg`.
    Label(TokenId),
    Pattern(NodeId),
    EnterLet(&'a Bound),
    LeaveLet(&'a Bound),
    LeaveBinder(TokenId, &'a Bound, NodeId, usize),
    EnterCase(&'a [TokenId], usize),
    LeaveCase(&'a [TokenId], usize),
    LeaveMatch(&'a Cases, usize),
}

/// Makes the variable at a position of a list, given its sort.
pub type MakeVariable = fn(&mut crate::logic::term::Terms, usize, SortId) -> TermId;

impl<'a> Elaborator<'a> {
    pub(super) fn term_of_sort(&mut self, node: NodeId, sort: SortId, role: &str) -> Result<TermId> {
        let term = self.term(node)?;
        self.coerce(term, sort).ok_or_else(|| self.wrong_sort(node, role, &self.show(sort), term))
    }

    pub(super) fn term(&mut self, root: NodeId) -> Result<TermId> {
        let mut tasks = Vec::with_capacity(16);
        let mut values = Vec::with_capacity(16);
        tasks.push(Task::Visit(root));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(node) => self.visit(node, &mut tasks, &mut values)?,
                Task::VisitAll(nodes) => self.visit_all(nodes, &mut tasks, &mut values)?,
                Task::Apply(identifier, nodes, first) => {
                    values[first] = self.apply(identifier, nodes, &mut values[first..])?;
                    values.truncate(first + 1);
                }
                Task::ApplyToElements(identifier, nodes, function) => {
                    let last = values.len() - 1;
                    let function = self.element_function(function, nodes[1], values[last])?;
                    values[last] = self.apply(identifier, nodes, &mut [function, values[last]])?;
                }
                Task::Name(attribute) => self.name(self.given_name(attribute), values[values.len() - 1])?,
                Task::Label(keyword) => {
                    let last = values.len() - 1;
                    values[last] = self.label(keyword, values[last]);
                }
                Task::Pattern(attribute) => values.extend(with_stack(|| self.pattern(attribute))),
                Task::EnterLet(bound) => {
                    let given = values.drain(values.len() - bound.len()..);
                    bound.iter().zip(given).for_each(|(binding, value)| self.bind_local(binding.0, value));
                }
                Task::LeaveLet(bound) => self.unbind(bound.len()),
                Task::LeaveBinder(word, bound, body, first) => {
                    self.unbind(bound.len());
                    values[first] = self.binder(word, bound.len(), body, &values[first..])?;
                    values.truncate(first + 1);
                }
                Task::EnterCase(pattern, subject) => self.enter_case(pattern, values[subject])?,
                Task::LeaveCase(pattern, subject) => {
                    let skipped = self.case_constructor(pattern, values[subject]).iter().len();
                    self.unbind(pattern.len() - skipped);
                }
                Task::LeaveMatch(cases, subject) => {
                    values[subject] = self.cases(cases, values[subject], &mut values[subject + 1..])?;
                    values.truncate(subject + 1);
                }
            }
        }
        Ok(values[0])
    }

    /// Visits the leading leaves at once, and leaves the rest to tasks.
    fn visit_all(&mut self, nodes: &'a [NodeId], tasks: &mut Vec<Task<'a>>, values: &mut Vec<TermId>) -> Result<()> {
        for (position, &node) in nodes.iter().enumerate() {
            match &self.tree.nodes[node] {
                Node::Literal(token) => values.push(self.literal(*token)?),
                Node::Apply(identifier, nodes) if nodes.is_empty() => values.push(self.leaf(identifier)?),
                _ => {
                    if position + 1 < nodes.len() {
                        tasks.push(Task::VisitAll(&nodes[position + 1..]));
                    }
                    return self.visit(node, tasks, values);
                }
            }
        }
        Ok(())
    }

    fn visit(&mut self, node: NodeId, tasks: &mut Vec<Task<'a>>, values: &mut Vec<TermId>) -> Result<()> {
        let tree = self.tree;
        let first = values.len();
        match &tree.nodes[node] {
            Node::Literal(token) => values.push(self.literal(*token)?),
            Node::Apply(identifier, nodes) if nodes.is_empty() => values.push(self.leaf(identifier)?),
            Node::Apply(identifier, nodes) if tree.tokens.word(identifier.name) == "!" => {
                if let Some(&other) = nodes[1..].iter().find(|&&node| self.keyword(node).is_none()) {
                    return Err(self.error(tree.token(other), "expected an attribute, such as :named"));
                }
                tasks.extend(
                    nodes[1..].iter().filter(|&&node| self.gives(node, ":named")).map(|&node| Task::Name(node)),
                );
                let keywords = nodes[1..].iter().map(|&node| tree.token(node));
                tasks.extend(
                    keywords.filter(|&keyword| matches!(self.text(keyword), ":lblpos" | ":lblneg")).map(Task::Label),
                );
                tasks.push(Task::Visit(nodes[0]));
            }
            Node::Apply(identifier, nodes) => match self.function_argument(identifier, nodes) {
                Some(function) => {
                    tasks.extend([Task::ApplyToElements(identifier, nodes, function), Task::Visit(nodes[1])])
                }
                None => {
                    tasks.push(Task::Apply(identifier, nodes, first));
                    tasks.push(Task::VisitAll(nodes));
                }
            },
            Node::Let(bound, body) => {
                self.check_distinct(bound.iter().map(|binding| binding.0))?;
                tasks.extend([Task::LeaveLet(bound), Task::Visit(*body), Task::EnterLet(bound)]);
                tasks.extend(bound.iter().rev().map(|binding| Task::Visit(binding.1)));
            }
            Node::Binder(word, bound, body) => {
                values.extend(self.bind_variables(bound)?);
                tasks.push(Task::LeaveBinder(*word, bound, *body, first));
                let patterns = tasks.len();
                tasks.extend(self.attributes(*body, ":pattern").map(Task::Pattern));
                tasks[patterns..].reverse();
                tasks.push(Task::Visit(*body));
            }
            Node::Match(subject, cases) => {
                tasks.push(Task::LeaveMatch(cases, first));
                for (pattern, body) in cases.iter().rev() {
                    tasks.extend([
                        Task::LeaveCase(pattern, first),
                        Task::Visit(*body),
                        Task::EnterCase(pattern, first),
                    ]);
                }
                tasks.push(Task::Visit(*subject));
            }
        }
        Ok(())
    }

    /// A pattern is only a hint, so one that makes no sense is dropped.
    fn pattern(&mut self, attribute: NodeId) -> Option<TermId> {
        let outer = self.bound.len();
        let (_, given) = self.keyword(attribute)?;
        let parts: Result<Vec<TermId>> = given.iter().map(|&node| self.term(node)).collect();
        self.unbind(self.bound.len() - outer);
        Some(self.terms.build(Op::Pattern, &parts.ok()?))
    }

    fn literal(&mut self, token: TokenId) -> Result<TermId> {
        match self.tree.tokens.kind(token) {
            Kind::Bits => self.bits_literal(token),
            Kind::String => self.string_literal(token),
            _ => self.number(self.text(token)).ok_or_else(|| self.error(token, "expected a term")),
        }
    }

    /// The keyword of an attribute, with what it gives.
    fn keyword(&self, node: NodeId) -> Option<(&'a str, &'a [NodeId])> {
        let Node::Apply(identifier, given) = &self.tree.nodes[node] else { return None };
        (self.tree.tokens.kind(identifier.name) == Kind::Keyword).then(|| (self.text(identifier.name), &given[..]))
    }

    fn gives(&self, node: NodeId, wanted: &str) -> bool {
        self.keyword(node).is_some_and(|(keyword, given)| keyword == wanted && !given.is_empty())
    }

    /// The attributes in the annotations that wrap `node`.
    pub(super) fn all_attributes(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let annotation = |node: NodeId| match &self.tree.nodes[node] {
            Node::Apply(identifier, nodes) if self.tree.tokens.word(identifier.name) == "!" => nodes.split_first(),
            _ => None,
        };
        let layers = std::iter::successors(annotation(node), move |(inner, _)| annotation(**inner));
        layers.flat_map(|(_, attributes)| attributes).copied()
    }

    /// Those of them that have this keyword, and give a name or terms.
    pub(super) fn attributes(&self, node: NodeId, keyword: &str) -> impl Iterator<Item = NodeId> {
        self.all_attributes(node).filter(move |&node| self.gives(node, keyword))
    }

    pub(super) fn given_name(&self, attribute: NodeId) -> TokenId {
        self.tree.token(attribute).offset(1)
    }

    fn name(&mut self, name: TokenId, term: TermId) -> Result<()> {
        match self.terms.is_ground(term) {
            true => self.bind_function(name, Meaning::Named(term)),
            false => Err(self.error(name, "a term with a bound variable in it cannot be named")),
        }
    }

    pub(super) fn bind_local(&mut self, name: TokenId, value: TermId) {
        self.locals.entry(self.text(name)).or_default().push(value);
        self.bound.push(self.text(name));
    }

    /// Takes back the latest `count` local names.
    pub(super) fn unbind(&mut self, count: usize) {
        for name in self.bound.drain(self.bound.len() - count..) {
            self.locals.get_mut(name).and_then(|values| values.pop());
        }
    }

    pub(super) fn bind_variables(&mut self, bound: &Bound) -> Result<Vec<TermId>> {
        self.bind_variables_by(bound, |terms, _, sort| terms.fresh_variable(sort))
    }

    pub(super) fn bind_variables_by(&mut self, bound: &Bound, make: MakeVariable) -> Result<Vec<TermId>> {
        self.check_distinct(bound.iter().map(|variable| variable.0))?;
        let variable = |(position, &(name, sort)): (usize, &(TokenId, NodeId))| {
            let sort = self.sort(sort)?;
            let variable = make(self.terms, position, sort);
            self.bind_local(name, variable);
            Ok(variable)
        };
        bound.iter().enumerate().map(variable).collect()
    }

    /// `parts` are the variables, the body and the patterns.
    fn binder(&mut self, word: TokenId, count: usize, body: NodeId, parts: &[TermId]) -> Result<TermId> {
        if self.text(word) == "lambda" {
            let lambda = parts[..count].iter().rfold(parts[count], |body, &x| self.terms.build(Op::Lambda, &[x, body]));
            return self.check_size(word, self.terms.sort(lambda)).map(|()| lambda);
        }
        if self.text(word) == "set.comprehension" {
            return self.comprehension(word, &parts[..count], parts[count]);
        }
        if self.terms.sort(parts[count]) != SortId::BOOL {
            return Err(self.wrong_sort(body, "the body of a quantifier", "Bool", parts[count]));
        }
        let op = if self.text(word) == "forall" { Op::Forall } else { Op::Exists };
        let quantifier = self.terms.build(op(count as u32), parts);
        let hints = self.hints(word, body);
        self.terms.give_hints(quantifier, hints);
        Ok(quantifier)
    }

    /// The constructor that a case is for. A pattern without one is a variable.
    fn case_constructor(&self, pattern: &[TokenId], subject: TermId) -> Option<u32> {
        let constructors = &self.terms.sorts[self.terms.sort(subject)].constructors;
        (0..).zip(constructors).find(|(_, constructor)| constructor.name == self.text(pattern[0])).map(|found| found.0)
    }

    fn enter_case(&mut self, pattern: &[TokenId], subject: TermId) -> Result<()> {
        let name = self.text(pattern[0]);
        let sort = self.terms.sort(subject);
        let Some(constructor) = self.case_constructor(pattern, subject) else {
            if pattern.len() > 1 {
                return Err(self.error(pattern[0], format!("{name} is no constructor of {}", self.show(sort))));
            }
            self.bind_local(pattern[0], subject);
            return Ok(());
        };
        let fields = self.terms.fields(subject, constructor);
        if fields.len() != pattern.len() - 1 {
            return Err(self.error(pattern[0], format!("{name} has {}", counted(fields.len(), "field"))));
        }
        self.check_distinct(pattern[1..].iter().copied())?;
        pattern[1..].iter().zip(fields).for_each(|(&name, field)| self.bind_local(name, field));
        Ok(())
    }

    /// The first case that fits, as nested `ite`.
    fn cases(&mut self, cases: &Cases, subject: TermId, bodies: &mut [TermId]) -> Result<TermId> {
        let (token, nodes) = (cases[0].0[0], cases.iter().map(|case| case.1).collect::<Vec<_>>());
        self.fit_alike(&Call { token, name: "match", nodes: &nodes }, bodies, 0)?;
        let tested: Vec<u32> = cases.iter().map_while(|case| self.case_constructor(&case.0, subject)).collect();
        let mut all = (0..).zip(&self.terms.sorts[self.terms.sort(subject)].constructors);
        if let Some((_, missing)) = all.find(|(position, _)| tested.len() == cases.len() && !tested.contains(position))
        {
            return Err(self.error(token, format!("this match has no case for {}", missing.name)));
        }
        let last = tested.len().min(cases.len() - 1);
        Ok((0..last).rfold(bodies[last], |otherwise, case| {
            let test = self.terms.build(Op::Test(tested[case]), &[subject]);
            self.terms.build(Op::Ite, &[test, bodies[case], otherwise])
        }))
    }
}
