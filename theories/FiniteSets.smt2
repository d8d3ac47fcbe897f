(theory FiniteSets

 :smt-lib-version 2.7

 :sorts ((Set 1) (Pow 1))

 :funs (
  (par (A) (set.empty (Set A)))
  (par (A) (set.universe (Set A)))
  (par (A) (set.singleton A (Set A)))
  (par (A) (set.insert A (Set A) (Set A) :right-assoc))
  (par (A) (set.union (Set A) (Set A) (Set A) :left-assoc))
  (par (A) (set.inter (Set A) (Set A) (Set A) :left-assoc))
  (par (A) (set.minus (Set A) (Set A) (Set A) :left-assoc))
  (par (A) (set.complement (Set A) (Set A)))
  (par (A) (set.member A (Set A) Bool))
  (par (A) (set.subset (Set A) (Set A) Bool))
  (par (A) (set.disjoint (Set A) (Set A) Bool))
  (par (A) (set.card (Set A) Int))
  (par (A) (set.is_empty (Set A) Bool))
  (par (A) (set.is_singleton (Set A) Bool))
  (par (A) (set.choose (Set A) A))
  (set.range Int Int (Set Int))
  (par (A) (set.all (-> A Bool) (Set A) Bool))
  (par (A) (set.some (-> A Bool) (Set A) Bool))
  (par (A) (set.filter (-> A Bool) (Set A) (Set A)))
  (par (A B) (set.map (-> A B) (Set A) (Set B)))
  (par (A) (set.powerset (Set A) (Set (Set A))))
  (par (A) (set.sum (-> A Int) (Set A) Int))
  (par (A) (set.sum (-> A Real) (Set A) Real))
  (set.min (Set Int) Int)
  (set.min (Set Real) Real)
  (set.max (Set Int) Int)
  (set.max (Set Real) Real)
  (par (A B) (set.fold (-> A B B) B (Set A) B))
  (par (A) (set.of (-> A Bool) (Pow A)))
  (par (A) (set.is_finite (Pow A) Bool))
  (par (A) (set.to_finite (Pow A) (Set A)))
  (par (A) (set.in A (Set A) Bool))
  (par (A) (set.size (Set A) Int))
  (par (A) (set.intersect (Set A) (Set A) (Set A) :left-assoc))
  (par (A) (set.difference (Set A) (Set A) (Set A) :left-assoc))
 )

 :definition
 "The theory extends Ints and HO-Core. (Set A) denotes the finite subsets of what A denotes.

  set.empty               the set with no element
  set.universe            some finite set that includes every set of its sort that a declared symbol holds
  (set.singleton x)       {x}
  (set.insert x S)        the union of {x} and S
  (set.union S T)         the elements of S or of T
  (set.inter S T)         the elements of both S and T
  (set.minus S T)         the elements of S that are not in T
  (set.complement S)      (set.minus set.universe S)
  (set.member x S)        x is an element of S
  (set.subset S T)        every element of S is in T
  (set.disjoint S T)      no element of S is in T
  (set.card S)            the number of elements of S
  (set.is_empty S)        S has no element
  (set.is_singleton S)    S has exactly one element
  (set.choose S)          an element of S, if it has one; otherwise it is unspecified
  (set.range k m)         the integers x with k <= x <= m
  (set.all p S)           p holds of every element of S
  (set.some p S)          p holds of some element of S
  (set.filter p S)        the elements of S of which p holds
  (set.map f S)           the values of f at the elements of S
  (set.powerset S)        the subsets of S
  (set.sum f S)           the sum of the values of f at the elements of S, one for each element
  (set.min S)             the least element of S, if it has one; otherwise it is unspecified
  (set.max S)             the same for the greatest
  (set.fold f z S)        z if S is empty, and otherwise (f x (set.fold f z T)), where x is an unspecified
                          element that depends on S alone, and T is S without x

  (set.comprehension ((x A) ...) guard t) is the set of the values of t for which the guard holds.

  (Pow A) denotes all the subsets of what A denotes, and is another name for (Array A Bool). A symbol of sets or
  relations takes a Pow in place of any Set, and a Set is converted where a Pow is expected. On a Pow,
  set.universe is the whole of A. set.card, set.sum and set.fold are unspecified on an infinite set.

  (set.of p)              the elements of which p holds
  (set.is_finite S)       S is finite
  (set.to_finite S)       S as a Set if it is finite, and otherwise the empty Set

  set.in, set.size, set.intersect and set.difference are other names for set.member, set.card,
  set.inter and set.minus. FiniteSet is another name for Set."

 :values
 "A value of (Set A) is set.empty, (set.singleton v), or (set.insert v1 ... (set.singleton vn)) with
  the values of A in ascending order. One with more than 1,000 elements may be a union of ranges
  and of their images under set.map."
)
