; Counting by the least member gives the size.
(set-logic ALL)
(set-info :status unsat)
(define-fun-rec size ((S (Set Int))) Int (ite (= S (as set.empty (Set Int))) 0 (+ 1 (size (set.minus S (set.singleton (set.min S)))))))
(declare-const S (Set Int)) (assert (distinct (size S) (set.card S)))
(check-sat)
