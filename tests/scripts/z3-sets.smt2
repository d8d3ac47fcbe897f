; Z3's (Set T) may be infinite, and a script in its notation is answered so.
(declare-const A (Set Int)) (declare-const B (Set Int)) (declare-fun f (Int) Int)

; Each of these needs an infinite set.
(push) (assert (forall ((x Int)) (= (select A x) (> x 0)))) (check-sat) (pop)
;> sat
(push) (assert (not (exists ((x Int)) (not (select A x))))) (check-sat) (pop)
;> sat
(push) (check-sat-assuming ((forall ((x Int)) (subset (store A x true) B)))) (pop)
;> sat
(push) (assert (= (lambda ((x Int)) (select A x)) ((as const (Array Int Bool)) true))) (check-sat) (pop)
;> sat
(push) (assert (= ((_ map or) A ((as const (Array Int Bool)) false)) ((as const (Array Int Bool)) true))) (check-sat) (pop)
;> sat
(push) (assert (select A 0)) (assert (forall ((x Int)) (=> (select A x) (select A (+ x 1))))) (check-sat-assuming ((not (select A 2)))) (pop)
;> unsat

; This is true of the finite sets alone.
(push) (assert (forall ((S (Set Int))) (exists ((x Int)) (not (select S x))))) (check-sat) (pop)
;> unsat

; Finiteness cannot matter here.
(push) (assert (not (subset ((_ map and) A B) (union A B)))) (check-sat) (pop)
;> unsat
(push) (assert (not (forall ((S (Set Int)) (x Int)) (select (store S x true) x)))) (check-sat) (pop)
;> unsat
(push) (assert (forall ((x Int)) (=> (select A x) (> x 0)))) (assert (select A 0)) (check-sat) (pop)
;> unsat
(push) (assert (forall ((x Int)) (= (f x) 1))) (assert (distinct (select A (f 0)) (select A 1))) (check-sat) (pop)
;> unsat
(push) (declare-const P (Set Bool)) (assert (forall ((p Bool)) (select P p))) (assert (not (select P true))) (check-sat) (pop)
;> unsat
(push) (assert (forall ((x Int)) (= (select A x) (< 0 x 3)))) (check-sat) (pop)
;> sat

; A symbol of finite sets makes them finite, for as long as it is in scope and unless its command is rejected.
(assert (forall ((x Int)) (= (select A x) (> x 0))))
(push) (assert (set.member 1 A)) (check-sat) (pop)
;> unsat
(check-sat)
;> sat
(assert (set.member true A))
;> (error "line 42 column 21: argument 1 of set.member must have sort Int, but it has sort Bool")
(check-sat)
;> unknown
(reset) (declare-const A (FiniteSet Int)) (assert (forall ((x Int)) (= (select A x) (> x 0)))) (check-sat)
;> unsat

; A global definition outlasts its scope.
(reset) (set-option :global-declarations true) (declare-const A (Set Int))
(push) (define-fun has ((x Int)) Bool (select A x)) (pop)
(assert (forall ((x Int)) (= (has x) (> x 0)))) (check-sat)
;> sat

; An operator whose result is infinite, in a scope and under a name that came before.
(reset) (define-sort Ints () (Set Int)) (declare-const A Ints) (assert (select A 1))
(push) (declare-const B Ints) (assert (= B (complement A))) (check-sat) (get-value ((select B 1)))
;> sat
;> (((select B 1) false))
(assert (subset A B)) (check-sat)
;> unsat
(pop) (assert (= A ((as const (Set Int)) true))) (check-sat)
;> sat
