; Passing a slot that holds another key keeps the invariant.
(set-logic ALL)
(set-info :status unsat)

; Any hash function.
(declare-fun hash (Int) Int)
; No cell of S[low..high] holds the value.
(define-fun absent ((S (Relation Int Int)) (low Int) (high Int) (value Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (distinct y value))))

(declare-const K (Relation Int Int))
(declare-const m Int)
(declare-const n Int)
(declare-const u Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array K n))
(assert (distinct x 0))
(assert (<= 1 (hash x) n))

; The invariant.
(assert (<= (hash x) m (+ n 1)))
(assert (absent K (hash x) (- m 1) 0))
(assert (absent K (hash x) (- m 1) x))

; The loop goes on.
(assert (<= m n))
(assert (arr.get K m u))
(assert (distinct u 0 x))

; The goal, negated.
(assert (not (and
  (<= (hash x) (+ m 1) (+ n 1))
  (absent K (hash x) m 0)
  (absent K (hash x) m x))))
(check-sat)
