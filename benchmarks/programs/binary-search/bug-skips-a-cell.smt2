; Seeded bug: r := m - 1 claims something of a cell that was not read.
(set-logic ALL)
(set-info :status sat)

; S[low..high] < bound
(define-fun all-less ((S (Relation Int Int)) (low Int) (high Int) (bound Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (< y bound))))
; S[low..high] >= bound
(define-fun all-at-least ((S (Relation Int Int)) (low Int) (high Int) (bound Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (>= y bound))))

(declare-const A (Relation Int Int))
(declare-const l Int)
(declare-const m Int)
(declare-const n Int)
(declare-const r Int)
(declare-const u Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (arr.sorted A))

; The invariant.
(assert (<= 1 l r (+ n 1)))
(assert (all-less A 1 (- l 1) x))
(assert (all-at-least A r n x))

; The loop goes on, and finds the middle.
(assert (< l r))
(assert (= m (div (+ l r) 2)))

; A[m] >= x
(assert (arr.get A m u))
(assert (>= u x))

; The goal, negated.
(assert (not (and
  (all-less A 1 (- l 1) x)
  (all-at-least A (- m 1) n x))))
(check-sat)
