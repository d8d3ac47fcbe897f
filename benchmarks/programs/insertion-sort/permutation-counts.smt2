; Moving the hole keeps the number of cells that hold w, which is any value.
(set-logic ALL)
(set-info :status unsat)

; How many cells of S hold the value.
(define-fun count ((S (Relation Int Int)) (value Int)) Int
  (set.card (rel.rres S (set.singleton value))))

(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const O (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const u Int)
(declare-const w Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (arr.is_array O n))

; The invariant.
(assert (<= 1 m k n))
(assert (= (count (map.put A m x) w) (count O w)))

; The inner loop goes on.
(assert (> m 1))
(assert (arr.get A (- m 1) u))
(assert (> u x))

; B is A after A[m] := A[m-1].
(assert (arr.upd A m u B))

; The goal, negated.
(assert (not (= (count (map.put B (- m 1) x) w) (count O w))))
(check-sat)
