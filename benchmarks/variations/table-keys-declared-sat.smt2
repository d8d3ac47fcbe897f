; A table whose keys, of a declared sort, come from two sets.
; It can have as many entries as both sets have members.
(set-logic ALL)
(set-info :status sat)
(declare-sort Key 0)
(declare-const H (Relation Key Int))
(declare-const E (Set Key))
(declare-const F (Set Key))
(assert (rel.pfun H))
(assert (set.subset (rel.dom H) (set.union E F)))
(assert (> (set.card E) (set.card F) 0))
(assert (>= (set.card H) (+ (set.card E) (set.card F))))
(check-sat)
