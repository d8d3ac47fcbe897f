; Every other item makes half the row, rounded up.
(set-logic ALL)
(set-info :status unsat)
(define-sort Row () (Seq Int))
(define-fun after ((s Row) (k Int)) Row (seq.extract s k (- (seq.len s) k)))
(define-fun-rec evens ((s Row)) Row (ite (<= (seq.len s) 1) s (seq.++ (seq.unit (seq.nth s 0)) (evens (after s 2)))))
(declare-const u Row)
(assert (distinct (seq.len (evens u)) (div (+ (seq.len u) 1) 2)))
(check-sat)
