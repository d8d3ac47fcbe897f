; The domain of a prefix of an array, with its definition written out.
; k may be past the end.
(set-logic ALL)
(set-info :status sat)
(declare-const A (Relation Int Int))
(declare-const k Int)
(declare-const n Int)
(assert (forall ((i Int) (y Int) (j Int) (z Int))
  (=> (and (set.member (tuple i y) A) (set.member (tuple j z) A)) (=> (= i j) (= y z)))))
(assert (= (set.card A) n))
(assert (forall ((i Int) (y Int)) (=> (set.member (tuple i y) A) (<= 1 i n))))
(assert (<= k (+ n 1)))
(assert (distinct (rel.dom (rel.dres (set.range 1 k) A)) (set.range 1 k)))
(check-sat)
