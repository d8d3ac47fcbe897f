; Two quorums of three quarters and one majority share a node.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Node 0)
(declare-const Nodes (Set Node))
(define-fun majority ((Q (Set Node))) Bool (and (set.subset Q Nodes) (> (* 2 (set.card Q)) (set.card Nodes))))
(assert (not (forall ((A (Set Node)) (B (Set Node)) (C (Set Node))) (=> (and (set.subset A Nodes) (set.subset B Nodes) (majority C) (>= (* 4 (set.card A)) (* 3 (set.card Nodes))) (>= (* 4 (set.card B)) (* 3 (set.card Nodes)))) (exists ((n Node)) (and (set.member n A) (set.member n B) (set.member n C)))))))
(check-sat)
