; The set of the four pairs over a and b, of a declared sort.
; With a = b it has one member.
(set-logic ALL)
(set-info :status sat)
(declare-sort Key 0)
(declare-const a Key)
(declare-const b Key)
(assert (= (set.card (set.insert (tuple a a) (tuple a b) (tuple b a) (set.singleton (tuple b b)))) 1))
(check-sat)
