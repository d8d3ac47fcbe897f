; A swap in a standard array, and the occurrences of x in its first n cells.
; One index may be n, which is outside.
(set-logic ALL)
(set-info :status sat)
(declare-const A (Array Int Int))
(declare-const B (Array Int Int))
(declare-const n Int)
(declare-const p Int)
(declare-const q Int)
(declare-const x Int)
(assert (and (<= 0 p) (< p n) (<= 0 q) (<= q n)))
(assert (= B (store (store A p (select A q)) q (select A p))))
(assert (distinct (set.card (set.filter (lambda ((i Int)) (= (select A i) x)) (set.range 0 (- n 1)))) (set.card (set.filter (lambda ((i Int)) (= (select B i) x)) (set.range 0 (- n 1))))))
(check-sat)
