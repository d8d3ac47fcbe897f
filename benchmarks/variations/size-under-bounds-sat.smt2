; The members of a set lie strictly between -3 and 4, and none is 0.
; It can have 5 members.
(set-logic ALL)
(set-info :status sat)
(declare-const E (Set Int))
(assert (forall ((y Int)) (=> (set.member y E) (and (< (- 3) y 4) (distinct y 0)))))
(assert (>= (set.card E) 5))
(check-sat)
