; Under box, each objective is optimised alone.
(set-option :opt.priority box)
(declare-const x Int)(declare-const y Int)
(assert (and (>= x 0) (>= y 0) (<= (+ x y) 10)))
(maximize x)(maximize y)
(check-sat)(get-objectives)
;> sat
;> (objectives
;>  (x 10)
;>  (y 10)
;> )

(reset)
; Under pareto, each query gives another point of the front, until there is none.
(set-option :opt.priority pareto)
(declare-const x Int)(declare-const y Int)
(assert (and (>= x 0) (>= y 0) (<= (+ x y) 1)))
(maximize x)(maximize y)
(check-sat)(get-value (x y))(check-sat)(get-value (x y))(check-sat)
;> sat
;> ((x 1)
;>  (y 0))
;> sat
;> ((x 0)
;>  (y 1))
;> unsat

(reset)
; A bit-vector is optimised as an unsigned number.
(declare-const x (_ BitVec 8))
(assert (bvult x #x64))
(maximize x)
(check-sat)(get-value (x))(get-objectives)
;> sat
;> ((x #x63))
;> (objectives
;>  (x 99)
;> )
