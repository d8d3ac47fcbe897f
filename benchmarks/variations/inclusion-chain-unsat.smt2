; Two inclusions between sets of sets, stated with or and with exists, and both strict.
; The sizes differ by at least 2.
(set-logic ALL)
(set-info :status unsat)
(declare-const E (Set (Set Int)))
(declare-const F (Set (Set Int)))
(declare-const G (Set (Set Int)))
(assert (forall ((y (Set Int))) (or (set.member y F) (not (set.member y E)))))
(assert (not (exists ((y (Set Int))) (and (set.member y F) (not (set.member y G))))))
(assert (distinct E F G))
(assert (< (set.card G) (+ (set.card E) 2)))
(check-sat)
