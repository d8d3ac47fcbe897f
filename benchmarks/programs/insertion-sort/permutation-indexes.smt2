; Moving the hole keeps a rearrangement of the original O: the ghost array P is swapped at m and m - 1.
(set-logic ALL)
(set-info :status unsat)

; S[i] = U[Origin[i]] for every index i, and Origin[i] is an index of U.
(define-fun drawn-from ((S (Relation Int Int)) (U (Relation Int Int)) (Origin (Relation Int Int))) Bool
  (forall ((i Int) (y Int) (j Int))
    (=> (and (set.member (tuple i y) S) (set.member (tuple i j) Origin)) (set.member (tuple j y) U))))

(declare-const A (Relation Int Int))
(declare-const B (Relation Int Int))
(declare-const O (Relation Int Int))
(declare-const P (Relation Int Int))
(declare-const Q (Relation Int Int))
(declare-const R (Relation Int Int))
(declare-const k Int)
(declare-const m Int)
(declare-const n Int)
(declare-const s Int)
(declare-const t Int)
(declare-const u Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array A n))
(assert (arr.is_array O n))

; The invariant.
(assert (<= 1 m k n))
(assert (arr.is_array P n))
(assert (rel.ipfun P))
(assert (drawn-from (map.put A m x) O P))

; The inner loop goes on.
(assert (> m 1))
(assert (arr.get A (- m 1) u))
(assert (> u x))

; B is A after A[m] := A[m-1].
(assert (arr.upd A m u B))

; Q is P after the swap.
(assert (arr.get P m s))
(assert (arr.get P (- m 1) t))
(assert (arr.upd P m t R))
(assert (arr.upd R (- m 1) s Q))

; The goal, negated.
(assert (not (and
  (arr.is_array Q n)
  (rel.ipfun Q)
  (drawn-from (map.put B (- m 1) x) O Q))))
(check-sat)
