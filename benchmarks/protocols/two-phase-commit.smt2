; Two-phase commit, for any number of participants. The coordinator counts the votes, so its quorum is all of them.
(set-logic ALL)
(declare-sort Node 0)
(declare-datatype Phase ((working) (prepared) (committed) (aborted)))
(declare-datatype Message ((yes (sender Node)) (commit) (abort)))
(define-sort Phases () (Array Node Phase))

(declare-const Nodes (Set Node))

; `heard` has the participants whose vote the coordinator has counted in `tally`.
(define-fun invariant ((phase Phases) (M (Set Message)) (heard (Set Node)) (tally Int)) Bool (and
  (= tally (set.card heard))
  (not (and (set.member commit M) (set.member abort M)))
  (=> (set.member commit M) (= tally (set.card Nodes)))
  (forall ((p Node)) (and
    (=> (set.member p heard) (set.member (yes p) M))
    (=> (set.member (yes p) M) (and (set.member p Nodes) (distinct (select phase p) working)))
    (=> (= (select phase p) committed) (set.member commit M))
    (=> (and (= (select phase p) aborted) (set.member (yes p) M)) (set.member abort M))))))
(define-fun consistent ((phase Phases)) Bool
  (forall ((p Node) (q Node))
    (=> (and (set.member p Nodes) (set.member q Nodes) (= (select phase p) committed)) (distinct (select phase q) aborted))))

; The state, and the parameter of a step.
(declare-const phase Phases)
(declare-const M (Set Message))
(declare-const heard (Set Node))
(declare-const tally Int)
(declare-const p Node)
(define-fun before () Bool (and (invariant phase M heard tally) (set.member p Nodes)))
(define-fun undecided () Bool (not (or (set.member commit M) (set.member abort M))))

; The initial state has the invariant.
(push)
(assert (not (invariant ((as const Phases) working) (as set.empty (Set Message)) (as set.empty (Set Node)) 0)))
(set-info :status unsat)
(check-sat)
(pop)

; A participant votes yes.
(push)
(assert (and before (= (select phase p) working)))
(assert (not (invariant (store phase p prepared) (set.insert (yes p) M) heard tally)))
(set-info :status unsat)
(check-sat)
(pop)

; It gives up before it has voted.
(push)
(assert (and before (= (select phase p) working)))
(assert (not (invariant (store phase p aborted) M heard tally)))
(set-info :status unsat)
(check-sat)
(pop)

; The coordinator counts a vote.
(push)
(assert (and before undecided (set.member (yes p) M) (not (set.member p heard))))
(assert (not (invariant phase M (set.insert p heard) (+ tally 1))))
(set-info :status unsat)
(check-sat)
(pop)

; It commits.
(push)
(assert (and before undecided (>= tally (set.card Nodes))))
(assert (not (invariant phase (set.insert commit M) heard tally)))
(set-info :status unsat)
(check-sat)
(pop)

; It aborts.
(push)
(assert (and before undecided))
(assert (not (invariant phase (set.insert abort M) heard tally)))
(set-info :status unsat)
(check-sat)
(pop)

; A participant learns of the commit.
(push)
(assert (and before (set.member commit M)))
(assert (not (invariant (store phase p committed) M heard tally)))
(set-info :status unsat)
(check-sat)
(pop)

; It learns of the abort.
(push)
(assert (and before (set.member abort M)))
(assert (not (invariant (store phase p aborted) M heard tally)))
(set-info :status unsat)
(check-sat)
(pop)

; The invariant implies that no participant commits while another aborts.
(push)
(assert (and before (not (consistent phase))))
(set-info :status unsat)
(check-sat)
(pop)

; The seeded bug: a vote that arrives twice is counted twice.
(push)
(assert (and before undecided (set.member (yes p) M)))
(assert (not (invariant phase M (set.insert p heard) (+ tally 1))))
(set-info :status sat)
(check-sat)
(get-value (Nodes M heard tally p))
(pop)
