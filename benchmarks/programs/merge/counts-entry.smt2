; The invariant on the occurrences of w, which is any value, holds when the loop is reached.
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
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const p Int)
(declare-const q Int)
(declare-const w Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (arr.is_array B m))
(assert (arr.is_array C (+ n m)))

; p := 1; q := 1; k := 1
(assert (= p 1))
(assert (= q 1))
(assert (= k 1))

; The goal, negated.
(assert (not (= (count (part C 1 (- k 1)) w) (+ (count (part A 1 (- p 1)) w) (count (part B 1 (- q 1)) w)))))
(check-sat)
