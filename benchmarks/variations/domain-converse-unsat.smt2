; A relation whose domain is 1..n.
; It has n pairs, so it is an array.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Key 0)
(declare-const A (Relation Int Key))
(declare-const n Int)
(assert (= (rel.dom A) (set.range 1 n)))
(assert (< 1 n))
(assert (= (set.card A) n))
(assert (not (arr.is_array A n)))
(check-sat)
