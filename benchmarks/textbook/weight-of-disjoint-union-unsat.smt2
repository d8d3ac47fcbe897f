; The weights of disjoint sets add up.
(set-logic ALL)
(set-info :status unsat)
(define-fun-rec weight ((S (Set Int))) Int (ite (set.is_empty S) 0 (+ (set.choose S) (weight (set.minus S (set.singleton (set.choose S)))))))
(declare-const S (Set Int)) (declare-const T (Set Int))
(assert (and (set.disjoint S T) (distinct (weight (set.union S T)) (+ (weight S) (weight T)))))
(check-sat)
