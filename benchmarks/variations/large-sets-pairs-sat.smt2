; Two huge sets of pairs inside a third.
; They just fit side by side.
(set-logic ALL)
(set-info :status sat)
(declare-const E (Relation Int Int))
(declare-const F (Relation Int Int))
(declare-const G (Relation Int Int))
(assert (set.subset (set.union E F) G))
(assert (= (set.card G) 9000000000))
(assert (= (set.card E) 5000000000))
(assert (= (set.card F) 4000000000))
(assert (set.disjoint E F))
(assert (set.member (tuple 1 2) (set.minus G E)))
(check-sat)
