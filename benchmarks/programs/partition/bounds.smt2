; A[m] and A[k] are within bounds.
(set-logic ALL)
(set-info :status unsat)

; S[low..high] < bound
(define-fun all-less ((S (Relation Int Int)) (low Int) (high Int) (bound Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (< y bound))))
; S[low..high] >= bound
(define-fun all-at-least ((S (Relation Int Int)) (low Int) (high Int) (bound Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (>= y bound))))

(declare-const A (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 1 m k (+ n 1)))
(assert (all-less A 1 (- m 1) x))
(assert (all-at-least A m (- k 1) x))

; The loop goes on.
(assert (<= k n))

; The goal, negated.
(assert (not (and
  (set.member m (rel.dom A))
  (set.member k (rel.dom A)))))
(check-sat)
