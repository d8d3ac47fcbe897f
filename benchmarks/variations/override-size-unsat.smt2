; The size of a table after an override.
; With no shared key, it is the sum.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Key 0)
(declare-const G (Relation Key Int))
(declare-const H (Relation Key Int))
(assert (rel.pfun G))
(assert (rel.pfun H))
(assert (set.disjoint (rel.dom G) (rel.dom H)))
(assert (distinct (set.card (rel.override G H)) (+ (set.card G) (set.card H))))
(check-sat)
