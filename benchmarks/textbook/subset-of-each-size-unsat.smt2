; A set has a subset of each smaller size that avoids a given element.
(set-logic ALL)
(set-info :status unsat)
(declare-sort Dir 0)
(declare-const Dirs (Set Dir))
(declare-const top Dir)
(declare-const k Int) (assert (and (<= 0 k) (< k (set.card Dirs))))
(assert (forall ((S (Set Dir))) (=> (set.subset S Dirs) (or (set.member top S) (distinct (set.card S) k)))))
(check-sat)
