; The members of a set have a hash of 0, and only two numbers from 1 to 4 may have it.
; The set may also hold 5.
(set-logic ALL)
(set-info :status sat)
(declare-fun hash (Int) Int)
(declare-const E (Set Int))
(assert (set.all (lambda ((y Int)) (and (<= 1 y 5) (= (hash y) 0))) E))
(assert (distinct (hash 1) (hash 2)))
(assert (distinct (hash 3) (hash 4)))
(assert (>= (set.card E) 3))
(check-sat)
