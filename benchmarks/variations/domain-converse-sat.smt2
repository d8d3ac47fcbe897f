; A relation whose domain is 1..n.
; It need not be a function, so it need not be an array.
(set-logic ALL)
(set-info :status sat)
(declare-sort Key 0)
(declare-const A (Relation Int Key))
(declare-const n Int)
(assert (= (rel.dom A) (set.range 1 n)))
(assert (< 1 n))
(assert (>= (set.card A) n))
(assert (not (arr.is_array A n)))
(check-sat)
