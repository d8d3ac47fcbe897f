; When the outer loop ends, the array is sorted.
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
(declare-const n Int)

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 0 k n))
(assert (arr.sorted (part A (+ k 1) n)))
(assert (below (part A 1 k) (part A (+ k 1) n)))

; The outer loop ends.
(assert (<= k 1))

; The goal, negated.
(assert (not (arr.sorted A)))
(check-sat)
