//! Terms that are made by filling in a template.
//!
//! A table lists sorts, each followed by a template of that sort. `T` is the table's subject, `(? sort)` is any term,
//! and `(outer sort)` is one with no variable. `(each head ...)` is one of the heads.

use super::Generator;
use super::themes::Feature;
use crate::expression::{Expression, joined};
use crate::script::{Sort, sorted_names};

const BINDERS: [&str; 4] = ["lambda", "forall", "exists", "set.comprehension"];
/// No binder starts where this many variables are in scope.
const MOST_BOUND: usize = 2;

const SUMS: &str = "
    Int  (set.sum (lambda ((a T)) (? Int)) (? (Set T)))
    Int  (set.sum (lambda ((a T)) (ite (? Bool) (? Int) 0)) (? (Set T)))
    Int  (set.sum (lambda ((a Int)) (? Int)) (set.range (? Int) (? Int)))
    Real (set.sum (lambda ((a T)) (? Real)) (? (Set T)))
    Int  ((each set.min set.max) (? (Set Int)))
    Real ((each set.min set.max) (? (Set Real)))
    Int  (set.fold (lambda ((a T) (b Int)) ((each + + -) (? Int) b)) (? Int) (? (Set T)))
    Int  (set.fold (lambda ((a T) (b Int)) (? Int)) (? Int) (? (Set T)))
    Int  (set.fold (lambda ((a T) (b Int)) (ite (? Bool) (+ b (? Int)) b)) (? Int) (? (Set T)))
    Int  (set.fold (lambda ((a Int) (b Int)) (ite ((each < <= > >=) a b) a b)) (? Int) (? (Set Int)))
    Bool (set.fold (lambda ((a T) (b Bool)) ((each and or) ((each = distinct) a (outer T)) b)) (? Bool) (? (Set T)))
    (Set T) (set.fold (lambda ((a T) (b (Set T))) (set.insert (? T) b)) (? (Set T)) (? (Set T)))";

const COUNTING: &str = "
    Int  (set.card (set.filter (lambda ((a Int)) (? Bool)) (set.range (? Int) (? Int))))
    Int  (set.card (set.filter (lambda ((a Int)) (= (mod a (each 2 3)) (each 0 1))) (set.range (? Int) (? Int))))
    Int  (set.card (set.filter (lambda ((a T)) (? Bool)) (? (Set T))))
    Int  (set.card (set.map (lambda ((a T)) (? (each T Int))) (? (Set T))))
    Bool (forall ((a T)) (=> (set.member a (outer (Set T)))
           ((each <= >= =) (set.card (set.filter (lambda ((b T)) (? Bool)) (? (Set T)))) (? Int))))
    Bool (forall ((a Int)) (=> (<= (outer Int) a (outer Int)) (= (? Int) (? Int))))
    Bool (forall ((a T) (b T)) (=> (and (set.member a S0) (set.member b S0) (= (f0 a) (f0 b))) (= a b)))
    Bool (forall ((a T)) (=> (set.member a S0) (set.member (f0 a) (outer (Set T)))))
    Bool (forall ((a (Set T))) (=> (set.subset a (outer (Set T))) (? Bool)))";

const BAGS: &str = "
    (Bag T) ((each bag.union_disjoint bag.union_max bag.inter_min) (? (Bag T)) (? (Bag T)))
    (Bag T) ((each bag.union_disjoint bag.difference_subtract bag.difference_remove) (? (Bag T)) (? (Bag T)))
    (Bag T) (bag (? T) (? Int))
    (Bag T) (bag.setof (? (Bag T)))
    (Bag T) (bag.from_set (? (Set T)))
    (Bag T) (bag.filter (lambda ((a T)) (? Bool)) (? (Bag T)))
    (Bag T) (bag.map (lambda ((a T)) (? T)) (? (Bag T)))
    (Bag T) (arr.bag (? (Relation Int T)))
    (Set T) (bag.to_set (? (Bag T)))
    T    (bag.choose (? (Bag T)))
    Int  (bag.card (? (Bag T)))
    Int  (bag.card (? (Bag T)))
    Int  (bag.count (? T) (? (Bag T)))
    Int  (bag.count (? T) (? (Bag T)))
    Int  (bag.fold (lambda ((a T) (b Int)) (+ (? Int) b)) (? Int) (? (Bag T)))
    Bool (bag.fold (lambda ((a T) (b Bool)) ((each and or) ((each = distinct) a (outer T)) b)) (? Bool) (? (Bag T)))
    Bool (bag.member (? T) (? (Bag T)))
    Bool (bag.subbag (? (Bag T)) (? (Bag T)))
    Bool (bag.is_singleton (? (Bag T)))
    Bool ((each bag.all bag.some) (lambda ((a T)) (? Bool)) (? (Bag T)))";

