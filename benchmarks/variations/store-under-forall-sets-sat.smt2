; An array as a set holds 5 in every cell after the second, and one cell is set to 5.
; The cell may be the second, so the array may change.
(set-logic ALL)
(set-info :status sat)
(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const n Int)
(declare-const p Int)
(assert (arr.is_array A n))
(assert (forall ((i Int) (y Int)) (=> (set.member (tuple i y) A) (=> (> i 2) (= y 5)))))
(assert (>= p 2))
(assert (arr.upd A p 5 B))
(assert (distinct A B))
(check-sat)
