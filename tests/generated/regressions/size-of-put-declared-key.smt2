; The size of a table with a key of a declared sort put in.
(declare-sort U 0)
(declare-const x2 U)
(declare-const S5 (Set (Tuple U Int)))
(assert (= (set.card (map.put S5 x2 4)) 1))
(check-sat)
