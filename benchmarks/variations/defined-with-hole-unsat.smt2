; A set is defined as a range without x.
; x lies inside, so the size is m - k.
(set-logic ALL)
(set-info :status unsat)
(declare-const E (Set Int))
(declare-const k Int)
(declare-const m Int)
(declare-const x Int)
(assert (< k m))
(assert (<= k x m))
(assert (forall ((y Int)) (= (and (<= k y m) (distinct y x)) (set.member y E))))
(assert (distinct (set.card E) (- m k)))
(check-sat)
