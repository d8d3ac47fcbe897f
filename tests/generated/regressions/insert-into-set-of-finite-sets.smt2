; Counting a named member whose sort is a set over a finite sort.
(declare-const S0 (Set (Set Bool)))
(declare-const S1 (Set Bool))
(assert (not (set.subset S0 (as set.empty (Set (Set Bool))))))
(assert (not (set.is_singleton (set.insert S1 S0))))
(check-sat)
