; In Z3's Datalog r(1) can be derived, since p(1) cannot. Some models of the rules have p(1), and so no r(1).
(declare-rel p (Int))
(declare-rel q (Int))
(declare-rel r (Int))
(declare-var x Int)
(rule (q 1))
(query (and (q x) (not (p x))))
;> (error "line 7 column 9: a relation under a negation is not supported in a rule or a query")
(query (and (q x) (not (> x 1))))
;> sat
(get-model)
;> (error "line 11 column 2: model is not available: the query can be derived, and get-proof shows how")
(rule (=> (and (q x) (not (p x))) (r x)))
;> (error "line 13 column 8: a relation under a negation is not supported in a rule or a query")
(query r)
;> unknown
