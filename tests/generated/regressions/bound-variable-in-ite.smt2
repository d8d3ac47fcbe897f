; A quantifier whose body holds for one value of a Boolean constant.
(declare-const x2 Int)
(declare-const x3 Bool)
(declare-const x4 Bool)
(declare-fun f0 (Bool Bool) Bool)
(assert (forall ((v0 Int) (v1 Int)) (>= (ite x3 v1 x2) v1)))
(assert (f0 x4 x3))
(check-sat)
