; Three sets of 4 over a declared sort, any two of which share 2 members.
; Their union cannot have 9.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Key 0)
(declare-const E (Set Key))
(declare-const F (Set Key))
(declare-const G (Set Key))
(assert (= (set.card E) (set.card F) (set.card G) 4))
(assert (= (set.card (set.inter E F)) (set.card (set.inter F G)) (set.card (set.inter E G)) 2))
(assert (= (set.card (set.union E F G)) 9))
(check-sat)
