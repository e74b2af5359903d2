//! Holds every claim of every record against the function's MPFR routine.

use std::fmt::Write;

use rug::Float;
use rug::float::{Constant, Round};

use super::record::{Formula, Routine, Tangent};
use super::*;
use crate::Session;
use crate::expr::Condition;
use crate::interval::{Enclosure, Interval, Tape};
use crate::kernel::WideRange;

const BITS: u32 = 320;
/// The step for slopes and jumps, as a power of two, and what counts as equal.
const STEP: i32 = -80;
const CLOSE: f64 = 1e-15;
const NAMES: [&str; 3] = ["a", "b", "c"];
/// With their negatives: zero, ties, edges of domains, right angles in each unit, and others.
const MAGNITUDES: [f64; 17] = [
    0.0, 1e-9, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.5, 7.0, 45.0, 90.0, 180.0, 200.0,
];

/// One function at one point.
struct Probe {
    function: Function,
    at: Vec<Float>,
    call: Expr,
    symbols: Vec<Expr>,
}

fn probes(function: Function) -> Vec<Probe> {
    let count = *function.arity().start();
    // More arguments get fewer values each.
    let magnitudes = MAGNITUDES
        .iter()
        .skip([1, 3, 3][count - 1])
        .step_by([1, 2, 8][count - 1]);
    let values = Vec::from_iter(magnitudes.flat_map(|&v| [v, -v]).chain([0.0, 2.0]));
    let mut points = vec![Vec::new()];
    for _ in 0..count {
        let longer = |point: Vec<Float>| {
            let with = move |v: &f64| [&point[..], &[Float::with_val(BITS, v)]].concat();
            values.iter().map(with)
        };
        points = points.into_iter().flat_map(longer).collect();
    }
    let symbols = Vec::from_iter(NAMES[..count].iter().map(|name| Expr::symbol(name)));
    let probe = |at| Probe {
        function,
        at,
        call: Expr::call(function, symbols.clone()),
        symbols: symbols.clone(),
    };
    points.into_iter().map(probe).collect()
}

fn mpfr(function: Function, at: &[Float]) -> Float {
    let mut out = Float::new(BITS);
    function.record().routine.rounder()(&mut out, &Vec::from_iter(at), Round::Nearest);
    out
}

fn float(mark: Mark) -> Float {
    match mark {
        Mark::Ratio(p, q) => Float::with_val(BITS, p) / q,
        Mark::PiTimes(p, q) => Float::with_val(BITS, Constant::Pi) * p / q,
    }
}

fn close(a: &Float, b: &Float) -> bool {
    Float::with_val(53, a - b).abs() <= CLOSE * (1.0 + b.to_f64().abs())
}

/// A value that has rounded onto an open end counts as inside if `slack` allows.
fn inside(span: Span, value: &Float, slack: f64) -> bool {
    let clear = |edge: Edge, side: i32| {
        edge.mark().is_none_or(|mark| {
            let gap = (value - float(mark)) * side + slack;
            gap > 0 || (gap == 0 && matches!(edge, Edge::Closed(_)))
        })
    };
    clear(span.lo, 1) && clear(span.hi, -1)
}

impl Probe {
    /// The value of an expression here, worked out exactly where intervals cannot tell.
    fn value(&self, expr: &Expr) -> Option<Float> {
        let budget = Budget::default();
        let mut tape = Tape::new(expr, &NAMES);
        match tape.run(&self.at, BITS, &budget).unwrap() {
            Enclosure::Undefined(_) => return None,
            Enclosure::Value(interval) if close(&interval.lo, &interval.hi) => {
                return Some(interval.lo.clone());
            }
            _ => {}
        }
        let mut exact = crate::Compiled::new(expr, &NAMES[..self.at.len()]).unwrap();
        let mut out = Float::new(100);
        match exact.evaluate_into(&mut out, &self.at, Round::Nearest) {
            Ok(_) => Some(out),
            Err(crate::EvalError::Undefined(_)) => None,
            Err(error) => panic!("{expr} at {:?}: {error}", self.place()),
        }
    }

    fn holds(&self, condition: Condition) -> bool {
        self.value(&Expr::number(1).only_where(condition)).is_some()
    }

    fn place(&self) -> (Function, Vec<f64>) {
        (self.function, self.at.iter().map(Float::to_f64).collect())
    }

