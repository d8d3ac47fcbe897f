; An injective array over a declared sort takes its values from a set.
; The set cannot be smaller than the array.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Key 0)
(declare-const A (Relation Int Key))
(declare-const E (Set Key))
(declare-const n Int)
(assert (arr.is_array A n))
(assert (< 2 n))
(assert (rel.ipfun A))
(assert (set.subset (rel.ran A) E))
(assert (< (set.card E) n))
(check-sat)
