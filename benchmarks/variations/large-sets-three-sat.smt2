; Three sets of 7 * 10^29 numbers in a range of 10^30 that starts anywhere.
; They can have as few as 10^29 members in common.
(set-logic ALL)
(set-info :status sat)
(declare-const E (Set Int))
(declare-const F (Set Int))
(declare-const G (Set Int))
(declare-const base Int)
(assert (set.subset (set.union E F G) (set.range (+ base 1) (+ base 1000000000000000000000000000000))))
(assert (= (set.card E) (set.card F) (set.card G) 700000000000000000000000000000))
(assert (<= (set.card (set.inter E F G)) 100000000000000000000000000000))
(check-sat)