    fn is_defined(&self) -> bool {
        self.holds(self.function.record().domain.holds(&self.symbols))
    }

    fn check_domain_and_formulas(&self) {
        let (record, exact) = (self.function.record(), mpfr(self.function, &self.at));
        // Annex F gives a value at some zeros where the function of reals has none.
        match self.is_defined() {
            true => assert!(exact.is_finite(), "{:?} has no value", self.place()),
            false => assert!(
                !exact.is_finite() || self.at.iter().any(Float::is_zero),
                "{:?}",
                self.place()
            ),
        }
        let mut formulas: Vec<Formula> = record.spelling.stand_in.into_iter().collect();
        if let Method::Of(formula) = record.enclosure {
            formulas.push(formula);
        }
        if let Slope::Of(formula) = record.slope {
            formulas.push(formula);
        }
        let forms = formulas.iter().map(|formula| formula(&self.symbols));
        for (place, form) in [self.call.clone()]
            .into_iter()
            .chain(self.call.unabbreviated())
            .chain(forms)
            .enumerate()
        {
            match self.value(&form) {
                Some(value) if self.is_defined() => {
                    assert!(close(&value, &exact), "{form} at {:?}", self.place())
                }
                // Code tests the domain before it runs a stand-in.
                Some(_) => assert!(place > 1, "{form} is defined at {:?}", self.place()),
                None => assert!(
                    !self.is_defined(),
                    "{form} is undefined at {:?}",
                    self.place()
                ),
            }
        }
    }

    fn check_values(&self) {
        let (record, exact) = (self.function.record(), mpfr(self.function, &self.at));
        assert!(inside(record.range, &exact, 1e-90), "{:?}", self.place());
        match record.values {
            Values::Real => {}
            Values::Integer => assert!(exact.is_integer(), "{:?}", self.place()),
            Values::Angle(point) => {
                let (x, y) = point(&self.symbols);
                let turns =
                    (self.value(&y.atan2(x)).unwrap() - &exact) / float(Mark::PiTimes(2, 1));
                assert!(close(&turns.clone().round(), &turns), "{:?}", self.place());
            }
        }
        if let Method::Pieces(rough) = record.enclosure {
            let rough = Float::with_val(53, rough(self.at[0].to_f64()));
            assert!(close(&rough, &exact), "{:?}", self.place());
        }
    }

    /// Whether a seam passes through this point, and whether it may be a jump.
    fn seam(&self, seam: &Seam) -> Option<bool> {
        let is_zero = |expr: &Expr| self.value(expr).is_some_and(|value| value.is_zero());
        match seam {
            Seam::Corner(at) => is_zero(at).then_some(false),
            Seam::Ties => (self.at[0] == self.at[1]).then_some(false),
            Seam::Apex => self.at.iter().all(Float::is_zero).then_some(false),
            Seam::Jump(at) => is_zero(at).then_some(true),
            Seam::Steps { at, unless } => {
                (is_zero(&(at - at.floor())) && !self.holds(unless.clone())).then_some(true)
            }
            Seam::Cut { y, x } => (is_zero(y) && self.value(x)? < 0).then_some(true),
        }
    }

    fn check_slopes_and_seams(&self) {
        let seams = (self.function.record().seams)(&self.symbols);
        let seams = Vec::from_iter(seams.iter().filter_map(|seam| self.seam(seam)));
        let here = mpfr(self.function, &self.at);
        for (moved, name) in NAMES[..self.at.len()].iter().enumerate() {
            let slopes = [1, -1].map(|side| {
                let mut at = self.at.clone();
                at[moved] += Float::with_val(1, side) << STEP;
                ((mpfr(self.function, &at) - &here) * side) << -STEP
            });
            // A power of a negative base is defined at scattered exponents only.
            if slopes.iter().any(Float::is_nan)
                || (self.call.as_call().is_none() && moved == 1 && self.at[0] < 0)
            {
                continue;
            }
            let jumps = slopes
                .iter()
                .any(|slope| (slope.clone().abs() << STEP) > 1e-3 * (1.0 + here.to_f64().abs()));
            assert!(!jumps || seams.contains(&true), "{:?} jumps", self.place());
            if seams.is_empty() {
                let slope = self.value(&derivative(&self.call, name));
                let slope = slope.unwrap_or_else(|| panic!("{:?} has no slope", self.place()));
                let agrees = |side: &Float| {
                    Float::with_val(53, side - &slope).abs() <= slope.clone().abs() * 1e-9 + 1e-9
                };
                assert!(slopes.iter().all(agrees), "{:?} by {name}", self.place());
            }
        }
    }

