; After put, the table stands for the updated map.
(set-logic ALL)
(set-info :status unsat)

; Any hash function.
(declare-fun hash (Int) Int)
; No cell of S[low..high] holds the value.
(define-fun absent ((S (Relation Int Int)) (low Int) (high Int) (value Int)) Bool
  (forall ((i Int) (y Int)) (=> (and (set.member (tuple i y) S) (<= low i high)) (distinct y value))))
; Each key lies at or after its home slot, with no free slot on the way.
(define-fun reachable ((S (Relation Int Int))) Bool
  (forall ((i Int) (y Int))
    (=> (and (set.member (tuple i y) S) (distinct y 0)) (and (<= (hash y) i) (absent S (hash y) i 0)))))

(declare-const G (Relation Int Int))
(declare-const H (Relation Int Int))
(declare-const K (Relation Int Int))
(declare-const L (Relation Int Int))
(declare-const V (Relation Int Int))
(declare-const W (Relation Int Int))
(declare-const m Int)
(declare-const n Int)
(declare-const v Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array K n))
(assert (distinct x 0))
(assert (<= 1 (hash x) n))

; The invariant.
(assert (reachable K))
(assert (rel.ipfun (rel.rares K (set.singleton 0))))
(assert (arr.is_array V n))
(assert (rel.pfun H))
(assert (= (rel.dom H) (rel.ran (rel.rares K (set.singleton 0)))))
(assert (forall ((i Int) (y Int) (z Int)) (=> (and (arr.get K i y) (distinct y 0) (arr.get V i z)) (arr.get H y z))))
(assert (<= (hash x) m (+ n 1)))
(assert (absent K (hash x) (- m 1) 0))
(assert (absent K (hash x) (- m 1) x))

; The probe stops at a slot.
(assert (or (arr.get K m 0) (arr.get K m x)))

; L is K after K[m] := x.
(assert (arr.upd K m x L))

; W is V after V[m] := v, and G is the new map.
(assert (arr.upd V m v W))
(assert (= G (map.put H x v)))

; The goal, negated.
(assert (not (and
  (arr.is_array W n)
  (rel.pfun G)
  (= (rel.dom G) (rel.ran (rel.rares L (set.singleton 0))))
  (forall ((i Int) (y Int) (z Int)) (=> (and (arr.get L i y) (distinct y 0) (arr.get W i z)) (arr.get G y z))))))
(check-sat)
