; A[i] = 2i + 3 for every i.
; It holds no even number.
(set-logic ALL)
(set-info :status unsat)
(declare-const A (Relation Int Int))
(declare-const n Int)
(assert (arr.is_array A n))
(assert (forall ((i Int) (y Int)) (=> (set.member (tuple i y) A) (= y (+ (* 2 i) 3)))))
(assert (set.member 40 (rel.ran A)))
(check-sat)
