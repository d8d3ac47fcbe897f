; When the loop ends, the postcondition holds.
(set-logic ALL)
(set-info :status unsat)

; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))

(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const O (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (arr.is_array B m))
(assert (arr.is_array O m))
(assert (<= n m))

; The invariant.
(assert (<= 1 k (+ n 1)))
(assert (= (part B 1 (- k 1)) (part A 1 (- k 1))))
(assert (= (part B k m) (part O k m)))

; The loop ends.
(assert (> k n))

; The goal, negated.
(assert (not (= B (rel.override O A))))
(check-sat)
