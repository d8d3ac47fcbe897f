; As in cvc5, a join image with bound 0 is the universe.
(declare-const R (Relation Int Int)) (declare-const k Int)
(assert (= R (set.singleton (tuple 1 2))))
(check-sat-assuming ((distinct (rel.join_image R 0) (as set.universe (Relation Int)))))
;> unsat
(check-sat-assuming ((distinct (rel.join_image R (- 1)) (as set.universe (Relation Int)))))
;> unsat
(check-sat-assuming ((set.member (tuple 5) (rel.join_image R k))))
;> sat
(check-sat-assuming ((set.member (tuple 5) (rel.join_image R k)) (> k 0)))
;> unsat
