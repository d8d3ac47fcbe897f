; Swapping the least value to the front keeps the outer invariant.
(set-logic ALL)
(set-info :status unsat)

; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))
; No value of S is greater than a value of U.
(define-fun below ((S (Relation Int Int)) (U (Relation Int Int))) Bool
  (forall ((i Int) (y Int) (j Int) (z Int))
    (=> (and (set.member (tuple i y) S) (set.member (tuple j z) U)) (<= y z))))

(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const T (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const p Int)
(declare-const u Int)
(declare-const v Int)

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 1 k (+ n 1)))
(assert (arr.sorted (part A 1 (- k 1))))
(assert (below (part A 1 (- k 1)) (part A k n)))
(assert (<= k p (- m 1) n))
(assert (below (part A p p) (part A k (- m 1))))

; The inner loop ends.
(assert (> m n))

; B is A after the swap.
(assert (arr.get A k u))
(assert (arr.get A p v))
(assert (arr.upd A k v T))
(assert (arr.upd T p u B))

; The goal, negated.
(assert (not (and
  (<= 1 (+ k 1) (+ n 1))
  (arr.sorted (part B 1 k))
  (below (part B 1 k) (part B (+ k 1) n)))))
(check-sat)
