"""A week's rota as one relation, with as few broken wishes as can be. A core explains why one more rule is too much."""

from qasolve import *

Person, people = EnumSort("Person", ["baker", "cook", "porter", "waiter"])
baker, cook, porter, waiter = people
days = range(1, 8)
works = Relation("works", Person, IntSort())


def staff(day: int) -> FiniteSetRef:
    return RelDom(RelRres(works, {day}))


def shifts(person: DatatypeRef) -> FiniteSetRef:
    return RelImage(works, {person})


rules = {
    "one week": RelRan(works) <= days,
    "two each day": And([SetCard(staff(day)) == 2 for day in days]),
    "at most four shifts": And([SetCard(shifts(person)) <= 4 for person in people]),
    "the cook rests at the weekend": SetDisjoint(shifts(cook), {6, 7}),
    "the baker and the porter apart": SetDisjoint(shifts(baker), shifts(porter)),
}

rota = Optimize()
rota.add(rules.values())
rota.add_soft(shifts(waiter) <= range(4, 8), weight=2)
rota.add_soft(shifts(baker) <= {1, 2, 3}, weight=3)
broken = rota.add_soft(SetCard(shifts(porter)) <= 2, weight=1)
assert rota.check() == sat
for day in days:
    print(f"day {day}:", *sorted(rota.model().eval(staff(day)).to_python()))
print("weight of the broken wishes:", broken.value())

rules["the waiter is away from day 3"] = shifts(waiter) <= {1, 2}
explainer = Solver()
for name, rule in rules.items():
    explainer.assert_and_track(rule, name)
assert explainer.check() == unsat
print("These cannot all hold:", "; ".join(map(str, explainer.unsat_core())))
