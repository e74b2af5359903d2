//! The leading bits of a value, which Python rounds to any binary type in any mode.

use argand::rug::Float;
use argand::rug::float::Round;
use argand::{Cause, Compiled, Error, EvalError, Expr, Limit, Session, Stop};

use crate::worker;

/// Which thread a job runs on.
#[derive(Clone, Copy, PartialEq)]
pub enum Thread {
    Caller,
    Worker,
}

/// The leading bits of a value, cut off toward zero, as an integer and a power of two; and whether
/// they are all of it.
pub fn leading_bits(
    session: &Session,
    value: &Expr,
    bits: u32,
    thread: Thread,
) -> Result<Result<(String, i32, bool), Cause>, Error> {
    if bits / 4 > session.limits().digits.min(1 << 28) {
        return Err(Stop::Limit(Limit::Digits).into());
    }
    // The assumptions may give a variable its value.
    let value = match value.is_constant() {
        true => value.clone(),
        false => session.evaluate(value)?.expr,
    };
    let mut compiled = Compiled::new(&value, &[])?.with_limits(session.limits().clone());
    if thread == Thread::Worker {
        compiled.cancel_handle().poll_with(worker::poll);
    }
    let mut out = Float::new(bits);
    match compiled.evaluate_into(&mut out, &[], Round::Zero) {
        Ok(error) => {
            let (integer, exponent) = out.to_integer_exp().unwrap_or_default();
            Ok(Ok((integer.to_string_radix(16), exponent, error.is_eq())))
        }
        Err(EvalError::Undefined(cause)) => Ok(Err(cause)),
        Err(error) => Err(error.into()),
    }
}
