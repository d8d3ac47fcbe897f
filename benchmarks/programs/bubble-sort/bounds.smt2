; A[m] and A[m+1] are within bounds.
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

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 0 k n))
(assert (arr.sorted (part A (+ k 1) n)))
(assert (below (part A 1 k) (part A (+ k 1) n)))
(assert (<= 1 m k))
(assert (below (part A 1 (- m 1)) (part A m m)))

; The inner loop goes on.
(assert (< m k))

; The goal, negated.
(assert (not (and
  (set.member m (rel.dom A))
  (set.member (+ m 1) (rel.dom A)))))
(check-sat)