const SEQUENCES: &str = "
    (Seq T) (seq.++ (? (Seq T)) (? (Seq T)))
    (Seq T) (seq.++ (? (Seq T)) (seq.unit (? T)) (? (Seq T)))
    (Seq T) (seq.extract (? (Seq T)) (? Int) (? Int))
    (Seq T) (seq.at (? (Seq T)) (? Int))
    (Seq T) (seq.rev (? (Seq T)))
    (Seq T) (seq.update (? (Seq T)) (? Int) (? (Seq T)))
    (Seq T) (seq.replace (? (Seq T)) (? (Seq T)) (? (Seq T)))
    (Seq T) (seq.map (lambda ((a T)) (? T)) (? (Seq T)))
    T    (seq.nth (? (Seq T)) (? Int))
    Int  (seq.len (? (Seq T)))
    Int  (seq.indexof (? (Seq T)) (? (Seq T)) (? Int))
    Bool ((each seq.prefixof seq.suffixof seq.contains) (? (Seq T)) (? (Seq T)))
    Bool ((each seq.prefixof seq.suffixof seq.contains) (? (Seq T)) (? (Seq T)))
    Bool (forall ((a Int)) (=> (< (- 1) a (seq.len x0)) ((each = distinct) (seq.nth x0 a) (? T))))";

const FOLDS: &str = "
    (Seq T) (seq.filter (lambda ((a T)) (? Bool)) (? (Seq T)))
    (Seq T) (seq.filter (lambda ((a T)) ((each = distinct) a (outer T))) (? (Seq T)))
    (Seq T) (seq.mapi (lambda ((a Int) (b T)) (? T)) (? Int) (? (Seq T)))
    (Set T) (seq.to_set (? (Seq T)))
    (Bag T) (seq.to_bag (? (Seq T)))
    Int  (set.card (seq.to_set (? (Seq T))))
    Int  (bag.count (? T) (seq.to_bag (? (Seq T))))
    Bool ((each = bag.subbag) (seq.to_bag (? (Seq T))) (seq.to_bag (? (Seq T))))
    Bool ((each = set.subset) (seq.to_set (? (Seq T))) (seq.to_set (? (Seq T))))
    Bool (seq.contains (? (Seq T)) (seq.unit (? T)))
    Int  (seq.foldl (lambda ((a Int) (b T)) (? Int)) (? Int) (? (Seq T)))
    Int  (seq.foldl (lambda ((a Int) (b T)) (ite ((each = distinct) b (outer T)) (+ a (? Int)) a)) (? Int) (? (Seq T)))
    Int  (seq.foldl (lambda ((a Int) (b Int)) ((each + + -) a b)) (? Int) (? (Seq Int)))
    Int  (seq.foldl (lambda ((a Int) (b Int)) (ite ((each < <= > >=) a b) a b)) (? Int) (? (Seq Int)))
    Int  (seq.foldli (lambda ((a Int) (b Int) (c T)) (+ b (? Int))) (? Int) (? Int) (? (Seq T)))
    Bool (seq.foldl (lambda ((a Bool) (b T)) ((each and or xor =>) (? Bool) a)) (? Bool) (? (Seq T)))
    (Set T) (seq.foldl (lambda ((a (Set T)) (b T)) (ite (? Bool) (set.insert (? T) a) a)) (? (Set T)) (? (Seq T)))
    (Seq T) (seq.foldl (lambda ((a (Seq T)) (b T)) (seq.++ (seq.unit (? T)) a)) (? (Seq T)) (? (Seq T)))
    (Seq T) (seq.foldl (lambda ((a (Seq T)) (b T)) (ite (? Bool) a (seq.++ a (seq.unit b)))) (? (Seq T)) (? (Seq T)))
    Bool (forall ((a Int)) (=> (< (- 1) a (seq.len (seq.filter (lambda ((b T)) (distinct b (seq.nth x0 0))) x0)))
           ((each = distinct) (seq.nth (seq.filter (lambda ((b T)) (distinct b (seq.nth x0 0))) x0) a) (outer T))))";

