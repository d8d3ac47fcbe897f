; 4 queens on a board of that size, of which none attacks another.
; Every board of four rows or more has such a placing.
(set-logic ALL)
(set-info :status sat)
(declare-const Q (Relation Int Int))
(assert (and (arr.is_array Q 4) (rel.ipfun Q) (set.subset (rel.ran Q) (set.range 1 4))))
(assert (forall ((i Int) (x Int) (j Int) (y Int)) (=> (and (set.member (tuple i x) Q) (set.member (tuple j y) Q) (< i j)) (and (distinct (- x y) (- i j)) (distinct (- x y) (- j i))))))
(check-sat)
