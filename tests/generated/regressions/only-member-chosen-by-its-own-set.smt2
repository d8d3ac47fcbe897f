; A member that depends on the set that holds it, where the set has room for no other.
(declare-const S0 (Set (Set Int)))
(declare-const S1 (Set Int))
(declare-const S3 (Set Int))
(assert (= (set.card S0) 1))
(assert (distinct S1 S3))
(assert (set.member (ite (set.member S3 S0) S1 S3) S0))
(set-info :status unsat)
(check-sat)
