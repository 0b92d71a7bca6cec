//! Finds the tokens in which two texts differ: those outside a longest common subsequence, by dynamic programming.

/// A word or a run of closing brackets and commas, with the blank after it.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    pub differs: bool,
}

impl Token<'_> {
    /// `#1` and `%1` are alike, since the family of a variable only tells its level.
    fn is_like(self, other: Self) -> bool {
        self.text.trim_end().trim_start_matches(['#', '%']) == other.text.trim_end().trim_start_matches(['#', '%'])
    }
}

/// Each token counts as different until its twin is found.
fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut parts = Vec::new();
    for word in text.split_inclusive([' ', '(']) {
        let body = word.trim_end().trim_end_matches([')', ',']);
        if body == word.trim_end() {
            parts.push(word);
            continue;
        }
        if !body.is_empty() {
            parts.push(body);
        }
        parts.push(&word[body.len()..]);
    }
    parts.into_iter().map(|text| Token { text, differs: true }).collect()
}

/// The tokens of each text. This takes quadratic time.
pub fn differences<'a>(left: &'a str, right: &'a str) -> [Vec<Token<'a>>; 2] {
    let mut left = tokens(left);
    let mut right = tokens(right);

    // `common[i][j]` is the length of a longest common subsequence of `left[i..]` and `right[j..]`.
    let mut common = vec![vec![0u16; right.len() + 1]; left.len() + 1];
    for i in (0..left.len()).rev() {
        for j in (0..right.len()).rev() {
            common[i][j] = if left[i].is_like(right[j]) {
                common[i + 1][j + 1] + 1
            } else {
                common[i + 1][j].max(common[i][j + 1])
            };
        }
    }

    // Follow one such subsequence from the start, passing over the token whose loss costs less.
    let mut i = 0;
    let mut j = 0;
    while i < left.len() && j < right.len() {
        if left[i].is_like(right[j]) {
            left[i].differs = false;
            right[j].differs = false;
            i += 1;
            j += 1;
        } else if common[i + 1][j] >= common[i][j + 1] {
            i += 1;
        } else {
            j += 1;
        }
    }
    [left, right]
}

#[cfg(test)]
mod tests {
    use super::differences;

    #[test]
    fn only_what_differs_is_marked() {
        let [left, right] = differences("f(#1, a)", "f(%1, b)");
        for (tokens, wanted) in [(left, "a"), (right, "b")] {
            let marked: Vec<&str> = tokens.iter().filter(|token| token.differs).map(|token| token.text).collect();
            assert_eq!(marked, [wanted]);
        }
    }
}
