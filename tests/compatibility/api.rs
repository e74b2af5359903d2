//! The examples in the released API documentation, named after their modules.

use crate::Outcome;

#[test]
fn eval_compiled() -> Outcome {
    use argand::{Compiled, Rounding};

    let mut angle = Compiled::new(&"atan2(y, x)".parse()?, &["y", "x"])?;
    let digits = angle.evaluate(&[3.into(), 5.into()], 6, Rounding::NearestEven)?;
    assert_eq!(digits.to_string(), "0.540420");
    Ok(())
}

#[test]
fn kernel_batch() -> Outcome {
    use argand::rug::float::Round;
    use std::f64::consts::{FRAC_PI_4, PI};

    let mut angles = [0.0; 2];
    argand::ieee::atan2_f64_slice(&mut angles, &[1.0, -0.0], &[1.0, -0.0], Round::Nearest);
    assert_eq!(angles, [FRAC_PI_4, -PI]);
    Ok(())
}

#[test]
fn kernel() -> Outcome {
    use argand::rug::{Float, float::Round};

    let (y, x) = (Float::with_val(53, 1), Float::with_val(53, -1));
    let mut angle = Float::new(200);
    argand::atan2_into(&mut angle, &y, &x, Round::Nearest)?;
    assert_eq!(format!("{angle:.20}"), "2.3561944901923449288");
    Ok(())
}

#[test]
fn lib() -> Outcome {
    let mut session = argand::Session::new();
    let reply = session.run("N(atan2(3, 5), 6)")?;
    assert_eq!(reply.to_string(), "0.540420");
    Ok(())
}

#[test]
fn reference_audit() -> Outcome {
    use argand::reference::{
        Audit, Family, Format, Generator, Reference, Subject, Suspect, Target,
    };

    let naive = |out: &mut [f64], ys: &[f64], xs: &[f64]| {
        for ((out, y), x) in out.iter_mut().zip(ys).zip(xs) {
            *out = (y / x).atan();
        }
    };
    let audit = Audit::new(Reference::new(Target::Format(Format::Binary64)));
    let inputs = Generator::new(Family::Random, 1000);
    let report = audit.run(inputs, Subject::Binary64(&naive), |_rows| {})?;
    assert!(!report.passes(1.0));
    assert_eq!(report.suspects[0].0, Suspect::WrongQuadrant);
    Ok(())
}

#[test]
fn reference_decimal() -> Outcome {
    use argand::Decimal;

    assert_eq!(Decimal::new(540420.into(), -6).to_string(), "0.540420");
    assert_eq!(Decimal::new(100.into(), -402).to_string(), "1.00e-400");
    Ok(())
}

#[test]
fn reference_encoding() -> Outcome {
    assert_eq!(
        argand::reference::decode_text(b"\xff\xfe1\0\r\0\n\0"),
        "1\n"
    );
    assert_eq!(argand::reference::decode_text(b"90\xb0"), "90°");
    Ok(())
}

#[test]
fn reference() -> Outcome {
    use argand::reference::{Format, Reference, Target};

    let reference = Reference::new(Target::Format(Format::Binary16));
    let answer = reference.evaluate(&"3e-5".parse()?, &"7".parse()?)?;
    assert_eq!(answer.value.to_string(), "0x1.2p-18");
    assert!(answer.flags.underflow);
    Ok(())
}

#[test]
fn reference_number() -> Outcome {
    use argand::reference::Number;

    assert_eq!("+1.50D-3".parse::<Number>()?.to_string(), "0.0015");
    assert_eq!(Number::from(-0.75).to_string(), "-0x1.8p-1");
    Ok(())
}

#[test]
fn reference_settings() -> Outcome {
    use argand::reference::{Function, Reference, Target};

    let mut reference = Reference::new(Target::Digits(12));
    reference.function = Function::Atan2Degrees;
    let answer = reference.evaluate(&"0.3".parse()?, &"0.4".parse()?)?;
    assert_eq!(answer.value.to_string(), "36.8698976458");
    Ok(())
}

#[test]
fn reference_vectors() -> Outcome {
    use argand::reference::{Format, Reference, Table, TableOptions, Target, Vectors};

    let table = Table::open("x;y\n-1;0,5\n".as_bytes(), &TableOptions::default())?;
    let vectors = Vectors::new(Reference::new(Target::Format(Format::Binary32)));
    let mut text = Vec::new();
    vectors.write(table, &mut text, |_rows| {})?;
    assert_eq!(text, b"0x1p-1 -0x1p+0 0x1.56c6e8p+1\n");
    Ok(())
}

#[test]
fn session_complete() -> Outcome {
    let session = argand::Session::new();
    assert_eq!(session.complete("1 + hyp"), (4, vec!["hypot(".into()]));
    assert_eq!(
        session.complete("rewrite(t, h"),
        (11, vec!["half_angle".into()])
    );
    Ok(())
}

#[test]
fn session() -> Outcome {
    let mut session = argand::Session::new();
    let reply = session.run("y := 1; atan2(y, -y)")?;
    assert_eq!(reply.to_string(), "3*pi/4");
    Ok(())
}

#[test]
fn session_2() -> Outcome {
    let mut session = argand::Session::new();
    session.register_function("bearing", 2..=2, "Degrees east of north.", |at| {
        at[0].atan2d(&at[1]).modulo(360)
    })?;
    assert_eq!(session.run("bearing(-1, 0)")?.to_string(), "270");
    Ok(())
}

#[test]
fn syntax_source() -> Outcome {
    let program = "a := 2; atan2(a,\n 1) # an angle";
    let found: Vec<_> = argand::source::statements(program)
        .map(|at| &program[at])
        .collect();
    assert_eq!(found, ["a := 2", "atan2(a,\n 1)"]);
    Ok(())
}
