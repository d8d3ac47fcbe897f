; A row followed by its reverse is a palindrome.
(set-logic ALL)
(set-info :status unsat)
(define-sort Row () (Seq Int))
(define-fun-rec palin ((s Row)) Bool (or (<= (seq.len s) 1) (and (= (seq.nth s 0) (seq.nth s (- (seq.len s) 1))) (palin (seq.extract s 1 (- (seq.len s) 2))))))
(declare-const u Row)
(assert (not (palin (seq.++ u (seq.rev u)))))
(check-sat)
