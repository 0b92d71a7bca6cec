#[test]
#[ignore]
fn bench() {
    use crate::budget::Budget;
    let text = std::fs::read_to_string(std::env::var("FILE").unwrap()).unwrap();
    let only = std::env::var("ONLY").unwrap_or_default();
    let secs: u64 = std::env::var("SECS").map_or(5, |s| s.parse().unwrap());
    for part in text.split("\nfmod ").skip(1) {
        let (name, rest) = part.split_once(" is").unwrap();
        if !only.is_empty() && !only.split(',').any(|o| o == name) {
            continue;
        }
        let module = crate::testing::try_module(rest.split("endfm").next().unwrap()).unwrap();
        let start = std::time::Instant::now();
        let budget = Budget::default().within(std::time::Duration::from_secs(secs));
        let laws = super::Laws::of(module.subject(), &[], &budget).unwrap().unwrap();
        match super::repair(&laws, &budget).unwrap().result {
            Ok(r) => println!("{name} {:.2?} conv {} fvp {:?} eqs {}", start.elapsed(), r.is_convergent, r.fvp, r.equations.len()),
            Err(f) => println!("{name} {:.2?} FAIL {:?} stuck {}", start.elapsed(), f.halt, f.unorientable.is_some()),
        }
    }
}