const STRINGS: &str = "
    T    (str.from_int (? Int))
    Int  ((each str.to_int str.to_code) (? T))
    Int  (str.to_int (str.++ (str.from_int (? Int)) (? T)))
    Bool ((each str.< str.<=) (? T) (? T))
    T    (str.++ (? T) (? T))
    T    (str.substr (? T) (? Int) (? Int))
    T    (str.at (? T) (? Int))
    T    (str.rev (? T))
    T    (str.update (? T) (? Int) (? T))
    T    (str.replace (? T) (? T) (? T))
    Int  (str.len (? T))
    Int  (str.indexof (? T) (? T) (? Int))
    Bool ((each str.prefixof str.suffixof str.contains) (? T) (? T))";

const CLOSURES: &str = "
    (Relation T T) (rel.tclosure (? (Relation T T)))
    (Relation T T) (rel.tclosure (? (Relation T T)))
    (Relation T T) (rel.tclosure (? (Relation T T)))
    (Relation T T) ((each (_ rel.project 1 0) (_ rel.project 0 0)) (? (Relation T T)))
    (Relation T T) (set.singleton ((_ tuple.project 1 0) (? (Tuple T T))))
    (Relation T T) (rel.iden (? (Set T)))
    (Relation T T) (rel.product (? (Set T)) (? (Set T)))
    (Relation T T) (set.comprehension ((a T) (b T))
                     (and (set.member (tuple a b) (outer (Relation T T))) (? Bool)) (tuple (? T) (? T)))
    (Set T) (rel.image (? (Relation T T)) (? (Set T)))
    (Set T) (set.comprehension ((a T)) (and (set.member a (outer (Set T))) (? Bool)) (? T))
    (Set (Set T)) (set.powerset (? (Set T)))
    Int  (set.card (set.powerset (? (Set T))))
    Int  (set.card (rel.join_image (? (Relation T T)) (each 1 2 3)))
    Bool (set.member (tuple (? T)) (rel.join_image (? (Relation T T)) (each 1 2)))
    Bool (set.member (tuple (? T) (? T)) (rel.tclosure (? (Relation T T))))
    Bool (set.member (tuple (? T) (? T)) (rel.tclosure (? (Relation T T))))
    Bool (set.member (tuple (? T) (? T)) (rel.tclosure (set.union (? (Relation T T)) (? (Relation T T)))))
    Bool (set.subset (rel.tclosure (? (Relation T T))) (? (Relation T T)))
    Bool ((each set.all set.some) (lambda ((a (Set T))) (set.member (? T) (? (Set T)))) (set.powerset (? (Set T))))";

