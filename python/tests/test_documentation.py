"""The docstrings, the manual's programs and the examples."""

import doctest
import inspect
import re
import subprocess
import sys

import pytest
import qasolve
from support import ROOT

MODULES = [module for name, module in sorted(sys.modules.items()) if re.match(r"qasolve(\.(?!_native)|$)", name)]
# The symbols of `theories/` whose function has z3py's name, or which are another's second name.
OTHER_NAMES = {
    "set.empty": "FiniteSetEmpty",
    "set.singleton": "Singleton",
    "set.insert": "SetAdd",
    "set.inter": "SetIntersect",
    "set.minus": "SetDifference",
    "set.member": "IsMember",
    "set.in": "In",
    "set.size": "FiniteSetSize",
    "set.subset": "IsSubset",
    "bag.duplicate_removal": "BagSetof",
    "seq.empty": "Empty",
    "seq.unit": "Unit",
    "seq.++": "Concat",
    "seq.len": "Length",
    "seq.nth": "Nth",
    "seq.at": "At",
    "seq.extract": "SubSeq",
    "seq.substr": "SubString",
    "seq.contains": "Contains",
    "seq.prefixof": "PrefixOf",
    "seq.suffixof": "SuffixOf",
    "seq.indexof": "IndexOf",
    "seq.replace": "Replace",
    "seq.mapi": "SeqMapI",
    "seq.foldl": "SeqFoldLeft",
    "seq.foldli": "SeqFoldLeftI",
    "seq.fold_lefti": "SeqFoldLeftI",
    "seq.from_int": "IntToStr",
    "seq.to_int": "StrToInt",
    "seq.to_code": "StrToCode",
}


def test_each_symbol_has_a_function():
    text = "".join(file.read_text(encoding="utf-8") for file in (ROOT / "theories").glob("*.smt2"))
    symbols = {it.replace("str.", "seq.") for it in re.findall(r"\(((?:set|rel|arr|map|bag|seq|str)\.[a-z_+]+) ", text)}
    names = [OTHER_NAMES.get(it) or re.sub(r"[._]", "", it.title()) for it in symbols]
    assert len(names) > 90 and [name for name in names if not hasattr(qasolve, name)] == []


def test_all_that_is_public_has_a_docstring():
    public = [it for name, it in vars(qasolve).items() if name[0] != "_" and "qasolve" in getattr(it, "__module__", "")]
    members = [
        it
        for cls in public
        if inspect.isclass(cls)
        for name, it in inspect.getmembers(cls, inspect.isfunction)
        if name[0] != "_"
    ]
    assert len(public) > 300 and [it for it in public + members if not it.__doc__] == []


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__)
def test_the_docstrings_are_true(module):
    assert doctest.testmod(module, globs=dict(vars(qasolve))).failed == 0


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual_is_true(page):
    sessions = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest("\n".join(sessions), {}, page, page, 0))
    assert result.attempted > 0 and result.failed == 0


@pytest.mark.parametrize("example", sorted((ROOT / "examples").glob("*.py")), ids=lambda path: path.name)
def test_an_example_runs(example):
    subprocess.run([sys.executable, example], check=True, timeout=120)
