; Parts that are solved apart share the meaning of a selector on the wrong constructor.
(declare-datatype L ((nil) (cons (hd Int) (tl L))))
(declare-const m L)
(assert (= m nil))
(assert (= (hd m) 7))
(declare-const l L)
(declare-const k Int)
(declare-fun f (Int) Int)
(assert (not ((_ is cons) l)))
(assert (forall ((x Int)) (> (f (+ x 1)) (f x))))
(assert (> (f (ite (= l nil) k 1)) 3))
(check-sat)
(get-value ((= (hd m) 7)))
;> sat
;> (((= (hd m) 7) true))

(reset)
; They share the order of a fold too: both folds give the element that is folded first.
(declare-const a Int)
(declare-const b Int)
(define-fun S () (Set Int) (set.insert 1 2 3 4 5 (set.singleton 6)))
(assert (= a (set.fold (lambda ((x Int) (r Int)) (ite (= r 0) x r)) 0 S)))
(assert (= a 1))
(assert (= b (set.fold (lambda ((x Int) (r Int)) (ite (= r (- 1)) x r)) (- 1) S)))
(assert (= b 2))
(check-sat)
;> unsat

(reset)
; A choice between two values of a set keeps the other conjuncts of its branches.
(declare-const p Bool)(declare-const S (Set Int))(declare-const k Int)
(assert (=> p (and (= S (set.singleton 1)) (> k 0))))
(assert (=> (not p) (= S (set.singleton 2))))
(assert (=> p (= S (set.singleton 1))))
(assert (=> (not p) (= S (set.singleton 2))))
(assert (set.member 1 S))(assert (< k 0))
(check-sat)
;> unsat

(reset)
; Sets of unit tuples have no columns to swap.
(declare-const A (Set UnitTuple))(declare-const B (Set UnitTuple))(declare-const C (Set UnitTuple))(declare-const D (Set UnitTuple))(declare-const E (Set UnitTuple))
(assert (= (+ (set.card A) (set.card B) (set.card C) (set.card D) (set.card E)) 3))
(declare-fun f (Int) Int)
(assert (forall ((x Int)) (> (f (+ x 1)) (f x))))
(assert (> (f 0) 3))
(check-sat)
;> sat

(reset)
; A universe that is given by its size may hold any elements, also after some are blocked.
(declare-sort U 0)
(declare-const T (Set U))
(assert (= (set.card T) 7))
(declare-const A0 (Set U))(assert (set.subset A0 T))(assert (= (set.card A0) 3))
(declare-const A1 (Set U))(assert (set.subset A1 T))(assert (= (set.card A1) 3))
(declare-const A2 (Set U))(assert (set.subset A2 T))(assert (= (set.card A2) 3))
(declare-const A3 (Set U))(assert (set.subset A3 T))(assert (= (set.card A3) 3))
(declare-const A4 (Set U))(assert (set.subset A4 T))(assert (= (set.card A4) 3))
(declare-const A5 (Set U))(assert (set.subset A5 T))(assert (= (set.card A5) 3))
(declare-const A6 (Set U))(assert (set.subset A6 T))(assert (= (set.card A6) 3))
(assert (= (set.card (set.inter A0 A1)) 1))
(assert (= (set.card (set.inter A0 A2)) 1))
(assert (= (set.card (set.inter A0 A3)) 1))
(assert (= (set.card (set.inter A0 A4)) 1))
(assert (= (set.card (set.inter A0 A5)) 1))
(assert (= (set.card (set.inter A0 A6)) 1))
(assert (= (set.card (set.inter A1 A2)) 1))
(assert (= (set.card (set.inter A1 A3)) 1))
(assert (= (set.card (set.inter A1 A4)) 1))
(assert (= (set.card (set.inter A1 A5)) 1))
(assert (= (set.card (set.inter A1 A6)) 1))
(assert (= (set.card (set.inter A2 A3)) 1))
(assert (= (set.card (set.inter A2 A4)) 1))
(assert (= (set.card (set.inter A2 A5)) 1))
(assert (= (set.card (set.inter A2 A6)) 1))
(assert (= (set.card (set.inter A3 A4)) 1))
(assert (= (set.card (set.inter A3 A5)) 1))
(assert (= (set.card (set.inter A3 A6)) 1))
(assert (= (set.card (set.inter A4 A5)) 1))
(assert (= (set.card (set.inter A4 A6)) 1))
(assert (= (set.card (set.inter A5 A6)) 1))
(declare-const u U)(assert (set.member u T))
(check-sat)(block-model-values (u))
(check-sat)(block-model-values (u))
(check-sat)(block-model-values (u))
(check-sat)(block-model-values (u))
(check-sat)(block-model-values (u))
(check-sat)(block-model-values (u))
(check-sat)(block-model-values (u))
(check-sat)
(check-sat)
;> sat
;> sat
;> sat
;> sat
;> sat
;> sat
;> sat
;> sat
;> sat

(reset)
; A closure and a join that are too large to list still have sizes and members.
(define-fun R () (Relation Int Int) (set.map (lambda ((x Int)) (tuple x (+ x 1))) (set.range 1 1500)))
(check-sat) (get-value ((set.card (rel.tclosure R)) (set.member (tuple 1 1501) (rel.tclosure R))))
;> sat
;> (((set.card (rel.tclosure R)) 1125750)
;>  ((set.member (tuple 1 1501) (rel.tclosure R)) true))
