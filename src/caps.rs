//! Every fixed bound on how hard argand tries, each with its reason.
//!
//! [`Limits`](crate::Limits) are the user's, and bound a whole statement. These bound one method,
//! so that a hopeless attempt leaves steps for the others. Past a cap a method answers "unknown",
//! so no value here can make an answer wrong.

// Sessions

/// Results kept for `ans`, so that a session can run for ever.
pub(crate) const KEPT_RESULTS: usize = 10_000;
/// Steps for showing which assumptions still hold inside one `diff` or `subs`.
pub(crate) const BINDER_STEPS: u64 = 20_000;
/// Steps for the second attempt at a recursion, which can take exponential time.
pub(crate) const FOLLOWED_RECURSION_STEPS: u64 = 500_000;

// Reading

/// Characters of pasted text that a message quotes, so that a long line does not bury the cause.
pub(crate) const QUOTED_CHARACTERS: usize = 60;
/// Notes on the reading of one statement, since nobody reads more.
pub(crate) const REMARKS: usize = 8;
/// How far after an `if` its `end` is sought, so that many without one take linear time.
pub(crate) const BLOCK_LOOKAHEAD_BYTES: usize = 4096;
/// A higher power of a complex expression is taken in polar form, since each product doubles it.
pub(crate) const MULTIPLIED_COMPLEX_POWER: u32 = 8;
/// The same for a complex rational number, whose products only grow in digits.
pub(crate) const MULTIPLIED_NUMERIC_POWER: u32 = 1024;

// Searches

/// Steps that any search may take, and that do not count as wasted if it fails.
pub(crate) const SHORT_SEARCH_STEPS: u64 = 2000;
/// Wasting one part in this many of the limit on steps halves the ration of later searches.
pub(crate) const WASTE_SHARE: u64 = 50;
/// With no sample point to call off a hopeless search for a sign, such searches get one part in
/// this many of the limit on steps.
pub(crate) const UNSAMPLED_SHARE: u64 = 10;

// Expressions

/// A power of a number with more bits stays unexpanded, so that `1e300000000` costs nothing.
pub(crate) const EXPANDED_POWER_BITS: u64 = 1 << 16;
/// The domain of a larger `piecewise` with partial branches is not spelled out, which can take
/// exponential time.
pub(crate) const SPELLED_DOMAIN_NODES: u64 = 400;
/// Larger trees are weighed by size alone, since weighing walks a shared part every time.
pub(crate) const WEIGHED_NODES: u64 = 2000;

// The simplifier

/// Every printed result is tidied, so tidying gets only these steps and a few for each node.
pub(crate) const TIDY_STEPS: u64 = 200_000;
/// Steps of tidying for each node, so that a long result is still tidied to its end.
pub(crate) const TIDY_STEPS_PER_NODE: u64 = 200;
/// Passes over a whole expression. Two are the rule, and a host's rules may never settle.
pub(crate) const SIMPLIFY_PASSES: usize = 8;
/// Rewrites that may follow one another at one place, or be tried out inside one another, since
/// rules can loop.
pub(crate) const REWRITE_CHAIN: u32 = 64;
/// Terms or factors that are shared out in every way among a pattern's free variables. Of more,
/// each variable but the last takes one.
pub(crate) const REGROUPED_PARTS: usize = 6;
/// Multiples of a pattern that are looked for in one sum, each by a search of its own.
pub(crate) const MATCHED_SCALES: usize = 16;
/// Rounds of `apply`, besides two for each node, after which the rules count as looping.
pub(crate) const APPLY_ROUNDS: u64 = 64;
/// The factor by which `apply` may grow an expression before the rules count as looping.
pub(crate) const APPLY_GROWTH: u64 = 10_000;
/// Steps for finding the condition that repairs a false rule, which nobody asked to wait for.
pub(crate) const REPAIR_STEPS: u64 = 1_000_000;
/// Steps for the proof under one guess.
pub(crate) const REPAIR_PROOF_STEPS: u64 = 100_000;
/// Guesses that are put to `prove`.
pub(crate) const REPAIR_PROOFS: usize = 40;
/// Variables and operands whose signs are guessed at, singly and in pairs.
pub(crate) const REPAIR_SUBJECTS: usize = 8;
/// With more conditions left in a domain, none is tested against the others, which takes quadratic
/// time.
pub(crate) const COMPARED_REQUIREMENTS: usize = 8;
/// Parts of a condition that are compared with one another. A longer one is simplified part by
/// part.
pub(crate) const COMPARED_CONDITIONS: usize = 8;
/// Branches of a `piecewise` between each two of which `diff` looks for a smooth seam.
pub(crate) const SMOOTH_SEAM_BRANCHES: usize = 8;
/// Steps for taking one step of `explain` again without a fact, beyond those that the whole
/// simplification took. If that is not enough, the fact stays in the condition.
pub(crate) const REPLAY_STEPS: u64 = 10_000;

