; Two sets of 4 pairs of a colour and a Boolean, of which there are 6.
; They can share just 2.
(set-logic ALL)
(set-info :status sat)
(declare-datatype Colour ((red) (green) (blue)))
(declare-const E (Relation Colour Bool))
(declare-const F (Relation Colour Bool))
(assert (= (set.card E) (set.card F) 4))
(assert (= (set.card (set.inter E F)) 2))
(check-sat)
