//! A session that never changes: whatever would change it returns a new one.
//!
//! So an abandoned call leaves nothing half done, and threads need no lock here.

use std::ffi::OsString;
use std::sync::Arc;
use std::time::Duration;

use argand::{
    Answer, Error, Expr, Extended, Form, Notation, Rounding, Rule, Session, Side, Simplified,
};
use pyo3::prelude::*;

use crate::answers::{self, Printed, Record};
use crate::binary::{Thread, leading_bits};
use crate::environment::with_default_floats;
use crate::errors::{failed, guarded, invalid, not_loaded};
use crate::limits::GivenLimits;
use crate::node::Node;
use crate::words::Word;
use crate::worker;

/// Most numeric calls take less than it costs to wake a worker. So one for no more digits than
/// this is first tried on the calling thread, for this long.
const QUICK_DIGITS: u32 = 2000;
const QUICK_TIME: Duration = Duration::from_millis(2);

/// The state of a session.
#[pyclass(frozen, module = "argand._native")]
pub struct Engine(Arc<Session>);

/// A node, or an infinite float.
#[derive(FromPyObject)]
enum Point {
    Finite(Node),
    Infinite(f64),
}

impl Point {
    fn extended(self) -> PyResult<Extended> {
        Ok(match self {
            Self::Finite(node) => node.value()?.into(),
            Self::Infinite(end) if end > 0.0 => Extended::Infinity,
            Self::Infinite(_) => Extended::NegativeInfinity,
        })
    }
}

fn names(owned: &[String]) -> Vec<&str> {
    owned.iter().map(String::as_str).collect()
}

impl Engine {
    /// Does a job on a copy of the session, on a worker.
    fn on_copy<T: Send + 'static>(
        &self,
        py: Python,
        job: impl FnOnce(Session) -> T + Send + 'static,
    ) -> PyResult<T> {
        let shared = self.0.clone();
        worker::run(py, move || {
            let session = Session::clone(&shared);
            session.cancel_handle().poll_with(worker::poll);
            job(session)
        })
    }

    fn work<T: Send + 'static>(
        &self,
        py: Python,
        job: impl FnOnce(Session) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        self.on_copy(py, job)?
            .map_err(|error| failed(py, &error, None))
    }

    /// For a job whose result is proved, and so is the same however much time it had.
    fn numeric<T: Send + 'static>(
        &self,
        py: Python,
        digits: u32,
        job: impl Fn(&Session, Thread) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        if digits <= QUICK_DIGITS && self.0.assumptions().is_empty() {
            let mut limits = self.0.limits().clone();
            limits.time = limits.time.into_iter().chain([QUICK_TIME]).min();
            let attempt = || job(&Session::with_limits(limits), Thread::Caller);
            if let Ok(result) = guarded(py, || with_default_floats(attempt))? {
                return Ok(result);
            }
        }
        self.work(py, move |session| job(&session, Thread::Worker))
    }

    fn answer<'py>(
        &self,
        py: Python<'py>,
        job: impl FnOnce(&Session) -> Result<Answer, Error> + Send + 'static,
    ) -> Record<'py> {
        answers::answer(py, &self.work(py, |it| job(&it).map(Printed::from))?)
    }

    fn transform<'py>(
        &self,
        py: Python<'py>,
        node: &Node,
        job: impl FnOnce(&Session, &Expr) -> Result<Simplified, Error> + Send + 'static,
    ) -> Record<'py> {
        let value = node.value()?;
        answers::simplified(py, &self.work(py, move |it| job(&it, &value))?)
    }

    fn changed(
        &self,
        py: Python,
        job: impl FnOnce(&mut Session) -> Result<(), Error> + Send + 'static,
    ) -> PyResult<Self> {
        let session = self.work(py, |mut it| job(&mut it).map(|()| it))?;
        Ok(Self(session.into()))
    }
}

#[pymethods]
impl Engine {
    #[new]
    fn new() -> Self {
        Self(Session::new().into())
    }