// Rules

/// Larger expressions keep their shorthands, whose formulas may each repeat an argument.
pub(crate) const UNFOLDED_NODES: u64 = 400;
/// Steps for simplifying one expression through the formulas of its shorthands.
pub(crate) const UNFOLD_STEPS: u64 = 200_000;
/// Larger constants are not tested for being rational, which the tidying of every result would pay
/// for.
pub(crate) const RECOGNISED_NODES: u64 = 400;
/// Earlier arguments of `min` or `max` that each is compared with, so that a long list takes linear
/// time.
pub(crate) const COMPARED_EXTREMA: usize = 8;
/// Steps for one search for a lighter form of an angle.
pub(crate) const LIGHTER_ANGLE_STEPS: u64 = 500_000;
/// Groups of angles with a common scale that are tried in one sum, which each rebuilds.
pub(crate) const ANGLE_GROUPS: usize = 8;
/// Angles that are combined all at once, which multiplies as many complex numbers.
pub(crate) const COMBINED_ANGLES: usize = 12;
/// Angles of a sum of which every pair is tried too.
pub(crate) const PAIRED_ANGLES: usize = 6;
/// Branches for which one formula is sought, since each suggestion is proved on all of them.
pub(crate) const MERGED_BRANCHES: usize = 8;
/// Larger expressions are not split by sign, which simplifies them again in each case.
pub(crate) const SIGN_SPLIT_NODES: u64 = 60;
/// Nor are those with more kinks and jumps, which a split or two will not remove.
pub(crate) const SIGN_SPLIT_SEAMS: usize = 3;
/// Steps for one split by sign, which is tried on every sum and product with a seam.
pub(crate) const SIGN_SPLIT_STEPS: u64 = 50_000;

// Limits and series

/// Terms that the first attempt at a limit keeps. Few, since most limits need no more.
pub(crate) const LIMIT_TERMS: usize = 3;
/// Terms that are added, by doubling, to make up for cancellation. The work grows as their cube.
pub(crate) const EXPANSION_EXTRA_TERMS: usize = 32;
/// Steps for showing that a part whose terms all cancel is zero.
pub(crate) const HIDDEN_ZERO_STEPS: u64 = 50_000;
/// The largest order of a series, which keeps its list of terms small before any step is counted.
pub(crate) const SERIES_ORDER: u32 = 10_000;

// Equations

