; Single-decree Paxos with Lamport's invariant, for any number of acceptors. A quorum is a majority.
(set-logic ALL)
(declare-sort Acceptor 0)
(declare-sort Value 0)
(declare-datatype Message (
  (prepare (prepared Int))
  (promise (promiser Acceptor) (promised Int) (last-ballot Int) (last-value Value))
  (propose (proposed Int) (proposal Value))
  (vote (voter Acceptor) (ballot Int) (choice Value))))
(define-sort Messages () (Set Message))
(define-sort Ballots () (Array Acceptor Int))
(define-sort Values () (Array Acceptor Value))

(declare-const Acceptors (Set Acceptor))
(define-fun quorum ((Q (Set Acceptor))) Bool (and (set.subset Q Acceptors) (> (* 2 (set.card Q)) (set.card Acceptors))))

(define-fun voted ((M Messages) (a Acceptor) (b Int) (v Value)) Bool (set.member (vote a b v) M))
(define-fun never-votes ((M Messages) (highest Ballots) (a Acceptor) (b Int)) Bool
  (and (> (select highest a) b) (forall ((v Value)) (not (voted M a b v)))))
; No value but v can be chosen before ballot b.
(define-fun safe ((M Messages) (highest Ballots) (b Int) (v Value)) Bool
  (forall ((c Int)) (=> (and (<= 0 c) (< c b))
    (exists ((Q (Set Acceptor)))
      (and (quorum Q) (forall ((a Acceptor)) (=> (set.member a Q) (or (voted M a c v) (never-votes M highest a c)))))))))
(define-fun chosen ((M Messages) (v Value)) Bool
  (exists ((b Int) (Q (Set Acceptor))) (and (quorum Q) (forall ((a Acceptor)) (=> (set.member a Q) (voted M a b v))))))

(define-fun invariant ((M Messages) (highest Ballots) (latest Ballots) (held Values)) Bool (and
  (forall ((a Acceptor) (b Int) (l Int) (v Value)) (=> (set.member (promise a b l v) M)
    (and (<= b (select highest a))
         (or (= l (- 1)) (voted M a l v))
         (forall ((c Int) (w Value)) (=> (< l c b) (not (voted M a c w)))))))
  (forall ((b Int) (v Value)) (=> (set.member (propose b v) M) (and (>= b 0) (safe M highest b v))))
  (forall ((b Int) (v Value) (w Value)) (=> (and (set.member (propose b v) M) (set.member (propose b w) M)) (= v w)))
  (forall ((a Acceptor) (b Int) (v Value)) (=> (voted M a b v) (and (set.member (propose b v) M) (<= b (select latest a)))))
  (forall ((a Acceptor)) (and (<= (- 1) (select latest a) (select highest a))
    (=> (>= (select latest a) 0) (voted M a (select latest a) (select held a)))))))

; The state, and the parameters of a step.
(declare-const M Messages)
(declare-const highest Ballots)
(declare-const latest Ballots)
(declare-const held Values)
(declare-const a Acceptor)
(declare-const b Int)
(declare-const v Value)
(declare-const Q (Set Acceptor))
(declare-const l Int)
(define-fun before () Bool (and (invariant M highest latest held) (>= b 0)))

; The members of Q have promised b, for which nothing is proposed yet. One of them reports v for ballot l, unless l is -1.
(define-fun may-propose () Bool (and (quorum Q)
  (forall ((w Value)) (not (set.member (propose b w) M)))
  (forall ((p Acceptor)) (=> (set.member p Q) (exists ((k Int) (w Value)) (set.member (promise p b k w) M))))
  (or (= l (- 1)) (and (<= 0 l) (< l b) (set.member a Q) (set.member (promise a b l v) M)))))
(define-fun none-later () Bool
  (forall ((p Acceptor) (k Int) (w Value)) (=> (and (set.member p Q) (set.member (promise p b k w) M)) (<= k l))))

; The initial state has the invariant.
(push)
(assert (not (invariant (as set.empty Messages) ((as const Ballots) (- 1)) ((as const Ballots) (- 1)) held)))
(set-info :status unsat)
(check-sat)
(pop)

; Phase 1a keeps it.
(push)
(assert before)
(assert (not (invariant (set.insert (prepare b) M) highest latest held)))
(set-info :status unsat)
(check-sat)
(pop)

; Phase 1b keeps it.
(push)
(assert (and before (set.member (prepare b) M) (> b (select highest a))))
(assert (not (invariant (set.insert (promise a b (select latest a) (select held a)) M) (store highest a b) latest held)))
(set-info :status unsat)
(check-sat)
(pop)

; Phase 2a keeps it.
(push)
(assert (and before may-propose none-later))
(assert (not (invariant (set.insert (propose b v) M) highest latest held)))
(set-info :status unsat)
(check-sat)
(pop)

; Phase 2b keeps it.
(push)
(assert (and before (set.member (propose b v) M) (>= b (select highest a))))
(assert (not (invariant (set.insert (vote a b v) M) (store highest a b) (store latest a b) (store held a v))))
(set-info :status unsat)
(check-sat)
(pop)

; It implies that at most one value is chosen.
(push)
(assert before)
(assert (exists ((w Value)) (and (chosen M v) (chosen M w) (distinct v w))))
(set-info :status unsat)
(check-sat)
(pop)

; The seeded bug: a proposer takes any reported vote, and not the latest.
(push)
(assert (and before may-propose (>= l 0)))
(assert (not (invariant (set.insert (propose b v) M) highest latest held)))
(set-info :status sat)
(check-sat)
(get-value (Acceptors M Q b l v))
(pop)
