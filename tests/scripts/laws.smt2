; A linear order relates two elements one way, also where only get-value names it.
(declare-sort U 0) (declare-const a U) (declare-const b U) (assert (distinct a b))
(check-sat) (eval (xor ((_ linear-order 0) a b) ((_ linear-order 0) b a)))
;> sat
;> true

(reset)
; The same holds in an objective.
(declare-sort U 0) (declare-const a U) (declare-const b U) (assert (distinct a b))
(define-const cost Int (+ (ite ((_ linear-order 0) a b) 1 0) (ite ((_ linear-order 0) b a) 1 0)))
(minimize cost) (check-sat) (eval cost)
;> sat
;> 1

(reset)
; RoundingMode has five values, which its stand-in does not know.
(declare-const r RoundingMode)
(assert-soft (forall ((x RoundingMode)) (= x r)))
(check-sat)
;> unknown

(reset)
; A sort grows to hold an element that get-value names, but not once the model has been shown.
(declare-sort U 0) (declare-const u U) (check-sat) (eval (exists ((x U)) (= x @U_3)))
;> sat
;> true
(check-sat) (eval (forall ((x U)) (= x u))) (eval (= u @U_5)) (eval (forall ((x U)) (= x u)))
;> sat
;> true
;> false
;> true
