; Seeded bug: B[k] := A[k+1] copies the wrong cell.
(set-logic ALL)
(set-info :status sat)

; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))

(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const C (Relation Int Int))
(declare-const O (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const u Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (arr.is_array B m))
(assert (arr.is_array O m))
(assert (<= n m))

; The invariant.
(assert (<= 1 k (+ n 1)))
(assert (= (part B 1 (- k 1)) (part A 1 (- k 1))))
(assert (= (part B k m) (part O k m)))

; The loop goes on.
(assert (<= k n))

; C is B after B[k] := A[k+1].
(assert (arr.get A (+ k 1) u))
(assert (arr.upd B k u C))

; The goal, negated.
(assert (not (and
  (<= 1 (+ k 1) (+ n 1))
  (= (part C 1 k) (part A 1 k))
  (= (part C (+ k 1) m) (part O (+ k 1) m)))))
(check-sat)
