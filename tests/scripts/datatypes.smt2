(declare-datatypes ((List 1) (Tree 1))
  ((par (T) ((nil) (cons (head T) (tail (List T)))))
   (par (T) ((node (label T) (children (List (Tree T))))))))
(define-sort Forest (T) (List (Tree T)))
(declare-const forest (Forest Int))
(assert (match forest ((nil false) ((cons first rest) (and (= first (node 3 (as nil (Forest Int)))) ((_ is nil) rest))))))
(check-sat)
;> sat
(get-value ((label (head forest)) (tail forest)))
;> (((label (head forest)) 3)
;>  ((tail forest) (as nil (List (Tree Int)))))
(check-sat-assuming ((= forest (children (head forest)))))
;> unsat
(define-fun-rec length ((list (List Int))) Int (match list ((nil 0) ((cons _ rest) (+ 1 (length rest))))))
(assert (distinct 2 (length (cons 1 (cons 1 (as nil (List Int)))))))
(check-sat)
;> unsat
