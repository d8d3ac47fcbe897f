; Every set of servers that includes a quorum is a quorum.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Server 0)
(declare-const Servers (Set Server))
(define-fun isQuorum ((Q (Set Server))) Bool (and (set.subset Q Servers) (> (* 2 (set.card Q)) (set.card Servers))))
(assert (exists ((P (Set Server)) (Q (Set Server))) (and (isQuorum P) (set.subset P Q) (set.subset Q Servers) (not (isQuorum Q)))))
(check-sat)
