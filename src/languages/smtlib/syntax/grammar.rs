//! Runs smt2parser on an outline, and builds our tree from its callbacks.
//!
//! Invariant: one stream of the crate serves all the commands of a thread, because making a stream
//! costs as much as parsing hundreds of commands. Each outline replaces what is left of the last.

use super::{Command, Control, Identifier, Node, NodeId, TokenId};
use num_traits::ToPrimitive;
use smt2parser::visitors::{
    self, AttributeValue, CommandVisitor, ConstantVisitor, DatatypeDec, FunctionDec, Index, KeywordVisitor,
    QualIdentifierVisitor, SExprVisitor, Smt2Visitor, SortVisitor, SymbolKind, SymbolVisitor, TermVisitor,
};
use smt2parser::{Binary, CommandStream, Decimal, Hexadecimal, Numeral, Position};
use std::cell::{Cell, RefCell};
use std::io::{self, BufRead, Cursor, Read};
use std::rc::Rc;

/// The column of the outline at which parsing failed.
type Column = usize;

/// The nodes and the command that an outline spells.
pub fn parse(outline: Vec<u8>) -> Result<(Vec<Node>, Command), Column> {
    thread_local! {
        static STREAM: (Inbox, RefCell<CommandStream<Feed, Builder>>) = {
            let feed = Feed::default();
            (feed.inbox.clone(), RefCell::new(CommandStream::new(feed, Builder::default(), None)))
        };
    }
    STREAM.with(|(inbox, stream)| {
        inbox.set(Some(outline));
        let mut stream = stream.borrow_mut();
        let command = stream.next().unwrap_or(Err(NOT_IN_OUTLINES));
        let nodes = std::mem::take(&mut stream.visitor_mut().nodes);
        Ok((nodes, command?))
    })
}

type Inbox = Rc<Cell<Option<Vec<u8>>>>;

/// The input of the stream, which owns it and lends it to nobody: outlines come through an inbox.
#[derive(Default)]
struct Feed {
    inbox: Inbox,
    outline: Cursor<Vec<u8>>,
}

impl BufRead for Feed {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if let Some(outline) = self.inbox.take() {
            self.outline = Cursor::new(outline);
        }
        self.outline.fill_buf()
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.outline.consume(count);
    }
}

impl Read for Feed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.outline.read(buffer)
    }
}

#[derive(Default)]
struct Builder {
    nodes: Vec<Node>,
}

impl Builder {
    fn add(&mut self, node: Node) -> Result<NodeId, Column> {
        self.nodes.push(node);
        Ok(NodeId::new(self.nodes.len() - 1))
    }

    fn refuse(&self) -> Result<NodeId, Column> {
        Err(NOT_IN_OUTLINES)
    }

    /// The binder's word stands before the two parentheses that precede its first variable.
    fn binder(&mut self, variables: Bindings, body: NodeId) -> Result<NodeId, Column> {
        self.add(Node::Binder(variables[0].0.offset(-3), variables, body))
    }
}

fn spelled(digits: &str) -> Result<TokenId, Column> {
    digits.trim_start_matches('s').parse().map(TokenId::new).or(Err(NOT_IN_OUTLINES))
}

fn numbered(numeral: &Numeral) -> Result<TokenId, Column> {
    numeral.to_usize().map(TokenId::new).ok_or(NOT_IN_OUTLINES)
}

fn identifier(identifier: Name, sort: Option<NodeId>) -> Result<Identifier, Column> {
    let (name, indices) = match identifier {
        Name::Simple { symbol } => (symbol, Vec::new()),
        Name::Indexed { symbol, indices } => (symbol, indices),
    };
    let indices = indices.iter().map(|index| match index {
        Index::Numeral(numeral) => numbered(numeral),
        Index::Symbol(symbol) => Ok(*symbol),
    });
    Ok(Identifier { name, indices: indices.collect::<Result<_, _>>()?, sort })
}

fn control(control: Control) -> Result<Command, Column> {
    Ok(Command::Control(control))
}

type Name = visitors::Identifier<TokenId>;
type Bindings = Vec<(TokenId, NodeId)>;
type Value = AttributeValue<TokenId, TokenId, TokenId>;
type Signature = FunctionDec<TokenId, NodeId>;
type Constructors = DatatypeDec<TokenId, NodeId>;

/// The failure of a rule that no outline uses.
const NOT_IN_OUTLINES: Column = 0;

/// Implements one of the crate's visitor traits, a rule a line.
macro_rules! rules {
    ($visitor:path => $output:ty, $builder:pat, $($rule:ident($($name:tt: $type:ty),*) => $result:expr;)*) => {
        impl $visitor for Builder {
            type T = $output;
            type E = Column;

            $(fn $rule(&mut self, $($name: $type),*) -> Result<$output, Column> {
                let $builder = self;
                $result
            })*
        }
    };
}

rules! { ConstantVisitor => TokenId, _,
    visit_numeral_constant(numeral: Numeral) => numbered(&numeral);
    visit_string_constant(digits: String) => spelled(&digits);
    visit_decimal_constant(_: Decimal) => Err(NOT_IN_OUTLINES);
    visit_hexadecimal_constant(_: Hexadecimal) => Err(NOT_IN_OUTLINES);
    visit_binary_constant(_: Binary) => Err(NOT_IN_OUTLINES);
}

rules! { SymbolVisitor => TokenId, _,
    visit_fresh_symbol(digits: String, _: SymbolKind) => spelled(&digits);
}

rules! { KeywordVisitor => TokenId, _,
    visit_keyword(digits: String) => spelled(&digits);
}

