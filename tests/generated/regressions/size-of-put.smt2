; The size of a table with a key put in.
(declare-const x1 Int)
(declare-const S3 (Set (Tuple Int Int)))
(assert (not (distinct (set.card (map.put S3 2 5)) x1)))
(check-sat)
