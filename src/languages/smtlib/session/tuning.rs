//! The options that only tune Z3 or cvc5: their search, their checks on themselves, their logs and their layout.
//!
//! Invariant: an option is listed only if our answers and values are right whatever its value. The lists hold keys.
//! A final `*` stands for any ending, and is used only where that is true of every such option of Z3 5.5 or cvc5 1.0.

/// Z3's global options, and those that its older versions had.
const Z3_GLOBAL: &str = "async-commands auto-config ctrl-c debug-ref-count dot-proof-file memory-* \
    progress-sampling-freq sort-and-or suppress-platform-verbose trace trace-file-name type-check unsat-core verbose \
    warning well-sorted-check nl-arith*";

/// Z3's modules that do nothing but tune. `pp.bv_literals` is honoured before this list is read.
const Z3_MODULES: &str = "ackermannization-* algebraic-* combined-solver-* factor-* fixedpoint-* fp-* lp-* \
    model-evaluator-* nlsat-* parallel-* pi-* pp-* rcf-* sat-* sls-* solver-* tactic-*";

/// The harmless options of the module `smt`.
const Z3_SMT: &str = "arith-auto-config-simplex arith-bprop-on-pivoted-rows arith-branch-cut-ratio arith-dump-* \
    arith-eager-eq-axioms arith-enable-hnf arith-epsilon arith-greatest-error-pivot arith-int-eq-branch arith-min \
    arith-nl* arith-print-* arith-propagat* arith-random-initial-value arith-rep-freq arith-simplex-strategy \
    arith-solver arith-validate array-extensional array-weak bound-simplifier bv-delay bv-reflect bv-size-reduce \
    bv-solver bv-watch-diseq candidate-models case-split* clause-proof core-* cube-depth dack* delay-units* \
    distribute-forall dt-lazy-splits elim-unconstrained ematching ff-* finite-set-reuse-witness ho-* induction \
    lemma-gc-strategy logic macro-finder max-conflicts mbqi-force-template mbqi-max-* mbqi-trace pb-* phase-* \
    propagate-values pull-nested-quantifiers q-* qi-* qsat-use-qel quasi-macros random-seed recfun-finder \
    refine-inj-axioms relevancy restart-* restricted-quasi-macros seq-* solve-eqs* string-solver term-enumeration \
    theory-* threads* up-persist-clauses";

/// The harmless options of the module `rewriter`.
const Z3_REWRITER: &str = "algebraic-number-evaluator arith-* bit2bool blast-* bv-* cache-all coalesce-chars \
    div0-ackermann-limit elim-* enable-der eq2ineq expand-* flat* gcd-rounding hi-fp-unspecified hoist-* \
    ignore-patterns-on-ground-qbody ite-extra-rules local-ctx* max-* mul-to-power mul2concat pull-cheap-ite push-* \
    rewrite-patterns som* sort-* split-concat-eq unfold-recursive-functions";

/// The harmless options of the modules `model`, `nnf`, `opt` and `parser`. Our models are always complete, which
/// suits those who ask for a partial one too.
const Z3_OTHER: &str = "model model-compact model-completion model-compress model-hide-unused-partitions \
    model-inline-def model-on-final-check model-on-timeout model-partial model-user-functions model-validate \
    nnf-max-memory nnf-mode nnf-sk-hack opt-elim-* opt-enable-* opt-incremental opt-lns-conflicts opt-max* \
    opt-optsmt-bisect-rounds opt-optsmt-dual-* opt-optsmt-engine opt-optsmt-nlsat* opt-pareto-* opt-pb-* opt-pp-* \
    opt-rc2-* opt-rlimit opt-timeout parser-error-for-visual-studio parser-ignore-bad-patterns";

