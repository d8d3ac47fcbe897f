; The size of a set that lists 10 different numbers.
; It cannot have any other number of members.
(set-logic ALL)
(set-info :status unsat)
(declare-const S (Set Int))
(assert (= S (set.insert 28 25 23 20 16 13 9 7 4 (set.singleton 0))))
(assert (distinct (set.card S) 10))
(check-sat)
