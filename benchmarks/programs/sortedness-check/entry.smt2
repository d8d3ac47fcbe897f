; The invariant holds when the loop is reached.
(set-logic ALL)
(set-info :status unsat)

; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))

(declare-const A (Relation Int Int))
(declare-const k Int)
(declare-const n Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (>= n 1))

; k := 1
(assert (= k 1))

; The goal, negated.
(assert (not (and
  (<= 1 k n)
  (arr.sorted (part A 1 k)))))
(check-sat)
