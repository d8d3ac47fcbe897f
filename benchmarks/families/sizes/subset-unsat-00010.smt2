; A subset of 10 scattered numbers that lacks one of them.
; It cannot have more than the others.
(set-logic ALL)
(set-info :status unsat)
(declare-const S (Set Int))
(assert (set.subset S (set.insert 4 7 11 14 16 19 21 25 28 (set.singleton 0))))
(assert (not (set.member 0 S)))
(assert (> (set.card S) 9))
(check-sat)
