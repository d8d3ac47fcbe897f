//! Each seeded bug makes just the conditions fail that it bears on. The expected lists are model-labelled.

use super::{BANK, FILE_SYSTEM, edited, saved, verify};

fn assert_failures(specification: &str, bugs: &[(&str, &str, &str)]) {
    let sound = verify(&saved("sound.slog", specification));
    assert_eq!((sound.code, sound.errors.as_str()), (0, ""), "{}", sound.output);
    for (old, new, expected) in bugs {
        let outcome = verify(&saved("bug.slog", edited(specification, old, new)));
        assert_eq!(outcome.with_verdict("fails").join(" "), *expected, "{old} -> {new}: {}", outcome.errors);
        assert_eq!((outcome.with_verdict("open"), outcome.code), (Vec::new(), 1), "{old} -> {new}");
    }
}

#[test]
fn in_the_bank() {
    assert_failures(
        BANK,
        &[
            ("Amount =< Old + Overdraft &", "Amount =< Old + Overdraft + 1 &", "withdraw_pi_covered"),
            ("A nin Frozen & Amount > 0 &\n", "A nin Frozen &\n", "deposit_pi_covered"),
            ("N < Capacity", "N =< Capacity", "open_pi_has_room"),
            ("A nin Open & N < Capacity", "N < Capacity", "open_pi_one_balance"),
            ("oplus(Balance,{[A,New]}", "un(Balance,{[A,New]}", "deposit_pi_one_balance deposit_pi_has_room"),
            ("freeze & applyTo(Balance,A,_) &", "freeze &", "block_pi_frozen_exist"),
            ("diff(Frozen,{A},Frozen_) & Reply", "Frozen_ = Frozen & Reply", "close_pi_frozen_exist"),
            ("Moves_ is Moves + 1", "Moves_ is Moves - 1", "deposit_pi_counted"),
            ("Frozen = {} & Moves = 0", "Moves = 0", "founded_sat_frozen_exist"),
            ("Old = 0 & dares", "Old < -50 & dares", "close_is_sat"),
            ("Overdraft = 50 &", "Overdraft = -1 &", "open_pi_covered close_is_sat"),
        ],
    );
}

#[test]
fn in_the_file_system() {
    assert_failures(
        FILE_SYSTEM,
        &[
            ("& [Folder,Node] nin Above &", "&", "move_pi_acyclic"),
            ("Node nin Holders & Report = ok", "Report = ok", "delete_pi_linked delete_pi_acyclic"),
            ("Size + Bytes =< Limit", "Bytes =< Limit", "append_pi_bounded"),
            ("{[Node,0]/Files}", "{[Node,-1]/Files}", "create_pi_bounded"),
            ("& dares({Node},Files,Files_)", "& Files_ = Files", "delete_pi_linked"),
            ("Folders = {node:root} &", "Folders = {} &", "empty_sat_kinds"),
            ("disj(Names,Holders).", "disj(Names,Holders) & Names neq {}.", "proof_files_hold_nothing"),
        ],
    );
}
