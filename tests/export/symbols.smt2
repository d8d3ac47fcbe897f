; The other symbols, tuples, declarations and names.
(declare-sort Key 0)
(define-sort Keys () (Set Key))
(declare-const S (Set Int))
(declare-const R (Relation Int Key))
(declare-const a Key)
(declare-const b Key)

; Sets are finite.
(push 1)
(assert (forall ((x Int)) (=> (> x 0) (set.member x S))))
(set-info :status unsat)
(check-sat)
(pop 1)

; A fresh name takes none of the script's.
(push 1)
(declare-const S.low Int)
(declare-const S.high Int)
(assert (> S.low S.high))
(assert (set.member 1 S))
(set-info :status sat)
(check-sat)
(pop 1)

; A choice is a member.
(push 1)
(assert (set.subset S (set.range 1 2)))
(assert (not (set.is_empty S)))
(assert (> (set.choose S) 2))
(set-info :status unsat)
(check-sat)
(pop 1)

; A singleton has no second member.
(push 1)
(assert (set.is_singleton S))
(assert (set.member 1 S))
(assert (set.some (lambda ((x Int)) (> x 1)) S))
(set-info :status unsat)
(check-sat)
(pop 1)

; Filters and images.
(push 1)
(assert (set.member 3 S))
(assert (set.disjoint (set.map (lambda ((x Int)) (+ x 1)) (set.filter (lambda ((x Int)) (> x 2)) S)) (set.range 4 5)))
(set-info :status unsat)
(check-sat)
(pop 1)

; A join with the transpose relates indexes with one value.
(push 1)
(assert (arr.get R 1 a))
(assert (arr.get R 2 a))
(assert (not (set.member (tuple 2 1) (rel.join R (rel.transpose R)))))
(set-info :status unsat)
(check-sat)
(pop 1)

; An override wins.
(push 1)
(assert (distinct a b))
(assert (arr.get (rel.override R (set.singleton (tuple 1 a))) 1 b))
(set-info :status unsat)
(check-sat)
(pop 1)

; A relation that is no function has a value where it has one pair.
(push 1)
(assert (= (rel.dres (set.singleton 1) R) (set.singleton (tuple 1 a))))
(assert (distinct (rel.apply R 1) a))
(set-info :status unsat)
(check-sat)
(pop 1)

; Functions over tuples are functions.
(push 1)
(declare-fun f ((Tuple Int Key)) (Tuple Key Int))
(declare-const p (Tuple Int Key))
(assert (= p (ite (= a b) (tuple 1 a) (tuple 1 b))))
(assert (distinct (f p) (f (tuple 1 b))))
(set-info :status unsat)
(check-sat)
(pop 1)

; A datatype comes with the sorts that it needs.
(push 1)
(define-sort Label () Key)
(declare-datatypes ((Entry 0)) (((none) (some (label Label)))))
(declare-const E (Set Entry))
(assert (= E (set.singleton none)))
(set-info :status sat)
(check-sat)
(pop 1)

; A sort can be declared anew.
(push 1)
(declare-datatype Entry ((only)))
(declare-const E (Set Entry))
(declare-const F (Set Entry))
(assert (distinct E F (as set.empty (Set Entry))))
(set-info :status unsat)
(check-sat)
(pop 1)
