; The closure of the converse is the converse of the closure.
(set-logic ALL)
(set-info :status unsat)
(declare-sort N 0)
(declare-const G (Relation N N))
(assert (distinct (rel.tclosure (rel.transpose G)) (rel.transpose (rel.tclosure G))))
(check-sat)
