; Adding copies of a positive coin raises the value of a purse.
(set-logic ALL)
(set-info :status unsat)
(declare-const e Int)
(define-fun-rec worth ((B (Bag Int))) Int (ite (= B (as bag.empty (Bag Int))) 0 (+ (bag.choose B) (worth (bag.difference_subtract B (bag (bag.choose B) 1))))))
(declare-const purse (Bag Int)) (assert (> e 0))
(assert (<= (worth (bag.union_disjoint purse (bag e 2))) (worth purse)))
(check-sat)
