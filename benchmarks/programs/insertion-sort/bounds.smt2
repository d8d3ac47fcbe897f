; A[k], A[m] and, if m > 1, A[m-1] are within bounds.
(set-logic ALL)
(set-info :status unsat)

; S[low..high] > bound
(define-fun all-greater ((S (Relation Int Int)) (low Int) (high Int) (bound Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (> y bound))))
; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))

(declare-const A (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 1 m k n))
(assert (arr.sorted (map.remove (part A 1 k) m)))
(assert (all-greater A (+ m 1) k x))

; The goal, negated.
(assert (not (and
  (set.member k (rel.dom A))
  (set.member m (rel.dom A))
  (=> (> m 1) (set.member (- m 1) (rel.dom A))))))
(check-sat)
