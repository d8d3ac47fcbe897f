; A network can split in three so that no part has a majority and any two have.
(set-logic ALL)
(set-info :status sat)
(declare-sort P 0)
(declare-const All (Set P))
(define-fun n () Int (set.card All))
(assert (exists ((A (Set P)) (B (Set P)) (C (Set P))) (and (= All (set.union A B C)) (set.disjoint A B) (set.disjoint A C) (set.disjoint B C) (< 6 n) (< (* 2 (set.card A)) n) (< (* 2 (set.card B)) n) (< (* 2 (set.card C)) n))))
(check-sat)
