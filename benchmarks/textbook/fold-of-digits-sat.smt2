; Three decimal digits fold to 407.
(set-logic ALL)
(set-info :status sat)
(define-sort Ints () (Seq Int))
(declare-const xs Ints)
(assert (forall ((i Int)) (=> (and (<= 0 i) (< i (seq.len xs))) (<= 0 (seq.nth xs i) 9))))
(assert (= (seq.foldl (lambda ((n Int) (x Int)) (+ (* 10 n) x)) 0 xs) 407))
(check-sat)
