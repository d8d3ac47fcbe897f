//! Every strategy's share and every threshold, each with its meaning and its default.
//!
//! An `eager` value makes a rule for large inputs start on small ones, so that generated scripts reach it.

use super::settings;

settings! {
    // The strategies. Each has the length of its turns, in eighths of the plain search's. Zero switches it off.
    strategies {
        /// The plain search, whose turn is the measure of the others. At zero it only lowers the user's query.
        plain = 1;
        /// Lookups in written-out data, and summaries of it.
        data = 16;
        /// Proofs and models along a chain of updates. It takes one turn, of whatever length it needs.
        chains = 1;
        /// E-matching alone, for a goal under a library of axioms.
        triggers = 64;
        /// Sets with few possible elements as Booleans.
        small_universe = 512;
        /// Models in which unknown elements or ranges lie apart.
        separation = 16;
        /// Bounded integers and enumerations in a bare SAT core.
        small_domains = 16;
        /// The parts that share nothing, each by itself, with its assumptions asserted.
        parts = 32;
        /// Every axiom that can be, as a definition.
        definitions = 6;
        /// Models in which the functions under axioms are constant or linear.
        templates = 6;
        /// A least counterexample.
        induction = 6;
        /// Finite model finding.
        small_models = 8;
        /// Lemmas that a proof may need: on the values of a map, and from neighbouring cells to distant ones.
        lemmas = 8;
    }

    // Turns. Work is counted in propagations and their like, and a million take about 20 ms.
    /// The work of the plain search's first turn. Each is half as long again as the one before.
    first_turn: u64 = 20_000, eager 50;
    /// The work of the search that follows a round which has overrun its turn.
    closing_search: u64 = 2_000, eager 10;
    /// The most work of one turn of the plain search.
    longest_turn: u64 = 5_000_000;
    /// Without quantifiers, the plain search runs alone for so many times its work on the queries that it has answered.
    head_start_factor: u64 = 2, eager 0;
    /// It never runs alone for more work than this.
    longest_head_start: u64 = 50_000_000;
    /// A query with quantifiers counts as long after this much work, and after `long_rounds`.
    long_work: u64 = 200_000, eager 0;
    /// With fewer full assignments than these, it is the ground search that is hard.
    long_rounds: u64 = 8, eager 0;
    /// A query outside the decided fragments ends after this much work, unless it has a time limit.
    most_open_work: u64 = 500_000_000;
    /// Strategies may go before lowering if one in so many of the query's terms is not lowered yet.
    backlog_divisor: usize = 8, eager 1000;
    /// Strategies may also go before lowering if so many terms are not lowered yet.
    large_backlog: usize = 1024;
    /// An engine is rebuilt when its popped terms outnumber the live ones by this many.
    engine_garbage: usize = 400;
    /// The terms of popped scopes are freed when they outnumber the live ones by this many.
    term_garbage: usize = 4096;
    /// After this much work on a query with quantifiers, an engine that has served other scopes gives way to a new one.
    inherited_engine_work: u64 = 400_000, eager 200;
    /// It gets this much more for each term that the new one would have to make again.
    work_per_inherited_term: u64 = 50, eager 0;
    /// A query that takes less work is answered before any thread would have started.
    work_before_threads: u64 = 50_000;

    // Subqueries.
    /// An evaluator's question has its own model checked by further questions, down to this depth.
    question_depth: u32 = 3;
    /// A question with quantifiers or products gets a quarter of this, and a quarter less at each depth.
    question_work: u64 = 2_000_000;
    /// The least work that a subquery is charged for each term that it makes.
    work_per_made_term: u64 = 16;
    /// The least work of one turn of a restated query.
    attempt_turn: u64 = 30_000;
    /// How often a subquery starts again without the guessed equations that a refutation used.
    guess_restarts: u32 = 3;
    /// The work of a try at leaving one formula out of a core, besides four times the query's own.
    core_attempt_work: u64 = 200_000;
    /// All those tries together get so many times the work of one.
    core_attempts: u64 = 30;
    /// So many such tries are open to every session.
    free_core_attempts: u64 = 300;
    /// The work of its queries by which a session earns one more.
    work_per_core_attempt: u64 = 100_000;
    /// How often the gate starts again because a formula names an element beyond its sort.
    gate_rounds: usize = 4;
    /// How many Skolemisations of one formula the gate tries.
    gate_witnesses: usize = 8;
    /// A model is kept for repair if the query has so many assertions.
    repair_assertions: usize = 64, eager 2;
    /// A repair is tried if there are so many assertions for each that is new or in doubt.
    repair_assertions_per_change: usize = 16, eager 1;
    /// How many subqueries one repair may take.
    repair_rounds: usize = 6;
    /// The work of each subquery of a repair.
    repair_work: u64 = 100_000;
    /// The evaluator's steps for each term, in noting which cells the assertions read.
    repair_steps_per_term: u64 = 16;
    /// A repair is wasteful if it evaluates one of so many assertions again, and that is more work than the search took.
    repair_assertions_per_evaluation: usize = 4;
    /// The work of evaluating a short assertion on its own, with a note of what it reads.
    work_per_reevaluation: u64 = 40;
    /// After so many failed or wasteful repairs in a row, each further one doubles the queries until the next try.
    repair_failures: u32 = 2;

    // Preprocessing.
    /// The work of a question about a definition, such as whether a measure falls.
    definition_question_work: u64 = 20_000;
    /// How many layers of activation literals are seen through.
    activation_layers: usize = 4;
    /// An axiom with more cases is taken for no definition.
    axiom_cases: usize = 32;
    /// A function stays as it is if its body, with the bodies of others in it, would have more terms.
    macro_size: usize = 200_000;
    /// More axioms than these are a library, in which a function that may be a trigger is not expanded.
    macro_library: usize = 12;
    /// In a library, a larger function is unfolded only where the search meets it.
    library_macro_size: usize = 200;
    /// How many steps the walk along all paths of a recursive body may take.
    recursion_walk_steps: usize = 20_000;
    /// How many measures are tried for each recursive function.
    recursion_measures: usize = 12;
    /// A recursive body with more terms is not read as a fold, which takes a pass over it for each of its tests.
    folded_body: usize = 300;
    /// A closed term that lists so many elements is replaced by its value.
    evaluated_literal: usize = 32, eager 2;
    /// The evaluator's steps for that, for each term. A nest of quantifiers over a table takes more.
    evaluated_steps_per_term: u64 = 200;
    /// A value with more elements for each term, as a product may have, is left unlisted.
    evaluated_elements_per_term: usize = 4;
    /// The most relations that are split on being functions. Each split doubles the assertions.
    split_relations: usize = 2;
    /// The work of a proof that a relation is a function.
    function_proof_work: u64 = 10_000;
    /// The work of a proof that a field is the key of a set of records.
    key_proof_work: u64 = 50_000;
    /// A key is sought in records with at most this many fields.
    keyed_fields: usize = 64;
    /// The steps that one batch may spend on looking for cycles among its definitions.
    cycle_search_steps: usize = 1 << 20;
    /// With more distinct numbers, Hall's condition is tried on their whole range alone.
    hall_numbers: usize = 1000;
    /// For how many unknown starts of a range Hall's condition is tried.
    hall_origins: usize = 8;
    /// The fewest constants that are tested for symmetry. Two save too little to pay for the test.
    symmetric_domain: usize = 3;
    /// How many domains of constants are tested for symmetry.
    symmetric_domains: usize = 4;
    /// The steps for each term that flattening shared junctions may take in that test.
    shape_steps_per_term: usize = 64;
    /// A set or an element is tried for a swap with so many of the latest classes.
    leader_classes: usize = 12;
    /// No swap is sought in a formula whose instances may have more terms.
    leader_terms: usize = 4_000_000;

    // Analyses.
    /// The most values of a small domain.
    domain_values: usize = 512;
    /// How often bounds pass from one term to the next.
    domain_rounds: usize = 3;
    /// Among fewer terms that must all differ, the search needs no help with counting.
    distinct_terms: usize = 5, eager 2;
    /// How many chains of versions are followed side by side.
    version_tracks: usize = 4;

    // Lowering.
    /// A product of sums is multiplied out if that gives at most so many monomials.
    product_monomials: usize = 64;
    /// A monomial with so many factors is not merged into a larger one.
    product_factors: usize = 8;
    /// A longer sum of words is not opened again, so that a chain of additions stays linear.
    word_summands: usize = 24;
    /// A comparison of wider words stays an atom, which the search can decide before any of its bits.
    blasted_comparison_width: u32 = 32, eager 3;
    /// A product of words gets no polynomial if multiplying it out would give more monomials.
    word_monomials: usize = 256;
    /// Nor does it get one of a higher degree.
    word_degree: usize = 32;
    /// A longer conjunction is not copied into the one that holds it, so that chains stay linear.
    merged_junction: usize = 16;
    /// Products and quotients of words up to this width get their circuits at once.
    eager_product_width: u32 = 6;
    /// If neither end of a path is known, a listed graph with more nodes is left to the theory.
    closure_starts: usize = 1024;
    /// A sum over a range of at most this length is spelled out.
    spelled_sum: i64 = 64;
    /// A variable is eliminated if it has at most so many pairs of a lower and an upper bound.
    eliminated_bound_pairs: usize = 36;
    /// The most instances of all the quantifiers that are spelled out for one query.
    grounded_instances: usize = 100_000;
    /// Membership among more numerals than these is a binary search.
    linear_list: usize = 16, eager 1;
    /// Membership among more tuples than these is a binary search on their first numerals.
    linear_table: usize = 128, eager 1;
    /// So many numerals are pushed into a nest of `ite`s before it gets a table of its leaves.
    nest_numerals: u32 = 2;
    /// An `ite` that so many tables have looked into is a leaf of the later ones.
    nest_openings: u32 = 4;
    /// One universal formula is cut into about so many clauses at most.
    quantifier_clauses: usize = 24;
    /// A statement about at most so many indexes of a sequence is spelled out.
    spelled_indexes: usize = 64;
    /// A longer `distinct` is not spelled out pair by pair.
    spelled_distinct: usize = 32, eager 2;
    /// In a set that comes from fewer updates, every test of membership is unfolded.
    unrolling_steps: u32 = 32, eager 2;
    /// In a longer unrolling, the tests of so many elements are unfolded, and the others stay atoms.
    unrolling_elements: usize = 16;
    /// A bound set is eliminated by counting only if it takes its members from at most so many regions.
    bound_set_regions: usize = 6;

    // Evaluation.
    /// A run up to this length is listed in a question.
    listed_run: usize = 2048;
    /// The most pieces into which a function may cut a run.
    run_pieces: usize = 64;
    /// The most values that one variable of a count runs through.
    counted_cases: usize = 512;
    /// A table with no more rows than these gets no index.
    scanned_rows: usize = 64, eager 1;
    /// So many nodes of an index count for one step.
    index_visits_per_step: u64 = 8;
    /// With more cases for a quantifier's last variable, a subquery is quicker than trying them.
    last_variable_cases: usize = 2048;
    /// With more cases for an earlier variable, a subquery is quicker too.
    early_variable_cases: usize = 64;

    // The SAT core and the search loop.
    /// Under so few assumptions, a learned clause names them in place of all that they imply.
    named_assumptions: usize = 4;
    /// How many conflicts pass before learned clauses name assumptions.
    conflicts_before_naming: u64 = 100;
    /// The work that one conflict counts for.
    work_per_conflict: u64 = 200;
    /// The factor by which the activities of variables decay in each conflict.
    activity_decay: f64 = 0.9;
    /// Learned clauses with at most this glue stay for good.
    lasting_glue: usize = 2;
    /// Learned clauses with at most this glue stay while they are used.
    useful_glue: usize = 6;
    /// The fewest conflicts between two restarts.
    restart_gap: u64 = 25;
    /// After a conflict the search jumps back over at most so many levels. Beyond that it undoes one.
    longest_jump: usize = 500, eager 1;
    /// The search restarts when the recent glue is so many times the average.
    restart_margin: f64 = 1.1;
    /// The minimisation of a learned clause follows causes to this depth.
    deepest_minimisation: usize = 300, eager 2;
    /// The conflicts before learned clauses are first deleted.
    first_reduction: u64 = 2000;
    /// How many more conflicts each later deletion waits for.
    reduction_growth: u64 = 300;
    /// A deletion moves all clauses, so it waits for at least one conflict for so many of those that were given.
    clauses_per_reduction_conflict: u64 = 16;
    /// The work that one call of the core counts for.
    work_per_search: u64 = 200;
    /// The work that each relevant term counts for, in each full assignment.
    work_per_relevant_term: u64 = 2;
    /// The work that encoding a term counts for.
    work_per_encoded_term: u64 = 10;
    /// After so many rounds in a row of ground lemmas, instances wait for them no longer.
    ground_streak: u32 = 2;
    /// Without a time limit, instances that still come after this generation are taken for a loop.
    last_generation: u32 = 128;
    /// Where a proof is expected, checking a candidate may take this work, or as much as the search so far.
    candidate_work: u64 = 100_000;
    /// How often a candidate is built again with what the last pass found, which bounds how deep sets nest in it.
    candidate_passes: usize = 4;
    /// A formula counts as unknown in an assignment after so many steps of evaluation.
    partial_steps: usize = 4000;
    /// A split by relevance looks at so many open goals, the oldest first.
    compared_goals: usize = 2000;
    /// A congruence that so many conflicts have used becomes a clause.
    congruence_uses: u32 = 10, eager 1;
    /// At most one congruence becomes a clause in so many conflicts.
    conflicts_per_congruence: u64 = 10;

    // Linear arithmetic.
    /// A longer row propagates no bounds. It seldom would, and its explanations make poor clauses.
    propagating_row: usize = 16;
    /// A cut with longer coefficients slows every later pivot more than it helps.
    cut_bits: u64 = 24;
    /// The most variables for a table of shortest paths, whose size is the square of this.
    difference_variables: usize = 600;
    /// The simplex keeps a search in difference logic until it has done this much work.
    work_before_differences: u64 = 20_000, eager 10;
    /// How much longer it keeps the search for each cell that the table would have.
    work_per_difference_cell: u64 = 4;
    /// The pivots in one call, beyond one for each variable, before Bland's rule takes over.
    pivots_before_bland: usize = 200;
    /// In a run with so many repairs, made or waiting, a move of one variable may stand in for a costly pivot.
    repairs_before_moves: usize = 1000, eager 0;
    /// A pivot is costly if its row and its column have so many entries together.
    costly_pivot: usize = 16, eager 3;
    /// How many such moves a variable may make in one run of repairs.
    moves_per_run: u32 = 4;
    /// A variable that is in more rows makes no such move.
    moved_column: usize = 32;
    /// In a row of at least this length, variables may be flipped to their other bounds.
    flipped_row: usize = 128, eager 3;
    /// Such flips are tried after so many pivots in one call, and after twice as many.
    pivots_before_flips: usize = 16, eager 1;
    /// How often a long run of pivots looks whether its turn is over.
    pivots_per_pause: usize = 32;
    /// The most variables for a lattice reduction, which starts afresh for each branch.
    flat_dimensions: usize = 32;
    /// The most bounded sums for a lattice reduction.
    flat_sums: usize = 96;
    /// The most steps of one lattice reduction.
    flat_steps: usize = 10_000;
    /// One branch in so many on the same variable leaps to the other half of its range.
    leap_period: u32 = 8;
    /// One call in so many tries a cut in place of a branch.
    cut_period: u64 = 4;
    /// The calls before the first look for a flat direction, and after one that finds none.
    calls_before_flat_branch: u64 = 32, eager 1;
    /// A sum with longer coefficients is not branched on.
    branch_bits: u64 = 16;
    /// The work of solving the integer equations.
    lattice_work: u64 = 500_000;
    /// Rows without atoms retire after so many pivots. Bringing one back costs about as much as those.
    pivots_per_retirement: u32 = 48, eager 2;
    /// An argument is taken to look up a table once it has met so many of its numerals.
    table_visits: u32 = 4, eager 1;
    /// When so many applications collide on the values of their arguments, the arguments are first moved apart.
    many_collisions: usize = 32, eager 1;
    /// The branches of an `ite` keep a shared sum of more terms, which each link of a chain would copy.
    factored_sum: usize = 512, eager 2;

    // Products of unknowns.
    /// The rounds that products get in a query before a candidate is built.
    product_early_rounds: u32 = 64;
    /// The rounds that products get in a query in all.
    product_rounds: u32 = 600;
    /// No round starts once the rounds have led to this much work, since long coefficients make late ones slow.
    product_work: u64 = 5_000_000;
    /// While instances wait, products get so many rounds for each generation.
    product_rounds_per_generation: u32 = 4;
    /// The rounds under patterns only, where the client wants its `unknown` at once.
    product_rounds_by_patterns: u32 = 200;
    /// How many of those may have tangent planes.
    tangent_rounds_by_patterns: u32 = 16;
    /// One round in so many has every kind of lemma, so that no kind starves the others.
    product_full_round_period: u32 = 4;
    /// An equation, or the normal form of a monomial, is dropped if it has more parts.
    polynomial_parts: usize = 16;
    /// It is also dropped if it has a longer coefficient.
    polynomial_bits: u64 = 256;
    /// A round looks at so many facts, the nearest to a wrong product first.
    product_facts: usize = 200;
    /// A fact with more parts is not multiplied.
    product_fact_parts: usize = 16;
    /// A round tries so many products of facts.
    fact_products: usize = 1_000;
    /// A round stops once products of facts have given so many lemmas.
    fact_product_lemmas: usize = 40;
    /// How many of a round's lemmas may bring new monomials.
    inventive_lemmas: usize = 8;
    /// How many new monomials one lemma may bring.
    new_monomials: usize = 2;
    /// A round compares so many pairs of monomials.
    monomial_pairs: usize = 2_000;
    /// A round stops once those comparisons have given so many lemmas.
    monomial_order_lemmas: usize = 40;
    /// For so many rounds of tangent planes an integer factor is fixed, as reals always are. Then it gets a box.
    fixing_rounds: u32 = 6;
    /// The size of a factor's first box.
    first_box: i32 = 2;
    /// No plane touches at a longer value, for each such lemma makes the next values longer still.
    tangent_point_bits: u64 = 256;

    // Quantifiers and recursion.
    /// The latest generation of instances that a query starts with.
    first_horizon: u32 = 2;
    /// The first horizon in the search for small models, whose domains make few instances.
    first_small_horizon: u32 = 6;
    /// The first horizon under patterns only. Of 2, 4, 8 and 16, this proves the most for Dafny and Viper.
    first_pattern_horizon: u32 = 4;
    /// The work of one of the checker's questions about a sampled model.
    checker_question_work: u64 = 50_000;
    /// The most instances that one quantifier gets from one assignment.
    instances_per_round: usize = 64;
    /// Instantiation counts as slow after so many rounds.
    easy_instance_rounds: u32 = 24, eager 2;
    /// Instantiation also counts as slow after this much work.
    easy_instance_work: u64 = 60_000;
    /// With more quantifiers over structures, a query is taken for a goal under a library, and models are sought less.
    library_axioms: usize = 12, eager 1;
    /// The horizon rises while at most so many matches wait behind it, as in a chain of axioms.
    chained_matches: usize = 4;
    /// Under patterns only, instances beyond this generation are taken for a loop.
    last_pattern_generation: u32 = 50;
    /// With more quantifiers, a candidate that is known to be off is not filled in other ways.
    refilled_facts: usize = 40;
    /// The steps that matching one quantifier by value may take in one assignment.
    value_matching_steps: u64 = 400_000;
    /// Matching by value stops at so many false instances.
    value_matching_violations: usize = 256;
    /// Testing fewer terms than these costs less than finding a variable's guard interval.
    confined_terms: usize = 6, eager 2;
    /// The most bindings from the index set that are tried for one quantifier in one candidate.
    index_bindings: usize = 100_000;
    /// A trigger with more parts is left to matching by value.
    trigger_parts: usize = 48;
    /// How much `:weight` delays an instance by one generation. Clients write weights for a limit of 100.
    weight_per_generation: u32 = 20;
    /// A longer range is worth a guess at the shape of the maps over it.
    small_range: i64 = 8;
    /// The most triggers of several terms that one quantifier gets.
    multi_triggers: usize = 4;
    /// How many calls that are sure to be reached are unfolded in one round.
    sure_calls: usize = 512;
    /// After so many rounds of unfolding, the other strategies get their turns.
    easy_unfolding_rounds: u32 = 6;
    /// The most variables that are tried on every constant, for want of a trigger.
    loose_variables: usize = 2;
    /// The most lemmas about the extreme nodes of graphs and orders.
    extremal_lemmas: usize = 16;

    // Counting, and the smaller theories.
    /// A group with a larger diagram first gets its relaxations.
    quick_diagram_nodes: usize = 600, eager 4;
    /// A group with more cuts that can move first gets its relaxations too.
    quick_diagram_cuts: usize = 6;
    /// An exact diagram may have so many more nodes for each atom in each segment.
    diagram_nodes_per_place: usize = 6;
    /// The most nodes of one diagram.
    diagram_nodes: usize = 50_000;
    /// A list of so many elements gets a lemma that it adds at most its length to a size.
    counted_list: usize = 32, eager 2;
    /// The most steps of building the decision diagrams of one group's conditions.
    bdd_steps: usize = 1 << 19;
    /// The most `ite` terms that are lifted out of one condition's atoms.
    lifted_choices: usize = 32;
    /// A longer sum of flows gets a name, which keeps the rows of the tableau short.
    unnamed_flows: usize = 6, eager 1;
    /// Up to so many cuts with one value are put in the order that the assertions give them.
    ordered_cuts: usize = 16;
    /// With more counts, their pairs are too many to try for an injection.
    paired_counts: usize = 24;
    /// A condition with more atoms, such as a union of all, does not make them neighbours in the diagram.
    neighbour_atoms: usize = 8;
    /// A condition with more atoms is the centre of no small part of its group.
    local_atoms: usize = 8;
    /// How many of the query's numerals may be an entry of a separating hyperplane.
    hyperplane_numerals: usize = 12;
    /// How many counts join the sums of a group, beside their own.
    counts_beside_sums: usize = 8;
    /// How many points are taken out of a sum before any other element.
    points_beside_sums: usize = 16;
    /// So many named elements of a sum count for one generation.
    summands_per_generation: usize = 4;
    /// With more unnamed elements in a sum, a model is sought in which they copy the named ones.
    named_summands: i64 = 12;
    /// After a word's number has been wrong so often, it is tied to the bits.
    word_misses: u32 = 3;
    /// How many properties of a pair's far end are tried as invariants of its path.
    path_invariants: usize = 12;
    /// The latest generation of a pair for which invariants are tried.
    path_invariant_generation: u32 = 1;
    /// Beside sizes, a `distinct` of up to so many terms is spelled out, since counting asks which differ.
    counted_distinct: usize = 300;
    /// A search for proofs puts so many counts over one sort in one group, though they share no set.
    joined_counts: usize = 8;
    /// The work of looking at one pair of a closure, in the search for a path.
    work_per_closure_pair: u64 = 10;
    /// The work of one node of a diagram.
    work_per_diagram_node: u64 = 50;

    // Written-out data.
    /// Fewer rows are lowered soon enough.
    data_rows: usize = 64, eager 2;
    /// The evaluator's steps for each row: enough to go through the data a few times.
    lookup_steps_per_row: u64 = 200;
    /// The evaluator's steps for each other term.
    lookup_steps_per_term: u64 = 20;
    /// So many steps take about as long as a unit of work.
    lookup_steps_per_work: u64 = 2;
    /// Lookups that ran out of steps get so many times more.
    lookup_growth: u64 = 4;
    /// The most unknowns whose values the evaluator searches.
    lookup_unknowns: usize = 32;
    /// An array with more cells that no fact gives is no data.
    array_holes: usize = 16;
    /// A shorter literal is not replaced by a summary.
    summarised_literal: usize = 128, eager 2;
    /// If the rest of the query has more terms, the data is not what makes it hard.
    terms_beside_summaries: usize = 500;
    /// A summary lists at most so many ranges of a column, or rows at a key.
    summary_entries: usize = 8;
    /// A round adds to a summary the rows at so many values.
    summary_probes: usize = 24;

    // Chains and separation.
    /// A shorter chain of arrays or maps is left to the plain search.
    chain_length: usize = 4, eager 2;
    /// A shorter chain of sets, whose reads need no split on values, is left to the plain search.
    set_chain_length: usize = 16, eager 2;
    /// With so many links and reads at unknown indexes, lowering costs more than following the chain.
    leading_chain_reads: usize = 16, eager 2;
    /// With so many versions of a set, lowering costs more too.
    leading_set_chain: usize = 64, eager 2;
    /// A property may be broken for so many versions less one, as in the middle of a swap.
    chain_stride: usize = 4;
    /// So many assertions about the last version are denied one by one, and then all together.
    chain_goals: usize = 8;
    /// The work of the subquery for one link.
    link_work: u64 = 400_000;
    /// How far apart idle links write, so that a property of neighbours sees one at a time.
    idle_cell_spacing: usize = 4;
    /// How many links a loop has, in a model where most links repeat.
    lasso_period: usize = 2;
    /// How many ranges are tried as invariant bounds on the members of a set.
    chain_ranges: usize = 4;
    /// With fewer unknown elements in an unrolling, the plain search is quick enough.
    separated_elements: usize = 48, eager 2;
    /// The least work of a turn, for each element or range that is guessed to lie apart.
    work_per_separation: u64 = 20_000;
    /// Fewer ranges with unknown ends have few orders.
    separated_ranges: usize = 5, eager 2;
    /// So many ranges are guessed to be apart pair by pair, and not only from their neighbours.
    paired_ranges: usize = 32;

    // Small domains and small universes.
    /// The work that the others get before the search in small domains, which is enough for most queries.
    work_before_domains: u64 = 150_000, eager 0;
    /// Without quantifiers that wait is so many times as long, and its turns as many times as short.
    ground_domain_handicap: u64 = 4;
    /// The work that each term of a spelled-out quantifier counts for.
    work_per_grounded_term: u64 = 8;
    /// With fewer bounded unknowns, the plain search tries them all soon enough.
    domain_unknowns: usize = 6, eager 1;
    /// The search gives up if fewer than so many in a hundred conjuncts have an encoding.
    encoded_percent: usize = 90, eager 10;
    /// More quantifiers that cannot be spelled out are a library of axioms.
    unspelled_quantifiers: usize = 8;
    /// The most clauses of an encoding. More would take over 100 MB.
    domain_clauses: u64 = 3_000_000;
    /// The most pairs of values for an operation on two integers, each of which takes clauses.
    domain_value_pairs: usize = 1 << 16;
    /// An inner quantifier with more instances has no encoding.
    inner_instances: usize = 4096;
    /// With so many sets in one small universe, Booleans beat counting at once.
    crowded_sets: usize = 5, eager 2;
    /// With fewer, the turns of the Booleans are so many times as short.
    sparse_universe_handicap: u64 = 64;
    /// The least work of a turn of the Booleans, whose lowering costs much.
    universe_turn: u64 = 500_000;
    /// The most possible elements of a set that becomes Booleans.
    universe_elements: usize = 128;
    /// How often a support passes from a set to its subsets.
    support_rounds: usize = 3;
    /// For a set of sets, each subset of at most so many elements is tried as a member.
    subset_points: usize = 10;
    /// The most instances of all quantifiers over the indexes of families of sets.
    family_instances: usize = 4096;

    // Small scopes.
    /// The scopes get so many times the work of the lazy search for small models.
    scope_share: u64 = 2;
    /// Beyond this size a model is less likely, and the scopes get half the work of the lazy search.
    favoured_scope: usize = 8;
    /// The most elements of a declared sort, and about the most members of a set, that a scope has.
    largest_scope: usize = 24;
    /// A sort or a range with more values in the scope is not spelled out.
    scope_values: usize = 128;
    /// The most terms that the spelling of one scope may take.
    scope_terms: usize = 400_000;
    /// A larger scope opens when each open one has had so many turns, and twice as many for each that is open.
    scope_turns: u32 = 2, eager 0;
    /// The work of showing that the query keeps one sort, or its sets, within a scope, for each element.
    confinement_work: u64 = 20_000;

    // Other restatements.
    /// With more independent parts, some are solved together.
    most_parts: usize = 16;
    /// A part that is most of the query repeats the plain search, so its work counts so many times.
    large_part_price: u64 = 8;
    /// A function that is applied to more ground terms gets no points of its own in a template.
    template_points: usize = 8;
    /// How many inductions are tried.
    inductions: usize = 12;
    /// The turns of induction are so many times as long if a function recurses on a collection.
    collection_induction_factor: u64 = 3;
    /// How many constants one induction may generalise.
    generalised_constants: usize = 4;

    // Objectives and many models.
    /// The work of the first turn of the core-guided search.
    first_core_turn: u64 = 4_000_000;
    /// About what one penalty adds to the work of a query for a core.
    work_per_penalty: u64 = 1_000;
    /// The factor from each of its turns to the next.
    core_turn_growth: u64 = 4;
    /// Where all weights are equal cores seldom lose, so bisection's turns are so many times as short.
    uniform_core_advantage: u64 = 16;
    /// The work that each query counts for beside its search, so that trivial ones use up a turn too.
    work_per_objective_query: u64 = 1_000;
    /// The work of showing that a core of soft assertions does without one of them.
    soft_core_work: u64 = 50_000;
    /// A larger core of soft assertions is not shrunk.
    shrunk_soft_core: usize = 100;
    /// Among so many soft literals, short cores are first sought by propagation alone.
    many_soft_literals: usize = 128, eager 1;
    /// The most literals of such a core.
    short_soft_core: usize = 3;
    /// The work that this propagation may take for each literal.
    work_per_soft_literal: u64 = 200;
    /// A size is taken apart into penalties over at most so many named elements.
    penalty_elements: usize = 10_000;
    /// How many of those elements may be equal to others.
    unknown_penalty_elements: usize = 100;
    /// The work of showing that a set holds only named elements.
    confining_work: u64 = 2_000_000;
    /// How many paths of ever better models are tried, to show that no optimum is reached.
    objective_paths: usize = 4;
    /// The work of such a proof, besides as much as all queries before it took.
    objective_path_work: u64 = 3_000_000;
    /// Parts of a value that lie deeper are left unbounded, in the search for small solutions.
    bounded_depth: usize = 4;
    /// The work of a query for a smaller solution.
    small_solution_work: u64 = 5_000_000;
    /// The solver is asked before each of so many first solutions, which spreads them over the cases of the query.
    opening_solutions: usize = 12;
    /// One query for new sizes is made in so many solutions.
    solutions_per_size_query: usize = 8;
    /// How many neighbours are evaluated for one solution before the solver is asked.
    evaluated_neighbours: usize = 256;
    /// How many more for each known solution, since a query would have to block them all.
    neighbours_per_solution: usize = 8;
    /// A solution with more parts has no neighbours.
    neighbour_parts: usize = 400;
    /// Spread solutions cover this many places, and as many disjunctions.
    spread_places: usize = 200;
    /// They cover this many sizes of a collection from the least on, and a quarter as many if it has no greatest.
    spread_sizes: i64 = 64;
    /// A range without an end is taken to be this wide, for random numbers.
    spread_width: i64 = 1000;
    /// The search for one end of a range makes at most this many queries.
    range_end_queries: usize = 80;
    /// The least work that a query with wishes may take.
    wish_work: u64 = 300_000;
    /// The search for a small counterexample may take the work of this many such queries.
    wishes_worth: u64 = 10;
    /// How many targets a query for a spread solution wishes for, besides its own.
    spread_wishes: usize = 8;
    /// After this many proposals in a row that were known, the next solution is found by blocking.
    spread_repeats: usize = 20;
    /// A walk leaves the members of a larger set as they are.
    walked_members: usize = 2000;

    // Sets that may be infinite.
    /// How many disjunctions, existentials and equations are opened in the search for a finite superset.
    hull_depth: usize = 4;
    /// The most members that an infinite set is given, one by one, in a query.
    escapes: usize = 8;
    /// The most members of a set that the evaluator looks for, one by one.
    found_members: usize = 64;
    /// The commands of a script are kept up to this length, in case its sets turn out to be Z3's.
    transcript_bytes: usize = 1 << 20;

    // Horn clauses.
    /// The work of an engine's first turn. Later turns grow.
    first_horn_turn: u64 = 100_000;
    /// An engine gives up if one of its queries takes more work.
    horn_query_work: u64 = 50_000_000;
    /// A formula that makes more clauses is left to the plain search.
    clauses_of_a_formula: usize = 4096;
    /// A rule of more steps is not copied into several uses.
    copied_steps: usize = 64;
    /// Inlining makes no body longer than this.
    inlined_atoms: usize = 8;
    /// The most ways through a rule from which guesses are read.
    paths_of_a_rule: usize = 8;
    /// How many random runs give samples.
    sample_runs: usize = 4;
    /// The steps of one random run.
    sample_steps: usize = 40;
    /// The work of all random runs.
    sampling_work: u64 = 3_000_000;
    /// The most comparisons, and the most measures, that are read for one predicate.
    mined_atoms: usize = 48;
    /// So many of those comparisons are paired in disjunctions.
    paired_atoms: usize = 12;
    /// Measures are compared with each other if they are no more than these.
    compared_measures: usize = 12;
    /// The largest modulus whose residues are guessed.
    guessed_modulus: i64 = 5;
    /// The most guesses without a quantifier for one predicate.
    scalar_guesses: usize = 900;
    /// The most properties of cells for one predicate.
    cell_properties: usize = 40;
    /// Arrays are compared cell by cell if a predicate has no more than these.
    compared_arrays: usize = 3;
    /// The most ends of ranges for one predicate.
    cell_ends: usize = 12;
    /// The most guesses about cells for one predicate.
    cell_guesses: usize = 400;
    /// The most indexes at which such a guess is assumed in one rule.
    cell_instances: usize = 8;
    /// The same where the invariants are checked.
    checked_instances: usize = 64;
    /// The most turns of a loop in one accelerated step. Each is a step of the derivation.
    accelerated_turns: i64 = 200_000;
    /// What each node of an unrolling adds to the work of a check.
    work_per_node: u64 = 100;
    /// So many counters of a loop are tried as the index.
    loop_counters: usize = 2;
    /// So many other conditions of a query are tried as the guard of its property.
    query_guards: usize = 3;
    /// The most sums of two bounds that are tried in one lemma.
    combined_bounds: usize = 8;
    /// The most blocked obligations that wait to be tried a level higher.
    postponed_obligations: usize = 16;

    // Specifications.
    /// The work of a query about how a specification is to be read.
    specification_question_work: u64 = 20_000_000;
    /// The work of the search for a contradiction in the hypotheses of an obligation that holds.
    contradiction_work: u64 = 200_000;
    /// The share of an obligation's time after which a counterexample is sought in a special case.
    general_case_percent: u32 = 85;
    /// The work of the search for a run to a step that breaks an invariant.
    run_work: u64 = 5_000_000;
}
