"""Datatypes, enumerations and tuples."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ._booleans import If
from ._native import Function, Sort, Term, Z3Exception
from ._options import Context, NotSupportedError
from ._terms import Expr, ExprRef, FuncDeclRef, Operand, SortRef, apply, make_sort, represents, sort_handle, spread

__all__ = [
    "CreateDatatypes", "Datatype", "DatatypeRef", "DatatypeSort", "DatatypeSortRef", "DisjointSum", "EnumSort",
    "ProductSort", "ProductSortRef", "TupleOf", "TupleProject", "TupleRef", "TupleSort", "TupleUpdate",
]


@represents("Datatype")
class DatatypeSortRef(SortRef):
    """A datatype. Its constructors `c`, their tests `is_c` and their accessors are its attributes."""

    def _members(self) -> dict[str, Any]:
        members: dict[str, Any] = {}
        for position in range(self.num_constructors()):
            constructor = self.constructor(position)
            members[constructor.name()] = constructor if constructor.arity() else constructor()
            members[f"is_{constructor.name()}"] = self.recognizer(position)
            accessors = [self.accessor(position, field) for field in range(constructor.arity())]
            members.update((accessor.name(), accessor) for accessor in accessors)
        return members

    def __getattr__(self, name: str) -> Any:
        members = {} if name.startswith("_") else self._members()
        if name not in members:
            raise AttributeError(f"this datatype has no constructor, test or accessor {name}")
        return members[name]

    def _member(self, function: Function | None, *positions: int) -> FuncDeclRef:
        if function is None:
            raise Z3Exception(f"{self} has no constructor or field at {', '.join(map(str, positions))}")
        return FuncDeclRef(function)

    def _literal(self, value: Any) -> Term | None:
        """Takes back what `to_python` gives."""
        constructor = getattr(value, "_constructor", None)
        if isinstance(constructor, Function) and constructor.range == self._handle:
            return FuncDeclRef(constructor)(*value)._handle
        constructors = (Function.constructor(self._handle, it) for it in range(self._handle.constructor_count))
        named = (it for it in constructors if it and not it.domain and it.name == value)
        return next((constructor.apply([]) for constructor in named), None) if isinstance(value, str) else None

    def num_constructors(self) -> int:
        """How many constructors it has."""
        return self._handle.constructor_count

    def constructor(self, idx: int) -> FuncDeclRef:
        """One of its constructors."""
        return self._member(Function.constructor(self._handle, idx), idx)

    def recognizer(self, idx: int) -> FuncDeclRef:
        """The test for one of its constructors."""
        return self._member(Function.tester(self._handle, idx), idx)

    def accessor(self, i: int, j: int) -> FuncDeclRef:
        """The accessor of field `j` of constructor `i`."""
        return self._member(Function.selector(self._handle, i, j), i, j)


@represents("Datatype")
class DatatypeRef(ExprRef):
    """A term of a datatype."""

    def update_field(self, field_accessor: FuncDeclRef, new_value: Operand) -> DatatypeRef:
        """It with one field replaced, or it as it is if it lacks the field."""
        sort, position = self.sort(), field_accessor._handle.position
        if field_accessor._handle.role != "selector" or field_accessor.domain(0) != sort:
            raise Z3Exception(f"{field_accessor} is no accessor of {sort}")
        constructor = sort.constructor(position)
        accessors = [sort.accessor(position, field) for field in range(constructor.arity())]
        updated = constructor(*(new_value if it.eq(field_accessor) else it(self) for it in accessors))
        return If(sort.recognizer(position)(self), updated, self) if sort.num_constructors() > 1 else updated


class Datatype:
    """A datatype that is being declared.

    >>> Tree = Datatype("Tree")
    >>> Tree.declare("leaf")
    >>> Tree.declare("node", ("left", Tree), ("key", IntSort()), ("right", Tree))
    >>> Tree = Tree.create()
    >>> Tree.node(Tree.leaf, 7, Tree.leaf).to_python()
    node(left='leaf', key=7, right='leaf')
    """

    def __init__(self, name: str, ctx: Context | None = None) -> None:
        self.name = name
        self.constructors: list[tuple[str, Sequence[tuple[str, SortRef | Datatype]]]] = []

    def __repr__(self) -> str:
        return f"Datatype({self.name})"

    def declare(self, name: str, *args: tuple[str, SortRef | Datatype]) -> None:
        """Adds a constructor, with the name and the sort of each field."""
        if not all(isinstance(field, (tuple, list)) and len(field) == 2 for field in args):
            raise Z3Exception(f"each field of {name} must be a pair of a name and a sort")
        self.constructors.append((name, args))

    def create(self) -> DatatypeSortRef:
        """The sort."""
        return CreateDatatypes(self)[0]


def CreateDatatypes(*ds: Datatype) -> tuple[DatatypeSortRef, ...]:
    """The sorts of datatypes that may be mutually recursive."""
    datatypes = spread(ds)
    names = {datatype.name for datatype in datatypes}

    def handle(sort: SortRef | Datatype) -> Sort:
        if isinstance(sort, Datatype) and sort.name not in names:
            raise Z3Exception(f"the datatype {sort.name} must be created together with those that hold it, or first")
        return Sort.declared(sort.name) if isinstance(sort, Datatype) else sort_handle(sort)

    declarations = [
        (it.name, [(name, [(field, handle(sort)) for field, sort in fields]) for name, fields in it.constructors])
        for it in datatypes
    ]
    sorts = tuple(map(DatatypeSortRef, Sort.datatypes(declarations)))
    for sort in sorts:
        # An accessor such as `name` hides the method of that name, as in z3py.
        sort.__dict__.update(sort._members())
    return sorts


def DatatypeSort(name: str, params: Sequence[SortRef] | None = None, ctx: Context | None = None) -> SortRef:
    """Within the sort of a field, the datatype of this name that is being declared."""
    if params:
        raise NotSupportedError("a datatype with sort parameters is not supported in Python")
    return SortRef(Sort.declared(name))


def _plain(name: str, constructors: Iterable[tuple[str, Sequence[tuple[str, SortRef]]]]) -> DatatypeSortRef:
    datatype = Datatype(name)
    datatype.constructors += constructors
    return datatype.create()


def EnumSort(name: str, values: Iterable[str], ctx: Context | None = None) -> tuple[DatatypeSortRef, list[Expr]]:
    """An enumeration, and its values."""
    sort = _plain(name, [(value, []) for value in values])
    own = DatatypeSortRef(sort._handle)
    return sort, [own.constructor(position)() for position in range(own.num_constructors())]


def TupleSort(
    name: str, sorts: Sequence[SortRef], ctx: Context | None = None
) -> tuple[DatatypeSortRef, FuncDeclRef, list[FuncDeclRef]]:
    """A datatype with one constructor, that constructor, and its accessors. Relations need `ProductSort` instead."""
    sort = _plain(name, [(name, [(f"project{position}", field) for position, field in enumerate(sorts)])])
    return sort, sort.constructor(0), [sort.accessor(0, position) for position in range(len(sorts))]


def DisjointSum(
    name: str, sorts: Sequence[SortRef], ctx: Context | None = None
) -> tuple[DatatypeSortRef, list[tuple[FuncDeclRef, FuncDeclRef]]]:
    """A datatype with a constructor for each sort, and each constructor with its accessor."""
    sort = _plain(name, [(f"inject{position}", [(f"project{position}", it)]) for position, it in enumerate(sorts)])
    return sort, [(sort.constructor(position), sort.accessor(position, 0)) for position in range(len(sorts))]


@represents("Tuple")
class ProductSortRef(SortRef):
    """The tuples with these fields. A Python tuple stands for one."""

    def _literal(self, value: Any) -> Term | None:
        if not isinstance(value, tuple) or len(value) != len(self._handle.arguments):
            return None
        return Term.apply("tuple", [self._part(position)._term(field) for position, field in enumerate(value)])


@represents("Tuple")
class TupleRef(ExprRef):
    """A tuple. It is indexed and unpacked as Python's are."""

    def __len__(self) -> int:
        return len(self._handle.sort.arguments)

    def __getitem__(self, position: int) -> Expr:
        return apply(f"(_ tuple.select {range(len(self))[position]})", self)

    def __iter__(self) -> Iterator[Expr]:
        return (self[position] for position in range(len(self)))


def ProductSort(*sorts: SortRef) -> ProductSortRef:
    """The tuples whose fields have these sorts."""
    return make_sort("Tuple", *spread(sorts))


def TupleOf(*fields: Operand) -> TupleRef:
    """The tuple with these fields."""
    return apply("tuple", *fields)


def TupleProject(t: Operand, *positions: int) -> TupleRef:
    """The fields at these positions, in this order."""
    return apply(f"(_ tuple.project {' '.join(map(str, positions))})", t)


def TupleUpdate(t: Operand, position: int, value: Operand) -> TupleRef:
    """The tuple with one field replaced."""
    return apply(f"(_ tuple.update {position})", t, value)
