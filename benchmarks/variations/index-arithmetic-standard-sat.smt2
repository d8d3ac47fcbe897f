; A standard array holds n - i at each index i from 0 to n.
; With an even n, the middle cell holds its index.
(set-logic ALL)
(set-info :status sat)
(declare-const A (Array Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(assert (forall ((i Int)) (=> (<= 0 i n) (= (select A i) (- n i)))))
(assert (and (< 1 m) (= n (+ (* 2 m) 0))))
(assert (<= 0 k n))
(assert (= (select A k) k))
(check-sat)
