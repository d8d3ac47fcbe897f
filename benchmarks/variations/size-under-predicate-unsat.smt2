; The members of a set have a hash of 0, and only two numbers from 1 to 4 may have it.
; So the set has at most two members.
(set-logic ALL)
(set-info :status unsat)
(declare-fun hash (Int) Int)
(declare-const E (Set Int))
(assert (set.all (lambda ((y Int)) (and (<= 1 y 4) (= (hash y) 0))) E))
(assert (distinct (hash 1) (hash 2)))
(assert (distinct (hash 3) (hash 4)))
(assert (>= (set.card E) 3))
(check-sat)
