; Two standard arrays over a declared sort agree everywhere but at p.
; A store at p makes them equal.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Key 0)
(declare-const A (Array Key Int))
(declare-const B (Array Key Int))
(declare-const p Key)
(declare-const q Key)
(assert (forall ((i Key)) (=> (distinct i p) (= (select A i) (select B i)))))
(assert (distinct (store A p (select B p)) B))
(check-sat)
