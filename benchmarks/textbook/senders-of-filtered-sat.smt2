; There may be fewer senders of urgent messages than urgent messages.
(set-logic ALL)
(set-info :status sat)
(declare-sort A 0)
(declare-datatype Mail ((mail (from A) (priority Int))))
(declare-const box (Set Mail))
(define-fun urgent () (Set Mail) (set.filter (lambda ((m Mail)) (> (priority m) 5)) box))
(assert (< 1 (set.card (set.map (lambda ((m Mail)) (from m)) urgent)) (set.card urgent)))
(check-sat)
