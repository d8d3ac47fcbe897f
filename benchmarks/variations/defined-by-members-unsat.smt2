; A set over a declared sort is defined as the members of exactly one of two others.
; It cannot be larger than both together.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Key 0)
(declare-const E (Set Key))
(declare-const F (Set Key))
(declare-const G (Set Key))
(assert (forall ((y Key)) (= (set.member y G) (xor (set.member y E) (set.member y F)))))
(assert (> (set.card E) (set.card F) 1))
(assert (> (set.card G) (+ (set.card E) (set.card F))))
(check-sat)
