; Z3's rules. A query is sat if it can be derived.
(declare-rel inv (Int Int)) (declare-rel bad (Int)) (declare-var x Int) (declare-var y Int)
(rule (inv 0 0) start)
(rule (=> (and (inv x y) (< x 10)) (inv (+ x 1) (+ y 2))))
(query (and (inv x y) (< y x)))
;> unsat
(get-value ((inv 1 2) (inv 3 1)))
;> (((inv 1 2) true)
;>  ((inv 3 1) false))
(push) (rule (=> (and (inv x y) (= y 2)) (bad x))) (query bad) (get-proof) (pop)
;> sat
;> ((set-logic HORN)
;> (declare-fun query!0 () Bool)
;> (proof
;> (let ((@a0 (asserted (inv 0 0))))
;> (let ((@a1 (asserted (forall ((x!0 Int) (x!1 Int)) (=> (and (inv x!0 x!1) (< x!0 10)) (inv (+ x!0 1) (+ x!1 2)))))))
;> (let ((@a2 (asserted (forall ((x!0 Int) (x!1 Int)) (=> (and (inv x!0 x!1) (= x!1 2)) (bad x!0))))))
;> (let ((@a3 (asserted (forall ((x!0 Int)) (not (bad x!0))))))
;> (let ((@x0 ((_ hyper-res 0 0) @a0 (inv 0 0))))
;> (let ((@x1 ((_ hyper-res 0 0 0 1) @a1 @x0 (inv 1 2))))
;> (let ((@x2 ((_ hyper-res 0 0 0 1) @a2 @x1 (bad 1))))
;> (let ((@x3 ((_ hyper-res 0 0 0 1) @a3 @x2 query!0)))
;> (mp @x3 (asserted (=> query!0 false)) false)))))))))))
(query bad)
;> unsat

; With a rule lost, nothing is called safe.
(rule (inv x true))
;> (error "line 28 column 14: argument 2 of inv must have sort Int, but it has sort Bool")
(query bad)
;> unknown

; An invariant with a size.
(reset) (set-logic HORN) (declare-fun loop ((Set Int) Int) Bool)
(assert (loop (as set.empty (Set Int)) 0))
(assert (forall ((S (Set Int)) (k Int) (x Int)) (=> (loop S k) (loop (set.insert x S) (+ k 1)))))
(assert (forall ((S (Set Int)) (k Int)) (=> (loop S k) (<= (set.card S) k))))
(check-sat) (get-model)
;> sat
;> (
;>   (define-fun loop ((x!0 (Set Int)) (x!1 Int)) Bool (<= (set.card x!0) x!1))
;> )

; Datatypes, words and reals.
(reset) (set-logic HORN) (declare-datatypes ((L 0)) (((nil) (cons (h Int) (t L))))) (declare-fun len (L Int) Bool)
(assert (len nil 0))
(assert (forall ((l L) (x Int) (n Int)) (=> (len l n) (len (cons x l) (+ n 1)))))
(push) (assert (forall ((l L) (n Int)) (=> (len l n) (<= 0 n)))) (check-sat) (pop)
;> sat
(assert (forall ((l L) (n Int)) (=> (len l n) (< n 3)))) (check-sat)
;> unsat
(reset) (set-logic HORN) (declare-fun p ((_ BitVec 8) Real) Bool)
(assert (p #x00 0.0))
(assert (forall ((w (_ BitVec 8)) (r Real)) (=> (and (p w r) (bvult w #x10)) (p (bvadd w #x02) (+ r 0.5)))))
(assert (forall ((w (_ BitVec 8)) (r Real)) (=> (p w r) (and (bvule w #x20) (<= 0.0 r))))) (check-sat)
;> sat

; These are no Horn clauses, or rest on a choice that a model makes.
(reset) (set-logic HORN) (declare-const c Int) (declare-fun p (Int) Bool) (assert (or (p c) (p 1))) (check-sat)
;> sat
(reset) (set-logic HORN) (declare-fun p (Int) Bool) (assert (p (div 1 0))) (assert (not (p 0))) (check-sat)
;> sat
(reset) (set-logic HORN) (declare-sort U 0) (assert (forall ((a U) (b U)) (=> (distinct a b) false))) (check-sat)
;> sat

; A bug after 30,000 turns, in two phases.
(reset) (set-logic HORN) (declare-fun p (Int Int) Bool) (assert (p 0 0))
(assert (forall ((x Int) (y Int)) (=> (and (p x y) (< x 30000)) (p (+ x 1) (ite (< x 10000) y (+ y 2))))))
(assert (forall ((x Int) (y Int)) (=> (p x y) (< y 40000)))) (check-sat)
;> unsat