rules! { SExprVisitor<TokenId, TokenId, TokenId> => TokenId, _,
    visit_constant_s_expr(_: TokenId) => Err(NOT_IN_OUTLINES);
    visit_symbol_s_expr(_: TokenId) => Err(NOT_IN_OUTLINES);
    visit_keyword_s_expr(_: TokenId) => Err(NOT_IN_OUTLINES);
    visit_application_s_expr(_: Vec<TokenId>) => Err(NOT_IN_OUTLINES);
}

rules! { QualIdentifierVisitor<Name, NodeId> => Identifier, _,
    visit_simple_identifier(name: Name) => identifier(name, None);
    visit_sorted_identifier(name: Name, sort: NodeId) => identifier(name, Some(sort));
}

rules! { SortVisitor<TokenId> => NodeId, builder,
    visit_simple_sort(name: Name) => builder.visit_parameterized_sort(name, Vec::new());
    visit_parameterized_sort(name: Name, sorts: Vec<NodeId>) => builder.visit_application(identifier(name, None)?, sorts);
}

rules! { TermVisitor<TokenId, Identifier, TokenId, TokenId, TokenId, NodeId> => NodeId, builder,
    visit_constant(literal: TokenId) => builder.add(Node::Literal(literal));
    visit_qual_identifier(name: Identifier) => builder.add(Node::Apply(name, Default::default()));
    visit_application(name: Identifier, arguments: Vec<NodeId>) => builder.add(Node::Apply(name, arguments.into()));
    visit_let(bindings: Bindings, body: NodeId) => builder.add(Node::Let(bindings, body));
    visit_forall(variables: Bindings, body: NodeId) => builder.binder(variables, body);
    visit_exists(variables: Bindings, body: NodeId) => builder.binder(variables, body);
    visit_match(subject: NodeId, cases: Vec<(Vec<TokenId>, NodeId)>) => builder.add(Node::Match(subject, cases));
    visit_attributes(_: NodeId, _: Vec<(TokenId, Value)>) => builder.refuse();
}

rules! { CommandVisitor<NodeId, TokenId, NodeId, TokenId, TokenId, TokenId> => Command, _,
    visit_assert(formula: NodeId) => Ok(Command::Assert(formula));
    visit_check_sat() => Ok(Command::Query(Vec::new()));
    visit_check_sat_assuming(_: Vec<(TokenId, bool)>) => Err(NOT_IN_OUTLINES);
    visit_get_value(terms: Vec<NodeId>) => Ok(Command::Query(terms));
    visit_declare_const(name: TokenId, sort: NodeId) => Ok(Command::DeclareFunction(name, Vec::new(), sort));
    visit_declare_fun(name: TokenId, from: Vec<NodeId>, to: NodeId) => Ok(Command::DeclareFunction(name, from, to));
    visit_declare_sort(name: TokenId, arity: Numeral) => Ok(Command::DeclareSort(name, numbered(&arity)?));
    visit_declare_datatype(name: TokenId, body: Constructors) => Ok(Command::DeclareDatatypes(vec![(name, None, body)]));
    visit_declare_datatypes(group: Vec<(TokenId, Numeral, Constructors)>) => {
        let group = group.into_iter().map(|(name, arity, body)| (name, numbered(&arity).ok(), body));
        Ok(Command::DeclareDatatypes(group.collect()))
    };
    visit_define_fun(signature: Signature, body: NodeId) => Ok(Command::Define((signature, body)));
    visit_define_fun_rec(signature: Signature, body: NodeId) => Ok(Command::DefineRecursive(vec![(signature, body)]));
    visit_define_funs_rec(group: Vec<(Signature, NodeId)>) => Ok(Command::DefineRecursive(group));
    visit_define_sort(name: TokenId, over: Vec<TokenId>, body: NodeId) => Ok(Command::DefineSort(name, over, body));
    visit_set_logic(name: TokenId) => Ok(Command::SetLogic(name));
    visit_push(levels: Numeral) => Ok(Command::Push(numbered(&levels)?));
    visit_pop(levels: Numeral) => Ok(Command::Pop(numbered(&levels)?));
    visit_echo(digits: String) => control(Control::Echo(spelled(&digits)?));
    visit_exit() => control(Control::Exit);
    visit_get_assertions() => control(Control::GetAssertions);
    visit_get_assignment() => control(Control::GetAssignment);
    visit_get_info(keyword: TokenId) => control(Control::GetInfo(keyword));
    visit_get_model() => control(Control::GetModel);
    visit_get_option(keyword: TokenId) => control(Control::GetOption(keyword));
    visit_get_proof() => control(Control::GetProof);
    visit_get_unsat_assumptions() => control(Control::GetUnsatAssumptions);
    visit_get_unsat_core() => control(Control::GetUnsatCore);
    visit_reset() => control(Control::Reset);
    visit_reset_assertions() => control(Control::ResetAssertions);
    visit_set_info(_: TokenId, _: Value) => control(Control::SetInfo);
    visit_set_option(keyword: TokenId, _: Value) => control(Control::SetOption(keyword));
}

impl Smt2Visitor for Builder {
    type Error = Column;
    type Constant = TokenId;
    type QualIdentifier = Identifier;
    type Keyword = TokenId;
    type Sort = NodeId;
    type SExpr = TokenId;
    type Symbol = TokenId;
    type Term = NodeId;
    type Command = Command;

    fn syntax_error(&mut self, position: Position, _: String) -> Column {
        position.column
    }

    fn parsing_error(&mut self, position: Position, _: String) -> Column {
        position.column
    }
}
