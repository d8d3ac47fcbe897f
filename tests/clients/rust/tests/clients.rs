//! Drives the binary that `QASOLVE` names through easy-smt and rsmt2, with their stock arguments.

use easy_smt::{ContextBuilder, Response};
use rsmt2::parse::{ExprParser, IdentParser, ModelParser, SymParser, ValueParser};
use rsmt2::{SmtConf, SmtRes};

fn binary() -> String {
    std::env::var("QASOLVE").expect("QASOLVE names the binary")
}

#[test]
fn easy_smt_reads_values_and_cores() -> std::io::Result<()> {
    for arguments in [["-smt2", "-in", "-v:0"], ["--quiet", "--lang=smt2", "--incremental"]] {
        let mut context = ContextBuilder::new().solver(binary()).solver_args(arguments).build()?;
        let set = context.declare_const("S", context.list(vec![context.atom("Set"), context.int_sort()]))?;
        let size = context.list(vec![context.atom("set.card"), set]);
        let range = context.list(vec![context.atom("set.range"), context.numeral(1), context.numeral(3)]);
        context.assert(context.named("within", context.list(vec![context.atom("set.subset"), set, range])))?;
        context.assert(context.named("filled", context.gt(size, context.numeral(2))))?;

        context.push()?;
        context.assert(context.named("large", context.gt(size, context.numeral(3))))?;
        assert_eq!(context.check()?, Response::Unsat);
        let core = context.get_unsat_core()?;
        assert_eq!(context.display(core).to_string(), "(within large)");
        context.pop()?;

        assert_eq!(context.check()?, Response::Sat);
        let values = context.get_value(vec![size, set])?;
        assert_eq!(context.get_u8(values[0].1), Some(3));
        assert_eq!(context.display(values[1].1).to_string(), "(set.insert 1 2 (set.singleton 3))");
        assert_eq!(context.check_assuming([context.lt(size, context.numeral(1))])?, Response::Unsat);
    }
    Ok(())
}

/// Keeps every part of a reply as text.
#[derive(Clone, Copy)]
struct Text;

impl IdentParser<String, String, &str> for Text {
    fn parse_ident(self, text: &str) -> SmtRes<String> {
        Ok(text.to_owned())
    }

    fn parse_type(self, text: &str) -> SmtRes<String> {
        Ok(text.to_owned())
    }
}

impl ModelParser<String, String, String, &str> for Text {
    fn parse_value(self, text: &str, _: &String, _: &[(String, String)], _: &String) -> SmtRes<String> {
        Ok(text.to_owned())
    }
}

impl ExprParser<String, (), &str> for Text {
    fn parse_expr(self, text: &str, (): ()) -> SmtRes<String> {
        Ok(text.to_owned())
    }
}

impl ValueParser<String, &str> for Text {
    fn parse_value(self, text: &str) -> SmtRes<String> {
        Ok(text.to_owned())
    }
}

impl SymParser<String, &str> for Text {
    fn parse_sym(self, text: &str) -> SmtRes<String> {
        Ok(text.to_owned())
    }
}

#[test]
fn rsmt2_reads_values_models_and_cores() -> SmtRes<()> {
    for mut configuration in [SmtConf::z3(binary()), SmtConf::cvc4(binary()), SmtConf::yices_2(binary())] {
        configuration.models();
        configuration.incremental();
        configuration.check_success();
        let has_assumptions = configuration.get_check_sat_assuming().is_some();
        let mut solver = configuration.spawn(Text)?;
        solver.declare_const("x", "Int")?;
        solver.named_assert("low", "(< x (- 2))")?;
        solver.named_assert("high", "(> x (- 4))")?;

        solver.push(1)?;
        solver.named_assert("positive", "(> x 0)")?;
        assert!(!solver.check_sat()?);
        assert_eq!(solver.get_unsat_core::<String>()?, ["low", "positive"]);
        solver.pop(1)?;

        if has_assumptions {
            assert!(!solver.check_sat_assuming(["(= x 0)"])?);
        }
        assert!(solver.check_sat()?);
        assert_eq!(solver.get_values(["x"])?, [("x".to_owned(), "(- 3)".to_owned())]);
        assert_eq!(solver.get_model()?, [("x".to_owned(), Vec::new(), "Int".to_owned(), "(- 3)".to_owned())]);
        solver.kill()?;
    }
    Ok(())
}
