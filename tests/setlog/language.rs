//! What each construct means. Every goal here has one solution or none.

use crate::{answers, run};

/// Each line is a goal, `-->`, and its only answer.
fn check(table: &str) {
    for (goal, expected) in table.trim().lines().map(|line| line.split_once("-->").unwrap()) {
        let mut expected = vec![expected.trim(), "no"];
        expected.dedup();
        assert_eq!(answers(&["--models", "2"], goal), expected, "{goal}");
    }
}

#[test]
fn arithmetic() {
    check(
        "X is 2*3 - -1 & Y + 1 =:= X.                --> X = 7, Y = 6
         X > 1 & X =< 3 & X =\\= 3.                  --> X = 2
         X is 7 div -2 & Y is 7 mod -2.              --> X = -4, Y = -1
         X is -7 div 2 & Y is -7 mod 2.              --> X = -4, Y = 1
         X is 1 div 0.                               --> no
         X is 100000000000000000000 + 1.             --> X = 100000000000000000001
         1 < 2 implies 2 < 1.                        --> no
         _Hidden > 1 & _ < 0.                        --> yes",
    );
}

#[test]
fn sets() {
    check(
        "un({1},{2},A) & inters(A,int(2,5),B) & diff(A,B,C). --> A = {1,2}, B = {2}, C = {1}
         {1,2} = {1/R} & 1 nin R.                    --> R = {2}
         size(A,2) & subset(A,int(3,5)) & disj(A,{4}). --> A = {3,5}
         ssubset(A,{1}).                             --> A = {}
         X in {{1},{}} & size(X,1).                  --> X = {1}
         A = int(1,1000000000) & size(A,N).          --> A = int(1,1000000000), N = 1000000000
         nun(A,A,A) or ninters(A,A,A) or ndiff(A,A,{}) or nsubset(A,A) or ndisj(A,{}) or nsize({},0). --> no",
    );
}

#[test]
fn relations_arrays_and_tables() {
    check(
        "dom({[1,5],[2,5]},D) & ran({[1,5],[2,5]},R). --> D = {1,2}, R = {5}
         dres({1},{[1,5],[2,6]},A) & dares(int(0,1),{[1,5],[2,6]},B). --> A = {[1,5]}, B = {[2,6]}
         K = 1 & dres(K,{[1,5],[2,6]},A) & dares(1,{[1,5],[2,6]},B).  --> K = 1, A = {[1,5]}, B = {[2,6]}
         rres({[1,5],[2,6]},{5},A) & rares({[1,5],[2,6]},{5},B).      --> A = {[1,5]}, B = {[2,6]}
         inv({[1,5]},A) & comp({[0,5]},A,B) & oplus(B,{[0,2]},C).     --> A = {[5,1]}, B = {[0,1]}, C = {[0,2]}
         apply({[1,5]},1,X) & applyTo({[1,5],[2,6],[2,7]},1,Y).       --> X = 5, Y = 5
         pfun({[1,5],[2,5]}) & nipfun({[1,5],[2,5]}) & npfun({[1,5],[1,6]}). --> yes
         arr(A,2) & get(A,1,7) & upd(A,1,0,{[1,0],[2,8]}).            --> A = {[1,7],[2,8]}
         narr({[2,0]},1) & nget({},1,1) & nupd({},1,1,{[1,1]}).       --> yes
         nsorted({[1,3],[2,1],[3,2]}) & sorted({[1,3],[2,1],[3,2]},3,K,3) & K in {1,2}. --> K = 2
         put({[1,5]},1,6,A) & remove(A,1,B).                          --> A = {[1,6]}, B = {}",
    );
}

#[test]
fn quantifiers() {
    check(
        "X in int(1,9) & foreach([Y in {1,2}, Z in {3,6}], Y + Z < X). --> X = 9
         X in {1,2} & exists([X,Y] in {[5,6]}, X < Y) & X > 1.        --> X = 2
         foreach(S in {{1},{2,3}}, exists(X in S, X =:= N or X = 1)) & N > 2. --> N = 3
         neg(foreach(X in {1,2}, X neq Y)) & nexists(X in {1}, X = Y). --> Y = 2
         N in {1,2} & foreach(S in {{1},{2}}, [M], M = N, size(S,M)). --> N = 1
         N in {1,2} & neg(let([M], M is N + 1, M = 2)).               --> N = 2",
    );
}

#[test]
fn constants_and_mixed_sets() {
    check(
        "X in {a,'b c'} & X neq a.                   --> X = 'b c'
         X in {1,[5,3],a} & pair(X).                 --> X = [5,3]
         X in {1,[5,3]} & npair(X).                  --> X = 1
         X in {1,a,{}} & X < 3.                      --> X = 1
         X in {1,5,a} & neg(X < 3).                  --> X = 5
         f(X,b) = f(1,Y).                            --> X = 1, Y = b
         size({1,a,[1,a],{a},1},N).                  --> N = 4
         rel({[1,a]}) & nrel({[1,a],2}).             --> yes
         pfun({[1,a],2}).                            --> no
         foreach([X,Y] in {[1,2],3}, X < Y).         --> no
         exists([X,Y] in {[1,2],3}, X < Y).          --> yes
         arr({[1,a],[2,{}]},N).                      --> N = 2
         npair(_X) & ninteger(_X) & nset(_X) & _X neq a. --> yes
         X in {a,2} & X in int(1,3).                 --> X = 2",
    );
}

