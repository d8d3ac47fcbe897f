; Seeded bug: k := k + 2 leaves every other pair unchecked.
(set-logic ALL)
(set-info :status sat)

; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))

(declare-const A (Relation Int Int))
(declare-const k Int)
(declare-const n Int)
(declare-const u Int)
(declare-const v Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (>= n 1))

; The invariant.
(assert (<= 1 k n))
(assert (arr.sorted (part A 1 k)))

; The loop goes on.
(assert (< k n))

; A[k] <= A[k+1]
(assert (arr.get A k u))
(assert (arr.get A (+ k 1) v))
(assert (<= u v))

; The goal, negated.
(assert (not (arr.sorted (part A 1 (+ k 2)))))
(check-sat)
