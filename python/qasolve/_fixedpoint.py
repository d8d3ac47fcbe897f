"""Queries on Horn clauses, in the style of Z3's rules."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

from . import _native
from ._booleans import And, BoolRef, Implies, Not, Or, formula_terms
from ._declarations import FreshConst
from ._models import FuncInterp
from ._native import Term, Z3Exception
from ._options import Context, NotSupportedError
from ._quantifiers import Exists, ForAll
from ._queries import CheckSatResult, Engine, sat, unsat
from ._rewriting import subterms
from ._scripts import Script, read_file, read_text
from ._terms import BOOL, Expr, ExprRef, FuncDeclRef, Operand, spread, wrap
from ._vectors import AstVector

__all__ = ["Fixedpoint"]


class Fixedpoint(Engine):
    """Rules that define the least relations that obey them. A query is `sat` if it can be derived.

    >>> n, even, fp = Int("n"), Function("even", IntSort(), BoolSort()), Fixedpoint()
    >>> fp.register_relation(even)
    >>> fp.declare_var(n)
    >>> fp.fact(even(0))
    >>> fp.rule(even(n + 2), even(n))
    >>> fp.query(even(4)), fp.query(even(7))
    (sat, unsat)
    """

    def __init__(self, fixedpoint: None = None, ctx: Context | None = None) -> None:
        super().__init__(ctx)
        self._solver.expect_clauses(True)
        self._variables: set[Term] = set()
        self._rules = AstVector()
        self._background = AstVector()

    def __repr__(self) -> str:
        return self.sexpr()

    def __iadd__(self, formulas: Operand) -> Fixedpoint:
        self.add(formulas)
        return self

    def _set(self, name: str, value: Any) -> None:
        """Every option of Z3's engines only tunes them."""
        if name in ("timeout", "rlimit", "max_memory", "check_unsat"):
            super()._set(name, value)

    def register_relation(self, *relations: FuncDeclRef) -> None:
        """Says that rules define these predicates. Any predicate is taken for one, so this only checks their sorts."""
        for relation in spread(relations):
            if not isinstance(relation, FuncDeclRef) or relation._handle.range.kind != "Bool":
                raise Z3Exception(f"a relation must be a function to the Booleans, but found {relation!r}")

    def set_predicate_representation(self, f: FuncDeclRef, *representations: Any) -> None:
        """A hint to Z3's Datalog engine, which has no effect here."""

    def declare_var(self, *vars: ExprRef | Iterable[ExprRef]) -> None:
        """Says that each rule and each query binds these constants anew."""
        self._variables.update(variable._handle for variable in spread(vars))

    def abstract(self, fml: BoolRef, is_forall: bool = True) -> BoolRef:
        """The formula with its declared variables bound, and each `Var` that is loose in it."""
        terms = subterms([fml._handle])
        variables = [term for term in terms if term in self._variables]
        if not fml._handle.is_closed:
            sorts = {term.index: term.sort for term in terms if term.index is not None}
            names = [Term.fresh_constant("x", sorts.get(index, BOOL)) for index in range(max(sorts) + 1)]
            fml = wrap(fml._handle.instantiate(names))
            variables += [name for index, name in enumerate(names) if index in sorts]
        return (ForAll if is_forall else Exists)(map(wrap, variables), fml) if variables else fml

    def add_rule(self, head: Operand, body: Operand = None, name: str | None = None) -> None:
        """Adds the rule that `head` holds if the formula or the list `body` does. Without one, `head` is the rule."""
        premises = [] if body is None else [wrap(premise) for premise in formula_terms([body])]
        rule = Implies(premises[0] if len(premises) == 1 else And(premises), head) if premises else head
        self._keep(self._rules, self.abstract(wrap(formula_terms([rule])[0])))

    rule = add_rule

    def fact(self, head: Operand, name: str | None = None) -> None:
        """Adds a rule without a body."""
        self.add_rule(head)

    def add(self, *args: Operand) -> None:
        """Adds clauses that are written as formulas."""
        for formula in formula_terms(args):
            self._keep(self._background, self.abstract(wrap(formula)))

    append = insert = assert_exprs = add

    def _keep(self, clauses: AstVector, clause: BoolRef) -> None:
        _check_clause(clause._handle)
        self._solver.add(clause._handle)
        clauses.append(clause)

    def query(self, *query: Any) -> CheckSatResult:
        """Whether the formulas can be derived together. A bare relation asks for any tuple of it."""
        parts = spread(query)
        if parts and all(isinstance(part, FuncDeclRef) for part in parts):
            goal = Or([_some_tuple(relation) for relation in parts]) if len(parts) > 1 else _some_tuple(parts[0])
        else:
            goal = self.abstract(And(parts), is_forall=False)
        _check_clause(Implies(goal, False)._handle)
        answer = self._answer(self._timed(lambda: self._solver.check([Not(goal)._handle])))
        return unsat if answer == sat else sat if answer == unsat else answer

    def get_answer(self) -> BoolRef:
        """After `sat`, the facts of a derivation. After `unsat`, an invariant for each relation."""
        derivation = self._solver.derivation()
        if derivation is not None:
            return And([wrap(fact) for fact in derivation if fact.operator != "false"])
        model = self._invariants()
        definitions = []
        for relation in map(FuncDeclRef, model.functions()):
            variables = _variables_of(relation)
            meaning = _meaning(model, relation).instantiate([variable._handle for variable in variables])
            definition = relation(*variables) == wrap(meaning)
            definitions.append(ForAll(variables, definition) if variables else definition)
        return definitions[0] if len(definitions) == 1 else And(definitions)

    get_ground_sat_answer = get_answer

    def _invariants(self) -> _native.Model:
        model = self._solver.model()
        if model is None:
            raise Z3Exception("there is no answer: the last query has left neither a derivation nor invariants")
        return model

    def get_cover_delta(self, level: int, predicate: FuncDeclRef) -> Expr:
        """After `unsat`, with the level -1: the invariant of a relation, in which `Var(i)` is its argument `i`."""
        if level != -1:
            raise NotSupportedError("the frames of a level other than -1 are not supported")
        return wrap(_meaning(self._invariants(), predicate))

    def get_rules(self) -> AstVector:
        """The rules, as formulas."""
        return AstVector(self._rules)

    def get_assertions(self) -> AstVector:
        """The clauses that were given to `add`."""
        return AstVector(self._background)

    def _take_in(self, script: Script) -> AstVector:
        for clause in script.assertions:
            self._keep(self._rules, wrap(clause))
        return AstVector(map(_query_of, script.denials))

    def parse_string(self, s: str) -> AstVector:
        """Adds the rules of an SMT-LIB script, and gives its queries."""
        return self._take_in(read_text(s))

    def parse_file(self, f: str | os.PathLike[str]) -> AstVector:
        """Adds the rules of an SMT-LIB file, and gives its queries."""
        return self._take_in(read_file(f))

    def to_string(self, queries: Iterable[BoolRef]) -> str:
        """The rules and the denials of the queries, as SMT-LIB commands under the logic `HORN`."""
        denials = [Not(self.abstract(query, is_forall=False))._handle for query in queries]
        return _native.write([*self._solver.assertions(), *denials], [], True)

    def sexpr(self) -> str:
        """The rules, as SMT-LIB commands under the logic `HORN`."""
        return self.to_string([])


