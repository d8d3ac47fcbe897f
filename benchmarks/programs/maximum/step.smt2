; Either branch keeps the invariant.
(set-logic ALL)
(set-info :status unsat)

; S[low..high] <= bound
(define-fun all-at-most ((S (Relation Int Int)) (low Int) (high Int) (bound Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (<= y bound))))
; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))

(declare-const A (Relation Int Int))
(declare-const k Int)
(declare-const n Int)
(declare-const u Int)
(declare-const v Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (>= n 1))

; The invariant.
(assert (<= 2 k (+ n 1)))
(assert (all-at-most A 1 (- k 1) x))
(assert (set.member x (rel.ran (part A 1 (- k 1)))))

; The loop goes on.
(assert (<= k n))

; v is the new x.
(assert (arr.get A k u))
(assert (= v (ite (> u x) u x)))

; The goal, negated.
(assert (not (and
  (<= 2 (+ k 1) (+ n 1))
  (all-at-most A 1 k v)
  (set.member v (rel.ran (part A 1 k))))))
(check-sat)
