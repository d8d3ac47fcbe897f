; Triples of 5 points, of which no two share more than one point.
; There is room for only 2.
(set-logic ALL)
(set-info :status unsat)
(declare-const B0 (Set Int))
(assert (and (set.subset B0 (set.range 1 5)) (= (set.card B0) 3)))
(declare-const B1 (Set Int))
(assert (and (set.subset B1 (set.range 1 5)) (= (set.card B1) 3)))
(assert (<= (set.card (set.inter B0 B1)) 1))
(declare-const B2 (Set Int))
(assert (and (set.subset B2 (set.range 1 5)) (= (set.card B2) 3)))
(assert (<= (set.card (set.inter B0 B2)) 1))
(assert (<= (set.card (set.inter B1 B2)) 1))
(check-sat)
