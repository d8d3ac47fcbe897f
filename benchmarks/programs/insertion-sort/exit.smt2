; When the outer loop ends, the array is sorted.
(set-logic ALL)
(set-info :status unsat)

; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))

(declare-const A (Relation Int Int))
(declare-const k Int)
(declare-const n Int)

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 1 k (+ n 1)))
(assert (arr.sorted (part A 1 (- k 1))))

; The outer loop ends.
(assert (> k n))

; The goal, negated.
(assert (not (arr.sorted A)))
(check-sat)
