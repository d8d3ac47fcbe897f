"""The rest of z3py's names. Each can be imported, and raises `NotSupportedError` when it is used."""

from __future__ import annotations

# `from z3 import *` brings these too, and programs rely on that.
import copy as copy
import math as math
import sys as sys
from fractions import Fraction as Fraction
from typing import Any as _Any

from . import _arrays, _datatypes, _fixedpoint, _models, _queries, _sequences, _solvers, _terms
from ._options import NotSupportedError as _NotSupportedError

_MISSING = {
    "floating-point numbers": """FP FPs FPVal FPSort FPRef FPNumRef FPSortRef FPRMRef Float16 Float32 Float64 Float128
        FloatHalf FloatSingle FloatDouble FloatQuadruple RNE RNA RTP RTN RTZ RoundNearestTiesToEven
        RoundNearestTiesToAway RoundTowardPositive RoundTowardNegative RoundTowardZero fpAbs fpAdd fpBVToFP fpDiv fpEQ
        fpFMA fpFP fpFPToFP fpGEQ fpGT fpInfinity fpIsInf fpIsNaN fpIsNegative fpIsNormal fpIsPositive fpIsSubnormal
        fpIsZero fpLEQ fpLT fpMax fpMin fpMinusInfinity fpMinusZero fpMul fpNEQ fpNaN fpNeg fpPlusInfinity fpPlusZero
        fpRealToFP fpRem fpRoundToIntegral fpSignedToFP fpSqrt fpSub fpToFP fpToFPUnsigned fpToIEEEBV fpToReal fpToSBV
        fpToUBV fpUnsignedToFP fpZero get_default_fp_sort get_default_rounding_mode set_default_fp_sort
        set_default_rounding_mode""",
    "regular expressions": """AllChar Complement Diff Full InRe Intersect Loop Option Plus Range Re ReRef ReSort Star
        Union""",
    "irrational numbers": "AlgebraicNumRef Cbrt Sqrt",
    "complex numbers": "Complex Complexes ComplexSort ComplexVal ImagPart RealPart",
    "finite fields": "FiniteFieldBitsum FiniteFieldElem FiniteFieldElems FiniteFieldSort FiniteFieldVal",
    "the finite domains of Datalog": "FiniteDomainSort FiniteDomainVal",
    "tactics": """AndThen ApplyResult Cond FailIf Goal OrElse ParAndThen ParOr ParThen Probe Repeat Simplifier Tactic
        Then TryFor When With WithParams describe_probes describe_tactics num_simplifiers probe_description probes
        simplifier_description simplifier_name tactic_description tactics""",
    "callbacks from the search": "OnClause PropagateFunction UserPropagateBase",
    "sort parameters in Python": "CreatePolymorphicDatatype DeclareTypeVar",
    "this order": "PiecewiseLinearOrder TreeOrder",
    "this operator": "CharFromBv CharToBv Default Ext LastIndexOf SeqPower StrFromCode",
    "this part of Z3's inner interface": """AstMap Model ParamsRef ParserContext append_log deserialize disable_trace
        enable_trace get_as_array_func get_map_func open_log simplify_param_descrs to_symbol""",
}

_MISSING_METHODS: dict[type, str] = {
    _terms.ExprRef: "serialize",
    _arrays.ArrayRef: "default",
    _sequences.CharRef: "to_bv",
    _datatypes.Datatype: "create_polymorphic",
    _models.ModelRef: "project project_with_witness update_value",
    _queries.Engine: "param_descrs",
    _solvers.Solver: """congruence_explain congruence_next congruence_root cube cube_vars dimacs import_model_converter
        non_units proof solve_for trail trail_levels units""",
    _fixedpoint.Fixedpoint: """add_cover get_num_levels get_rule_names_along_trace get_rules_along_trace query_from_lvl
        update_rule""",
}

# No term is one of these.
_NEVER = """is_algebraic_value is_as_array is_default is_complex is_complex_sort is_finite_domain
    is_finite_domain_sort is_finite_domain_value is_fp is_fp_sort is_fp_value is_fprm is_fprm_sort is_fprm_value
    is_map is_probe is_re"""


def _refusal(name: str, feature: str) -> type:
    """A class, so that it can be called, subclassed and tested for."""

    def refuse(*arguments: _Any, **keywords: _Any) -> _Any:
        raise _NotSupportedError(f"{name} is not supported: qasolve lacks {feature}")

    return type(name, (), {"__new__": refuse, "__doc__": f"Not supported: qasolve lacks {feature}."})


def _is_never(a: _Any) -> bool:
    """False, for qasolve has no such term."""
    return False


globals().update({name: _refusal(name, feature) for feature, names in _MISSING.items() for name in names.split()})
globals().update(dict.fromkeys(_NEVER.split(), _is_never))
for _owner, _names in _MISSING_METHODS.items():
    for _name in _names.split():
        setattr(_owner, _name, _refusal(f"{_owner.__name__}.{_name}", "this method"))
