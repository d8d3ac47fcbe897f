; An injective array over three colours.
; It cannot have more than three.
(set-logic ALL)
(set-info :status unsat)
(declare-datatype Colour ((red) (green) (blue)))
(declare-const A (Relation Int Colour))
(declare-const n Int)
(assert (arr.is_array A n))
(assert (rel.ipfun A))
(assert (< 3 n))
(check-sat)
