; An element that was counted, and then lost its part in the assignment.
(declare-const S0 (Set (Set Bool)))
(declare-const S1 (Set Bool))
(declare-const x2 Int)
(assert (<= x2 (set.card S1)))
(assert (or (set.member (ite (= 0 (set.card S0)) S1 (set.singleton (= x2 2))) S0) (set.member true S1)))
(assert (> (set.card S0) 0))
(assert (set.member (set.singleton (= x2 2)) S0))
(check-sat)
