"""Finds the invariant of a loop over a set by itself: a pool of connections never lends more than its capacity."""

from qasolve import *

lent = FiniteSet("lent", IntSort())
free, capacity, connection = Ints("free capacity connection")
pool = Function("pool", lent.sort(), IntSort(), IntSort(), BoolSort())


def rules(checks_returns: bool) -> Fixedpoint:
    system = Fixedpoint()
    system.declare_var(lent, free, capacity, connection)
    state = pool(lent, free, capacity)
    system.rule(pool(set(), capacity, capacity), capacity >= 0)
    system.rule(pool(SetAdd(lent, connection), free - 1, capacity), [state, free > 0, Not(In(connection, lent))])
    is_accepted = In(connection, lent) if checks_returns else True
    system.rule(pool(SetDel(lent, connection), free + 1, capacity), [state, is_accepted])
    return system


overdrawn = And(pool(lent, free, capacity), SetCard(lent) > capacity)

careful = rules(checks_returns=True)
assert careful.query(overdrawn) == unsat
print("Safe, by this invariant:", careful.get_answer(), sep="\n")

careless = rules(checks_returns=False)
assert careless.query(overdrawn) == sat
print("If it takes back what it never lent, this run overdraws it:", *careless.get_answer().children(), sep="\n  ")
