; Majorities of two configurations that differ by one node overlap.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Node 0)
(declare-const Nodes (Set Node))
(define-fun majority ((Q (Set Node))) Bool (and (set.subset Q Nodes) (> (* 2 (set.card Q)) (set.card Nodes))))
(declare-const fresh Node) (assert (not (set.member fresh Nodes)))
(assert (exists ((P (Set Node)) (Q (Set Node))) (and (majority P) (set.subset Q (set.insert fresh Nodes)) (> (* 2 (set.card Q)) (set.card (set.insert fresh Nodes))) (set.disjoint P Q))))
(check-sat)
