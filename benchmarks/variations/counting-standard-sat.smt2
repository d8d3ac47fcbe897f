; A loop counts the positive cells of a standard array, with a filter on its indexes.
; It also counts a cell that holds 0.
(set-logic ALL)
(set-info :status sat)
(declare-const A (Array Int Int))
(declare-const c Int)
(declare-const k Int)
(assert (<= 0 k))
(assert (= c (set.card (set.filter (lambda ((i Int)) (> (select A i) 0)) (set.range 0 (- k 1))))))
(assert (distinct (ite (>= (select A k) 0) (+ c 1) c) (set.card (set.filter (lambda ((i Int)) (> (select A i) 0)) (set.range 0 k)))))
(check-sat)