const WORDS: &str = "
    T    ((each bvadd bvsub bvmul bvand bvor bvxor) (? T) (? T))
    T    ((each bvadd bvmul bvand bvor bvxor) (? T) (? T) (? T))
    T    ((each bvnand bvnor bvxnor bvshl bvlshr bvashr) (? T) (? T))
    T    ((each bvudiv bvurem bvsdiv bvsrem bvsmod) (? T) (? T))
    T    ((each bvnot bvneg (_ rotate_left 1) (_ rotate_right 2)) (? T))
    T    (bvite (? (_ BitVec 1)) (? T) (? T))
    Bool ((each bvumul_noovfl bvsmul_noovfl bvsmul_noudfl) (? T) (? T))
    (_ BitVec 1) (bvcomp (? T) (? T))
    (_ BitVec 1) ((_ extract 0 0) (? T))
    (_ BitVec 2) ((each (_ extract 1 0) (_ extract 2 1)) (? (_ BitVec 3)))
    (_ BitVec 2) ((_ int_to_bv 2) (? Int))
    (_ BitVec 3) ((_ int_to_bv 3) (? Int))
    (_ BitVec 3) (concat (? (_ BitVec 1)) (? (_ BitVec 2)))
    (_ BitVec 3) ((each (_ zero_extend 1) (_ sign_extend 1)) (? (_ BitVec 2)))
    (_ BitVec 4) ((_ int_to_bv 4) (? Int))
    (_ BitVec 4) ((each (_ repeat 2) (_ zero_extend 2) (_ sign_extend 2)) (? (_ BitVec 2)))
    Int  ((each ubv_to_int sbv_to_int) (? T))
    Bool ((each bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge) (? T) (? T))
    Bool ((each bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo) (? T) (? T))";

const PRODUCTS: &str = "
    T    (* (? T) (? T))
    T    (* (? T) (+ (? T) (? T)))
    T    (* (? T) (? T) (? T))
    T    (^ (? T) (each 0 1 2 3))
    Int  (^ (each 2 (- 1) (? Int)) (abs (? Int)))
    Int  ((each div mod) (? Int) (? Int))
    Real (/ (? Real) (? Real))";

const STEPS: &str = "
    Bool (forall ((a Int)) (=> (<= (outer Int) a (outer Int))
           ((each < <= = >= >) (select x0 (+ a 1)) (+ (select x0 a) (each 0 0 1 (- 1) (outer Int))))))
    Bool (forall ((a Int)) (=> (and (<= (outer Int) a (outer Int)) ((each <= >= =) (select x0 a) (outer Int)))
           ((each <= >= =) (select x0 ((each + -) a 1)) (? Int))))";

const SLICES: &str = "
    Int  (set.card (rel.dres (set.singleton (? T)) (outer (Relation T T))))
    Int  (set.card (rel.rres (outer (Relation T T)) (set.singleton (? T))))
    Int  (set.card (set.inter (set.range (? T) (? T)) (outer (Set T))))
    Int  (set.card (set.filter (lambda ((a T)) ((each = distinct < <= >) a (outer T))) (outer (Set T))))
    (Relation T T) (rel.join (set.singleton (tuple (? T) (? T))) (outer (Relation T T)))
    (Relation T T) (rel.join (outer (Relation T T)) (set.singleton (tuple (? T) (? T))))
    (Set T) (set.comprehension ((a T) (b T)) (and (set.member (tuple b a) (outer (Relation T T))) (= a (? T))) (? T))
    Bool (= (set.card (set.map (lambda ((a T)) (? T)) (set.range 0 2))) 3)
    Bool (= (set.map (lambda ((a T)) (? T)) (set.filter (lambda ((a T)) (? Bool)) (set.range 1 2))) (set.range 0 1))
    Bool (= (set.card (rel.ran (outer (Relation T T)))) (each 3 5))";

const QUORUMS: &str = "
    Bool (exists ((a (Set T))) (and (set.subset a (outer (Set T))) ((each > >= = <=) (set.card a) (outer Int))
           (forall ((b T)) (=> (set.member b a) (? Bool)))))
    Bool (exists ((a (Set T))) (and (set.subset a S0) (> (* 2 (set.card a)) (set.card S0)) (? Bool)))
    Bool (forall ((a (Set T))) (=> (and (set.subset a S0) (> (* 2 (set.card a)) (set.card S0)))
           (exists ((b T)) (and (set.member b a) (? Bool)))))
    Bool (exists ((a (Set T))) (and (set.subset (outer (Set T)) a) (set.subset a (outer (Set T))) (? Bool)))
    Bool (forall ((a (Set T))) (=> (set.subset a (outer (Set T)))
           (or ((each = <= >) (set.card ((each set.inter set.minus set.union) a (outer (Set T)))) (? Int)) (? Bool))))
    Bool (forall ((a (Set T)) (b (Set T))) (=> (and (set.subset a S0) (set.subset b (outer (Set T))) (? Bool))
           ((each = < <= distinct) (set.card (? (Set T))) (? Int))))
    Bool (forall ((a (Set T))) (? Bool))
    Bool (<= (set.card S0) (each 2 3 4))";

