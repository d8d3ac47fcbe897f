; A standard array maps 0..n-1 into itself, and misses x.
; It is injective, so it misses nothing.
(set-logic ALL)
(set-info :status unsat)
(declare-const A (Array Int Int))
(declare-const n Int)
(declare-const x Int)
(assert (forall ((i Int)) (=> (and (<= 0 i) (< i n)) (and (<= 0 (select A i)) (< (select A i) n) (distinct (select A i) x)))))
(assert (forall ((i Int) (j Int)) (=> (and (<= 0 i) (< i j) (< j n)) (distinct (select A i) (select A j)))))
(assert (and (< 2 n) (<= 0 x) (< x n)))
(check-sat)
