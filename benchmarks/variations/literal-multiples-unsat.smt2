; The set of x, 2x, 3x and x + 1.
; It always has two members or more.
(set-logic ALL)
(set-info :status unsat)
(declare-const x Int)
(assert (< (set.card (set.insert x (* 2 x) (* 3 x) (set.singleton (+ x 1)))) 2))
(check-sat)
