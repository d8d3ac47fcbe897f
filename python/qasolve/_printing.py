"""Terms as the Python that builds them. Parentheses follow Python's precedence."""

from __future__ import annotations

from fractions import Fraction

from ._layout import Group, Layout, listed
from ._native import Function, Sort, Term
from ._options import printing

_COMPARISON, _OR, _XOR, _AND, _SHIFT, _SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(10)

_INFIX = {
    "=": (" == ", _COMPARISON), "distinct": (" != ", _COMPARISON),
    "<": (" < ", _COMPARISON), "<=": (" <= ", _COMPARISON), ">": (" > ", _COMPARISON), ">=": (" >= ", _COMPARISON),
    "bvslt": (" < ", _COMPARISON), "bvsle": (" <= ", _COMPARISON),
    "bvsgt": (" > ", _COMPARISON), "bvsge": (" >= ", _COMPARISON),
    "bvor": (" | ", _OR), "bvxor": (" ^ ", _XOR), "bvand": (" & ", _AND),
    "bvshl": (" << ", _SHIFT), "bvashr": (" >> ", _SHIFT),
    "+": (" + ", _SUM), "-": (" - ", _SUM), "bvadd": (" + ", _SUM), "bvsub": (" - ", _SUM),
    "*": ("*", _PRODUCT), "/": ("/", _PRODUCT), "div": ("/", _PRODUCT), "mod": ("%", _PRODUCT),
    "bvmul": ("*", _PRODUCT), "bvsdiv": ("/", _PRODUCT), "bvsmod": ("%", _PRODUCT),
    "^": ("**", _POWER),
}
_ASSOCIATIVE = {"+", "*", "bvadd", "bvmul", "bvor", "bvxor", "bvand"}
_PREFIX = {"-": "-", "bvneg": "-", "bvnot": "~"}

# The functions whose names are not the symbol's in camel case.
_NAMES = {
    "true": "True", "false": "False", "=>": "Implies", "ite": "If", "const": "K", "=": "==",
    "bvult": "ULT", "bvule": "ULE", "bvugt": "UGT", "bvuge": "UGE", "bvudiv": "UDiv", "bvurem": "URem",
    "bvsrem": "SRem", "bvlshr": "LShR", "bvredand": "BVRedAnd", "bvredor": "BVRedOr", "bvnand": "BvNand",
    "bvnor": "BvNor", "bvxnor": "BvXnor", "zero_extend": "ZeroExt", "sign_extend": "SignExt",
    "repeat": "RepeatBitVec", "ext_rotate_left": "RotateLeft", "ext_rotate_right": "RotateRight",
    "ubv_to_int": "BV2Int", "sbv_to_int": "BV2Int",
    "int_to_bv": "Int2BV", "int2bv": "Int2BV", "pble": "PbLe", "pbge": "PbGe", "pbeq": "PbEq",
    "union": "SetUnion", "intersection": "SetIntersect", "setminus": "SetDifference", "complement": "SetComplement",
    "subset": "IsSubset", "set.union": "SetUnion", "set.inter": "SetIntersect", "set.intersect": "SetIntersect",
    "set.minus": "SetDifference", "set.member": "In", "set.in": "In", "set.size": "SetCard", "set.subset": "IsSubset",
    "seq.++": "Concat", "seq.len": "Length", "seq.unit": "Unit", "seq.nth": "Nth", "seq.at": "At",
    "seq.extract": "SubSeq", "seq.contains": "Contains", "seq.prefixof": "PrefixOf", "seq.suffixof": "SuffixOf",
    "seq.indexof": "IndexOf", "seq.replace": "Replace", "seq.empty": "Empty", "seq.foldl": "SeqFoldLeft",
    "str.from_int": "IntToStr", "str.<": "<", "str.<=": "<=",
}


def split_operator(operator: str) -> tuple[str, list[str]]:
    """The name and the indices of `(_ extract 7 0)`."""
    if not operator.startswith("(_ "):
        return operator, []
    name, *indices = operator[3:-1].split()
    return name, indices


def function_name(function: Function) -> str:
    """What Python calls it."""
    if function.role == "tester":
        return f"is_{function.name}"
    if function.role != "built-in":
        return function.name
    name = split_operator(function.name)[0]
    if name in _INFIX and name not in _NAMES and name != "distinct":
        return _INFIX[name][0].strip()
    words = name.replace(".", " ").replace("_", " ").replace("-", " ").split()
    return _NAMES.get(name) or "".join(word.capitalize() for word in words)


def sort_text(sort: Sort) -> str:
    """`Array(Int, BitVec(8))`."""
    parts = [str(sort.width)] if sort.width else [sort_text(part) for part in sort.arguments]
    if sort.kind == "Seq" and parts == ["Char"] and sort.arguments[0].kind == "Char":
        return "String"
    return f"{sort.name}({', '.join(parts)})" if parts else sort.name


def decimal(value: Fraction, places: int) -> str:
    """Its digits up to so many places, with a `?` if more follow."""
    scaled, rest = divmod(abs(value.numerator) * 10**places, value.denominator)
    digits = str(scaled).rjust(places + 1, "0")
    whole, fraction = digits[: len(digits) - places], digits[len(digits) - places :]
    fraction = fraction + "?" if rest else fraction.rstrip("0")
    return "-" * (value < 0) + whole + ("." + fraction if fraction else "")


