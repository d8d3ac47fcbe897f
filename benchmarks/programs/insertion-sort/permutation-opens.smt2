; Opening the hole changes nothing: A with x in the hole is A.
(set-logic ALL)
(set-info :status unsat)

(declare-const A (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 1 k (+ n 1)))

; The outer loop goes on; x := A[k]; m := k
(assert (<= k n))
(assert (arr.get A k x))
(assert (= m k))

; The goal, negated.
(assert (not (= (map.put A m x) A)))
(check-sat)
