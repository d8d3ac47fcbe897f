; A set that includes the universe with an element put in has that element.
(declare-sort U 0)
(declare-const S0 (Set U))
(declare-const x3 U)
(assert (not (=> (set.subset (set.insert x3 (as set.universe (Set U))) S0) (set.member x3 S0))))
(set-info :status unsat)
(check-sat)
