; The i-th of the first numbers is i + 1.
(set-logic ALL)
(set-info :status unsat)
(define-sort Row () (Seq Int))
(define-fun-rec upto ((k Int)) Row (ite (<= k 0) (as seq.empty Row) (seq.++ (upto (- k 1)) (seq.unit k))))
(declare-const c Int)
(declare-const i Int) (assert (and (<= 0 i) (< i c) (distinct (seq.nth (upto c) i) (+ i 1))))
(check-sat)