    fn check_curve(&self, curve: &Curve) {
        let (u, exact) = (&self.at[0], mpfr(self.function, &self.at));
        let at = |u: Float| mpfr(self.function, &[u]);
        match curve.parity {
            Parity::Even => assert_eq!(at(-u.clone()), exact, "{:?}", self.place()),
            Parity::Odd => assert_eq!(-at(-u.clone()), exact, "{:?}", self.place()),
            Parity::Neither => {}
        }
        let mut u = u.clone();
        if let Some(period) = curve.period.map(float) {
            let start = float(curve.pieces[0].over.lo.mark().unwrap());
            u -= ((u.clone() - start) / &period).floor() * &period;
            assert!(close(&at(u.clone() + period), &exact), "{:?}", self.place());
        }
        let piece = curve
            .pieces
            .iter()
            .find(|piece| inside(piece.over, &u, 0.0));
        let piece = piece.unwrap_or_else(|| panic!("{:?} is in no piece", self.place()));
        assert!(inside(piece.onto, &exact, 1e-90), "{:?}", self.place());
        for step in [1e-9, 0.25, 1.0, 30.0] {
            let further: Float = u.clone() + step;
            let rise = at(further.clone()) - at(u.clone());
            let flat_to_all_bits = rise == 0 && !inside(piece.onto, &exact, -1e-90);
            let as_claimed = match piece.trend {
                Trend::Rising => rise > 0 || flat_to_all_bits,
                Trend::Falling => rise < 0,
                Trend::Steps => rise >= 0,
            };
            assert!(
                as_claimed || !inside(piece.over, &further, 0.0),
                "{:?}",
                self.place()
            );
        }
        if let AtRationals::TranscendentalExcept(exception) = curve.at_rationals {
            let is_short =
                Float::with_val(53, &exact) == exact && inside(piece.onto, &exact, -1e-90);
            assert!(self.at[0] == exception || !is_short, "{:?}", self.place());
        }
        curve
            .tangent
            .iter()
            .for_each(|tangent| self.check_tangent(tangent, &exact));
    }

    fn check_tangent(&self, tangent: &Tangent, exact: &Float) {
        let offset = self.at[0].clone() - tangent.at.0;
        if tangent
            .reach
            .is_none_or(|reach| self.at[0].clone().abs() < float(reach))
        {
            let gap = exact - (offset.clone() * tangent.slope + tangent.at.1);
            let claimed = if tangent.order % 2 == 0 {
                offset.abs()
            } else {
                offset
            } * tangent.side;
            assert_eq!(gap.cmp0(), claimed.cmp0(), "{:?}", self.place());
        }
    }
}

fn derivative(call: &Expr, name: &str) -> Expr {
    thread_local! {
        static KNOWN: std::cell::RefCell<FxHashMap<(Expr, String), Expr>> = Default::default();
    }
    KNOWN.with_borrow_mut(|known| {
        let find = || Session::new().diff(call, &[name]).unwrap().expr;
        known
            .entry((call.clone(), name.to_owned()))
            .or_insert_with(find)
            .clone()
    })
}

#[test]
fn every_claim_of_every_record_agrees_with_mpfr() {
    let fails = |function: &Function| std::panic::catch_unwind(|| check(*function)).is_err();
    assert_eq!(Vec::from_iter(Function::all().filter(fails)), []);
}

