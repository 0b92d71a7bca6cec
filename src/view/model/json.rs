//! The reports of `--check` as JSON. The shapes here are a public format; `docs/formats.md` describes them.

use serde_json::{Map, Value, json};

use super::place::Locate;
use super::rules::not_counted;
use crate::analysis::theory::{Finding, NotLocallyConfluent, Report, Verdict};
use crate::answer::model::{ModelReport, RuleCount, RuleCounts};
use crate::rewrite::EquationId;
use crate::syntax::{Diagnostic, Span};
use crate::view::report::{Reporter, word};
use crate::view::{Out, Shown, Style, equation_name};

const FORMAT: u32 = 1;
const PLAIN: Style = Style { color: false, unicode: false, width: 100 };

pub fn write(out: Out, status: u8, files: Vec<Value>) -> Shown {
    let whole = json!({ "format": FORMAT, "kind": "glints check", "status": status, "files": files });
    Ok(writeln!(out, "{whole:#}")?)
}

/// `fields` with the `file`, `line` and `column` of a place. They are null if there is none.
fn located(mut fields: Value, span: Option<Span>, locate: Locate) -> Value {
    let location = span.and_then(locate);
    fields["file"] = json!(location.as_ref().map(|location| &location.file));
    fields["line"] = json!(location.as_ref().map(|location| location.line));
    fields["column"] = json!(location.as_ref().map(|location| location.column));
    fields
}

pub fn messages(list: &[Diagnostic], locate: Locate) -> Value {
    list.iter().map(|one| located(json!({ "message": one.message, "notes": one.notes }), one.span, locate)).collect()
}

pub fn module(report: &ModelReport, locate: Locate) -> Shown<Value> {
    let reporter = Reporter { module: &report.module, style: PLAIN };
    let mut verdicts = Map::new();
    let mut faults = Vec::new();
    if let Some(findings) = &report.tamarin {
        verdicts.insert("accepted".into(), word(findings.accepted()).1.into());
        for refusal in &findings.refusals {
            faults.push(located(json!({ "check": "accepted", "message": refusal.message }), refusal.span, locate));
        }
    }
    for (check, verdict, mut equations) in checks(report) {
        verdicts.insert(check.into(), word(verdict).1.into());
        equations.sort_unstable();
        equations.dedup();
        for id in equations {
            let label = equation_name(&report.module, id);
            let fault = json!({ "check": check, "equation": label, "message": reporter.cited(id) });
            faults.push(located(fault, report.module.place_of(id), locate));
        }
    }

    let mut text = Vec::new();
    super::show(&mut text, report, &vec![None; report.assessment.rows.len()], locate, PLAIN)?;
    let mut fields = json!({
        "name": report.module.name(),
        "ok": report.is_well(),
        "verdicts": verdicts,
        "faults": faults,
        "text": String::from_utf8_lossy(&text),
    });
    if let Some((findings, translation)) = report.tamarin.as_ref().zip(report.module.model()) {
        let rules = &findings.rules;
        fields["rules"] = rules.counted.iter().map(|one| rule(rules, one, locate)).collect();
        let mut omitted: Vec<Value> = Vec::new();
        for (name, reason) in &rules.skipped {
            let place = reason.span.or(Some(name.span));
            omitted.push(located(json!({ "rule": name.text, "message": reason.message }), place, locate));
        }
        for what in not_counted(&translation.model) {
            omitted.push(located(json!({ "rule": null, "message": what }), None, locate));
        }
        fields["not_counted"] = omitted.into();
    }
    Ok(fields)
}

/// Each check with its verdict, and with the equations in the witness of a `no`.
fn checks(report: &ModelReport) -> Vec<(&'static str, Verdict, Vec<EquationId>)> {
    fn blamed<P, W>(finding: &Finding<P, W>, of: impl Fn(&W) -> Vec<EquationId>) -> Vec<EquationId> {
        if let Finding::No(witness) = finding { of(witness) } else { Vec::new() }
    }
    let Report { terminating, confluent, coherent, sort_decreasing, not_confluent, .. } = &report.assessment.theory;
    let on_loop = blamed(terminating, |cycle| cycle.equations().to_vec());
    let at_peak = blamed(confluent, |witness| match witness {
        NotLocallyConfluent::TwoNormalForms(witness) => witness.peak.equations.to_vec(),
        NotLocallyConfluent::StaysApart { peak, .. } => peak.equations.to_vec(),
    });
    let unextended = blamed(coherent, |witness| witness.missing.iter().map(|rule| rule.equation).collect());
    let raising = blamed(sort_decreasing, |witness| vec![witness.ascent.equation]);
    let refutations = report.assessment.rows.iter().filter_map(|row| row.refutation());
    let endless = refutations.flat_map(|refutation| refutation.equations.clone()).collect();

    let mut checks = vec![
        ("terminating", terminating.verdict(), on_loop),
        ("locally_confluent", confluent.verdict(), at_peak),
        ("coherent", coherent.verdict(), unextended),
        ("sort_decreasing", sort_decreasing.verdict(), raising),
        ("fvp", report.assessment.verdict(), endless),
    ];
    if let Some(witness) = not_confluent {
        checks.push(("confluent", Verdict::No, witness.peak.equations.to_vec()));
    }
    if let Some(findings) = &report.tamarin {
        checks.push(("subterm_convergent", findings.subterm_convergent(), findings.not_subterm.clone()));
    }
    checks
}

fn rule(rules: &RuleCounts, rule: &RuleCount, locate: Locate) -> Value {
    let reporter = Reporter { module: &rules.module, style: PLAIN };
    let text = |term| reporter.term(&rules.store, &rule.variables, term);
    let mut terms = Vec::new();
    for &(term, count) in &rule.causes {
        terms.push(json!({ "term": text(term), "variants": count.number(), "exact": count.is_exact() }));
    }
    let mut cures = Vec::new();
    for cure in &rule.cures {
        let fresh: Vec<String> = cure.variables.iter().map(|&variable| text(variable)).collect();
        cures.push(json!({ "fresh": fresh, "variants": cure.count.number() }));
    }
    let fields = json!({
        "name": rule.name.text,
        "side": rule.side,
        "variants": rule.count.number(),
        "exact": rule.count.is_exact(),
        "terms": terms,
        "cures": cures,
    });
    located(fields, Some(rule.name.span), locate)
}
