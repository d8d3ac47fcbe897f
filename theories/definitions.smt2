; The paper's derived constraints and negations, over its primitives: union, disjointness, size,
; membership, extension and restricted quantifiers. It is a script: put it in front of your own.
;
; Parameters named N, N1, N2 or n are the paper's fresh variables. Give each use new constants for
; them, and do not negate such a use: the built-in symbols are for that.

(define-sort Key () Int)
(define-sort Value () Int)
(define-sort Keys () (Set Key))
(define-sort Pairs () (Relation Key Value))

; Sets.

(define-fun qa.un ((E Keys) (F Keys) (G Keys)) Bool (= G (set.union E F)))

(define-fun qa.subset ((E Keys) (F Keys)) Bool (qa.un E F F))

(define-fun qa.inters ((E Keys) (F Keys) (G Keys) (N1 Keys) (N2 Keys)) Bool
  (and (qa.un G N1 E) (qa.un G N2 F) (set.disjoint N1 N2)))

(define-fun qa.diff ((E Keys) (F Keys) (G Keys) (N Keys)) Bool
  (and (qa.un E G E) (qa.un F G N) (qa.un E N N) (set.disjoint F G)))

; Negations.

(define-fun qa.nun ((E Keys) (F Keys) (G Keys) (n Key)) Bool
  (or (and (set.member n E) (not (set.member n G)))
      (and (set.member n F) (not (set.member n G)))
      (and (set.member n G) (not (set.member n E)) (not (set.member n F)))))

(define-fun qa.nsubset ((E Keys) (F Keys) (n Key)) Bool
  (and (set.member n E) (not (set.member n F))))

(define-fun qa.ndiff ((E Keys) (F Keys) (G Keys) (n Key)) Bool
  (or (and (set.member n E) (not (set.member n F)) (not (set.member n G)))
      (and (set.member n G) (or (not (set.member n E)) (set.member n F)))))

(define-fun qa.nsize ((E Keys) (k Int) (n Int)) Bool (and (= (set.card E) n) (distinct n k)))

; Relations and functions.

(define-fun qa.pfun ((R Pairs)) Bool
  (forall ((x1 Key) (y1 Value) (x2 Key) (y2 Value))
    (=> (set.member (tuple x1 y1) R) (set.member (tuple x2 y2) R) (= x1 x2) (= y1 y2))))

(define-fun qa.ipfun ((R Pairs)) Bool
  (and (qa.pfun R)
       (forall ((x1 Key) (y1 Value) (x2 Key) (y2 Value))
         (=> (set.member (tuple x1 y1) R) (set.member (tuple x2 y2) R) (distinct x1 x2) (distinct y1 y2)))))

(define-fun qa.dres ((z Key) (R Pairs) (S Pairs) (N Pairs)) Bool
  (and (= R (set.union S N))
       (forall ((x Key) (y Value)) (=> (set.member (tuple x y) S) (= x z)))
       (forall ((x Key) (y Value)) (=> (set.member (tuple x y) N) (distinct x z)))))

(define-fun qa.dres-range ((k Int) (m Int) (R Pairs) (S Pairs) (N Pairs)) Bool
  (and (= R (set.union S N))
       (forall ((x Key) (y Value)) (=> (set.member (tuple x y) S) (<= k x m)))
       (forall ((x Key) (y Value)) (=> (set.member (tuple x y) N) (or (< x k) (< m x))))))

(define-fun qa.dares ((z Key) (R Pairs) (S Pairs) (N Pairs)) Bool (qa.dres z R N S))

(define-fun qa.dares-range ((k Int) (m Int) (R Pairs) (S Pairs) (N Pairs)) Bool (qa.dres-range k m R N S))

; Arrays.

(define-fun qa.arr ((A Pairs) (m Int)) Bool
  (and (qa.pfun A)
       (= (set.card A) m)
       (forall ((i Key) (y Value)) (=> (set.member (tuple i y) A) (<= 1 i m)))))

(define-fun qa.get ((A Pairs) (i Key) (y Value) (N Pairs)) Bool
  (and (= A (set.insert (tuple i y) N)) (not (set.member (tuple i y) N))))

(define-fun qa.upd ((A Pairs) (i Key) (y Value) (B Pairs) (n Value) (N Pairs)) Bool
  (and (qa.get A i n N) (= B (set.insert (tuple i y) N))))

(define-fun qa.sorted ((A Pairs)) Bool
  (forall ((i1 Key) (y1 Value) (i2 Key) (y2 Value))
    (=> (set.member (tuple i1 y1) A) (set.member (tuple i2 y2) A) (<= i1 i2) (<= y1 y2))))

; Hash tables.

(define-fun qa.remove ((H Pairs) (k Key) (T Pairs) (N Pairs)) Bool (qa.dares k H T N))

(define-fun qa.put ((H Pairs) (k Key) (v Value) (T Pairs) (N1 Pairs) (N2 Pairs)) Bool
  (and (qa.get T k v N1) (qa.dares k H N1 N2)))
