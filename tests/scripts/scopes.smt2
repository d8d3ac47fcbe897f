(declare-const x Int)
(assert (> x 0))
(push 2)
(declare-const y Int)
(assert (< x y 1))
(check-sat)
;> unsat
(pop)
(declare-const y Bool)
(check-sat)
;> sat
; A lost assertion withholds sat, and not unsat, until its scope closes.
(assert (< x z))
;> (error "line 13 column 14: unknown symbol z")
(check-sat)
;> unknown
(check-sat-assuming ((< x 0)))
;> unsat
(pop)
(check-sat)
;> sat
(reset-assertions)
(set-option :global-declarations true)
(push)
(declare-const x Int)
(define-const next Int (+ x 1))
(assert (= x 0))
(pop)
(assert (= next 5))
(check-sat)
;> sat
(get-model)
;> (
;>   (define-fun x () Int 4)
;> )
(reset-assertions)
(check-sat-assuming ((= next 9)))
;> sat
