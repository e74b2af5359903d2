//! What released types allow without saying so: casts, and the traits that the compiler derives.

use std::panic::{RefUnwindSafe, UnwindSafe};

use argand::reference::{
    Audit, Case, Emit, Extra, Family, Format, Function, Mode, Notice, Reference, Report,
    TableOptions, Target, Vectors,
};

#[test]
fn fieldless_enums_cast_to_their_released_numbers() {
    let functions = [
        Function::Atan2,
        Function::Atan2Pi,
        Function::Atan2Degrees,
        Function::Atan2Positive,
    ];
    assert_eq!(functions.map(|function| function as u8), [0, 1, 2, 3]);
    assert_eq!(Function::from_name("sin"), None);

    let reference = Reference::new(Target::Digits(1));
    assert_eq!(reference.function as usize, 0);
    assert_eq!(Emit::Rust as u8, 5);
    assert_eq!(Extra::Hardness as u8, 2);
    assert_eq!(Family::Hard as u8, 3);
    assert_eq!(Format::Binary32 as u8, 2);
    assert_eq!(Mode::Ieee as u8, 1);
    assert_eq!(argand::Fault::Literal as u8, 7);
    assert_eq!(argand::Obstacle::ExponentRange as u8, 4);
}

const _: () = {
    const fn crosses_threads_and_panics<T: Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    crosses_threads_and_panics::<(
        Audit,
        Case,
        Notice,
        Reference,
        Report,
        TableOptions,
        Vectors,
    )>();
};
