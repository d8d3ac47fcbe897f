; The put adds at most one entry.
(set-logic ALL)
(set-info :status unsat)

(declare-const A (Relation Int Int))
(declare-const G (Relation Int Int))
(declare-const H (Relation Int Int))
(declare-const k Int)
(declare-const n Int)
(declare-const u Int)

; What holds throughout.
(assert (arr.is_array A n))

; The invariant.
(assert (<= 1 k (+ n 1)))
(assert (rel.pfun H))
(assert (< (set.card H) k))

; The loop goes on.
(assert (<= k n))

; G is H after the put.
(assert (arr.get A k u))
(assert (= G (map.put H u k)))

; The goal, negated.
(assert (not (< (set.card G) (+ k 1))))
(check-sat)
