; A model of independent parts must agree on the universe.
(declare-datatype Color ((red) (green) (blue)))
(declare-const S0 (Set Color))
(assert (set.disjoint S0 S0))
(assert (= (set.card (as set.universe (Set Color))) 3))
(assert (= S0 (as set.universe (Set Color))))
(set-info :status unsat)
(check-sat)