def _meaning(invariants: _native.Model, relation: FuncDeclRef) -> Term:
    meaning = invariants.interpretation(relation._handle)
    if meaning is None:
        raise Z3Exception(f"no rule or query has {relation}")
    return FuncInterp(meaning)._body if relation.arity() else meaning


def _variables_of(relation: FuncDeclRef) -> list[Expr]:
    return [FreshConst(relation.domain(position), "x") for position in range(relation.arity())]


def _some_tuple(relation: FuncDeclRef) -> BoolRef:
    variables = _variables_of(relation)
    return Exists(variables, relation(*variables)) if variables else relation()


def _query_of(denial: Term) -> BoolRef:
    """The query that a clause denies."""
    if denial.form != "forall":
        return wrap(denial.arguments[0]) if denial.operator == "not" else Not(wrap(denial))
    variables = [Term.fresh_constant(name, sort) for name, sort in denial.binding()[0]]
    return Exists(map(wrap, variables), _query_of(denial.arguments[0].instantiate(variables[::-1])))


def _check_clause(clause: Term) -> None:
    """Refuses a clause on which the least relations and the solver's models might disagree."""
    for term in subterms([clause]):
        if term.function and term.function.role == "declared" and term.kind != "Bool":
            raise Z3Exception(f"{term.function.name} is neither a relation nor a variable; give it to declare_var")
    pending = []
    while clause.form == "forall" or clause.operator == "=>":
        pending += [(premise, True) for premise in clause.arguments[:-1] if clause.operator]
        clause = clause.arguments[-1 if clause.operator else 0]
    seen = set(pending)
    while pending:
        term, is_positive = pending.pop()
        if not is_positive and term.function and term.function.role == "declared":
            raise NotSupportedError(f"a relation under a negation, as {term.function.name} is here, is not supported")
        for position, part in enumerate(term.arguments):
            visits = {(part, sign) for sign in _signs(term, position, is_positive)} - seen
            seen |= visits
            pending += visits


def _signs(term: Term, position: int, is_positive: bool) -> list[bool]:
    """The polarities of one argument of a term that has the given one."""
    if term.operator == "not" or (term.operator == "=>" and position == 0):
        return [not is_positive]
    is_monotone = term.operator in ("and", "or", "=>") or term.form in ("forall", "exists")
    return [is_positive] if is_monotone or (term.operator == "ite" and position > 0) else [True, False]
