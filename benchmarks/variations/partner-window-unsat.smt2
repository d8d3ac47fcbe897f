; Every member of E has a partner in F at most 2 below it, written with set.all and set.some.
; No single partner serves both 10 and 12.
(set-logic ALL)
(set-info :status unsat)
(declare-const E (Set Int))
(declare-const F (Set Int))
(assert (set.subset (set.insert 10 (set.singleton 12)) E))
(assert (set.all (lambda ((y Int)) (set.some (lambda ((z Int)) (and (< z y) (<= y (+ z 2)))) F)) E))
(assert (<= (set.card F) 1))
(check-sat)
