//! A table of correctly rounded values, from an expression that is compiled once.

use std::error::Error;

use argand::{Compiled, EvalError, Expr, Rounding};

pub fn main() -> Result<(), Box<dyn Error>> {
    let (y, x) = (Expr::symbol("y"), Expr::symbol("x"));
    let mut degrees = Compiled::new(&(y.atan2(&x) * 180 / Expr::pi()), &["y", "x"])?;

    for y in -1..=1 {
        for x in -2..=2 {
            match degrees.evaluate(&[y.into(), x.into()], 30, Rounding::NearestEven) {
                Ok(digits) => println!("{y:2} {x:2}  {digits}"),
                Err(EvalError::Undefined(cause)) => {
                    println!("{y:2} {x:2}  undefined: {}", cause.fault)
                }
                Err(error) => return Err(error.into()),
            }
        }
    }
    Ok(())
}
