; A[i] = 2i + 3 for every i.
; The array can hold 41.
(set-logic ALL)
(set-info :status sat)
(declare-const A (Relation Int Int))
(declare-const n Int)
(assert (arr.is_array A n))
(assert (forall ((i Int) (y Int)) (=> (set.member (tuple i y) A) (= y (+ (* 2 i) 3)))))
(assert (set.member 41 (rel.ran A)))
(check-sat)
