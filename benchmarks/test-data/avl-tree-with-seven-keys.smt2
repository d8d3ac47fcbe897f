; There is an AVL tree with seven keys.
(set-info :status sat)
(declare-datatype T ((leaf) (node (l T) (k Int) (r T))))
(define-fun-rec keys ((t T)) (Set Int) (ite ((_ is leaf) t) (as set.empty (Set Int)) (set.insert (k t) (set.union (keys (l t)) (keys (r t))))))
(define-fun-rec h ((t T)) Int (ite ((_ is leaf) t) 0 (+ 1 (ite (> (h (l t)) (h (r t))) (h (l t)) (h (r t))))))
(define-fun-rec avl ((t T) (lo Int) (hi Int)) Bool (or ((_ is leaf) t) (and (< lo (k t) hi) (<= (- 1) (- (h (l t)) (h (r t))) 1) (avl (l t) lo (k t)) (avl (r t) (k t) hi))))
(declare-const t T)(assert (avl t 0 100))(assert (= (set.card (keys t)) 7))
(check-sat)
