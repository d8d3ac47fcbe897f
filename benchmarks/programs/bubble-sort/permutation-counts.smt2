; The swap keeps the number of cells that hold w, which is any value.
(set-logic ALL)
(set-info :status unsat)

; How many cells of S hold the value.
(define-fun count ((S (Relation Int Int)) (value Int)) Int
  (set.card (rel.rres S (set.singleton value))))

(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const O (Relation Int Int))
(declare-const T (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const u Int)
(declare-const v Int)
(declare-const w Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (arr.is_array O n))

; The invariant.
(assert (<= 0 k n))
(assert (<= 1 m k))
(assert (= (count A w) (count O w)))

; The inner loop goes on.
(assert (< m k))

; B is A after the swap.
(assert (arr.get A m u))
(assert (arr.get A (+ m 1) v))
(assert (arr.upd A m v T))
(assert (arr.upd T (+ m 1) u B))

; The goal, negated.
(assert (not (= (count B w) (count O w))))
(check-sat)
