; Every member of E has a partner in F at most 2 below it, written with set.all and set.some.
; One partner can serve both 10 and 11.
(set-logic ALL)
(set-info :status sat)
(declare-const E (Set Int))
(declare-const F (Set Int))
(assert (set.subset (set.insert 10 (set.singleton 11)) E))
(assert (set.all (lambda ((y Int)) (set.some (lambda ((z Int)) (and (< z y) (<= y (+ z 2)))) F)) E))
(assert (<= (set.card F) 1))
(check-sat)
