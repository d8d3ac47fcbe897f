; Every array has a reverse.
(set-logic ALL)
(set-info :status unsat)
(declare-const a (Array Int Int)) (declare-const len Int)
(assert (forall ((b (Array Int Int))) (not (forall ((i Int)) (=> (<= 1 i len) (= (select b i) (select a (- (+ len 1) i))))))))
(check-sat)
