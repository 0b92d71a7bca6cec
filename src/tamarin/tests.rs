//! What the reader makes of small models. `tests/models.rs` runs whole files through the shell.

use super::model::Model;
use super::tree::{Head, Kind, Modulo, Sort, Term};
use super::{File, maude, read};
use crate::syntax::{Diagnostic, Span};

fn read_text(text: &str) -> Result<Model, Vec<Diagnostic>> {
    let file = File { source: 0, name: "t".into(), text: text.into() };
    read(&file, &[], &mut |_, _| Ok(file.clone()))
}

fn text_of(items: &str) -> String {
    format!("theory T begin\nfunctions: f/1, g/2, ok/0, add/2 [AC], mul/2 [AC]\n{items}\nend")
}

fn model(items: &str) -> Model {
    read_text(&text_of(items)).unwrap_or_else(|errors| panic!("{items}: {errors:?}"))
}

fn error(items: &str) -> String {
    read_text(&text_of(items)).err().unwrap_or_else(|| panic!("{items} loads")).remove(0).message
}

fn module(model: &Model) -> String {
    maude::module(&model.name, &model.theory.signature, &model.theory.laws)
}

/// The equations that the model's own text gives, without their labels and the sort `Msg`.
fn equations(model: &Model) -> Vec<String> {
    let module = module(model).replace(":Msg", "").replace(" [variant] .", "");
    let own = module.lines().filter(|line| line.starts_with("  eq [t:"));
    own.map(|line| line.split_once("] : ").unwrap().1.to_string()).collect()
}

fn at(text: &str, span: Span) -> &str {
    &text[span.start as usize..span.end as usize]
}

#[test]
fn terms_are_read_as_tamarin_reads_them() {
    let rows = [
        ("f(x add y mul z) = x", "f(add(x, mul(y, z))) = x"),
        ("f(x mul y add z) = x", "f(add(mul(x, y), z)) = x"),
        ("f(x ^ y add z) = x", "f(exp(x, add(y, z))) = x"),
        ("f(x ^ y ^ z * w) = x", "f(mult(exp(exp(x, y), z), w)) = x"),
        ("g(x, x.0) = x . 00", "g(x, x) = x"),
        ("g(x.1, x.01) = ok()", "g(x.1, x.1) = ok"),
        ("f(~ x, $y, z:fresh,) = x : fresh", "f(pair(x:Fresh, pair(y:Pub, z:Fresh))) = x:Fresh"),
        ("g{x, y}<z> = DH_neutral", "g(pair(x, y), z) = DH-neutral"),
        ("g(ok.1, ok:msg) = 1", "g(ok.1, ok) = one"),
        ("g(%1, 1:nat) = ok", "g(tone, tone) = ok"),
        ("g(~'k_1', ~'k-1') = ~ 'k 1'", "g(~'k-1'2, ~'k-1') = ~'k-1'3"),
    ];
    for (written, meant) in rows {
        assert_eq!(equations(&model(&format!("builtins: diffie-hellman equations: {written}"))), [meant]);
    }
}

#[test]
fn a_keyword_is_one_only_where_an_item_starts() {
    let words =
        "test end process lemma export options tactic heuristic predicate equations functions macros axiom rule1";
    for word in words.split(' ') {
        let constant =
            model(&format!("functions: {word}/0, equations: {word} = ok, f({word}) = {word}, {word} add x = x,"));
        assert_eq!(equations(&constant).len(), 3, "{word}");
        let function = model(&format!("functions: {word}(a): b equations: f(x) = x, {word}(x) = x"));
        assert_eq!(equations(&function).len(), 2, "{word}");
        let variable = model(&format!("equations: f({word}) =\n{word}\nprocess: in({word}:t); out(\n{word}\n)"));
        assert_eq!(equations(&variable).len(), 1, "{word}");
        for model in [constant, function, variable] {
            assert_eq!(model.warnings, [], "{word}");
        }
    }
}

