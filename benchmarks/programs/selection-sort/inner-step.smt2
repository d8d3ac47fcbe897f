; Either branch keeps the inner invariant.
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
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const p Int)
(declare-const q Int)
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

; The inner loop goes on.
(assert (<= m n))

; q is the new p, after A[m] is compared with A[p].
(assert (arr.get A m u))
(assert (arr.get A p v))
(assert (= q (ite (< u v) m p)))

; The goal, negated.
(assert (not (and
  (<= k q m n)
  (below (part A q q) (part A k m)))))
(check-sat)
