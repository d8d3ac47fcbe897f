; (Pow T) has all subsets, and a finite set is converted where one is expected.
(declare-const A (Pow Int)) (declare-const B (Pow Int)) (declare-const F (Set Int))
(define-const N (Pow Int) (set.of (lambda ((x Int)) (<= 0 x))))

(push) (assert (set.is_finite N)) (check-sat) (pop)
;> unsat
(push) (assert (= (set.complement A) (set.minus (as set.universe (Pow Int)) N))) (check-sat) (pop)
;> sat
(push) (assert (not (set.is_finite A))) (assert (set.subset A F)) (check-sat) (pop)
;> unsat
(push) (assert (not (set.is_finite A))) (assert (not (set.is_finite B))) (assert (set.disjoint A B)) (check-sat) (pop)
;> sat
(push) (assert (set.is_finite A)) (assert (set.subset B A)) (assert (> (set.card B) (set.card A))) (check-sat) (pop)
;> unsat
(push) (assert (= A (set.inter N (set.range (- 5) 999999)))) (check-sat) (get-value ((set.card A) (set.min A))) (pop)
;> sat
;> (((set.card A) 1000000)
;>  ((set.min A) 0))

; What is unspecified is still a function of the set.
(push) (assert (= A N)) (assert (= (set.card A) (- 7))) (assert (= (set.max A) 3)) (check-sat) (pop)
;> sat
(push) (assert (= A B)) (assert (distinct (set.card A) (set.card B))) (check-sat) (pop)
;> unsat
(push) (assert (distinct (set.min N) 0)) (check-sat) (pop)
;> unsat

; Relations.
(define-const S (Pow (Tuple Int Int)) (set.map (lambda ((x Int)) (tuple x (+ x 1))) N))
(push) (assert (not (and (rel.pfun S) (= (rel.dom S) N) (= (rel.apply S 4) 5)))) (check-sat) (pop)
;> unsat
(push) (assert (not (= (rel.image S (set.singleton 1)) (set.singleton 2)))) (check-sat) (pop)
;> unsat
(push) (assert (set.is_finite S)) (check-sat) (pop)
;> unsat
(assert (set.is_finite 1))
;> (error "line 36 column 24: argument 1 of set.is_finite must have sort (Array ?1 Bool), but it has sort Int")
