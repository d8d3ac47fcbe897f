; Two quorums among the nodes 1..n.
; Two majorities share a node.
(set-logic ALL)
(set-info :status unsat)
(declare-const P (Set Int))
(declare-const Q (Set Int))
(declare-const n Int)
(assert (< 2 n))
(assert (set.subset (set.union P Q) (set.range 1 n)))
(assert (> (* 2 (set.card P)) n))
(assert (> (* 2 (set.card Q)) n))
(assert (forall ((y Int)) (not (and (set.member y P) (set.member y Q)))))
(check-sat)
