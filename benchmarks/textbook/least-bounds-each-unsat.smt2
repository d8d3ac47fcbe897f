; The least item bounds each item.
(set-logic ALL)
(set-info :status unsat)
(define-sort Row () (Seq Int))
(define-fun-rec least ((s Row)) Int (ite (<= (seq.len s) 1) (seq.nth s 0) (let ((r (least (seq.extract s 0 (- (seq.len s) 1)))) (z (seq.nth s (- (seq.len s) 1)))) (ite (< z r) z r))))
(declare-const u Row)
(declare-const c Int)
(assert (and (<= 0 c) (< c (seq.len u)) (< (seq.nth u c) (least u))))
(check-sat)
