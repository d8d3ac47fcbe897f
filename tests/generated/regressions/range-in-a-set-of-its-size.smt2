; A range that is in a set, and starts at that set's size.
(declare-const S0 (Set (Set Int)))
(assert (set.member (set.range (set.card S0) 1) S0))
(assert (not (set.is_empty S0)))
(assert (set.is_singleton S0))
(check-sat)
