; A set of even size splits into two halves.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Vertex 0)
(declare-const V (Set Vertex))
(declare-const k Int) (assert (= (set.card V) (* 2 k)))
(assert (not (exists ((S (Set Vertex)) (T (Set Vertex))) (and (= (set.union S T) V) (set.disjoint S T) (= (set.card S) (set.card T))))))
(check-sat)
