; A negated atom holds in every way that the atom can fail.
(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const n Int)

; A read fails outside the bounds.
(push 1)
(assert (arr.is_array A n))
(assert (forall ((y Int)) (not (arr.get A 3 y))))
(assert (< 1 n))
(set-info :status sat)
(check-sat)
(pop 1)

; A relation with the right domain need not be an array.
(push 1)
(assert (= (rel.dom A) (set.range 1 1)))
(assert (not (arr.is_array A 1)))
(set-info :status sat)
(check-sat)
(pop 1)

; A function with the right domain is one.
(push 1)
(assert (rel.pfun A))
(assert (= (rel.dom A) (set.range 1 n)))
(assert (<= 0 n))
(assert (not (arr.is_array A n)))
(set-info :status unsat)
(check-sat)
(pop 1)

; An update fails for want of a cell.
(push 1)
(assert (arr.is_array A 1))
(assert (= B (map.put A 2 0)))
(assert (not (arr.upd A 2 0 B)))
(set-info :status sat)
(check-sat)
(pop 1)

; With the cell, it is a put.
(push 1)
(assert (arr.is_array A 2))
(assert (= B (map.put A 2 0)))
(assert (not (arr.upd A 2 0 B)))
(set-info :status unsat)
(check-sat)
(pop 1)

; An array on one branch only may be any relation on the other.
(push 1)
(assert (or (arr.is_array A n) (= n 7)))
(assert (arr.get A 0 1))
(assert (arr.get A 0 2))
(set-info :status sat)
(check-sat)
(pop 1)

; An update replaces one pair only.
(push 1)
(assert (arr.get A 1 1))
(assert (arr.get A 1 2))
(assert (arr.upd A 1 3 B))
(assert (rel.pfun B))
(set-info :status unsat)
(check-sat)
(pop 1)

; A definition cannot hide a cycle.
(push 1)
(assert (rel.pfun A))
(assert (= B (map.put (rel.dares (rel.dom B) A) 1 1)))
(assert (arr.get A 2 2))
(set-info :status unsat)
(check-sat)
(pop 1)
