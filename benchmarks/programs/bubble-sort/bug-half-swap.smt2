; Seeded bug: A[m] := A[m+1] alone loses a value.
(set-logic ALL)
(set-info :status sat)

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

; A[m] > A[m+1]
(assert (arr.get A m u))
(assert (arr.get A (+ m 1) v))
(assert (> u v))

; B is A after A[m] := A[m+1].
(assert (arr.upd A m v B))

; The goal, negated.
(assert (not (= (count B w) (count O w))))
(check-sat)
