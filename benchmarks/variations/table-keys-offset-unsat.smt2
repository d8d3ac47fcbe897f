; A table with keys from -k to k, with pfun written out.
; It cannot have more than 2k + 1.
(set-logic ALL)
(set-info :status unsat)
(declare-const H (Relation Int Int))
(declare-const k Int)
(assert (forall ((i Int) (y Int) (j Int) (z Int))
  (=> (and (set.member (tuple i y) H) (set.member (tuple j z) H)) (or (distinct i j) (= y z)))))
(assert (< 1 k))
(assert (forall ((i Int) (y Int)) (=> (set.member (tuple i y) H) (<= (- k) i k))))
(assert (> (set.card H) (+ (* 2 k) 1)))
(check-sat)
