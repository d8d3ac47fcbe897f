; Among waiting processes, one has a ticket that no other undercuts.
(set-logic ALL)
(set-info :status unsat)
(declare-sort N 0)
(declare-const Ns (Set N))
(declare-fun ticket (N) Int) (assert (not (set.is_empty Ns)))
(assert (forall ((x N)) (=> (set.member x Ns) (exists ((y N)) (and (set.member y Ns) (< (ticket y) (ticket x)))))))
(check-sat)
