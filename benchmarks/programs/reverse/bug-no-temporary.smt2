; Seeded bug: the old A[l] is lost.
(set-logic ALL)
(set-info :status sat)

; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))
; S[i] = U[size + 1 - i] for every index i of S.
(define-fun mirrors ((S (Relation Int Int)) (U (Relation Int Int)) (size Int)) Bool
  (forall ((i Int) (y Int) (j Int) (z Int))
    (=> (and (set.member (tuple i y) S) (set.member (tuple j z) U) (= (+ i j) (+ size 1))) (= y z))))

(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const O (Relation Int Int))
(declare-const T (Relation Int Int))
(declare-const l Int)
(declare-const n Int)
(declare-const r Int)
(declare-const u Int)
(declare-const v Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (arr.is_array O n))

; The invariant.
(assert (<= 1 l (+ r 1)))
(assert (= (+ l r) (+ n 1)))
(assert (= (part A l r) (part O l r)))
(assert (mirrors (rel.dares (set.range l r) A) O n))

; The loop goes on.
(assert (< l r))

; B is A after A[l] := A[r]; A[r] := A[l].
(assert (arr.get A r v))
(assert (arr.upd A l v T))
(assert (arr.get T l u))
(assert (arr.upd T r u B))

; The goal, negated.
(assert (not (and
  (<= 1 (+ l 1) (+ (- r 1) 1))
  (= (+ (+ l 1) (- r 1)) (+ n 1))
  (= (part B (+ l 1) (- r 1)) (part O (+ l 1) (- r 1)))
  (mirrors (rel.dares (set.range (+ l 1) (- r 1)) B) O n))))
(check-sat)
