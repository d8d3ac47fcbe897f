; The inner invariant holds when its loop is reached.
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
(assert (<= 1 k (+ n 1)))
(assert (arr.sorted (part A 1 (- k 1))))

; The outer loop goes on; x := A[k]; m := k
(assert (<= k n))
(assert (arr.get A k x))
(assert (= m k))

; The goal, negated.
(assert (not (and
  (<= 1 m k n)
  (arr.sorted (map.remove (part A 1 k) m))
  (all-greater A (+ m 1) k x))))
(check-sat)
