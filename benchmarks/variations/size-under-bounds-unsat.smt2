; The members of a set lie strictly between -3 and 4, and none is 0.
; It cannot have 6.
(set-logic ALL)
(set-info :status unsat)
(declare-const E (Set Int))
(assert (forall ((y Int)) (=> (set.member y E) (and (< (- 3) y 4) (distinct y 0)))))
(assert (>= (set.card E) 6))
(check-sat)
