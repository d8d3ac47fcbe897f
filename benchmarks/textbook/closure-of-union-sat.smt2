; The closure of a union may exceed the union of the closures.
(set-logic ALL)
(set-info :status sat)
(declare-sort N 0)
(declare-const G (Relation N N))
(declare-const H (Relation N N))
(assert (distinct (rel.tclosure (set.union G H)) (set.union (rel.tclosure G) (rel.tclosure H))))
(check-sat)
