; The invariant holds when the loop is reached.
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

; O is B; k := 1
(assert (= O B))
(assert (= k 1))

; The goal, negated.
(assert (not (and
  (<= 1 k (+ n 1))
  (= (part B 1 (- k 1)) (part A 1 (- k 1)))
  (= (part B k m) (part O k m)))))
(check-sat)
