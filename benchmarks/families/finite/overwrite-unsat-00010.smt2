; One cell of a permutation of 10 keys gets another value, and the table stays injective.
; Every value in the range is taken.
(set-logic ALL)
(set-info :status unsat)
(declare-const T (Relation Int Int))
(assert (= T (set.insert (tuple 1 6) (tuple 2 5) (tuple 3 7) (tuple 4 9) (tuple 5 2) (tuple 6 8) (tuple 7 1) (tuple 8 10) (tuple 9 3) (tuple 10 4) (as set.empty (Relation Int Int)))))
(declare-const key Int)
(declare-const value Int)
(declare-const U (Relation Int Int))
(assert (and (arr.upd T key value U) (distinct value (rel.apply T key)) (rel.ipfun U)))
(assert (<= 1 value 10))
(check-sat)
