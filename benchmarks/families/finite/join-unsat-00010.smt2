; How far down two steps can lead through a table of 10 pairs.
; No key goes further.
(set-logic ALL)
(set-info :status unsat)
(declare-const T (Relation Int Int))
(assert (= T (set.insert (tuple 1 6) (tuple 2 5) (tuple 3 7) (tuple 4 9) (tuple 5 2) (tuple 6 8) (tuple 7 1) (tuple 8 10) (tuple 9 3) (tuple 10 4) (as set.empty (Relation Int Int)))))
(declare-const x Int)
(declare-const y Int)
(assert (set.member (tuple x y) (rel.join T T)))
(assert (> x (+ y 4)))
(check-sat)
