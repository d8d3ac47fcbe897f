; A member that depends on the set that holds it.
(declare-const S0 (Set (Set Int)))
(declare-const S1 (Set Int))
(declare-const S3 (Set Int))
(assert (distinct S1 S3))
(assert (set.member (ite (set.member S3 S0) S1 S3) S0))
(check-sat)
