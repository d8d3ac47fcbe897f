; A sorted standard array of 10^9 cells or more.
; It can step up once, far inside.
(set-logic ALL)
(set-info :status sat)
(declare-const A (Array Int Int))
(declare-const n Int)
(assert (<= 1000000000 n))
(assert (forall ((i Int) (j Int)) (=> (and (<= 0 i j) (< j n)) (<= (select A i) (select A j)))))
(assert (= (select A 500000000) 7))
(assert (= (select A (- n 1)) 8))
(check-sat)
