; The true and the false cells of an array, with its definition written out.
; They cannot both fill less than half.
(set-logic ALL)
(set-info :status unsat)
(declare-const A (Relation Int Bool))
(declare-const n Int)
(assert (forall ((i Int) (y Bool) (j Int) (z Bool))
  (=> (and (set.member (tuple i y) A) (set.member (tuple j z) A)) (=> (= i j) (= y z)))))
(assert (= (set.card A) n))
(assert (forall ((i Int) (y Bool)) (=> (set.member (tuple i y) A) (<= 1 i n))))
(assert (< 2 n))
(assert (< (* 2 (set.card (rel.rres A (set.singleton true)))) n))
(assert (< (* 2 (set.card (rel.rres A (set.singleton false)))) n))
(check-sat)
