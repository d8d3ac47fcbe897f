; A fold that counts coins is not additive over the maximal union.
(set-logic ALL)
(set-info :status sat)
(declare-const B (Bag Int)) (declare-const C (Bag Int))
(define-fun coins ((X (Bag Int))) Int (bag.fold (lambda ((c Int) (n Int)) (+ n 1)) 0 X))
(assert (distinct (coins (bag.union_max B C)) (+ (coins B) (coins C))))
(check-sat)
