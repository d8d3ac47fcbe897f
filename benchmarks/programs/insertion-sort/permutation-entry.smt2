; At the start, the identity shows that A is a rearrangement of the original O.
(set-logic ALL)
(set-info :status unsat)

; How many cells of S hold the value.
(define-fun count ((S (Relation Int Int)) (value Int)) Int
  (set.card (rel.rres S (set.singleton value))))
; S[i] = U[Origin[i]] for every index i, and Origin[i] is an index of U.
(define-fun drawn-from ((S (Relation Int Int)) (U (Relation Int Int)) (Origin (Relation Int Int))) Bool
  (forall ((i Int) (y Int) (j Int))
    (=> (and (set.member (tuple i y) S) (set.member (tuple i j) Origin)) (set.member (tuple j y) U))))

(declare-const A (Relation Int Int))
(declare-const O (Relation Int Int))
(declare-const P (Relation Int Int))
(declare-const n Int)
(declare-const w Int)

; What holds throughout.
(assert (arr.is_array A n))

; O is A, and the ghost array P is the identity.
(assert (= O A))
(assert (arr.is_array P n))
(assert (forall ((i Int) (y Int)) (=> (set.member (tuple i y) P) (= y i))))

; The goal, negated.
(assert (not (and
  (rel.ipfun P)
  (drawn-from A O P)
  (= (count A w) (count O w)))))
(check-sat)
