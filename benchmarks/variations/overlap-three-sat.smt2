; Three sets of 4 over a declared sort, any two of which share 2 members.
; Their union can have 8 members.
(set-logic ALL)
(set-info :status sat)
(declare-sort Key 0)
(declare-const E (Set Key))
(declare-const F (Set Key))
(declare-const G (Set Key))
(assert (= (set.card E) (set.card F) (set.card G) 4))
(assert (= (set.card (set.inter E F)) (set.card (set.inter F G)) (set.card (set.inter E G)) 2))
(assert (= (set.card (set.union E F G)) 8))
(check-sat)
