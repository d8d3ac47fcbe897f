; A strictly falling standard array, indexed from 0, with values above 10.
; It can start at n + 10.
(set-logic ALL)
(set-info :status sat)
(declare-const A (Array Int Int))
(declare-const n Int)
(assert (< 2 n))
(assert (forall ((i Int) (j Int)) (=> (and (<= 0 i) (< i j) (< j n)) (> (select A i) (select A j)))))
(assert (forall ((i Int)) (=> (and (<= 0 i) (< i n)) (> (select A i) 10))))
(assert (<= (select A 0) (+ n 10)))
(check-sat)
