; Seeded bug: a value that occurs twice has one entry.
(set-logic ALL)
(set-info :status sat)

; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))

(declare-const A (Relation Int Int))
(declare-const H (Relation Int Int))
(declare-const k Int)
(declare-const n Int)

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 1 k (+ n 1)))
(assert (rel.pfun H))
(assert (set.subset (rel.transpose H) (part A 1 (- k 1))))
(assert (set.subset (rel.ran (part A 1 (- k 1))) (rel.dom H)))
(assert (< (set.card H) k))

; The loop ends.
(assert (> k n))

; The goal, negated.
(assert (not (= (set.card H) n)))
(check-sat)
