; If a fold finds all items positive, the sum is at least the length.
(set-logic ALL)
(set-info :status unsat)
(define-sort Row () (Seq Int))
(define-fun after ((s Row) (k Int)) Row (seq.extract s k (- (seq.len s) k)))
(define-fun-rec add ((s Row)) Int (ite (> (seq.len s) 0) (+ (seq.nth s 0) (add (after s 1))) 0))
(declare-const u Row)
(assert (and (seq.foldl (lambda ((ok Bool) (x Int)) (and ok (> x 0))) true u) (< (add u) (seq.len u))))
(check-sat)
