; Two palindromes may join to none.
(set-logic ALL)
(set-info :status sat)
(define-sort Row () (Seq Int))
(define-fun-rec palin ((s Row)) Bool (or (<= (seq.len s) 1) (and (= (seq.nth s 0) (seq.nth s (- (seq.len s) 1))) (palin (seq.extract s 1 (- (seq.len s) 2))))))
(declare-const u Row)
(declare-const w Row)
(assert (and (palin u) (palin w) (> (seq.len u) 2) (not (palin (seq.++ u w)))))
(check-sat)
