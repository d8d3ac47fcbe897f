; A standard array of reals falls strictly from each cell to the next, from low to high.
; Cells 3 apart can be close.
(set-logic ALL)
(set-info :status sat)
(declare-const A (Array Int Real))
(declare-const high Int)
(declare-const k Int)
(declare-const low Int)
(assert (forall ((i Int)) (=> (and (<= low i) (< i high)) (> (select A i) (select A (+ i 1))))))
(assert (<= low k (- high 3)))
(assert (= (select A k) (+ (select A (+ k 3)) 0.5)))
(check-sat)