const CVC5: &str = "ackermann approx-branch-depth arith-brab arith-eq-solver arith-prop* arith-rewrite-equalities \
    arith-static-learning arrays-* bitblast bitwise-eq bool-to-bv bv-assert-input bv-gauss-elim bv-intro-pow2 \
    bv-propagate bv-rw-extend-eq bv-sat-solver bv-solver bv-to-bool bvand-integer-granularity cbqi-* cegis-sample \
    cegqi* check-abducts check-interpolants check-models check-proof* check-synth-sol check-unsat-cores \
    cond-var-split-quant condense-function-values conjecture-gen* cons-exp-triggers cut-all-bounded dag-thresh \
    debug-check-models decision deep-restart* dio-* dt-binary-split dt-blast-splits dt-infer-as-lemmas dt-nested-rec \
    dt-polite-optimize dt-share-sel dt-stc-ind dt-var-exp-quant e-matching eager-arith-bv-conv early-* ee-mode \
    elim-taut-quant enum-inst* error-selection-rule ext-rew* fc-penalties finite-model-find fmf-* \
    foreign-theory-rewrite fp-exp fp-lazy-wb full-saturate-quant heuristic-pivots ho-* iand-mode ieval \
    increment-triggers incremental inst-* int-wf-ind interactive ite-* jh-* learned-rewrite lemmas-on-replay-failure \
    literal-matching macros-quant* mbqi-interleave mbqi-one-inst-per-round minimal-unsat-cores minisat-simplification \
    miniscope-quant miplib-trick* model-var-elim-uneval multi-trigger-* new-prop nl-* on-repeat-ite-simp \
    partial-triggers pb-rewrites pivot-threshold pool-inst pre-skolem-quant* prenex-quant* prop-row-length \
    purify-triggers quant-* quiet random-freq re-elim re-inter-mode register-quant-body-terms relational-triggers \
    relevance-filter relevant-triggers repeat-simp replay-* restart-int-* restrict-pivots \
    revert-arith-models-on-unsat rlimit rlimit-per rr-turns sat-random-seed sat-solver se-solve-int seq-array \
    sets-exp sets-ext sets-infer-as-lemmas sets-proxy-lemmas simp-* simplex-check-period simplification* soi-qe \
    solve-bv-as-int sort-inference standard-effort-variable-order-pivots static-learning strict-parsing \
    strings-check-entail-len strings-code-elim strings-deq-ext strings-eager-* strings-exp strings-ff strings-fmf \
    strings-infer-* strings-lazy-pp strings-len-norm strings-mbr strings-model-max-len strings-process-loop-mode \
    strings-regexp-inclusion strings-rexplain-lemmas sygus-inference sygus-inst* symmetry-breaker tc-mode term-db-* \
    theoryof-mode trigger-* type-checking uf-lazy-ll uf-ss* unate-lemmas unconstrained-simp unsat-cores-mode \
    use-approx use-fcsimplex use-soi var-elim-quant var-ineq-elim-quant";

/// The name of an option in lower case, with hyphens for underscores and without a colon.
pub fn normal_name(name: &str) -> String {
    name.trim_start_matches(':').to_ascii_lowercase().replace('_', "-")
}

/// What the spellings of an option have in common: `smt.qi.cost` and the older `QI_COST` are both `qi-cost`.
pub fn key(name: &str) -> String {
    normal_name(name).trim_start_matches("smt.").replace('.', "-")
}

fn lists(list: &str, key: &str) -> bool {
    list.split_whitespace().any(|item| item.strip_suffix('*').map_or(item == key, |start| key.starts_with(start)))
}

pub fn tunes_cvc5(name: &str) -> bool {
    lists(CVC5, &key(name))
}

/// Whether the option only tunes Z3 or cvc5.
pub fn is_tuning(name: &str) -> bool {
    let key = key(name);
    match key.strip_prefix("rewriter-") {
        Some(rest) => lists(Z3_REWRITER, rest),
        None => [Z3_GLOBAL, Z3_MODULES, Z3_SMT, Z3_OTHER, CVC5].iter().any(|list| lists(list, &key)),
    }
}
