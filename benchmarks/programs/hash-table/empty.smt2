; A table of free slots meets the table invariant, and stands for the empty map.
(set-logic ALL)
(set-info :status unsat)

; Any hash function.
(declare-fun hash (Int) Int)
; Every cell of S[low..high] holds the value.
(define-fun all-equal ((S (Relation Int Int)) (low Int) (high Int) (value Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (= y value))))
; No cell of S[low..high] holds the value.
(define-fun absent ((S (Relation Int Int)) (low Int) (high Int) (value Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (distinct y value))))
; Each key lies at or after its home slot, with no free slot on the way.
(define-fun reachable ((S (Relation Int Int))) Bool
  (forall ((i Int) (y Int))
    (=> (and (set.member (tuple i y) S) (distinct y 0)) (and (<= (hash y) i) (absent S (hash y) i 0)))))

(declare-const H (Relation Int Int))
(declare-const K (Relation Int Int))
(declare-const V (Relation Int Int))
(declare-const n Int)

; What holds throughout.
(assert (arr.is_array K n))

; Every slot is free.
(assert (arr.is_array V n))
(assert (all-equal K 1 n 0))
(assert (set.is_empty H))

; The goal, negated.
(assert (not (and
  (reachable K)
  (rel.ipfun (rel.rares K (set.singleton 0)))
  (rel.pfun H)
  (= (rel.dom H) (rel.ran (rel.rares K (set.singleton 0))))
  (forall ((i Int) (y Int) (z Int)) (=> (and (arr.get K i y) (distinct y 0) (arr.get V i z)) (arr.get H y z))))))
(check-sat)
