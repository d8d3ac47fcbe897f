; The weights of overlapping sets need not add up.
(set-logic ALL)
(set-info :status sat)
(define-fun-rec weight ((S (Set Int))) Int (ite (set.is_empty S) 0 (+ (set.choose S) (weight (set.minus S (set.singleton (set.choose S)))))))
(declare-const S (Set Int)) (declare-const T (Set Int))
(assert (distinct (weight (set.union S T)) (+ (weight S) (weight T))))
(check-sat)
