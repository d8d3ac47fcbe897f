; A map that is no injection may change the number who pass.
(set-logic ALL)
(set-info :status sat)
(declare-sort Student 0)
(declare-const Students (Set Student))
(declare-fun swap (Student) Student) (declare-fun passes (Student) Bool)
(assert (forall ((s Student)) (=> (set.member s Students) (and (distinct (swap s) s) (set.member (swap s) Students)))))
(assert (> (set.card (set.filter passes Students)) (+ 1 (set.card (set.filter (lambda ((s Student)) (passes (swap s))) Students)))))
(check-sat)
