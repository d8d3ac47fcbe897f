(theory Relations

 :smt-lib-version 2.7

 :sorts-description
 "(Tuple A1 ... An) for any sorts, with n >= 0. (Relation A1 ... An) is short for
  (Set (Tuple A1 ... An))."

 :funs (
  (par (A B) (rel.pfun (Relation A B) Bool))
  (par (A B) (rel.ipfun (Relation A B) Bool))
  (par (A B) (rel.dres (Set A) (Relation A B) (Relation A B)))
  (par (A B) (rel.dares (Set A) (Relation A B) (Relation A B)))
  (par (A B) (rel.rres (Relation A B) (Set B) (Relation A B)))
  (par (A B) (rel.rares (Relation A B) (Set B) (Relation A B)))
  (par (A B) (rel.dom (Relation A B) (Set A)))
  (par (A B) (rel.ran (Relation A B) (Set B)))
  (par (A B) (rel.apply (Relation A B) A B))
  (par (A B) (rel.override (Relation A B) (Relation A B) (Relation A B)))
  (par (A B) (rel.transpose (Relation A B) (Relation B A)))
  (par (A B C) (rel.join (Relation A B) (Relation B C) (Relation A C)))
  (par (A B) (rel.product (Relation A) (Relation B) (Relation A B)))
  (par (A B) (rel.product (Set A) (Set B) (Relation A B)))
  (par (A) (rel.tclosure (Relation A A) (Relation A A)))
  (par (A) (rel.iden (Relation A) (Relation A A)))
  (par (A) (rel.iden (Set A) (Relation A A)))
  (par (A B) (rel.image (Relation A B) (Set A) (Set B)))
  (par (A B) (rel.join_image (Relation A B) Int (Relation A)))
  (par (B) (arr.is_array (Relation Int B) Int Bool))
  (par (A B) (arr.get (Relation A B) A B Bool))
  (par (A B) (arr.upd (Relation A B) A B (Relation A B) Bool))
  (arr.sorted (Relation Int Int) Bool)
  (arr.sorted (Relation Int Real) Bool)
  (par (B) (arr.concat (Relation Int B) (Relation Int B) (Relation Int B)))
  (par (A B) (map.put (Relation A B) A B (Relation A B)))
  (par (A B) (map.remove (Relation A B) A (Relation A B)))
 )

 :funs-description
 "(tuple A1 ... An (Tuple A1 ... An)), and ((_ tuple.select i) (Tuple A0 ... An) Ai) for i <= n.
  rel.transpose, rel.join and rel.product take relations of any width.
  ((_ tuple.project i ... k) (Tuple A0 ... An) (Tuple Ai ... Ak)) and
  ((_ rel.project i ... k) (Relation A0 ... An) (Relation Ai ... Ak)), for indexes up to n, keep the fields at
  those indexes, in their order."

 :definition
 "The theory extends FiniteSets. Tuples are the datatype with the one constructor tuple.

  (rel.pfun R)            no two pairs of R share a first component
  (rel.ipfun R)           no two pairs of R share a first or a second component
  (rel.dres D R)          the pairs of R whose first component is in D
  (rel.dares D R)         the pairs of R whose first component is not in D
  (rel.rres R D)          the pairs of R whose second component is in D
  (rel.rares R D)         the pairs of R whose second component is not in D
  (rel.dom R)             the first components of the pairs of R
  (rel.ran R)             the second components of the pairs of R
  (rel.apply R x)         the y with (x, y) in R, if there is exactly one; otherwise it is unspecified
  (rel.override R S)      the union of S and (rel.dares (rel.dom S) R)
  (rel.transpose R)       the tuples of R, reversed
  (rel.join R S)          the tuples (x..., z...) with (x..., y) in R and (y, z...) in S for some y
  (rel.product R S)       the tuples (x..., y...) with (x...) in R and (y...) in S
  (rel.tclosure R)        the least transitive relation that includes R
  (rel.iden S)            the pairs (x, x) with x, or the tuple (x), in S
  (rel.image R S)         (rel.ran (rel.dres S R))
  (rel.join_image R k)    the tuples (x) with x first in k pairs of R or more; the universe if k <= 0
  (arr.is_array A n)      n >= 0, and A is a function whose domain is (set.range 1 n)
  (arr.get A i y)         (i, y) is in A
  (arr.upd A i y B)       for some (i, z) in A, B is A without (i, z) and with (i, y)
  (arr.sorted A)          for all (i, y) and (j, z) in A, i <= j implies y <= z
  (arr.concat A B)        A, with the pairs (i + (set.card A), y) for (i, y) in B
  (map.remove H k)        the pairs of H whose first component is not k
  (map.put H k v)         (map.remove H k), with (k, v)"
)
