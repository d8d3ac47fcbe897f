; B undoes A on the indexes below n, in standard arrays.
; Index n is not covered, so A may repeat a value there.
(set-logic ALL)
(set-info :status sat)
(declare-const A (Array Int Int))
(declare-const B (Array Int Int))
(declare-const n Int)
(declare-const p Int)
(declare-const q Int)
(assert (forall ((i Int)) (=> (and (<= 0 i) (< i n)) (= (select B (select A i)) i))))
(assert (and (<= 0 p) (< p q) (<= q n)))
(assert (= (select A p) (select A q)))
(check-sat)
