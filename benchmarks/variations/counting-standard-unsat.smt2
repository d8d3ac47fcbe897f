; A loop counts the positive cells of a standard array, with a filter on its indexes.
; It keeps its invariant.
(set-logic ALL)
(set-info :status unsat)
(declare-const A (Array Int Int))
(declare-const c Int)
(declare-const k Int)
(assert (<= 0 k))
(assert (= c (set.card (set.filter (lambda ((i Int)) (> (select A i) 0)) (set.range 0 (- k 1))))))
(assert (distinct (ite (> (select A k) 0) (+ c 1) c) (set.card (set.filter (lambda ((i Int)) (> (select A i) 0)) (set.range 0 k)))))
(check-sat)
