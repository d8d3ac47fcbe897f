"""An SMT solver for finite sets, sizes, intervals and arrays, with the interface of z3py.

`from qasolve import *` takes the place of `from z3 import *`. A symbol that z3py lacks has its SMT-LIB name in camel
case: `set.card` is `SetCard`, and `rel.dom` is `RelDom`.

>>> S = FiniteSet("S", IntSort())
>>> solve(S <= SetRange(1, 3), SetCard(S) == 3)
[S = {1, 2, 3}]
"""

from . import _native
from . import z3util as z3util
from ._arithmetic import *
from ._arrays import *
from ._bags import *
from ._booleans import *
from ._datatypes import *
from ._declarations import *
from ._fixedpoint import *
from ._kinds import *
from ._missing import *
from ._models import *
from ._optimize import *
from ._options import *
from ._quantifiers import *
from ._relations import *
from ._rewriting import *
from ._scripts import *
from ._sequences import *
from ._sets import *
from ._solvers import *
from ._terms import *
from ._vectors import *
from ._words import *

__version__: str = _native.VERSION
