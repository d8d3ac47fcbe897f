; The least item need be at neither end.
(set-logic ALL)
(set-info :status sat)
(define-sort Row () (Seq Int))
(define-fun-rec least ((s Row)) Int (ite (<= (seq.len s) 1) (seq.nth s 0) (let ((r (least (seq.extract s 0 (- (seq.len s) 1)))) (z (seq.nth s (- (seq.len s) 1)))) (ite (< z r) z r))))
(declare-const u Row)
(assert (and (> (seq.len u) 0) (< (least u) (seq.nth u 0)) (< (least u) (seq.nth u (- (seq.len u) 1)))))
(check-sat)
