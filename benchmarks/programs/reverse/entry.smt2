; The invariant holds when the loop is reached.
(set-logic ALL)
(set-info :status unsat)

; S[low..high], with its indexes unchanged.
(define-fun part ((S (Relation Int Int)) (low Int) (high Int)) (Relation Int Int)
  (rel.dres (set.range low high) S))
; S[i] = U[size + 1 - i] for every index i of S.
(define-fun mirrors ((S (Relation Int Int)) (U (Relation Int Int)) (size Int)) Bool
  (forall ((i Int) (y Int) (j Int) (z Int))
    (=> (and (set.member (tuple i y) S) (set.member (tuple j z) U) (= (+ i j) (+ size 1))) (= y z))))

(declare-const A (Relation Int Int))
(declare-const O (Relation Int Int))
(declare-const l Int)
(declare-const n Int)
(declare-const r Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (arr.is_array O n))

; O is A; l := 1; r := n
(assert (= O A))
(assert (= l 1))
(assert (= r n))

; The goal, negated.
(assert (not (and
  (<= 1 l (+ r 1))
  (= (+ l r) (+ n 1))
  (= (part A l r) (part O l r))
  (mirrors (rel.dares (set.range l r) A) O n))))
(check-sat)
