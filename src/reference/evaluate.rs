//! Reference values: the exact value, rounded once.

use super::error::{Cause, Error};
use super::exact::{Depth, Exact};
use super::rows::Inputs;
use super::{Answer, Number, Reference, Target};
use crate::kernel::Method;
use crate::kernel::cordic::Cordic;
use crate::number::Natural;

impl Reference {
    /// The value of a function of two inputs, such as the angle of the point (x, y).
    ///
    /// # Errors
    ///
    /// Those of [`Self::evaluate_at`].
    pub fn evaluate(&self, y: &Number, x: &Number) -> Result<Answer, Error> {
        self.evaluate_at(&[y.clone(), x.clone()])
    }

    /// The function's value at these inputs.
    ///
    /// # Errors
    ///
    /// Another number of inputs than the function takes, an infinity or NaN outside IEEE mode, an
    /// input outside a fixed-point format, or a job past a limit.
    pub fn evaluate_at(&self, inputs: &[Number]) -> Result<Answer, Error> {
        self.check()?;
        self.answer(&self.stored(inputs)?)
    }

    /// [`Self::evaluate`], confirmed by a second computation that shares no arithmetic with the
    /// first: one is CORDIC on num-bigint, and the other uses GMP.
    ///
    /// # Errors
    ///
    /// Those of [`Self::evaluate`], a function outside the atan2 family, and a disagreement.
    pub fn evaluate_verified(&self, y: &Number, x: &Number) -> Result<Answer, Error> {
        self.check()?;
        self.check_verification()?;
        self.verified_answer(&self.stored(&[y.clone(), x.clone()])?)
    }

    /// The numbers that stand for `inputs` in the format of the inputs.
    pub(super) fn stored(&self, inputs: &[Number]) -> Result<Inputs, Error> {
        if inputs.len() != self.function().inputs().len() {
            return Err(Cause::Arity(self.function().name(), inputs.len()).into());
        }
        let nearest = |input: &Number| match self.inputs() {
            Some(storage) => Ok(storage.nearest(input)?),
            None => Ok(input.clone()),
        };
        inputs.iter().map(nearest).collect()
    }

    /// The value at inputs that are already [stored](Self::stored), under checked settings.
    pub(super) fn answer(&self, inputs: &[Number]) -> Result<Answer, Error> {
        match self.function().angle() {
            Some(angle) if self.method == Method::Cordic => {
                inputs.iter().try_for_each(|input| self.admit(input))?;
                self.answer_from(inputs, |depth| angle.exact(&Cordic, inputs, depth, self))
            }
            _ => self.answer_from(inputs, |depth| self.leading(inputs, depth)),
        }
    }

    /// The value of [`Self::answer`], which may be decided even where its direction is not.
    pub(super) fn value(&self, inputs: &[Number]) -> Result<Number, Error> {
        match self.bounded(inputs, 1, |_, _| true) {
            Some((value, _)) => Ok(value),
            None => Ok(self.answer(inputs)?.value),
        }
    }

    fn answer_from<N: Natural>(
        &self,
        inputs: &[Number],
        leading: impl Fn(Depth) -> Result<Exact<N>, Error>,
    ) -> Result<Answer, Error> {
        let exact = match self.target {
            Target::Digits(digits) => leading(Depth::Digits(digits))?,
            _ => self.past_last_place(1, leading)?,
        };
        Ok(self.round(exact, inputs))
    }

    pub(super) fn check_verification(&self) -> Result<(), Error> {
        match self.function().angle() {
            Some(_) => self.independent().check(),
            None => Err(Cause::VerifyNeedsAngle.into()),
        }
    }

    pub(super) fn verified_answer(&self, inputs: &[Number]) -> Result<Answer, Error> {
        let (first, second) = (self.answer(inputs)?, self.independent().answer(inputs)?);
        if first != second {
            return Err(self.disagreement(first.describe(), second.describe()));
        }
        Ok(first)
    }

    /// Confirms a value that was computed in bulk.
    pub(super) fn confirm(&self, inputs: &[Number], value: &Number) -> Result<(), Error> {
        let second = self.independent().answer(inputs)?.value;
        if *value != second {
            return Err(self.disagreement(value.to_string(), second.to_string()));
        }
        Ok(())
    }

    fn disagreement(&self, first: String, second: String) -> Error {
        Cause::Disagreement((self.method, first), (self.independent().method, second)).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reference::{ErrorKind, Format};

    #[test]
    fn a_value_one_place_off_is_not_confirmed() {
        let reference = Reference::new(Target::Format(Format::Binary64));
        let (ones, right) = ([1.0, 1.0].map(Number::from), std::f64::consts::FRAC_PI_4);
        assert!(reference.confirm(&ones, &right.into()).is_ok());
        let error = reference
            .confirm(&ones, &right.next_up().into())
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Disagreement);
        assert_eq!(
            error.to_string(),
            "verification failed: auto gives 0x1.921fb54442d19p-1 but cordic gives 0x1.921fb54442d18p-1"
        );
    }
}