const KEYS: &str = "
    Bool (forall ((a T)) ((each <= < =) (set.card (rel.dres (set.singleton a) (outer (Relation T T)))) (each 1 2 (? Int))))
    Bool (forall ((a T)) (=> (set.member a (outer (Set T)))
           ((each <= >= =) (set.card (rel.rres (outer (Relation T T)) (set.singleton a))) (each 1 2 (? Int)))))
    Bool ((each <= >) (set.card (outer (Relation T T))) (* (each 1 2) (set.card (outer (Set T)))))
    Int  (set.sum (lambda ((a T)) (set.card (rel.dres (set.singleton a) (outer (Relation T T))))) (outer (Set T)))
    Bool (forall ((a T)) (not (set.member (tuple a a) (rel.tclosure (outer (Relation T T))))))
    Bool (forall ((a T)) (=> (set.member a S0)
           (exists ((b T)) (and (set.member b S0) (set.member (tuple (each a b) (each b a)) (outer (Relation T T)))))))
    Bool (forall ((a T) (b T) (c T))
           (=> (and (set.member (tuple a b) S1) (set.member (tuple b c) S1)) (set.member (tuple a c) S1)))
    Bool (set.subset (outer (Relation T T)) (rel.product (set.map (lambda ((a T)) (tuple a)) S0) (set.map (lambda ((a T)) (tuple a)) S0)))";

const WITNESSES: &str = "
    Bool (exists ((a (Array Int Int)))
           (and (forall ((b Int)) (=> (<= (outer Int) b (outer Int)) ((each = <= >) (select a b) (? Int)))) (? Bool)))
    Bool (exists ((a (Array Int Int))) (forall ((b Int)) (=> (<= 0 b (outer Int))
           (and (<= 0 (select a b) (outer Int)) (= (select (outer (Array Int Int)) b) (select x0 (select a b)))))))";

/// The table of `feature`, and its subject, if `sort` gives it one.
fn table(feature: Feature, sort: &Sort) -> Option<(&'static str, Sort)> {
    Some(match (feature, sort) {
        (Feature::Sums, Sort::Set(element)) => (SUMS, (**element).clone()),
        (Feature::Counting, Sort::Set(element)) => (COUNTING, (**element).clone()),
        (Feature::Bags, Sort::Bag(element)) => (BAGS, (**element).clone()),
        (Feature::Sequences, Sort::Sequence(element)) => (SEQUENCES, (**element).clone()),
        (Feature::Folds, Sort::Sequence(element)) => (FOLDS, (**element).clone()),
        (Feature::Sequences, Sort::String) => (STRINGS, Sort::String),
        (Feature::Closures, _) => (CLOSURES, sort.columns()?.0),
        (Feature::Quorums, Sort::Array(..)) => (WITNESSES, Sort::Int),
        (Feature::Quorums, _) if sort.columns().is_some() => (KEYS, sort.columns()?.0),
        (Feature::Quorums, Sort::Set(element)) => (QUORUMS, (**element).clone()),
        (Feature::Data, _) => (SLICES, sort.columns()?.0),
        (Feature::Words, Sort::Word(_)) => (WORDS, sort.clone()),
        (Feature::Products, Sort::Int | Sort::Real) => (PRODUCTS, sort.clone()),
        (Feature::Conjectures, Sort::Array(..)) => (STEPS, Sort::Int),
        _ => return None,
    })
}

