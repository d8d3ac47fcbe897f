; The invariant holds when the loop is reached.
(set-logic ALL)
(set-info :status unsat)

; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))

(declare-const A (Relation Int Int))
(declare-const H (Relation Int Int))
(declare-const k Int)
(declare-const n Int)

; What holds throughout.
(assert (arr.is_array A n))

; H := the empty table; k := 1
(assert (set.is_empty H))
(assert (= k 1))

; The goal, negated.
(assert (not (and
  (<= 1 k (+ n 1))
  (rel.pfun H)
  (set.subset (rel.transpose H) (part A 1 (- k 1)))
  (set.subset (rel.ran (part A 1 (- k 1))) (rel.dom H))
  (< (set.card H) k))))
(check-sat)
