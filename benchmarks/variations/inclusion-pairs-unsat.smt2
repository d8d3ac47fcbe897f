; One relation is included in another, stated pair by pair.
; It cannot be as large and still differ.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Key 0)
(declare-const E (Relation Key Int))
(declare-const F (Relation Key Int))
(assert (forall ((i Key) (y Int)) (=> (set.member (tuple i y) E) (set.member (tuple i y) F))))
(assert (>= (+ (set.card E) 0) (set.card F) 3))
(assert (distinct E F))
(check-sat)
