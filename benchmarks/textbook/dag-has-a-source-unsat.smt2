; An acyclic graph with an edge has a node with an outgoing edge and no incoming one.
(set-logic ALL)
(set-info :status unsat)
(declare-sort N 0)
(declare-const G (Relation N N))
(define-fun path ((x N) (y N)) Bool (set.member (tuple x y) (rel.tclosure G)))
(define-fun dag () Bool (not (exists ((x N)) (path x x))))
(assert (and dag (> (set.card G) 0) (set.is_empty (set.minus (rel.dom G) (rel.ran G)))))
(check-sat)
