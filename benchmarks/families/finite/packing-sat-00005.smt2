; Triples of 5 points, of which no two share more than one point.
; There is room for 2.
(set-logic ALL)
(set-info :status sat)
(declare-const B0 (Set Int))
(assert (and (set.subset B0 (set.range 1 5)) (= (set.card B0) 3)))
(declare-const B1 (Set Int))
(assert (and (set.subset B1 (set.range 1 5)) (= (set.card B1) 3)))
(assert (<= (set.card (set.inter B0 B1)) 1))
(check-sat)
