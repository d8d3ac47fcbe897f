; Two standard arrays over a declared sort agree everywhere but at p.
; A store at another index need not make them equal.
(set-logic ALL)
(set-info :status sat)
(declare-sort Key 0)
(declare-const A (Array Key Int))
(declare-const B (Array Key Int))
(declare-const p Key)
(declare-const q Key)
(assert (forall ((i Key)) (=> (distinct i p) (= (select A i) (select B i)))))
(assert (distinct (store A q (select B q)) B))
(check-sat)
