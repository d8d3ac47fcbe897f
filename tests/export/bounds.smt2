; What lies outside the bounds of an array is no part of it.
(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const m Int)
(declare-const n Int)
(assert (arr.is_array A n))

; Arrays with the same cells are equal, whatever lies outside.
(push 1)
(assert (arr.is_array B n))
(assert (= n 1))
(assert (arr.get A 1 7))
(assert (arr.get B 1 7))
(assert (distinct A B))
(set-info :status unsat)
(check-sat)
(pop 1)

; Equal arrays have one length.
(push 1)
(assert (arr.is_array B m))
(assert (= A B))
(assert (distinct m n))
(set-info :status unsat)
(check-sat)
(pop 1)

; No length is negative.
(push 1)
(assert (< n 0))
(set-info :status unsat)
(check-sat)
(pop 1)

; An update outside the bounds fails.
(push 1)
(assert (arr.upd A (+ n 1) 0 B))
(set-info :status unsat)
(check-sat)
(pop 1)

; A put just past the end makes a longer array.
(push 1)
(assert (= B (map.put A (+ n 1) 0)))
(assert (arr.is_array B (+ n 1)))
(assert (= n 1))
(set-info :status sat)
(check-sat)
(pop 1)

; Different arrays may differ in what they leave unspecified.
(push 1)
(assert (= n 1))
(assert (arr.upd A 1 5 B))
(assert (distinct (rel.apply A 0) (rel.apply B 0)))
(set-info :status sat)
(check-sat)
(pop 1)

; Equal arrays may not.
(push 1)
(assert (arr.get A 1 5))
(assert (arr.upd A 1 5 B))
(assert (distinct (rel.apply A 0) (rel.apply B 0)))
(set-info :status unsat)
(check-sat)
(pop 1)

; The second array of a concatenation starts after the first.
(push 1)
(assert (arr.is_array B (+ m 1)))
(assert (arr.get B 1 4))
(assert (not (arr.get (arr.concat A B) (+ n 1) 4)))
(set-info :status unsat)
(check-sat)
(pop 1)
