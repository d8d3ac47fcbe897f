; The outer invariant holds at the start.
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

; k := n
(assert (= k n))

; The goal, negated.
(assert (not (and
  (<= 0 k n)
  (arr.sorted (part A (+ k 1) n))
  (below (part A 1 k) (part A (+ k 1) n)))))
(check-sat)