/// What one step of the solver counts for, beside the rewriting in it. It copies a set of facts.
pub(crate) const SOLVER_STEP: u64 = 20;
/// Steps inside one another. Two methods can undo each other, and textbook systems need about 20.
pub(crate) const SOLVER_DEPTH: u32 = 48;
/// Nodes in an equation written out as a tree, which the solver walks many times.
pub(crate) const SOLVED_NODES: u64 = 20_000;
/// Steps for simplifying one value or condition of a solution, which is right without them.
pub(crate) const SOLUTION_STEPS: u64 = 40_000;
/// In longer lists, solutions are compared by their form only. Proofs would be tried for each pair.
pub(crate) const COMPARED_SOLUTIONS: usize = 20;
/// Solutions that are listed one by one. Merging compares each pair.
pub(crate) const LISTED_SOLUTIONS: usize = 1000;
/// Residues into which an integer is split to settle a periodic condition on it.
pub(crate) const SPLIT_RESIDUES: i32 = 120;
/// Inequalities kept while integers are eliminated. Each elimination can square their number.
pub(crate) const INTEGER_INEQUALITIES: usize = 200;
/// The numbers of evenly spaced families that are tried as one.
pub(crate) const MERGED_PRIMES: [i32; 4] = [2, 3, 5, 7];
/// The precision at which roots are isolated. Those closer than half as many bits are not parted.
pub(crate) const ROOT_BITS: u32 = 192;
/// Bisections for one equation, after which its roots are taken to crowd.
pub(crate) const ROOT_BOXES: u32 = 20_000;
/// The highest derivative that is asked for a sign where enclosures of lower ones are too wide.
pub(crate) const ROOT_DERIVATIVES: usize = 3;
/// The highest multiplicity of an exact root that is confirmed. Each takes another derivative.
pub(crate) const ROOT_MULTIPLICITY: usize = 8;
/// Doublings of the distance beyond which no root is to lie.
pub(crate) const ROOT_REACH_DOUBLINGS: u32 = 64;

// The prover

/// Case distinctions inside one another. Each multiplies the work by up to four.
pub(crate) const NESTED_CASES: u32 = 4;
/// The highest derivative that the mean value theorem is applied to.
pub(crate) const MEAN_VALUE_ORDER: u32 = 8;
/// Steps for one proof by the mean value theorem, which is tried again in every case.
pub(crate) const MEAN_VALUE_STEPS: u64 = 400_000;
/// Larger functions are not differentiated, since their derivatives only grow.
pub(crate) const MEAN_VALUE_NODES: u64 = 200;
/// Variables along which a slope is tried, at each order.
pub(crate) const MEAN_VALUE_VARIABLES: usize = 3;
/// Points with coordinates 0 and ±1 that are tried first as counterexamples: all of them in five
/// variables.
pub(crate) const AXIS_POINTS: usize = 243;
/// Further points that are tried, which every true claim that needs cases pays for.
pub(crate) const SCATTERED_POINTS: usize = 700;
/// Points at which intervals cannot tell that are looked at exactly, which is far slower.
pub(crate) const UNCLEAR_POINTS: usize = 60;
/// Points at which the sides seem to agree that are looked at exactly, in case they differ far
/// down.
pub(crate) const PLAUSIBLE_POINTS: usize = 4;
/// The precision at which points are screened.
pub(crate) const SEARCH_BITS: u32 = 128;
/// Edges, poles and kinks that are solved for to place points on them, each through a normal form.
pub(crate) const LANDMARK_EXPRESSIONS: usize = 40;
/// Variables for which each of those is solved.
pub(crate) const LANDMARK_VARIABLES: usize = 6;

// Bounds

