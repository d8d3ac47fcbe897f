; Taking from B keeps the invariant on the occurrences of w, which is any value.
(set-logic ALL)
(set-info :status unsat)

; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))
; How many cells of S hold the value.
(define-fun count ((S (Relation Int Int)) (value Int)) Int
  (set.card (rel.rres S (set.singleton value))))

(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const C (Relation Int Int))
(declare-const D (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const p Int)
(declare-const q Int)
(declare-const u Int)
(declare-const v Int)
(declare-const w Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (arr.is_array B m))
(assert (arr.is_array C (+ n m)))

; The invariant.
(assert (<= 1 p (+ n 1)))
(assert (<= 1 q (+ m 1)))
(assert (= k (- (+ p q) 1)))
(assert (= (count (part C 1 (- k 1)) w) (+ (count (part A 1 (- p 1)) w) (count (part B 1 (- q 1)) w))))

; The loop goes on.
(assert (<= k (+ n m)))

; u is A[p] and v is B[q], where they exist.
(assert (=> (<= p n) (arr.get A p u)))
(assert (=> (<= q m) (arr.get B q v)))

; D is C after C[k] := B[q].
(assert (not (or (> q m) (and (<= p n) (<= u v)))))
(assert (arr.upd C k v D))

; The goal, negated.
(assert (not (= (count (part D 1 k) w) (+ (count (part A 1 (- p 1)) w) (count (part B 1 q) w)))))
(check-sat)
