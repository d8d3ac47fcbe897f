; Neighbouring cells of a Boolean array differ.
; Cells 4 apart are the same.
(set-logic ALL)
(set-info :status sat)
(declare-const A (Relation Int Bool))
(declare-const k Int)
(declare-const n Int)
(declare-const u Bool)
(assert (arr.is_array A n))
(assert (forall ((i Int) (y Bool) (j Int) (z Bool))
  (=> (and (set.member (tuple i y) A) (set.member (tuple j z) A)) (=> (= j (+ i 1)) (distinct y z)))))
(assert (arr.get A k u))
(assert (arr.get A (+ k 4) u))
(check-sat)
