; Moving the hole down keeps the inner invariant.
(set-logic ALL)
(set-info :status unsat)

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

; The inner loop goes on.
(assert (> m 1))
(assert (arr.get A (- m 1) u))
(assert (> u x))

; B is A after A[m] := A[m-1].
(assert (arr.upd A m u B))

; The goal, negated.
(assert (not (and
  (<= 1 (- m 1) k n)
  (arr.sorted (map.remove (part B 1 k) (- m 1)))
  (all-greater B m k x))))
(check-sat)