/// Steps for a first search of a line, which settles most before slower strategies are tried.
pub(crate) const FIRST_LINE_STEPS: u64 = 150_000;
/// Steps for a first search of boxes, which settles the problems that have room to spare.
pub(crate) const FIRST_BOX_STEPS: u64 = 60_000;
/// Steps for the last search of cells, so that an undecided claim still ends within seconds.
pub(crate) const LAST_CELL_STEPS: u64 = 3_000_000;
/// Steps for the line, and for the boxes, of one of the smaller problems that a method leaves.
pub(crate) const PART_LINE_STEPS: u64 = 600_000;
pub(crate) const PART_BOX_STEPS: u64 = 1_500_000;
/// Steps for simplifying such a problem, which is only a help.
pub(crate) const PART_SIMPLIFY_STEPS: u64 = 60_000;
/// Smaller problems inside one another. Each has a variable or a corner fewer, or a bound more.
pub(crate) const SEARCH_DEPTH: u32 = 12;
/// Steps for isolating roots, whose numbers can grow long. Taylor models come next.
pub(crate) const ROOT_STEPS: u64 = 200_000;
/// The highest degree of a polynomial whose roots are isolated.
pub(crate) const ISOLATED_ROOTS_DEGREE: usize = 100;
/// The highest power of a variable that an equation is solved for.
pub(crate) const ISOLATED_DEGREE: usize = 8;
/// Guessed solutions of an equation that are searched for a counterexample.
pub(crate) const LIKELY_CASES: usize = 2;
/// Comparisons that are paired to cancel their constant terms.
pub(crate) const PAIRED_COMPARISONS: usize = 4;
/// Steps for one proof by monotonicity, with all of its smaller problems.
pub(crate) const MONOTONY_STEPS: u64 = 1_200_000;
/// Comparisons, variables of each, and bounds of each that such a proof tries.
pub(crate) const MONOTONE_TARGETS: usize = 3;
pub(crate) const MONOTONE_VARIABLES: usize = 4;
pub(crate) const MONOTONE_BOUNDS: usize = 4;
/// With more variables, the 3ⁿ ways of scaling and shifting them are not tried.
pub(crate) const SYMMETRY_VARIABLES: usize = 5;
/// Larger conditions are not asked for the bounds or the turning points of a variable.
pub(crate) const BOUNDING_FACT_NODES: u64 = 16;
/// Steps for finding those.
pub(crate) const BOUNDING_STEPS: u64 = 20_000;
/// Times that a side of a cell is halved, beyond what the digits need, before it is given up.
pub(crate) const CELL_DEPTH: u32 = 400;
/// The order of Taylor models on a first cell, and the highest that dividing raises it to.
pub(crate) const MODEL_FIRST_ORDER: usize = 10;
pub(crate) const MODEL_ORDER: usize = 40;
/// The working precision of models, beyond what the digits and the size of the cell need.
pub(crate) const MODEL_GUARD_BITS: u32 = 60;
/// The terms of a first germ, and the most that narrowing raises them to, at cubic cost.
pub(crate) const GERM_FIRST_TERMS: usize = 6;
pub(crate) const GERM_TERMS: usize = 18;
/// Times that a germ is narrowed, at the least, before it is given up.
pub(crate) const GERM_ROUNDS: u32 = 8;
/// A larger exact coefficient of a germ is put in normal form, and one that stays larger than the
/// second, or has longer numbers than the third, keeps only its bounds.
pub(crate) const GERM_TIDY_NODES: u64 = 40;
pub(crate) const GERM_EXACT_NODES: u64 = 150;
pub(crate) const GERM_NUMBER_BITS: u32 = 8192;
/// An extremum is looked for within 2⁻ⁿ of an open end by a germ from the start.
pub(crate) const OPEN_END_BITS: u32 = 6;
/// A fraction with more bits is not guessed to be a special point.
pub(crate) const NOTABLE_BITS: u32 = 40;
/// Numbers with a larger binary exponent are not turned into fractions to sample at.
pub(crate) const SAMPLE_EXPONENT: i64 = 10_000;
/// Simple points near the best one at which an extremum is worked out exactly.
pub(crate) const GUESSED_POINTS: usize = 4;
/// Steps for proving that an extremum is such an exact value, when its digits are known already.
pub(crate) const EXACT_EXTREMUM_STEPS: u64 = 200_000;
/// Cells after which a search that has no upper bound yet looks for a line of unbounded growth.
pub(crate) const UNBOUNDED_CELLS: u64 = 4000;

// Facts

