; With more than twice as many pairs as keys, some key has three values.
(set-logic ALL)
(set-info :status unsat)
(declare-sort A 0)
(declare-sort B 0)
(declare-const R (Relation A B))
(assert (> (set.card R) (* 2 (set.card (rel.dom R)))))
(assert (not (exists ((a A)) (>= (set.card (rel.image R (set.singleton a))) 3))))
(check-sat)
