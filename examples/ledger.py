"""Proves that a transfer keeps the total of a ledger with any number of accounts, and catches the one that does not."""

from collections.abc import Callable

from qasolve import *

Account = DeclareSort("Account")
accounts = FiniteSet("accounts", Account)
before = Array("before", Account, IntSort())
payer, payee = Consts("payer payee", Account)
amount = Int("amount")


def transfer(balances: ArrayRef) -> ArrayRef:
    debited = Store(balances, payer, balances[payer] - amount)
    return Store(debited, payee, debited[payee] + amount)


def hasty_transfer(balances: ArrayRef) -> ArrayRef:
    """Reads both balances first, and writes them afterwards."""
    return Store(Store(balances, payer, balances[payer] - amount), payee, balances[payee] + amount)


def audit(operation: Callable[[ArrayRef], ArrayRef]) -> Solver:
    solver = Solver()
    solver.add(In(payer, accounts), In(payee, accounts), amount > 0, amount <= before[payer])
    solver.add(SetSum(operation(before), accounts) != SetSum(before, accounts))
    return solver


assert audit(transfer).check() == unsat
print("transfer keeps the total")

auditor = audit(hasty_transfer)
assert auditor.check() == sat
assert is_true(auditor.model().eval(payer == payee))
print(f"hasty_transfer mints money when an account pays {auditor.model()[amount]} to itself")
