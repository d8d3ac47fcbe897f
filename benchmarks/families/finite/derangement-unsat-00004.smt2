; 4 different numbers from 1 up, of which none is its own position.
; The range is one too short.
(set-logic ALL)
(set-info :status unsat)
(declare-const x1 Int)
(declare-const x2 Int)
(declare-const x3 Int)
(declare-const x4 Int)
(assert (and (<= 1 x1 3) (distinct x1 1)))
(assert (and (<= 1 x2 3) (distinct x2 2)))
(assert (and (<= 1 x3 3) (distinct x3 3)))
(assert (and (<= 1 x4 3) (distinct x4 4)))
(assert (distinct x1 x2 x3 x4))
(check-sat)