#[test]
fn clauses() {
    check(
        "even(X) :- X is 2*H. X in int(1,3) & even(X).                --> X = 2
         next(X,Y) :- Z is X + 1 & Y = Z. X in {1,2} & neg(next(X,2)). --> X = 2
         p(1) :- true. p(a) :- true. p(X) & X neq 1.                  --> X = a
         first([X,_],X) :- true. first([1,2],A) & first([{},b],B).    --> A = 1, B = {}
         small(X) :- Y is X + 1 & Y < 4. foreach(X in {1,2}, small(X)). --> yes",
    );
}

#[test]
fn a_mistake_fails_the_run_but_not_the_next_goal() {
    let (lines, code) = run(&["--lang", "setlog"], "X in {1.\nX = 1.\nhalt.\nX = 2.\n");
    assert_eq!(lines, ["error: line 1 column 8: expected }, found the full stop", "X = 1"]);
    assert_eq!(code, 1);
}

#[test]
fn products_identities_and_images() {
    check(
        "A = cp({1,2},{a}).                          --> A = {[1,a],[2,a]}
         A = cp({[1,2]},cp({3},{4})).                --> A = {[[1,2],[3,4]]}
         un(cp({1},{2}),{7},A) & size(A,N) & 7 in A. --> A = {7,[1,2]}, N = 2
         cp(A,B) = {[1,2],[1,3]}.                    --> A = {1}, B = {2,3}
         cp(A,B) = {[1,2],[2,1]}.                    --> no
         id({1,2},R) & id(A,{[3,3]}).                --> R = {[1,1],[2,2]}, A = {3}
         id(A,R) & npfun(R).                         --> no
         rimg({[1,5],[1,6],[2,7]},{1},A) & ring({[1,5]},{2},B). --> A = {5,6}, B = {}
         dompf({[1,5]},A) & comppf({[1,5]},{[5,6]},F). --> A = {1}, F = {[1,6]}
         dompf({[1,5],[1,6]},A) or comppf({[1,5],[1,6]},{},F). --> no
         rel(R) & (nid({},{}) or nrimg(R,{},{}) or nring(R,{},{}) or ndompf({},{}) or ncomppf({},{},{})). --> no
         delay(X in {1,2},false) & neg(delay(X = 1)). --> X = 2
         id(X,Y) :- Y is X + 1. delay(X) :- X = 4. id(1,A) & delay(B). --> A = 2, B = 4",
    );
}

#[test]
fn intensional_sets() {
    check(
        "A = ris(X in int(1,6), 0 is X mod 2).       --> A = {2,4,6}
         A = ris([X,Y] in {[1,2],[4,3],a}, X < Y, Y). --> A = {2}
         A = ris(X in {1,a}, ninteger(X)).           --> A = {a}
         A = ris(X in int(1,4), [Y], X is 2*Y).      --> A = {2,4}
         A = ris(X in {1,2}, [Y], Y is X*X, [X,Y]).  --> A = {[1,1],[2,4]}
         A = ris(X in {1,2}, [Y,Z], Z > 2, Z, Z is Y + 1 & Y = X). --> A = {3}
         A = ris(X in {1,2}, [Y], Y is X + 1, Y) & a nin A. --> A = {2,3}
         A = ris(X in {1,2}, [Y], apply({[1,5],[3,6]},X,Y), Y). --> A = {5}
         A = ris(X in {1,2}, [Y], applyTo({[1,5],[2,6],[2,7]},X,Y), Y). --> A = {5}
         A = ris(X in {{1},{2,3}}, [N], size(X,N), N). --> A = {1,2}
         foreach(N in {1,2}, size(ris(X in int(1,5), X =< N),N)). --> yes
         Y in ris(X in D, [], X > 0, X + 1) & Y < 2. --> no",
    );
}

#[test]
fn loaded_files() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        path.display().to_string()
    };
    let facts = write("facts.slog", "colour(red).\nsize(_,7).\nbroken(X) :-\n  prime(X).");
    let main = write("main.slog", ":- add_lib('facts.slog').\nwarm(X) :- colour(X).");
    let faulty = write("faulty.slog", "\np(X) :- X <= 1.\n:- consult('faulty.slog').\nq(2).");
    let goals = format!(
        "consult('{main}'). consult('{main}'). warm(X) & size({{}},N). ; broken(1). consult('{faulty}'). q(Y)."
    );
    let (lines, code) = run(&["--lang", "setlog"], &goals);
    assert_eq!((&lines[..2], &lines[5], code), (&["X = red, N = 7", "no"].map(String::from)[..], &"Y = 2".into(), 1));
    assert!(lines[2].starts_with(&format!("error: {facts}: line 4 column 3: unknown predicate")), "{lines:?}");
    assert!(lines[3].starts_with(&format!("error: {faulty}: line 2 column 11: ")), "{lines:?}");
    assert_eq!(lines[4], format!("error: {faulty}: line 3 column 12: {faulty} loads itself"));
}

#[test]
fn sums_and_extremes() {
    check(
        "sum({1,5,-2},S) & smin({1,5,-2},L) & smax(int(1,9),G). --> S = 4, L = -2, G = 9
         subset(A,{1,2,4,8}) & sum(A,11).            --> A = {1,2,8}
         sum({},S) & nsum({1},2) & nsmin({},0).      --> S = 0
         smin({},N) or smax({},N) or sum({1,a},N).   --> no
         smin(A,L) & smax(A,G) & G < L.              --> no",
    );
}
