; Filling the hole makes A the array of which the inner invariant speaks.
(set-logic ALL)
(set-info :status unsat)

(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 1 m k n))

; B is A after A[m] := x.
(assert (arr.upd A m x B))

; The goal, negated.
(assert (not (= B (map.put A m x))))
(check-sat)
