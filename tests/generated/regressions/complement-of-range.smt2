; The universe would have one element, and hold both 0 and 1.
(set-info :status unsat)
(declare-const S0 (Set Int))
(declare-const S1 (Set Int))
(declare-const x5 Int)
(check-sat-assuming ((= (set.range 0 1) (set.complement (set.range x5 (set.card S0))) (set.range (set.card S1) (set.card (as set.universe (Set Int)))))))
