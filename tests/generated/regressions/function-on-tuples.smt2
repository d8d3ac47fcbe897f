; A function whose arguments are tuples with a finite field.
(declare-datatype Color ((red) (green) (blue)))
(declare-const x0 (Tuple Int Color))
(declare-const x2 Int)
(declare-const x4 Color)
(declare-fun f0 ((Tuple Int Color) (Tuple Int Color)) (Tuple Int Color))
(assert (not (= x4 ((_ tuple.select 1) x0))))
(assert (= (f0 (f0 x0 x0) (f0 (tuple x2 x4) (f0 x0 x0))) x0))
(check-sat)