/// How many times over a consequence of a fact may have consequences drawn from it, since these can
/// go round.
pub(crate) const DERIVATIONS: u32 = 4;
/// The latest disjunctions and nonlinear facts that are looked at again after each new fact, so
/// that many facts take linear time. Also the most equations that normal forms reduce by.
pub(crate) const REVISITED_FACTS: usize = 8;
/// Disjunctions among the facts that one entailment splits into cases, at exponential cost.
pub(crate) const SPLIT_CHOICES: u32 = 3;
/// The latest disjunctions from which those are picked.
pub(crate) const RECENT_CHOICES: usize = 6;
/// The latest disjunctions that are searched for one that keeps a point off the cut.
pub(crate) const OFF_CUT_CHOICES: usize = 16;
/// How many times over a sum is factored or squared to restate its sign.
pub(crate) const RESTATED_FACTORINGS: u32 = 3;
/// Ends of ranges with more bits are rounded outward, to keep repeated products small.
pub(crate) const RANGE_END_BITS: u32 = 2048;
/// A larger sum inside a linear form counts as one term, since a shared one would be walked every
/// time.
pub(crate) const FLATTENED_SUM_NODES: u64 = 1000;
/// Fourier–Motzkin elimination takes in related facts until it has this many terms. Each can square
/// the rows.
pub(crate) const ELIMINATION_TERMS: usize = 10;
/// Rows beyond this many are dropped, which can only widen the result.
pub(crate) const ELIMINATION_ROWS: usize = 120;
/// Floating-point samples, which call off proofs that cannot succeed and are taken of every node.
pub(crate) const SAMPLE_POINTS: usize = 24;
/// Those of them with coordinates 0, ±1 or the ends of their ranges, where zeros hide.
pub(crate) const SPECIAL_SAMPLE_POINTS: usize = 9;
/// With more facts there are no samples, which would hardly meet them all.
pub(crate) const SAMPLED_FACTS: usize = 100;
/// Operations of the program that samples run, past which it starts afresh to free its memory.
pub(crate) const SAMPLED_OPERATIONS: usize = 100_000;
/// The precision at which a box of ranges is checked for jumps.
pub(crate) const CONTINUITY_BITS: u32 = 64;

// Signs

/// Steps for one search for a sign through the normal form.
pub(crate) const SIGN_STEPS: u64 = 60_000;
/// How many times over the sign of a polynomial is reduced to the signs of others.
pub(crate) const SIGN_REDUCTIONS: u32 = 3;
/// Longer polynomials are not reduced, which squares them.
pub(crate) const SIGN_REDUCED_TERMS: usize = 40;
/// Atoms in which a discriminant and bounds are tried, at each reduction.
pub(crate) const SIGN_REDUCED_ATOMS: usize = 4;
/// Longer sums are not tried in half angles, where they seldom factor.
pub(crate) const HALF_ANGLE_SIGN_TERMS: usize = 3;
/// Longer sums are not bounded by tangents, which asks for a sign for each term.
pub(crate) const TANGENT_BOUND_TERMS: usize = 6;
/// The precision of a first look at a constant, which settles nearly all of them.
pub(crate) const FIRST_LOOK_BITS: u32 = 128;
/// Without a separation bound, the sign of a constant is given up this many bits beyond the size of
/// its numbers: it may be zero.
pub(crate) const UNBOUNDED_SIGN_BITS: u32 = 4096;
/// An enclosure that does not round with this many extra bits is suspected of a hidden zero or tie,
/// and goes to the simplifier.
pub(crate) const STALLED_BITS: u32 = 300;

// The normal form

