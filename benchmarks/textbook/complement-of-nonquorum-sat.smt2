; The complement of a set that is no quorum need not be one.
(set-logic ALL)
(set-info :status sat)
(declare-sort Server 0)
(declare-const Servers (Set Server))
(define-fun isQuorum ((Q (Set Server))) Bool (and (set.subset Q Servers) (> (* 2 (set.card Q)) (set.card Servers))))
(assert (> (set.card Servers) 2))
(assert (not (forall ((Q (Set Server))) (=> (set.subset Q Servers) (or (isQuorum Q) (isQuorum (set.minus Servers Q)))))))
(check-sat)
