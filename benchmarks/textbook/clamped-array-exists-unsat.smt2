; Every array has one that agrees with it on its cells that are not negative, and has no negative cell.
(set-logic ALL)
(set-info :status unsat)
(declare-const a (Array Int Int)) (declare-const n Int)
(assert (not (exists ((b (Array Int Int))) (forall ((i Int)) (=> (and (<= 0 i) (< i n)) (and (>= (select b i) 0) (=> (>= (select a i) 0) (= (select b i) (select a i)))))))))
(check-sat)
