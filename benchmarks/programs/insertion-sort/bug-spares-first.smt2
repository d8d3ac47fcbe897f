; Seeded bug: with the test m > 2, nothing is ever put before the first cell.
(set-logic ALL)
(set-info :status sat)

; S[low..high] > bound
(define-fun all-greater ((S (Relation Int Int)) (low Int) (high Int) (bound Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (> y bound))))
; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))

(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const u Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 1 m k n))
(assert (arr.sorted (map.remove (part A 1 k) m)))
(assert (all-greater A (+ m 1) k x))

; The inner loop ends.
(assert (or (<= m 2) (and (arr.get A (- m 1) u) (<= u x))))

; B is A after A[m] := x.
(assert (arr.upd A m x B))

; The goal, negated.
(assert (not (and
  (<= 1 (+ k 1) (+ n 1))
  (arr.sorted (part B 1 k)))))
(check-sat)
