; Seeded bug: without A[m] := x, the value x is lost.
(set-logic ALL)
(set-info :status sat)

; S[low..high] > bound
(define-fun all-greater ((S (Relation Int Int)) (low Int) (high Int) (bound Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (> y bound))))
; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))
; How many cells of S hold the value.
(define-fun count ((S (Relation Int Int)) (value Int)) Int
  (set.card (rel.rres S (set.singleton value))))

(declare-const A (Relation Int Int))
(declare-const O (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const u Int)
(declare-const w Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (arr.is_array O n))

; The invariant.
(assert (<= 1 m k n))
(assert (arr.sorted (map.remove (part A 1 k) m)))
(assert (all-greater A (+ m 1) k x))
(assert (= (count (map.put A m x) w) (count O w)))

; The inner loop ends.
(assert (or (<= m 1) (and (arr.get A (- m 1) u) (<= u x))))

; The goal, negated.
(assert (not (= (count A w) (count O w))))
(check-sat)
