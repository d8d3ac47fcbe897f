; Two sets of 4 pairs of a colour and a Boolean, of which there are 6.
; They cannot share just 1.
(set-logic ALL)
(set-info :status unsat)
(declare-datatype Colour ((red) (green) (blue)))
(declare-const E (Relation Colour Bool))
(declare-const F (Relation Colour Bool))
(assert (= (set.card E) (set.card F) 4))
(assert (= (set.card (set.inter E F)) 1))
(check-sat)
