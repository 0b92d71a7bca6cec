//! Names that are made from other names: `List{Nat}`, `X$Elt`, and the sort test `_:: Sort`.

const SORT_TEST: &str = "_::`";

/// A name such as `Pair{Ord,Ord}{X,Y}`: a base, and the names in each pair of braces.
#[derive(Debug, PartialEq)]
pub struct Structured<'a> {
    pub base: &'a str,
    pub groups: Vec<Vec<&'a str>>,
}

impl<'a> Structured<'a> {
    /// A name of any other form is all base.
    pub fn of(name: &'a str) -> Self {
        Self::split(name).unwrap_or(Self { base: name, groups: Vec::new() })
    }

    fn split(name: &'a str) -> Option<Self> {
        let (base, mut rest) = name.split_at(name.find('{')?);
        let mut groups = Vec::new();
        while !rest.is_empty() {
            let (group, after) = group(rest.strip_prefix('{')?)?;
            groups.push(group);
            rest = after;
        }
        Some(Self { base, groups })
    }
}

/// The names up to the closing brace, and the text after it.
fn group(text: &str) -> Option<(Vec<&str>, &str)> {
    let mut names = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (at, character) in text.char_indices() {
        match character {
            '{' => depth += 1,
            '}' if depth > 0 => depth -= 1,
            ',' if depth == 0 => {
                names.push(&text[start..at]);
                start = at + 1;
            }
            '}' => {
                names.push(&text[start..at]);
                return Some((names, &text[at + 1..]));
            }
            _ => {}
        }
    }
    None
}

/// What a parameter calls a sort or a constant of its theory.
pub fn qualified(parameter: &str, name: &str) -> String {
    format!("{parameter}${name}")
}

/// What the theory calls a sort of this parameter.
pub fn unqualified<'a>(parameter: &str, name: &'a str) -> Option<&'a str> {
    name.strip_prefix(parameter)?.strip_prefix('$')
}

/// A name like `List{X}`, as operators' names are spelled.
pub fn backquoted(name: &str) -> String {
    name.replace('{', "`{").replace(',', "`,").replace('}', "`}")
}

/// The name of the operator `_:: Sort`.
pub fn sort_test(sort: &str) -> String {
    format!("{SORT_TEST}{}", backquoted(sort))
}

/// The sort, if this is the name of a sort test.
pub fn tested_sort(name: &str) -> Option<String> {
    name.strip_prefix(SORT_TEST).map(|sort| sort.replace('`', ""))
}

#[test]
fn only_the_outer_braces_split_a_name() {
    let groups = vec![vec!["Set{A,B}", "Y"], vec!["Z"]];
    assert_eq!(Structured::of("Map{Set{A,B},Y}{Z}"), Structured { base: "Map", groups });
    assert_eq!(Structured::of("{X}y").base, "{X}y");
}
