"""Test data from a specification: tables of orders that differ widely, as plain Python objects."""

import itertools

from qasolve import *

Status, (pending, paid, refunded) = EnumSort("Status", ["pending", "paid", "refunded"])
declaration = Datatype("Order")
declaration.declare("order", ("id", IntSort()), ("cents", IntSort()), ("status", Status))
Order = declaration.create()
orders = FiniteSet("orders", Order)

specification = Solver()
specification.add(
    SetCard(orders) >= 2,
    SetCard(orders) <= 5,
    SetCard(SetMap(Order.id, orders)) == SetCard(orders),
    SetAll(lambda order: And(Order.id(order) >= 1, Order.id(order) <= 999), orders),
    SetAll(lambda order: And(Order.cents(order) >= 1, Order.cents(order) <= 50_000), orders),
    SetSome(lambda order: Order.status(order) == paid, orders),
)

tables = [model[orders].to_python() for model in itertools.islice(specification.models(spread=True), 50)]
for table in tables[:3]:
    print(*sorted(table), sep="\n", end="\n\n")

rows = [order for table in tables for order in table]
assert len(set(tables)) == 50
assert {len(table) for table in tables} == {2, 3, 4, 5}
assert {order.status for order in rows} == {"pending", "paid", "refunded"}
assert {1, 50_000} <= {order.cents for order in rows}
print("50 tables, with every size, every status and both ends of the prices")