def layout(term: Term) -> Layout:
    """The layout of a term, with `...` for what lies past the limits on printing."""
    return _Printer().operand(term, 0, _COMPARISON)


class _Printer:
    def __init__(self) -> None:
        self.names: list[str] = []
        self.visits = 0

    def operand(self, term: Term, depth: int, least: int) -> Layout:
        """The term, in parentheses if it binds less tightly than `least`."""
        self.visits += 1
        if self.visits > printing["max_visited"] or (depth > min(printing["max_depth"], 150) and term.arity):
            return "..."
        text, strength = self.term(term, depth + 1)
        return text if strength >= least else Group("(", [text], ")")

    def operands(self, terms: list[Term], depth: int) -> list[Layout]:
        return [self.operand(term, depth, _COMPARISON) for term in terms[: printing["max_args"] + 1]]

    def term(self, term: Term, depth: int) -> tuple[Layout, int]:
        operator = term.operator
        if term.form == "number":
            return _number(term)
        if operator in _PREFIX and term.arity == 1:
            return Group(_PREFIX[operator], [self.operand(term.arguments[0], depth, _POWER)], ""), _SIGN
        if operator in _INFIX and (term.arity == 2 or (term.arity > 2 and _INFIX[operator][1] > _COMPARISON)):
            return self.infix(term, depth)
        return self.atom(term, depth), _ATOM

    def infix(self, term: Term, depth: int) -> tuple[Layout, int]:
        symbol, strength = _INFIX[term.operator]
        first, *others = _chain(term)
        most = printing["max_args"]
        leftmost = strength + 1 if strength in (_COMPARISON, _POWER) else strength
        items = [self.operand(first, depth, leftmost)]
        items += [self.operand(other, depth, min(strength + 1, _SIGN)) for other in others[: most - 1]]
        items += ["..."] * (len(others) >= most)
        return Group("", items, "", [symbol] * len(items)), strength

    def atom(self, term: Term, depth: int) -> Layout:
        function = term.function
        if term.index is not None:
            return self.names[-1 - term.index] if term.index < len(self.names) else f"Var({term.index})"
        if term.form == "string":
            return '"' + term.value()[1].replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'
        if function is None:
            return self.binder(term, depth)
        arguments = term.arguments
        if function.role == "element" and arguments[0].form == "number":
            return f"{function.name}!val!{arguments[0]}"
        name, indices = split_operator(term.operator)
        members = _members(term)
        if members is not None:
            return listed("{", self.operands(members, depth), "}")
        if name == "tuple":
            return listed("(", self.operands(arguments, depth), ",)" if len(arguments) == 1 else ")")
        if name in ("select", "tuple.select"):
            index = indices or self.operands(arguments[1:], depth)
            return Group("", [self.operand(arguments[0], depth, _ATOM), listed("[", index, "]")], "", [""])
        items = self.operands(arguments, depth)
        if name in ("const", "seq.empty", "set.universe"):
            items.insert(0, sort_text(term.sort.arguments[0] if name == "const" else term.sort))
        elif name in ("pble", "pbge", "pbeq"):
            items = [listed("[", [listed("(", pair, ")") for pair in zip(items, indices[1:])], "]"), indices[0]]
        elif name in ("extract", "zero_extend", "sign_extend", "repeat"):
            items = [*indices, *items]
        else:
            items += ["True"] if name == "sbv_to_int" else indices
        return listed(function_name(function) + "(", items, ")") if items else function_name(function)

    def binder(self, term: Term, depth: int) -> Layout:
        names = [name for name, _ in term.binding()[0]]
        self.names += names
        body = self.operand(term.arguments[0], depth, _COMPARISON)
        del self.names[-len(names) :]
        word = {"forall": "ForAll", "exists": "Exists", "lambda": "Lambda"}[term.form]
        return Group(word + "(", [names[0] if len(names) == 1 else listed("[", names, "]"), body], ")")


def _number(term: Term) -> tuple[str, int]:
    value = term.value()[1]
    if value.denominator == 1:
        # Python refuses to write an integer of thousands of digits.
        digits = str(Term.integer(abs(value.numerator), Sort("Int", [])))
        return ("-" + digits, _SIGN) if value < 0 else (digits, _ATOM)
    if printing["rational_to_decimal"]:
        return decimal(value, printing["precision"]), _SIGN
    return str(value), _PRODUCT


def _chain(term: Term) -> list[Term]:
    """The operands of an infix term, with those of the like terms within it if they need no parentheses."""
    operator = term.operator
    if operator not in _ASSOCIATIVE:
        return term.arguments
    operands: list[Term] = []
    pending = [term]
    # A shared term may stand for exponentially many operands.
    while pending and len(operands) <= printing["max_args"]:
        part = pending.pop()
        if part.operator == operator:
            pending += reversed(part.arguments)
        else:
            operands.append(part)
    return operands


def _members(term: Term) -> list[Term] | None:
    """The members of a finite set that is written out."""
    if term.kind != "FiniteSet" or term.operator not in ("set.empty", "set.singleton", "set.insert"):
        return None
    if term.operator != "set.insert":
        return term.arguments
    *members, rest = term.arguments
    return members + rest.arguments if rest.operator in ("set.empty", "set.singleton") else None
