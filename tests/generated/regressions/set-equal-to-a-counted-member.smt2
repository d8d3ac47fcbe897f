; A compound set and a constant that have the same members count as one element.
(declare-const S0 (Set (Set Bool)))
(declare-const S4 (Set Bool))
(assert (>= (set.card (set.insert S4 S0)) 4))
(assert (set.member (set.singleton false) (set.minus (set.singleton S4) S0)))
(check-sat)
