; The set of the four pairs over a and b, of a declared sort.
; It has one member or four, and never two.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Key 0)
(declare-const a Key)
(declare-const b Key)
(assert (= (set.card (set.insert (tuple a a) (tuple a b) (tuple b a) (set.singleton (tuple b b)))) 2))
(check-sat)
