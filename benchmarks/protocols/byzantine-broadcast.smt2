; Bracha's reliable broadcast, for any n nodes of which at most f < n/3 are faulty: correct nodes deliver one value.
(set-logic ALL)
(declare-sort Node 0)
(declare-sort Value 0)
(define-sort Sent () (Relation Node Value))

(declare-const Nodes (Set Node))
(declare-const Faulty (Set Node))
(declare-const f Int)
(assert (and (set.subset Faulty Nodes) (<= (set.card Faulty) f) (> (set.card Nodes) (* 3 f))))

(define-fun correct ((p Node)) Bool (and (set.member p Nodes) (not (set.member p Faulty))))
(define-fun senders ((S Sent) (v Value)) Int (set.card (set.filter (lambda ((p Node)) (set.member (tuple p v) S)) Nodes)))
; More than (n + f)/2 nodes have echoed v.
(define-fun certified ((echoes Sent) (v Value)) Bool
  (exists ((Q (Set Node))) (and (set.subset Q Nodes) (> (* 2 (set.card Q)) (+ (set.card Nodes) f))
    (forall ((p Node)) (=> (set.member p Q) (set.member (tuple p v) echoes))))))

(define-fun invariant ((echoes Sent) (readies Sent) (delivered Sent)) Bool (and
  (forall ((p Node) (v Value) (w Value))
    (=> (and (correct p) (set.member (tuple p v) echoes) (set.member (tuple p w) echoes)) (= v w)))
  (forall ((p Node) (v Value)) (=> (and (correct p) (set.member (tuple p v) readies)) (certified echoes v)))
  (forall ((p Node) (v Value)) (=> (and (correct p) (set.member (tuple p v) delivered)) (> (senders readies v) (* 2 f))))))
(define-fun agreement ((delivered Sent)) Bool (rel.pfun (rel.dres (set.minus Nodes Faulty) delivered)))

; The state, and the parameters of a step.
(declare-const echoes Sent)
(declare-const readies Sent)
(declare-const delivered Sent)
(declare-const p Node)
(declare-const v Value)
(define-fun before () Bool (invariant echoes readies delivered))
(define-fun adding ((S Sent)) Sent (set.insert (tuple p v) S))

; The initial state has the invariant.
(push)
(assert (not (invariant (as set.empty Sent) (as set.empty Sent) (as set.empty Sent))))
(set-info :status unsat)
(check-sat)
(pop)

; A correct node echoes the first value that it gets.
(push)
(assert (and before (correct p) (not (set.member p (rel.dom echoes)))))
(assert (not (invariant (adding echoes) readies delivered)))
(set-info :status unsat)
(check-sat)
(pop)

; It is ready after enough echoes.
(push)
(assert (and before (correct p) (> (* 2 (senders echoes v)) (+ (set.card Nodes) f))))
(assert (not (invariant echoes (adding readies) delivered)))
(set-info :status unsat)
(check-sat)
(pop)

; It is ready after f + 1 others are.
(push)
(assert (and before (correct p) (> (senders readies v) f)))
(assert (not (invariant echoes (adding readies) delivered)))
(set-info :status unsat)
(check-sat)
(pop)

; It delivers after 2f + 1 are ready.
(push)
(assert (and before (correct p) (> (senders readies v) (* 2 f))))
(assert (not (invariant echoes readies (adding delivered))))
(set-info :status unsat)
(check-sat)
(pop)

; A faulty node sends anything.
(push)
(assert (and before (set.member p Faulty)))
(assert (not (and (invariant (adding echoes) readies delivered) (invariant echoes (adding readies) delivered))))
(set-info :status unsat)
(check-sat)
(pop)

; The invariant implies agreement.
(push)
(assert (and before (not (agreement delivered))))
(set-info :status unsat)
(check-sat)
(pop)

; The seeded bug: a node is ready after f others are, who may all be faulty.
(push)
(assert (and before (correct p) (> f 0) (>= (senders readies v) f)))
(assert (not (invariant echoes (adding readies) delivered)))
(set-info :status sat)
(check-sat)
(get-value (Nodes Faulty f echoes readies p v))
(pop)
