; The reverse of a sorted standard array of reals, indexed from 0.
; It cannot rise.
(set-logic ALL)
(set-info :status unsat)
(declare-const A (Array Int Real))
(declare-const B (Array Int Real))
(declare-const n Int)
(declare-const p Int)
(declare-const q Int)
(assert (forall ((i Int) (j Int)) (=> (and (<= 0 i j) (< j n)) (<= (select A i) (select A j)))))
(assert (forall ((i Int)) (=> (and (<= 0 i) (< i n)) (= (select B i) (select A (- n 1 i))))))
(assert (and (<= 0 p) (< p q) (< q n)))
(assert (< (select B p) (select B q)))
(check-sat)
