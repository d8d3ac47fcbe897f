; A table of 10 pairs, against the claim that it permutes its keys.
; It does, so the claim cannot fail.
(set-logic ALL)
(set-info :status unsat)
(declare-const T (Relation Int Int))
(assert (= T (set.insert (tuple 1 6) (tuple 2 5) (tuple 3 7) (tuple 4 9) (tuple 5 2) (tuple 6 8) (tuple 7 1) (tuple 8 10) (tuple 9 3) (tuple 10 4) (as set.empty (Relation Int Int)))))
(assert (not (and (rel.ipfun T) (= (rel.ran T) (set.range 1 10)))))
(check-sat)
