; The election of Raft, for any number of servers: a term has at most one leader. A quorum is a majority.
(set-logic ALL)
(declare-sort Server 0)
(declare-datatype Vote ((vote (voter Server) (term Int) (candidate Server))))
(define-sort Terms () (Array Server Int))
(define-sort Leaders () (Relation Int Server))

(declare-const Servers (Set Server))
(define-fun supporters ((V (Set Vote)) (t Int) (c Server)) (Set Server)
  (set.map (lambda ((m Vote)) (voter m)) (set.filter (lambda ((m Vote)) (and (= (term m) t) (= (candidate m) c))) V)))
(define-fun elected ((V (Set Vote)) (t Int) (c Server)) Bool
  (exists ((Q (Set Server))) (and (set.subset Q Servers) (> (* 2 (set.card Q)) (set.card Servers))
    (forall ((s Server)) (=> (set.member s Q) (set.member (vote s t c) V))))))

; `spent` has the servers that have voted in their current term.
(define-fun invariant ((V (Set Vote)) (current Terms) (spent (Set Server)) (L Leaders)) Bool (and
  (forall ((m Vote)) (=> (set.member m V) (and (set.member (voter m) Servers)
    (<= (term m) (select current (voter m)))
    (=> (= (term m) (select current (voter m))) (set.member (voter m) spent)))))
  (forall ((m Vote) (n Vote))
    (=> (and (set.member m V) (set.member n V) (= (voter m) (voter n)) (= (term m) (term n))) (= m n)))
  (forall ((t Int) (c Server)) (=> (set.member (tuple t c) L) (elected V t c)))))

; The state, and the parameters of a step.
(declare-const V (Set Vote))
(declare-const current Terms)
(declare-const spent (Set Server))
(declare-const L Leaders)
(declare-const s Server)
(declare-const c Server)
(declare-const t Int)
(define-fun before () Bool (and (invariant V current spent L) (set.member s Servers) (set.member c Servers)))

; The initial state has the invariant.
(push)
(assert (not (invariant (as set.empty (Set Vote)) current (as set.empty (Set Server)) (as set.empty Leaders))))
(set-info :status unsat)
(check-sat)
(pop)

; A server times out, and votes for itself in the next term.
(push)
(assert (and before (= t (+ (select current s) 1))))
(assert (not (invariant (set.insert (vote s t s) V) (store current s t) (set.insert s spent) L)))
(set-info :status unsat)
(check-sat)
(pop)

; It learns of a later term.
(push)
(assert (and before (> t (select current s))))
(assert (not (invariant V (store current s t) (set.minus spent (set.singleton s)) L)))
(set-info :status unsat)
(check-sat)
(pop)

; It grants a vote.
(push)
(assert (and before (= t (select current s)) (not (set.member s spent))))
(assert (not (invariant (set.insert (vote s t c) V) current (set.insert s spent) L)))
(set-info :status unsat)
(check-sat)
(pop)

; A candidate counts its supporters, and becomes the leader.
(push)
(assert (and before (> (* 2 (set.card (supporters V t c))) (set.card Servers))))
(assert (not (invariant V current spent (set.insert (tuple t c) L))))
(set-info :status unsat)
(check-sat)
(pop)

; The invariant implies that a term has at most one leader.
(push)
(assert (and before (not (rel.pfun L))))
(set-info :status unsat)
(check-sat)
(pop)

; The seeded bug: half of the servers are enough to become the leader.
(push)
(assert (and before (>= (* 2 (set.card (supporters V t c))) (set.card Servers))))
(assert (not (invariant V current spent (set.insert (tuple t c) L))))
(set-info :status sat)
(check-sat)
(get-value (Servers V L t c))
(pop)
