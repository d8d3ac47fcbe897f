; The write to A[k] is within bounds.
(set-logic ALL)
(set-info :status unsat)

; Every cell of S[low..high] holds the value.
(define-fun all-equal ((S (Relation Int Int)) (low Int) (high Int) (value Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (= y value))))

(declare-const A (Relation Int Int))
(declare-const k Int)
(declare-const n Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 1 k (+ n 1)))
(assert (all-equal A 1 (- k 1) x))

; The loop goes on.
(assert (<= k n))

; The goal, negated.
(assert (not (set.member k (rel.dom A))))
(check-sat)
