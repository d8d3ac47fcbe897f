; A sorted, injective array of 10^12 cells, with both ends given.
; There is one value too few between the ends.
(set-logic ALL)
(set-info :status unsat)
(declare-const A (Relation Int Int))
(assert (arr.is_array A 1000000000000))
(assert (arr.sorted A))
(assert (rel.ipfun A))
(assert (arr.get A 1 (- 4)))
(assert (arr.get A 1000000000000 999999999994))
(check-sat)
