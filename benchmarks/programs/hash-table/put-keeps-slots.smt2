; After put, every key can be reached, and is in one slot only.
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

(declare-const K (Relation Int Int))
(declare-const L (Relation Int Int))
(declare-const m Int)
(declare-const n Int)
(declare-const x Int)

; What holds throughout.
(assert (arr.is_array K n))
(assert (distinct x 0))
(assert (<= 1 (hash x) n))

; The invariant.
(assert (reachable K))
(assert (rel.ipfun (rel.rares K (set.singleton 0))))
(assert (<= (hash x) m (+ n 1)))
(assert (absent K (hash x) (- m 1) 0))
(assert (absent K (hash x) (- m 1) x))

; The probe stops at a slot.
(assert (or (arr.get K m 0) (arr.get K m x)))

; L is K after K[m] := x.
(assert (arr.upd K m x L))

; The goal, negated.
(assert (not (and
  (reachable L)
  (rel.ipfun (rel.rares L (set.singleton 0))))))
(check-sat)
