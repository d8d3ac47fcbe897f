; There is a set of exactly the nodes with no outgoing edge.
(set-logic ALL)
(set-info :status unsat)
(declare-sort N 0)
(declare-const Ns (Set N))
(declare-const G (Relation N N))
(assert (not (exists ((S (Set N))) (forall ((x N)) (= (set.member x S) (and (set.member x Ns) (not (set.member x (rel.dom G)))))))))
(check-sat)
