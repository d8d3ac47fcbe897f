; The reads of A[k] and A[k+1] are within bounds.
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
(assert (>= n 1))

; The invariant.
(assert (<= 1 k n))
(assert (arr.sorted (part A 1 k)))

; The loop goes on.
(assert (< k n))

; The goal, negated.
(assert (not (and
  (set.member k (rel.dom A))
  (set.member (+ k 1) (rel.dom A)))))
(check-sat)
