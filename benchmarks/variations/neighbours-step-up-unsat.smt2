; A[i + 1] = A[i] + 3 for every i, written with rel.apply.
; The fifth cell is not 13 above the first.
(set-logic ALL)
(set-info :status unsat)
(declare-const A (Relation Int Int))
(declare-const n Int)
(assert (arr.is_array A n))
(assert (<= 5 n))
(assert (forall ((i Int)) (=> (and (<= 1 i) (< i n)) (= (rel.apply A (+ i 1)) (+ (rel.apply A i) 3)))))
(assert (= (rel.apply A 5) (+ (rel.apply A 1) 13)))
(check-sat)
