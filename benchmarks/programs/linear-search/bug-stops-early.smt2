; Seeded bug: with the test k < n, the last cell is never looked at.
(set-logic ALL)
(set-info :status sat)

; No cell of S[low..high] holds the value.
(define-fun absent ((S (Relation Int Int)) (low Int) (high Int) (value Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (distinct y value))))

(declare-const A (Relation Int Int))
(declare-const k Int)
(declare-const n Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 1 k (+ n 1)))
(assert (absent A 1 (- k 1) x))

; The loop ends.
(assert (>= k n))

; The goal, negated.
(assert (not (not (set.member x (rel.ran A)))))
(check-sat)
