; The size of a set that is chosen from a set of sets.
(declare-const S1 (Set Bool))
(declare-const x2 Int)
(declare-const S4 (Set (Set Bool)))
(assert (> x2 (set.card (set.choose S4))))
(assert (= (set.card (set.insert S1 S4)) 3))
(check-sat)
