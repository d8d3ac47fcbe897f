; The invariant holds when the loop is reached.
(set-logic ALL)
(set-info :status unsat)

; No cell of S[low..high] holds the value.
(define-fun absent ((S (Relation Int Int)) (low Int) (high Int) (value Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (distinct y value))))

(declare-const A (Relation Int Int))
(declare-const k Int)
(declare-const n Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))

; k := 1
(assert (= k 1))

; The goal, negated.
(assert (not (and
  (<= 1 k (+ n 1))
  (absent A 1 (- k 1) x))))
(check-sat)
