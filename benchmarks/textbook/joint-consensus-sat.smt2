; After two nodes join at once, majorities need not overlap.
(set-logic ALL)
(set-info :status sat)
(declare-sort Node 0)
(declare-const Nodes (Set Node))
(define-fun majority ((Q (Set Node))) Bool (and (set.subset Q Nodes) (> (* 2 (set.card Q)) (set.card Nodes))))
(declare-const a Node) (declare-const b Node) (assert (>= (set.card Nodes) 3))
(assert (exists ((P (Set Node)) (Q (Set Node))) (and (majority P) (set.subset Q (set.insert a b Nodes)) (> (* 2 (set.card Q)) (set.card (set.insert a b Nodes))) (set.disjoint P Q))))
(check-sat)
