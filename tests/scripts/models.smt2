(declare-const A (Relation Int Int))
(declare-const |the rest| (Set Int))
(assert (arr.is_array A 2))
(assert (forall ((i Int) (y Int)) (=> (arr.get A i y) (= y (- i 2)))))
(assert (= |the rest| (set.range 1 1000000000)))
(check-sat)
;> sat
(get-model)
;> (
;>   (define-fun A () (Relation Int Int) (set.insert (tuple 1 (- 1)) (set.singleton (tuple 2 0))))
;>   (define-fun |the rest| () (Set Int) (set.range 1 1000000000))
;> )
(block-model)
(check-sat)
;> unsat
(reset)
(declare-const x Int)
(declare-const y Int)
(assert (<= 1 x 2))
(check-sat)
;> sat
(block-model-values (x))
(check-sat)
;> sat
(block-model-values (x))
(check-sat)
;> unsat
(reset)
; The elements of a declared sort can be read back.
(declare-sort U 0)
(declare-const u U)
(check-sat-assuming ((= u @U_0) (= u @U_1)))
;> unsat
