//! The best inputs so far, kept apart so that one peak does not crowd out a higher one.

use rustc_hash::FxHashSet;

use crate::reference::audit::finding::Finding;
use crate::reference::audit::ulps::Distance;
use crate::reference::generate::Draws;
use crate::reference::rows::Inputs;

const SIZE: usize = 256;
/// Results that agree in their exponent and so many further bits share a niche, which holds one
/// input. The errors of a table or a polynomial rise and fall on about that scale.
const NICHE_BITS: u32 = 7;

pub(super) struct Candidate {
    pub(super) inputs: Inputs,
    pub(super) ulps: f64,
    /// Whether the result is further from zero than the exact value.
    pub(super) overshoots: bool,
    niche: u64,
}

/// The largest error first.
#[derive(Default)]
pub(super) struct Pool(Vec<Candidate>);

impl Pool {
    /// The candidate that a call makes, if its error is large enough to enter.
    pub(super) fn consider(&self, inputs: &Inputs, finding: &Finding) -> Option<Candidate> {
        let Distance { ulps, side } = finding.distance?;
        let is_large = self.0.get(SIZE - 1).is_none_or(|last| ulps > last.ulps);
        is_large.then(|| Candidate {
            inputs: inputs.clone(),
            ulps,
            overshoots: side.is_gt() != finding.negative,
            niche: finding.size.to_bits() >> (f64::MANTISSA_DIGITS - 1 - NICHE_BITS),
        })
    }

    pub(super) fn admit(&mut self, candidates: Vec<Candidate>) {
        self.0.extend(candidates);
        self.0.sort_by(|a, b| b.ulps.total_cmp(&a.ulps));
        let mut niches = FxHashSet::default();
        self.0
            .retain(|candidate| niches.len() < SIZE && niches.insert(candidate.niche));
    }

    /// Any member at first, and the best ones ever more often as `age` goes from 0 to 1. The bias
    /// comes from products alone, which every machine rounds alike.
    pub(super) fn pick(&self, age: f64, draws: &mut Draws) -> Option<&Candidate> {
        let mut fraction = || draws.bits(32) as f64 / (1_u64 << 32) as f64;
        let share = fraction();
        let factors = (0..4).filter(|_| fraction() < age * age).count();
        let share = (0..factors).fold(share, |product, _| product * share);
        self.0.get((share * self.0.len() as f64) as usize)
    }
}
