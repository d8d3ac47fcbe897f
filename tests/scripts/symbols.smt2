; The symbols that z3py and cvc5 print. Each is evaluated, and then reasoned about.
(declare-const s (Seq Int)) (declare-const n Int) (declare-const w String) (declare-const v String)
(define-fun two () (Seq Int) (seq.++ (seq.unit 1) (seq.unit 2)))
(define-fun odd ((x Int)) Bool (= (mod x 2) 1))
(define-fun digits ((a Int) (x Int)) Int (+ (* 10 a) x))
(define-fun placed ((i Int) (a Int) (x Int)) Int (+ (* 100 a) (* 10 i) x))
(define-fun shifted ((i Int) (x Int)) Int (+ (* 10 i) x))
(check-sat-using (then simplify smt) :random-seed 1)
;> sat
(eval (seq.foldl digits 7 two)) (eval (seq.fold_left digits 7 two)) (eval (seq.foldli placed 3 7 two))
;> 712
;> 712
;> 73142
(eval (seq.mapi shifted 3 two)) (eval (seq.filter odd (seq.++ two (seq.unit 5) two)))
;> (seq.++ (seq.unit 31) (seq.unit 42))
;> (seq.++ (seq.unit 1) (seq.unit 5) (seq.unit 1))
(eval (seq.to_set (seq.++ two two))) (eval (seq.to_bag (seq.++ two (seq.unit 2))))
;> (set.insert 1 (set.singleton 2))
;> (bag.union_disjoint (bag 1 1) (bag 2 2))
(eval (tuple (^ 2 10) (^ 0 0) (^ 2 (- 1)) (^ (- 1) (- 3)) (^ 2.0 (- 2)) (^ 3 (seq.len two))))
;> (tuple 1024 1 0 (- 1) (/ 1.0 4.0) 9)
(eval (tuple (str.to_int "042") (str.to_int "") (str.to_int "4a") (str.from_int 42) (str.from_int (- 1))))
;> (tuple 42 (- 1) (- 1) "42" "")
(eval (tuple (str.to_code "A") (str.to_code "AB") (str.< "ab" "b" "ba") (str.< "a" "a") (str.<= "a" "a")))
;> (tuple 65 (- 1) true false true)
(eval (tuple (bvite #b1 #x3 #x4) (bvite #b0 #x3 #x4) ((_ bv2int 4) #xf) (bvsmul_noovfl #x8 #x2) (bvsmul_noudfl #x8 #x2)))
;> (tuple #x3 #x4 15 true false)
(eval ((_ tuple.project 2 0 0) (tuple 1 2 3)))
;> (tuple 3 1 1)
(eval ((_ rel.project 1) (set.insert (tuple 1 7) (tuple 2 7) (set.singleton (tuple 3 9)))))
;> (set.insert (tuple 7) (set.singleton (tuple 9)))

; Folds, filters and powers of unknowns.
(push)
(assert (and (= (seq.foldl digits 0 s) 47) (= (seq.len s) 2) (= (seq.nth s 1) 7)))
(check-sat) (eval s)
;> sat
;> (seq.++ (seq.unit 4) (seq.unit 7))
(pop)
(check-sat (seq.contains (seq.filter odd s) (seq.unit 4)))
;> unsat
(check-sat (> (set.card (seq.to_set s)) (bag.card (seq.to_bag s))))
;> unsat
(check-sat (distinct (seq.len (seq.mapi shifted n s)) (seq.len s)))
;> unsat
(check-sat (= (^ 2 n) 32)) (eval n)
;> sat
;> 5
(check-sat (>= n 0) (<= (^ 2 n) n))
;> unsat

; Strings.
(check-sat (str.< w v) (str.< v w))
;> unsat
(check-sat (distinct w v) (not (str.< w v)) (not (str.< v w)))
;> unsat
(check-sat (str.< "a" w "c") (= (str.len w) 1)) (eval w)
;> sat
;> "b"
(check-sat (= (str.to_code w) (str.to_code v) 65) (distinct w v))
;> unsat
(check-sat (= (str.to_int w) 407) (= (str.len w) 3)) (eval w)
;> sat
;> "407"
(check-sat (>= n 0) (distinct (str.to_int (str.from_int n)) n))
;> unsat
(check-sat (= (str.from_int n) "12")) (eval n)
;> sat
;> 12
(check-sat (= (str.from_int n) "012"))
;> unsat

; Built-in lists, and a recursive call with an index.
(push)
(declare-const l (List Int))
(define-funs-rec ((total ((k (List Int))) Int)) ((ite (is-nil k) 0 (+ (head k) ((_ total 0) (tail k))))))
(assert (and (= (tail l) (insert 2 nil)) ((_ is insert) l) (= ((_ total 0) l) 7)))
(check-sat) (eval (head l))
;> sat
;> 5
(declare-const flags (List Bool))
(eval nil)
;> (error "line 82 column 7: the sort of nil is not clear here; write (as nil sort)")
(pop)

; The closure of a predicate is the least transitive relation that includes it.
(push)
(declare-sort U 0) (declare-fun r (U U) Bool) (declare-fun marked (U) Bool) (declare-const a U) (declare-const b U)
(push)
(assert (and (r a b) (r b a) (not ((_ transitive-closure r) a a))))
(check-sat)
;> unsat
(pop)
(push)
(assert (and (r a b) (not ((_ transitive-closure r) a a))))
(check-sat) (eval ((_ transitive-closure r) a b))
;> sat
;> true
(pop)
(assert (forall ((x U) (y U)) (=> (and (marked x) (r x y)) (marked y))))
(assert (and (marked a) (not (marked b))))
(check-sat ((_ transitive-closure r) a b))
;> unsat
(assert ((_ transitive-closure r) a b))
(check-sat)
;> unsat
(pop)

; A script's own names hide these.
(push)
(declare-sort List 0) (declare-const nil List) (define-fun head ((k List)) Int 3) (define-fun ^ ((x Int) (y Int)) Int (+ x y))
(define-fun seq.filter ((x Int)) Int x) (define-fun bvite ((x Int)) Int x) (define-fun str.to_int ((x Int)) Int x)
(check-sat) (eval (^ (head nil) (seq.filter (bvite (str.to_int 2)))))
;> sat
;> 5
(pop)

(eval (^ 2 0.5))
;> (error "line 118 column 12: the exponent of ^ must be a whole number")
(eval ((_ tuple.project 2) (tuple 1 2)))
;> (error "line 120 column 25: (Tuple Int Int) has no field 2, counting from 0")
(eval ((_ transitive-closure digits) 1 2))
;> (error "line 122 column 30: digits is no predicate on two values of one sort")
(eval ((_ digits 0) 1 2))
;> (error "line 124 column 11: unknown indexed symbol digits")
(check-sat-using)
;> (error "line 126 column 17: unexpected ); the form is (check-sat-using tactic :keyword value ...)")
