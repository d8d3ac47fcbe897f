; Every request of a declared sort has an answer, and no answer serves two.
; There can be just as many answers as requests.
(set-logic ALL)
(set-info :status sat)
(declare-sort Key 0)
(declare-const requests (Set Key))
(declare-const answers (Set Key))
(declare-const serves (Relation Key Key))
(assert (rel.pfun serves))
(assert (> (set.card requests) 1))
(assert (forall ((y Key)) (=> (set.member y requests) (exists ((z Key)) (and (set.member z answers) (set.member (tuple z y) serves))))))
(assert (<= (set.card answers) (set.card requests)))
(check-sat)
