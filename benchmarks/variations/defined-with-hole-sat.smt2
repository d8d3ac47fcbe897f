; A set is defined as a range without x.
; x may lie outside the range.
(set-logic ALL)
(set-info :status sat)
(declare-const E (Set Int))
(declare-const k Int)
(declare-const m Int)
(declare-const x Int)
(assert (< k m))
(assert (forall ((y Int)) (= (and (<= k y m) (distinct y x)) (set.member y E))))
(assert (distinct (set.card E) (- m k)))
(check-sat)
