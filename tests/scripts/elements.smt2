; Numbered elements exist and differ, even where lowering has decided every comparison of them.
(declare-sort U 0)
(declare-const x U)
(assert (distinct @U_0 @U_5))
(push)
(assert (forall ((y U)) (= y x)))
(check-sat)
;> unsat
(pop)
(assert (= x @U_5))
(check-sat)
;> sat
(get-value (x))
;> ((x @U_5))
