; The size of a table after an override.
; Shared keys make it less than the sum.
(set-logic ALL)
(set-info :status sat)
(declare-sort Key 0)
(declare-const G (Relation Key Int))
(declare-const H (Relation Key Int))
(assert (rel.pfun G))
(assert (rel.pfun H))
(assert (distinct (set.card (rel.override G H)) (+ (set.card G) (set.card H))))
(check-sat)
