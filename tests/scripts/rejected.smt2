; A rejected command that could constrain the answer turns sat into unknown, until its scope is popped.
(declare-const x Int)
(push 1) (define-fun-rec f ((n Int)) Int (+ (f n) oops)) (check-sat) (pop 1)
;> (error "line 3 column 51: unknown symbol oops")
;> unknown
(push 1) (define-funs-rec ((f () Int)) ()) (check-sat) (pop 1)
;> (error "line 6 column 41: unexpected ); the form is (define-funs-rec ((name ((variable sort) ...) sort) ...) (term ...))")
;> unknown
(push 1) (define-fun x () Int 1) (check-sat) (pop 1)
;> (error "line 9 column 22: x is already declared")
;> unknown
(push 1) (assert-not true) (check-sat) (pop 1)
;> (error "line 12 column 11: unknown command assert-not")
;> unknown
(push 1) (block-model) (check-sat) (pop 1)
;> (error "line 15 column 11: model is not available: no check-sat follows the last change to the assertions")
;> sat
(push 1) (define-fun y () Int oops) (check-sat) (pop 1)
;> (error "line 18 column 31: unknown symbol oops")
;> sat
(push 1) (get-everything) (check-sat) (pop 1)
;> (error "line 21 column 11: unknown command get-everything")
;> sat
(push 1) (assert (select (complement (set.singleton 1)) 2)) (check-sat) (pop 1)
;> (error "line 24 column 27: complement gives an infinite set, and a Set is finite; write (Pow T) in place of (Set T), or use set.complement")
;> unknown