fn check(function: Function) {
    let _range = WideRange::enter();
    assert_eq!(
        function.curve().is_some(),
        function.arity() == (1..=1),
        "{function:?}"
    );
    for probe in probes(function) {
        probe.check_domain_and_formulas();
        if probe.is_defined() {
            probe.check_values();
            probe.check_slopes_and_seams();
            function
                .curve()
                .iter()
                .for_each(|curve| probe.check_curve(curve));
        }
    }
    // Whatever is computed from an undefined value is undefined, by the formula too.
    let first = &probes(function)[0];
    for place in 0..first.symbols.len() {
        let mut arguments = first.symbols.clone();
        arguments[place] = (-1 - arguments[place].pow(2)).sqrt();
        let call = Expr::call(function, arguments);
        for form in call.unabbreviated().into_iter().chain([call]) {
            assert_eq!(first.value(&form), None, "{form}");
        }
    }
    for (argument, value) in function.curve().iter().flat_map(|curve| curve.points) {
        assert!(
            close(&mpfr(function, &[float(*argument)]), &float(*value)),
            "{function:?}"
        );
    }
}

#[test]
fn an_enclosure_of_a_stretch_holds_the_values_on_it() {
    let (_range, budget) = (WideRange::enter(), Budget::default());
    for function in Function::all().filter(|function| function.curve().is_some()) {
        let mut points = probes(function);
        points.sort_by(|a, b| a.at[0].total_cmp(&b.at[0]));
        let mut tape = Tape::new(&points[0].call, &NAMES);
        for stretch in [2, 3, 7, points.len()]
            .into_iter()
            .flat_map(|width| points.windows(width))
        {
            let [lo, hi] = [&stretch[0], &stretch[stretch.len() - 1]].map(|end| end.at[0].clone());
            let enclosure = tape.run(&[Interval { lo, hi }], 64, &budget).unwrap();
            for probe in stretch {
                let exact = mpfr(function, &probe.at);
                let sound = match &enclosure {
                    Enclosure::Undefined(_) => !exact.is_finite(),
                    Enclosure::Perhaps(_) if !exact.is_finite() => true,
                    Enclosure::Value(hull) | Enclosure::Perhaps(hull) => {
                        hull.lo <= exact && exact <= hull.hi
                    }
                };
                assert!(sound, "{:?}", probe.place());
            }
        }
    }
}

#[test]
fn what_is_enclosed_by_pieces_is_continuous_between_short_edges() {
    for function in Function::all().filter(|it| matches!(it.record().enclosure, Method::Pieces(_)))
    {
        let (record, curve) = (function.record(), function.curve().unwrap());
        let edges = curve
            .pieces
            .iter()
            .flat_map(|piece| [piece.over.lo, piece.over.hi]);
        assert!(
            edges
                .filter_map(Edge::mark)
                .all(|mark| matches!(mark, Mark::Ratio(_, 1)))
        );
        assert!(curve.period.is_none() && function.of(&Expr::symbol("a")).seams().is_empty());
        assert!(matches!(
            record.domain,
            Domain::Everywhere | Domain::Within(..)
        ));
        assert!(matches!(record.routine, Routine::Rounded(_)));
    }
}

#[test]
fn only_the_names_of_the_first_release_are_reserved() {
    let released = "abs acos arccos arcsin arctan arctan2 arctan2d arctan2pi asin atan atan2 \
        atan2_positive atan2d atan2pi cbrt ceil ceiling cos exp fabs floor hypot ln log max min \
        mod root sgn sign signum sin sqrt tan";
    for function in Function::all() {
        let record = function.record();
        for name in record.names {
            let was_reserved = released.split(' ').any(|known| known == *name);
            assert_eq!(record.naming == Naming::Reserved, was_reserved, "{name}");
        }
        // A result shows such a function by its formula when a program has taken its name.
        let stays_a_call = !matches!(record.definition, Definition::Synonym(_));
        assert!(record.naming == Naming::Reserved || function.is_shorthand() || !stays_a_call);
    }
}

#[test]
fn each_function_is_differentiated_and_exported_as_in_the_snapshot() {
    let mut text = String::new();
    for function in Function::all() {
        let arguments = ["x", "y", "z"][..*function.arity().start()].join(", ");
        let call = format!("{}({arguments})", function.name());
        let mut run = |label: &str, statement: String| {
            let reply = Session::new().run(&statement).unwrap();
            writeln!(text, "{label:12}{reply}").unwrap();
        };
        run("", call.clone());
        run("  diff", format!("diff({call}, x)"));
        for target in crate::syntax::Notation::ALL.iter().map(|it| it.name()) {
            run(&format!("  {target} "), format!("export({call}, {target})"));
        }
    }
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(concat!(env!("CARGO_MANIFEST_DIR"), "/snapshots/language"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!("functions", text));
}
