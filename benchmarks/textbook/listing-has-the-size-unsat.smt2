; The list of a set's members is as long as the set is large.
(set-logic ALL)
(set-info :status unsat)
(define-sort Row () (Seq Int))
(define-fun-rec listed ((S (Set Int))) Row (ite (set.is_empty S) (as seq.empty Row) (seq.++ (seq.unit (set.min S)) (listed (set.minus S (set.singleton (set.min S)))))))
(declare-const S (Set Int)) (assert (distinct (seq.len (listed S)) (set.card S)))
(check-sat)