    fn configured(
        &self,
        digits: u32,
        notation: Option<Word<Notation>>,
        limits: GivenLimits,
    ) -> Self {
        let mut session = Session::clone(&self.0);
        session.set_digits(digits);
        session.set_notation(notation.map(|it| it.0));
        *session.limits_mut() = limits.over_defaults();
        Self(session.into())
    }

    #[getter]
    fn number_bits(&self) -> u32 {
        self.0.limits().number_bits
    }

    fn assumptions(&self) -> Vec<Node> {
        self.0.assumptions().iter().map(Node::from).collect()
    }

    fn definitions(&self, py: Python) -> PyResult<Vec<String>> {
        self.on_copy(py, |it| it.definitions().collect())
    }

    fn help(&self, py: Python, topic: &str) -> PyResult<Option<String>> {
        guarded(py, || self.0.help(topic).map(|help| help.to_string()))
    }

    fn statements(&self, py: Python, program: String) -> PyResult<Vec<String>> {
        self.on_copy(py, move |it| {
            let ranges = it.statements(&program);
            ranges.map(|range| program[range].to_owned()).collect()
        })
    }

    /// The state after the statements that succeeded, and the last reply or the exception.
    fn run<'py>(&self, py: Python<'py>, program: &str) -> PyResult<(Self, Bound<'py, PyAny>)> {
        let owned = program.to_owned();
        let (outcome, session) = self.on_copy(py, move |mut it| {
            let print = |reply: argand::Reply| (Printed::from(reply.answer.clone()), reply);
            (it.run(&owned).map(print), it)
        })?;
        let outcome = match outcome {
            Ok((printed, reply)) => answers::reply(py, &reply, &printed)?.into_any(),
            Err(error) => failed(py, &error, Some(program))
                .value(py)
                .clone()
                .into_any(),
        };
        Ok((Self(session.into()), outcome))
    }

    fn load(&self, py: Python, path: OsString) -> PyResult<Self> {
        let session = self.on_copy(py, move |mut it| it.load(path).map(|()| it))?;
        Ok(Self(session.map_err(|error| not_loaded(py, error))?.into()))
    }

    fn define(&self, py: Python, name: String, node: Node) -> PyResult<Self> {
        let value = node.value()?;
        self.changed(py, move |it| it.define(&name, value))
    }

    fn assume(&self, py: Python, node: Node) -> PyResult<Self> {
        let condition = node.condition()?;
        self.changed(py, move |it| it.assume(&condition))
    }

    fn forget_assumptions(&self) -> Self {
        let mut session = Session::clone(&self.0);
        session.forget_assumptions();
        Self(session.into())
    }

    fn add_rule(&self, py: Python, name: &str, sides: (Node, Node), guard: Node) -> PyResult<Self> {
        let (pattern, replacement, guard) =
            (sides.0.value()?, sides.1.value()?, guard.condition()?);
        let rule = guarded(py, || Rule::new(name, pattern, replacement)?.when(guard))?;
        let rule = rule.map_err(|error| invalid(py, error))?;
        self.changed(py, |it| it.add_rule(rule))
    }

    fn evaluate<'py>(&self, py: Python<'py>, node: Node) -> Record<'py> {
        self.transform(py, &node, Session::evaluate)
    }

    fn simplify<'py>(&self, py: Python<'py>, node: Node) -> Record<'py> {
        self.transform(py, &node, Session::simplify)
    }

    fn expand<'py>(&self, py: Python<'py>, node: Node) -> Record<'py> {
        self.transform(py, &node, Session::expand)
    }

    fn rewrite<'py>(&self, py: Python<'py>, node: Node, form: Word<Form>) -> Record<'py> {
        self.transform(py, &node, move |it, value| it.rewrite(value, form.0))
    }

    fn apply<'py>(&self, py: Python<'py>, node: Node, rules: Vec<String>) -> Record<'py> {
        self.transform(py, &node, move |it, value| it.apply(value, &names(&rules)))
    }

    fn diff<'py>(&self, py: Python<'py>, node: Node, by: Vec<String>) -> Record<'py> {
        self.transform(py, &node, move |it, value| it.diff(value, &names(&by)))
    }

    fn subs<'py>(&self, py: Python<'py>, node: Node, values: Vec<(String, Node)>) -> Record<'py> {
        let (variables, values): (Vec<_>, Vec<_>) = values.into_iter().unzip();
        let values: Vec<_> = values.iter().map(Node::value).collect::<PyResult<_>>()?;
        self.transform(py, &node, move |it, value| {
            let pairs = names(&variables).into_iter().zip(values);
            it.subs(value, &Vec::from_iter(pairs))
        })
    }

    fn series<'py>(
        &self,
        py: Python<'py>,
        node: Node,
        passage: (String, Point, Word<Side>),
        order: i32,
    ) -> Record<'py> {
        let (variable, point, side) = (passage.0, passage.1.extended()?, passage.2.0);
        self.transform(py, &node, move |it, value| {
            it.series(value, &variable, &point, order, side)
        })
    }

    fn limit<'py>(
        &self,
        py: Python<'py>,
        node: Node,
        passage: (String, Point, Word<Side>),
    ) -> Record<'py> {
        let (value, point, side) = (node.value()?, passage.1.extended()?, passage.2.0);
        self.answer(py, move |it| it.limit(&value, &passage.0, &point, side))
    }

    fn explain<'py>(&self, py: Python<'py>, node: Node) -> Record<'py> {
        let value = node.value()?;
        self.answer(py, move |it| {
            let (steps, result) = it.explain(&value)?;
            Ok(Answer::Steps(steps, result.expr))
        })
    }

    fn prove<'py>(&self, py: Python<'py>, node: Node) -> Record<'py> {
        let claim = node.condition()?;
        self.answer(py, move |it| it.prove(&claim).map(Answer::Verdict))
    }

    fn decide(&self, py: Python, node: Node) -> PyResult<Node> {
        let condition = node.condition()?;
        Ok(Node::from(&self.work(py, move |it| it.decide(&condition))?))
    }

    fn solve<'py>(
        &self,
        py: Python<'py>,
        node: Node,
        unknowns: Vec<String>,
        precision: Option<(u32, Word<Rounding>)>,
    ) -> Record<'py> {
        let equations = node.condition()?;
        self.answer(py, move |it| {
            let exact = it.solve(&equations, &names(&unknowns))?;
            Ok(Answer::Solutions(match precision {
                Some((digits, round)) => it.approximate_solutions(&exact, digits, round.0)?,
                None => exact,
            }))
        })
    }

    fn maximize<'py>(&self, py: Python<'py>, node: Node, digits: u32) -> Record<'py> {
        let value = node.value()?;
        self.answer(py, move |it| {
            it.maximize(&value, digits).map(Answer::Extremum)
        })
    }

    fn minimize<'py>(&self, py: Python<'py>, node: Node, digits: u32) -> Record<'py> {
        let value = node.value()?;
        self.answer(py, move |it| {
            it.minimize(&value, digits).map(Answer::Extremum)
        })
    }

    fn dms<'py>(&self, py: Python<'py>, node: Node, places: u32) -> Record<'py> {
        let value = node.value()?;
        self.answer(py, move |it| it.dms(&value, places))
    }

    fn export(&self, py: Python, node: Node, target: Word<Notation>) -> PyResult<String> {
        let value = node.value()?;
        self.work(py, move |it| it.export(&value, target.0))
    }

    fn approximate<'py>(
        &self,
        py: Python<'py>,
        node: Node,
        digits: u32,
        round: Word<Rounding>,
    ) -> Record<'py> {
        let value = node.value()?;
        let job = move |it: &Session, _| it.approximate(&value, digits, round.0).map(Printed::from);
        answers::answer(py, &self.numeric(py, digits, job)?)
    }

    /// Also checks the mode in which Python will round these bits, and gives its usual name.
    fn leading_bits<'py>(
        &self,
        py: Python<'py>,
        node: Node,
        bits: u32,
        round: Word<Rounding>,
    ) -> Record<'py> {
        let value = node.value()?;
        let job = move |it: &Session, thread| leading_bits(it, &value, bits, thread);
        match self.numeric(py, bits / 3, job)? {
            Ok(leading) => Ok(record!(py; kind: "bits", leading: leading, round: round.0.name())),
            Err(cause) => answers::undefined(py, &cause),
        }
    }
}
