; Swapping a small value to the front keeps the invariant.
(set-logic ALL)
(set-info :status unsat)

; S[low..high] < bound
(define-fun all-less ((S (Relation Int Int)) (low Int) (high Int) (bound Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (< y bound))))
; S[low..high] >= bound
(define-fun all-at-least ((S (Relation Int Int)) (low Int) (high Int) (bound Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (>= y bound))))

(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const T (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const u Int)
(declare-const v Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 1 m k (+ n 1)))
(assert (all-less A 1 (- m 1) x))
(assert (all-at-least A m (- k 1) x))

; The loop goes on.
(assert (<= k n))

; B is A after the swap.
(assert (arr.get A m u))
(assert (arr.get A k v))
(assert (arr.upd A m v T))
(assert (arr.upd T k u B))

; A[k] < x
(assert (< v x))

; The goal, negated.
(assert (not (and
  (<= 1 (+ m 1) (+ k 1) (+ n 1))
  (all-less B 1 m x)
  (all-at-least B (+ m 1) k x))))
(check-sat)
