; Three points have three subsets of which none includes another.
(set-logic ALL)
(set-info :status sat)
(declare-sort Vertex 0)
(declare-const V (Set Vertex))
(declare-const F (Set (Set Vertex)))
(assert (and (= (set.card V) 3) (set.subset F (set.powerset V)) (= (set.card F) 3)))
(assert (forall ((S (Set Vertex)) (T (Set Vertex))) (=> (and (set.member S F) (set.member T F) (set.subset S T)) (= S T))))
(check-sat)
