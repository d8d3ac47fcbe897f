; A strict order over a declared sort, stated with rel.join and rel.transpose.
; It can have a chain of three.
(set-logic ALL)
(set-info :status sat)
(declare-sort Key 0)
(declare-const before (Relation Key Key))
(declare-const a Key)
(declare-const b Key)
(declare-const c Key)
(assert (set.subset (rel.join before before) before))
(assert (set.disjoint before (rel.transpose before)))
(assert (set.subset (set.insert (tuple a b) (tuple b c) (set.singleton (tuple a c))) before))
(check-sat)
