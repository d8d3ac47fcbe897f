; Three majorities need not share a node.
(set-logic ALL)
(set-info :status sat)
(declare-sort Node 0)
(declare-const Nodes (Set Node))
(define-fun majority ((Q (Set Node))) Bool (and (set.subset Q Nodes) (> (* 2 (set.card Q)) (set.card Nodes))))
(assert (not (forall ((A (Set Node)) (B (Set Node)) (C (Set Node))) (=> (and (majority A) (majority B) (majority C)) (exists ((n Node)) (and (set.member n A) (set.member n B) (set.member n C)))))))
(check-sat)
