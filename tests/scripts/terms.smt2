; Each query is decided by how its terms are read.
(declare-const x Int)
(declare-const r Real)
(check-sat-assuming ((< 1 x 3) (distinct x 2)))
;> unsat
(check-sat-assuming ((=> false false false)))
;> sat
(check-sat-assuming ((= x 1) (let ((x 2) (y x)) (= y 2))))
;> unsat
(define-fun exceeded ((y Int)) Bool (exists ((x Int)) (> x y)))
(check-sat-assuming ((not (exceeded x))))
;> unsat
(check-sat-assuming ((= x 1) (= r (+ x 0.5)) ((_ divisible 3) 6)))
;> sat
(get-value (r (- 7 2 1) (div (- 7) 2) (/ 1 3) (xor true true true) ((lambda ((a Int) (b Int)) (- a b)) 1 4)))
;> ((r (/ 3.0 2.0))
;>  ((- 7 2 1) 4)
;>  ((div (- 7) 2) (- 4))
;>  ((/ 1 3) (/ 1.0 3.0))
;>  ((xor true true true) true)
;>  (((lambda ((a Int) (b Int)) (- a b)) 1 4) (- 3)))
(define-fun double ((y Int)) Int (* 2 y))
(get-value ((set.map double (set.range 1 2)) (set.size (set.intersect (set.range 1 5) (set.range 4 9)))))
;> (((set.map double (set.range 1 2)) (set.insert 2 (set.singleton 4)))
;>  ((set.size (set.intersect (set.range 1 5) (set.range 4 9))) 2))
; A script's own names hide the extensions.
(declare-sort Set 0)
(declare-fun tuple (Set) Int)
(declare-const s Set)
(check-sat-assuming ((= (tuple s) 3)))
;> sat
; The latest store to a cell wins, in a nest and along a chain of versions.
(reset)
(declare-const a0 (Array Int Int))
(declare-const a1 (Array Int Int))
(declare-const a2 (Array Int Int))
(assert (= a0 (store (store (store ((as const (Array Int Int)) 0) 2 5) 1 4) 2 6)))
(assert (= a1 (store a0 3 7)))
(assert (= a2 (store (store a1 1 0) 3 8)))
(check-sat)
;> sat
(get-value ((select a2 2) (select a1 3) a2))
;> (((select a2 2) 6)
;>  ((select a1 3) 7)
;>  (a2 (store (store ((as const (Array Int Int)) 0) 2 6) 3 8)))
