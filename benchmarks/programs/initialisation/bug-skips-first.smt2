; Seeded bug: with k := 2, the first cell keeps its old value.
(set-logic ALL)
(set-info :status sat)

; Every cell of S[low..high] holds the value.
(define-fun all-equal ((S (Relation Int Int)) (low Int) (high Int) (value Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (= y value))))

(declare-const A (Relation Int Int))
(declare-const k Int)
(declare-const n Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))

; k := 2
(assert (= k 2))

; The goal, negated.
(assert (not (all-equal A 1 (- k 1) x)))
(check-sat)
