//! The symbols and equations that Tamarin's `builtins:` stand for, in its own notation.

const PAIRING: &str = "functions: pair/2, fst/1, snd/1 equations: fst(<x, y>) = x, snd(<x, y>) = y";
const SYMMETRIC: &str = "functions: senc/2, sdec/2 equations: sdec(senc(m, k), k) = m";
const ASYMMETRIC: &str = "functions: aenc/2, adec/2, pk/1 equations: adec(aenc(m, pk(k)), k) = m";
const SIGNING: &str = "functions: sign/2, verify/3, pk/1, true/0 equations: verify(sign(m, k), m, pk(k)) = true";
const DEST_SYMMETRIC: &str = "functions: senc/2, sdec/2 [destructor] equations: sdec(senc(m, k), k) = m";
const DEST_ASYMMETRIC: &str = "functions: aenc/2, adec/2 [destructor], pk/1 equations: adec(aenc(m, pk(k)), k) = m";
const DEST_SIGNING: &str = "functions: sign/2, verify/3 [destructor], pk/1, true/0
    equations: verify(sign(m, k), m, pk(k)) = true";
const REVEALING: &str = "functions: revealSign/2, revealVerify/3, getMessage/1, pk/1, true/0
    equations: revealVerify(revealSign(m, k), m, pk(k)) = true, getMessage(revealSign(m, k)) = m";
const LOCATIONS: &str = "functions: rep/2 [private], check_rep/2 [destructor], get_rep/1 [destructor], report/1
    equations: check_rep(rep(m, l), l) = m, get_rep(rep(m, l)) = m";
const XOR: &str = "functions: xor/2 [AC], zero/0 equations: x XOR zero = x, x XOR x = zero, x XOR x XOR y = y";
const DIFFIE_HELLMAN: &str = "functions: exp/2, mult/2 [AC], inv/1, one/0, DH_neutral/0
    equations: x ^ 1 = x, DH_neutral ^ x = DH_neutral, (x ^ y) ^ z = x ^ (y * z),
        inv(1) = 1, inv(inv(x)) = x, inv(x * inv(y)) = y * inv(x),
        x * 1 = x, x * inv(x) = 1, x * y * inv(x) = y,
        inv(x) * inv(y) = inv(x * y), x * inv(y) * inv(z) = x * inv(y * z),
        x * inv(x * y) = inv(y), x * y * inv(x * z) = y * inv(z)";
const BILINEAR: &str = "builtins: diffie-hellman functions: pmult/2, em/2 [commutative]
    equations: pmult(1, p) = p, pmult(x, pmult(y, p)) = pmult(x * y, p), em(p, pmult(x, q)) = em(p, q) ^ x";

/// Each name with its items. Every theory has the first.
pub const BUILTINS: &[(&str, &str)] = &[
    ("pairing", PAIRING),
    ("dest-pairing", PAIRING),
    ("hashing", "functions: h/1"),
    ("symmetric-encryption", SYMMETRIC),
    ("dest-symmetric-encryption", DEST_SYMMETRIC),
    ("asymmetric-encryption", ASYMMETRIC),
    ("dest-asymmetric-encryption", DEST_ASYMMETRIC),
    ("signing", SIGNING),
    ("dest-signing", DEST_SIGNING),
    ("revealing-signing", REVEALING),
    ("locations-report", LOCATIONS),
    ("reliable-channel", ""),
    ("multiset", "functions: mun/2 [AC]"),
    ("natural-numbers", "functions: tplus/2 [AC, natural], tone/0 [natural]"),
    ("xor", XOR),
    ("diffie-hellman", DIFFIE_HELLMAN),
    ("bilinear-pairing", BILINEAR),
];
