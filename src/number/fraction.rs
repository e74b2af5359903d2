//! Short fractions, from continued fractions.

use rug::Rational;

/// The fraction with the least denominator, and then numerator, from `lo` to `hi`.
pub(crate) fn simplest_between(lo: &Rational, hi: &Rational) -> Rational {
    if *hi < 0 {
        return -simplest_between(&-hi.clone(), &-lo.clone());
    } else if *lo <= 0 {
        return Rational::new();
    }
    let (mut lo, mut hi, mut digits) = (lo.clone(), hi.clone(), Vec::new());
    let last = loop {
        let ceiling = lo.clone().ceil();
        if ceiling <= hi {
            break ceiling;
        }
        let whole = ceiling - 1u8;
        (lo, hi) = ((hi - &whole).recip(), (lo - &whole).recip());
        digits.push(whole);
    };
    digits
        .into_iter()
        .rfold(last, |rest, whole| whole + rest.recip())
}
