; A set that has the root and is closed under edges has all that the root reaches.
(set-logic ALL)
(set-info :status unsat)
(declare-sort N 0)
(declare-const G (Relation N N))
(define-fun path ((x N) (y N)) Bool (set.member (tuple x y) (rel.tclosure G)))
(declare-const marked (Set N)) (declare-const r N) (declare-const g N)
(assert (and (set.member r marked) (set.subset (rel.image G marked) marked) (path r g) (not (set.member g marked))))
(check-sat)
