"""Proves that quorums overlap, for any number of nodes, and finds the cluster in which a careless rule splits."""

from __future__ import annotations

from qasolve import *

Node = DeclareSort("Node")
nodes, faulty, first, second = FiniteSets("nodes faulty first second", Node)


def split_brain(quorum_size: ArithRef) -> ModelRef | None:
    """A cluster with two quorums that share no correct node, if there is one."""
    solver = Solver()
    solver.add(faulty <= nodes, 3 * SetCard(faulty) < SetCard(nodes))
    for quorum in (first, second):
        solver.add(quorum <= nodes, SetCard(quorum) >= quorum_size)
    solver.add(first & second <= faulty)
    answer = solver.check()
    assert answer != unknown
    return solver.model() if answer == sat else None


assert split_brain(2 * SetCard(nodes) / 3 + 1) is None
print("More than two thirds: any two quorums share a correct node, in a cluster of any size.")

cluster = split_brain(SetCard(nodes) / 2 + 1)
assert cluster is not None
print("A plain majority is not enough:")
for name, members in cluster.to_python().items():
    print(f"  {name:7}", *sorted(member.replace("Node!val!", "n") for member in members))
