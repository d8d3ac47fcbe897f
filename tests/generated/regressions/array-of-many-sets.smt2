; An array of 23 cells whose values are sets.
(declare-const S0 (Set (Tuple Int (Set Int))))
(declare-const x2 Int)
(declare-const S3 (Set (Tuple Int (Set Int))))
(assert (= x2 23))
(assert (arr.is_array (set.minus S0 S3) x2))
(check-sat)