#[test]
fn a_rule_is_kept_whole() {
    let rule = "rule (modulo E) Send [color=#a0b0c0, role='A', no_derivcheck]:
        let m = <~n, 'hi'> %c = %1 in
        [ Fr(~n), !Key($A, k)[+, no_precomp] ] --[ Sent(m), _restrict(Ex z #i. P(z)@i & (m) = f(k)) ]-> [ Out(g{m}k) ]
        variants rule (modulo AC) V1: [] --> [], rule (modulo AC) V2: [] --> []
        left rule L: [] --> [] right rule R: [] --[ ]-> [ Out(ok) ]";
    let text = text_of(rule);
    let model = model(rule);
    let [read] = &model.rules[..] else { panic!("{:?}", model.warnings) };
    let texts = |terms: &[Term]| terms.iter().map(|term| at(&text, term.span)).collect::<Vec<_>>();
    assert_eq!(at(&text, read.span), rule);
    assert_eq!(read.attributes[0].value.as_ref().unwrap().text, "#a0b0c0");
    assert_eq!(at(&text, read.bindings[0].span), "m = <~n, 'hi'>");
    assert_eq!(read.bindings[1].variable.sort, Sort::Nat);
    let key = &read.transition.premises[1];
    assert!(key.persistent);
    assert_eq!(texts(&key.arguments), ["$A", "k"]);
    assert_eq!(key.annotations.len(), 2);
    assert_eq!(read.transition.actions.len(), 1);
    assert_eq!(texts(&read.transition.restrictions[0].terms), ["z", "m", "f(k)"]);
    assert_eq!(texts(&read.transition.conclusions[0].arguments[0].arguments), ["m", "k"]);
    assert_eq!(read.variants.iter().map(|variant| variant.modulo).collect::<Vec<_>>(), [Modulo::Ac; 2]);
    let [_, right] = read.sides.as_deref().unwrap();
    assert!(matches!(right.transition.conclusions[0].arguments[0].head, Head::Function(_)));
}

#[test]
fn a_macro_may_use_an_earlier_one_of_its_list() {
    let model = model("macros: key() = 'k', seal(x) = g(x, key)");
    assert!(matches!(model.macros[1].body.arguments[1].head, Head::Function(_)));
}

#[test]
fn each_item_ends_where_it_should() {
    let rows = [
        (Kind::Lemma, "lemma l [heuristic=o \"a//b\", output=[spthy, msr]]: \"A('\"') /* \" */\" by sorry"),
        (Kind::Lemma, "lemma l: a, account accounts for \"F\""),
        (Kind::DiffLemma, "diffLemma l: rule-equivalence case end step( solve( #i < #j ) ) MIRRORED qed"),
        (Kind::Predicates, "predicates: P(x) <=> (x + y) = z | not(x (<) y), Q() <=> All #i. K(x)@i ==> F"),
        (Kind::ProcessDefinition, "let P(a:t) = let <=a, b> = c d = e in if b = d then 0 else (lock a + !out(b))@a"),
        (Kind::EquivLemma, "equivLemma: (new a; out(a)) (new b; out(f(b)))"),
        (Kind::Heuristic, "heuristic: sO \"./oracle\" {mine}"),
        (Kind::Tactic, "tactic: t presort: C prio: {id} regex \"/*(\\\" | not isFactName \"K\" deprio: regex \"'\""),
        (Kind::Export, "export q: \"// it's \\\" \nequations: f(x) = ok\n\""),
        (Kind::Prose, "text{* \\*} /* \\\\*}"),
    ];
    for (kind, item) in rows {
        let items = format!("{item} equations: f(x) = x");
        let model = model(&items);
        assert_eq!(model.warnings, [], "{item}");
        assert_eq!(model.outlines[0].kind, kind);
        assert_eq!(at(&text_of(&items), model.outlines[0].span), item);
        assert_eq!(equations(&model), ["f(x) = x"]);
    }
}

#[test]
fn a_broken_item_gets_a_warning_and_hides_no_equation() {
    let broken = [
        "rule R: [ In(x ] --> [ ]",
        "rule R: [ In(x,",
        "rule R: let a = in [ In(<x,\nend\n>) ] --> [ ]",
        "lemma l: \"All x. K(x)",
        "lemma l [reuse: \"F\"",
        "lemma l: \"F\" solve( (K(x) @ #i )",
        "export q: \"query",
        "process: (new a; out(a)",
        "process: lock",
        "tactic: t prio: regex \"a",
        "rule R: [] --> [] dnl a leftover",
        "rule R: [] --> [] builtin hashing",
    ];
    for item in broken {
        let model = model(&format!("{item}\nequations: f(x) = x\nlemma m: \"All x. F\""));
        assert_eq!(model.warnings.len(), 1, "{item}: {:?}", model.warnings);
        assert_eq!(equations(&model), ["f(x) = x"], "{item}");
    }
}

#[test]
fn an_open_bracket_or_quote_ends_at_the_next_rule() {
    let model =
        model("lemma l: \"F\" solve( (\nrule A: [] --> []\nlemma m: \"F\nrule B: [] --> []\nlemma n: \"F\" solve(");
    assert_eq!(model.rules.len(), 2);
    assert_eq!(model.unread.len(), 3);
    assert!(model.end.is_some());
}

#[test]
fn a_fault_that_may_change_the_theory_is_an_error() {
    let rows = [
        ("equations: f(x) = x g(x, y) = x", "unexpected `g`; expected a comma, or the next item"),
        ("functions: test/0 equations: f(x) = x test = ok", "unexpected `test`; expected a comma, or the next item"),
        ("rule R: [] --> [] equation: f(x) = x", "unexpected `equation`"),
        ("rule R: [] --> [] equations f(x) = x", "unexpected `f`; expected `:`"),
        ("#define A\n#ifdef A\n, h/1\n#endif", "unexpected `,`"),
        ("rule R: [] --> []\n#ifndef A", "unexpected `#`"),
        ("text{* equations: f(x) = x", "this prose is never closed"),
        ("rule R: [ /* equations: f(x) = x", "this comment is never closed"),
        ("#ifdef A", "this `#ifdef` has no `#endif`"),
    ];
    for (items, message) in rows {
        assert!(error(items).starts_with(message), "{items}: {}", error(items));
    }
}

#[test]
fn nothing_after_the_end_is_read() {
    let model = model("equations: f(x) = x end equations: g(x, y) = x /*");
    assert_eq!(equations(&model), ["f(x) = x"]);
    assert_eq!(model.warnings.len(), 1);
}

#[test]
fn a_branch_that_is_not_taken_is_raw_text() {
    let nested = model("#ifdef A\n#ifdef B\n#else\n#endif\n\" /* {*\n#else equations: f(x) = x #endif");
    assert_eq!(equations(&nested), ["f(x) = x"]);
    let unbalanced = model("#ifdef A\nfoo /*\n#ifdef B\n*/\n#endif\nequations: f(x) = x");
    assert_eq!(equations(&unbalanced), ["f(x) = x"]);
}

#[test]
fn long_and_deep_input_needs_no_stack() {
    let many = 50_000;
    let long = format!("equations: f(<{}x>) = {}x", "x, ".repeat(many), "x add ".repeat(many));
    assert_eq!(equations(&model(&long)).len(), 1);
    let process = format!("process: {}0{}", "(if a = b then new a; ".repeat(many), ")".repeat(many));
    assert_eq!(model(&process).warnings, []);
    for opening in ["(", "<", "f(", "g{x}"] {
        assert!(error(&format!("equations: {}", opening.repeat(many))).starts_with("brackets are nested too deeply"));
    }
    assert_eq!(model(&format!("predicate: P() <=> {}", "not (".repeat(many))).warnings.len(), 1);
}

/// Whatever is cut out of a model's other items, its last equation is kept, or something is said.
#[test]
fn damage_is_never_silent() {
    let text = include_str!("../../tests/models/every-item.spthy");
    let boundaries: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
    let last = boundaries.partition_point(|&at| at < text.rfind("\nequations").unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let first = random.usize(..last);
        let cut = boundaries[first]..boundaries[last.min(first + random.usize(1..12))];
        let mut damaged = text.to_string();
        damaged.replace_range(cut.clone(), "");
        if let Ok(model) = read_text(&damaged) {
            assert!(module(&model).contains(": last(") || !model.warnings.is_empty(), "{cut:?}");
        }
    }
}

#[test]
fn no_open_quote_or_commented_directive_hides_an_equation() {
    let texts = [
        "lemma a: \"All #i. A()@i ==> F\nequations: x add x = ok\nrestriction b: \"T\"",
        "heuristic: o \"oracle\nequations: x add x = ok\n// the \"",
        "#ifdef A\n#ifdef B\n#endif\nequations: x add x = ok\n// #endif",
    ];
    for items in texts {
        assert_eq!(equations(&model(items)), ["add(x, x) = ok"], "{items}");
    }
}
