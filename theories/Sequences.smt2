(theory Sequences

 :smt-lib-version 2.7

 :sorts ((Seq 1) (String 0) (Unicode 0))

 :funs (
  (par (A) (seq.empty (Seq A)))
  (par (A) (seq.unit A (Seq A)))
  (par (A) (seq.++ (Seq A) (Seq A) (Seq A) :left-assoc))
  (par (A) (seq.len (Seq A) Int))
  (par (A) (seq.nth (Seq A) Int A))
  (par (A) (seq.extract (Seq A) Int Int (Seq A)))
  (par (A) (seq.at (Seq A) Int (Seq A)))
  (par (A) (seq.update (Seq A) Int (Seq A) (Seq A)))
  (par (A) (seq.rev (Seq A) (Seq A)))
  (par (A) (seq.contains (Seq A) (Seq A) Bool))
  (par (A) (seq.prefixof (Seq A) (Seq A) Bool))
  (par (A) (seq.suffixof (Seq A) (Seq A) Bool))
  (par (A) (seq.indexof (Seq A) (Seq A) Int Int))
  (par (A) (seq.replace (Seq A) (Seq A) (Seq A) (Seq A)))
  (par (A B) (seq.map (-> A B) (Seq A) (Seq B)))
  (par (A B) (seq.mapi (-> Int A B) Int (Seq A) (Seq B)))
  (par (A) (seq.filter (-> A Bool) (Seq A) (Seq A)))
  (par (A B) (seq.foldl (-> B A B) B (Seq A) B))
  (par (A B) (seq.fold_left (-> B A B) B (Seq A) B))
  (par (A B) (seq.foldli (-> Int B A B) Int B (Seq A) B))
  (par (A B) (seq.fold_lefti (-> Int B A B) Int B (Seq A) B))
  (par (A) (seq.to_set (Seq A) (Set A)))
  (par (A) (seq.to_bag (Seq A) (Bag A)))
  (par (A) (seq.tabulate (-> Int A) Int (Seq A)))
  (str.++ String String String :left-assoc)
  (str.len String Int)
  (str.substr String Int Int String)
  (str.at String Int String)
  (str.update String Int String String)
  (str.rev String String)
  (str.contains String String Bool)
  (str.prefixof String String Bool)
  (str.suffixof String String Bool)
  (str.indexof String String Int Int)
  (str.replace String String String String)
  (str.< String String Bool :chainable)
  (str.<= String String Bool)
  (str.to_code String Int)
  (str.to_int String Int)
  (str.from_int Int String)
 )

 :definition
 "(Seq A) denotes the finite lists over A, indexed from 0. String is (Seq Unicode), where Unicode has the
  196,608 characters of the standard's theory of strings. str.<, str.<=, str.to_code, str.to_int and
  str.from_int are that theory's. Each other str symbol is the seq symbol of its name, and str.substr is
  seq.extract.

  (seq.nth s i)           the item at i; outside the bounds it is unspecified
  (seq.extract s i n)     at most n items from i on; empty unless i is an index of s
  (seq.at s i)            (seq.extract s i 1)
  (seq.update s i t)      s with t written over it from i on, at the same length; s if i is no index
  (seq.contains s t)      t stands in s, with its items side by side
  (seq.prefixof t s)      s starts with t
  (seq.suffixof t s)      s ends with t
  (seq.indexof s t i)     the first place of t in s from i on, or -1; -1 also if i is negative
  (seq.replace s t u)     s with u for the first t, if there is one
  (seq.map f s)           the values of f at the items of s
  (seq.mapi f k s)        the values (f (+ k i) x), for each item x of s and its index i
  (seq.filter p s)        the items of s that satisfy p, in their order
  (seq.foldl f z s)       (f ... (f (f z x0) x1) ...), for the items x0, x1, ... of s; also seq.fold_left
  (seq.foldli f k z s)    the same, where f first gets k plus the item's index; also seq.fold_lefti
  (seq.to_set s)          the set of the items of s
  (seq.to_bag s)          the bag that holds each item as often as s does
  (seq.tabulate f n)      the values of f at 0 to n - 1"

 :values
 "A value of (Seq A) is seq.empty, (seq.unit v), or a seq.++ of units; a string is a literal. One with more
  than 1,000 items has a seq.tabulate for each run."
)