/// Steps for one normal form and its spelling.
pub(crate) const NORMAL_FORM_STEPS: u64 = 400_000;
/// Larger trees are not put in normal form. A long sum goes in groups of terms instead.
pub(crate) const NORMAL_FORM_NODES: u64 = 600;
/// Normal forms inside one another: building one asks for signs, and finding a sign builds one.
pub(crate) const NESTED_NORMAL_FORMS: u32 = 6;
/// Times that a normal form starts again on meeting a finer unit for its angles or roots.
pub(crate) const NORMAL_FORM_RESTARTS: u32 = 3;
/// Only smaller trees get a second normal form in half angles, which doubles their degree.
pub(crate) const HALF_ANGLE_NODES: u64 = 40;
/// The highest power, or multiple of an angle, that is multiplied out. An exponent has eight bits.
pub(crate) const EXPANDED_MULTIPLE: u32 = 64;
/// Longer polynomials are only written out in full, since every other spelling is a pass over them.
pub(crate) const RESPELLED_TERMS: usize = 80;
/// So are those under more roots and absolute values, each of which multiplies the spellings.
pub(crate) const RESPELLED_DEPTH: u32 = 8;
/// The highest degree in sines and cosines that is tried as a sum of multiple angles.
pub(crate) const CONTRACTED_DEGREE: u32 = 12;
/// The squares of longer sines and cosines are not remembered for taking roots.
pub(crate) const NOTED_SQUARE_TERMS: usize = 8;
/// Square roots that are cleared from a denominator. Each doubles its conjugates.
pub(crate) const RATIONALISED_ROOTS: usize = 3;
/// Radicands are divided by the primes below this, and never factored further.
pub(crate) const TRIAL_DIVISOR: u32 = 1000;
/// Square roots among which a root is denested. The search is exponential in their number.
pub(crate) const DENESTED_ROOTS: usize = 4;
/// The precision of the digits that suggest an odd root, enough for coefficients of 100 bits.
pub(crate) const DENESTING_BITS: u32 = 512;
/// Longer sums are not searched for two terms that contract, since each pair is tried.
pub(crate) const CONTRACTED_TERMS: usize = 16;

// Polynomials

/// Atoms in one polynomial ring. Every monomial takes a byte for each.
pub(crate) const ATOMS: usize = 32;
/// Terms in a product, past which a normal form is no use as a result or for a sign.
pub(crate) const POLYNOMIAL_TERMS: usize = 1500;
/// Pairs of terms in one multiplication, which cannot be interrupted.
pub(crate) const TERM_PRODUCTS: usize = 30_000;
/// Bits in the coefficients of a product, for the same reason.
pub(crate) const COEFFICIENT_BITS: u32 = 1 << 19;
/// The heuristic gcd gives up when its integers would have more bits.
pub(crate) const GCD_BITS: u64 = 200_000;
/// Points at which it is tried. The first nearly always serves.
pub(crate) const GCD_ATTEMPTS: u32 = 4;
/// Longer polynomials are not searched for rational roots, each try being a substitution.
pub(crate) const LINEAR_FACTOR_TERMS: usize = 12;
/// The largest numerator and denominator of a root that is tried.
pub(crate) const LINEAR_FACTOR_COEFFICIENT: u32 = 12;
/// Terms of a polynomial's square root that are sought, each by squaring those before.
pub(crate) const SQUARE_ROOT_TERMS: usize = 40;

// Angles

/// The largest integer coefficient of an angle with symbols, which is the power of a complex
/// number.
pub(crate) const ANGLE_MULTIPLE: u32 = 64;
/// The largest denominator of a multiple of π that is worth trying to prove: 2³·3·5·17, all
/// constructible.
pub(crate) const ANGLE_DENOMINATOR: u32 = 2040;
/// A range of this many half turns is not searched for the one multiple of π in it.
pub(crate) const ANGLE_RANGE_HALF_TURNS: u8 = 16;
/// Angles of a sum on whose side of the axis the multiple of π may depend.
pub(crate) const ANGLE_HEIGHTS: usize = 3;
/// Times that a direction is multiplied by a conjugate in search of lighter coordinates.
pub(crate) const DIRECTION_CONJUGATIONS: u32 = 3;
