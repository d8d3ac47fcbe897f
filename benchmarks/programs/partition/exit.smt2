; When the loop ends, the two parts are in order.
(set-logic ALL)
(set-info :status unsat)

; S[low..high] < bound
(define-fun all-less ((S (Relation Int Int)) (low Int) (high Int) (bound Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (< y bound))))
; S[low..high] >= bound
(define-fun all-at-least ((S (Relation Int Int)) (low Int) (high Int) (bound Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (>= y bound))))
; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))
; No value of S is greater than a value of U.
(define-fun below ((S (Relation Int Int)) (U (Relation Int Int))) Bool
  (forall ((i Int) (y Int) (j Int) (z Int))
    (=> (and (set.member (tuple i y) S) (set.member (tuple j z) U)) (<= y z))))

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

; The loop ends.
(assert (> k n))

; The goal, negated.
(assert (not (and
  (all-at-least A m n x)
  (below (part A 1 (- m 1)) (part A m n)))))
(check-sat)
