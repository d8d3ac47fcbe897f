; The options of Z3 and cvc5: those that tune, those that change a meaning, and those that change a reply.
(set-option :smt.QI.EAGER_THRESHOLD 100) (set-option :NNF_SK_HACK true) (set-option :rewriter.enable_der false)
(set-option :model.partial true) (set-option :nl-cov true) (set-option :rewriter.hi_div0 true)
(set-option :parser.ignore_user_patterns true)
;> unsupported
(set-option :strings-unheard-of true)
;> unsupported

(declare-const w (_ BitVec 8)) (declare-const n Int) (declare-const s String)
(set-option :rewriter.hi_div0 false)
;> unsupported
(check-sat-assuming ((distinct (bvudiv w #x00) #xff)))
;> unknown
(check-sat-assuming ((distinct (bvsrem w #x00) w)))
;> unknown
(check-sat-assuming ((distinct (bvudiv w #x01) w)))
;> unsat
(set-option :rewriter.hi_div0 true)
(check-sat-assuming ((distinct (bvudiv w #x00) #xff)))
;> unsat

(set-option :strings-alpha-card 2) (set-option :arith-no-partial-fun true)
;> unsupported
;> unsupported
(check-sat-assuming ((= (str.len s) 1)))
;> unknown
(check-sat-assuming ((= (div n 0) 7)))
;> unknown
(check-sat-assuming ((= (div n 2) 7)))
;> sat
(set-option :strings-alpha-card 196608)

(reset)
(set-option :pp.bv_literals false) (set-option :MODEL.V2 true)
(declare-sort U 0) (declare-const u U) (declare-const w (_ BitVec 8)) (declare-const |s#0| String)
(declare-fun f (Int U) Int) (declare-fun g (Int Int) Int) (declare-fun h (Int) Int)
(assert (and (= w #x05) (= |s#0| "a") (= (f 1 u) (- 3)) (= (f 7 u) 4) (= (g 2 3) 9)))
(check-sat) (get-value (w)) (get-model)
;> sat
;> ((w (_ bv5 8)))
;> "u -> U!val!0
;> w -> (_ bv5 8)
;> s#0 -> \"a\"
;> f -> {
;>   1 U!val!0 -> (- 3)
;>   7 U!val!0 -> 4
;>   else -> (ite (= (:var 0) 1) (- 3) (ite (= (:var 0) 7) 4 0))
;> }
;> g -> {
;>   2 3 -> 9
;>   else -> 0
;> }
;> h -> {
;>   0
;> }"

(reset)
(set-option :smtlib2_compliant true) (declare-const x Int)
;> success
;> success
