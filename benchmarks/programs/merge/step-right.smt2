; Taking from B keeps the invariant on order.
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
(declare-const C (Relation Int Int))
(declare-const D (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const p Int)
(declare-const q Int)
(declare-const u Int)
(declare-const v Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (arr.is_array B m))
(assert (arr.is_array C (+ n m)))
(assert (arr.sorted A))
(assert (arr.sorted B))

; The invariant.
(assert (<= 1 p (+ n 1)))
(assert (<= 1 q (+ m 1)))
(assert (= k (- (+ p q) 1)))
(assert (arr.sorted (part C 1 (- k 1))))
(assert (below (part C 1 (- k 1)) (part A p n)))
(assert (below (part C 1 (- k 1)) (part B q m)))

; The loop goes on.
(assert (<= k (+ n m)))

; u is A[p] and v is B[q], where they exist.
(assert (=> (<= p n) (arr.get A p u)))
(assert (=> (<= q m) (arr.get B q v)))

; D is C after C[k] := B[q].
(assert (not (or (> q m) (and (<= p n) (<= u v)))))
(assert (arr.upd C k v D))

; The goal, negated.
(assert (not (and
  (<= 1 p (+ n 1))
  (<= 1 (+ q 1) (+ m 1))
  (= (+ k 1) (- (+ p (+ q 1)) 1))
  (arr.sorted (part D 1 k))
  (below (part D 1 k) (part A p n))
  (below (part D 1 k) (part B (+ q 1) m)))))
(check-sat)
