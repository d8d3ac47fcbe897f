; Every array has an array of the differences of its neighbours.
(set-logic ALL)
(set-info :status unsat)
(declare-const a (Array Int Int)) (declare-const n Int)
(assert (forall ((d (Array Int Int))) (exists ((i Int)) (and (<= 1 i n) (distinct (+ (select a i) (select d i)) (select a (+ i 1)))))))
(check-sat)