impl Generator {
    /// The sorts and templates that the theme has for the script's sorts.
    pub(super) fn templates(&self) -> Vec<(Sort, Expression)> {
        let tables =
            self.theme.features.iter().flat_map(|&each| self.sorts.iter().filter_map(move |sort| table(each, sort)));
        let mut templates = Vec::new();
        for (text, subject) in tables {
            let written = Expression::parse(&subject.to_string());
            let about =
                |part: &Expression| part.map(&mut |part| if part.text() == "T" { written.clone() } else { part });
            let rows = Expression::parse_all(text);
            let rows = rows.chunks(2).filter(|row| self.suits(&row[1], &subject));
            templates.extend(rows.map(|row| (Sort::read(&about(&row[0])), about(&row[1]))));
        }
        templates
    }

    /// Whether the declared symbols that `template` names have the sorts that it needs.
    fn suits(&self, template: &Expression, subject: &Sort) -> bool {
        let is_map = self.signature.functions.get("f0") == Some(&(vec![subject.clone()], subject.clone()));
        let is_first = matches!(&self.sorts[0], Sort::Sequence(part) | Sort::Set(part) | Sort::Array(_, part) if **part == *subject);
        let is_misfit =
            |name: &str| ["x0", "S0"].contains(&name) && !(is_first && self.signature.constants.contains_key(name));
        (!template.mentions("f0") || is_map) && !template.any_atom(&is_misfit)
    }

    /// Half of the time, a term from a template, if there is one of this sort.
    pub(super) fn production(&mut self, sort: &Sort, depth: u32) -> Option<String> {
        let may_bind = self.bound.len() < MOST_BOUND;
        let fits = |row: &&(Sort, Expression)| {
            row.0 == *sort && (may_bind || !row.1.any_atom(&|name| BINDERS.contains(&name)))
        };
        let fitting: Vec<Expression> = self.templates.iter().filter(fits).map(|row| row.1.clone()).collect();
        let template = (!fitting.is_empty() && self.one_in(2)).then(|| self.pick(&fitting))?;
        Some(self.filled(&template, depth))
    }

    fn filled(&mut self, template: &Expression, depth: u32) -> String {
        match template.split() {
            (_, []) => template.to_string(),
            ("each", choices) => {
                let choice = self.pick(choices);
                self.filled(&choice, depth)
            }
            ("?", [sort]) => {
                let sort = Sort::parse(&self.filled(sort, depth));
                self.relevant(&sort, depth)
            }
            ("outer", [sort]) => self.closed(|generator| generator.term(&Sort::read(sort), depth.min(1))),
            (head, [variables, bodies @ ..]) if BINDERS.contains(&head) => {
                format!("({head} {})", self.filled_binder(variables, bodies, depth))
            }
            _ => format!("({})", joined(template.items().iter().map(|part| self.filled(part, depth)), " ")),
        }
    }

    fn filled_binder(&mut self, variables: &Expression, bodies: &[Expression], depth: u32) -> String {
        let (own, sorts): (Vec<String>, Vec<Sort>) = sorted_names(variables.items()).into_iter().unzip();
        self.binding(&sorts, |generator, names| {
            let renamed = bodies.iter().map(|body| body.substituted(&own, names));
            joined(renamed.map(|body| generator.filled(&body, depth.min(1))), " ")
        })
    }

    /// A term that mentions a variable in scope, if a few tries give one.
    pub(super) fn relevant(&mut self, sort: &Sort, depth: u32) -> String {
        let mut tries = if self.bound.is_empty() { 1 } else { 3 };
        loop {
            let term = match sort {
                Sort::Bool => self.atom(depth),
                _ if self.bound.len() == 1 && tries < 3 => self.read(sort, 0).unwrap_or_else(|| self.leaf(sort)),
                _ => self.term(sort, depth),
            };
            tries -= 1;
            if tries == 0 || self.bound.iter().any(|variable| Expression::parse(&term).mentions(&variable.0)) {
                return term;
            }
        }
    }
}
