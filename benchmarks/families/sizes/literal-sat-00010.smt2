; The size of a set that lists 10 different numbers.
; It has that many members.
(set-logic ALL)
(set-info :status sat)
(declare-const S (Set Int))
(assert (= S (set.insert 28 25 23 20 16 13 9 7 4 (set.singleton 0))))
(assert (= (set.card S) 10))
(check-sat)
