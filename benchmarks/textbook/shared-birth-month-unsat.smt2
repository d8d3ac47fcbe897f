; Among 37 students, four share a month.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Student 0)
(declare-const Students (Set Student))
(declare-fun month (Student) Int)
(assert (and (= (set.card Students) 37) (forall ((s Student)) (<= 1 (month s) 12))))
(assert (forall ((m Int)) (< (set.card (set.filter (lambda ((s Student)) (= (month s) m)) Students)) 4)))
(check-sat)
