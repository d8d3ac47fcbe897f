; A fold that counts the even items gives the length of their filter.
(set-logic ALL)
(set-info :status unsat)
(define-sort Ints () (Seq Int))
(declare-const xs Ints)
(assert (distinct (seq.foldl (lambda ((n Int) (x Int)) (ite (= (mod x 2) 0) (+ n 1) n)) 0 xs) (seq.len (seq.filter (lambda ((x Int)) (= (mod x 2) 0)) xs))))
(check-sat)
