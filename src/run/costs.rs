//! What each step of an algorithm costs.
//!
//! The unit of *work* is one multiply-add of the vector kernels on a dense matrix, which takes about a tenth of a
//! nanosecond. Work is counted and never timed, so that every run takes the same route. It decides which route leads a
//! [race](mod@super::race), whether threads are woken, and how a job is cut into pieces. No result depends on a figure here,
//! and a checkpoint keeps the cut that it was written with. The sizes at which a route changes are the
//! [thresholds](super::thresholds).
//!
//! Each group names the tables of `make speed` by which to judge a change.

/// F4 reads sparse rows, so a multiply-add of a replay or of a random combination takes at least this much work.
pub(crate) const REPLAYED_PRODUCT: f64 = 3.0;

// Finite fields: one multiply-add in a long sum. The table `primes` shows a change.

/// A prime beyond the lanes takes several short products for one.
pub(crate) const LONG_PRIME_PRODUCT: f64 = 4.0;

/// A carry-less product takes one pair of elements, where the widest kernel takes eight.
pub(crate) const CARRYLESS_PRODUCT: f64 = 8.0;

/// GF(p^4) takes sixteen short products, and the seven long sums that they go into.
pub(crate) const QUARTIC_PRODUCT: f64 = 60.0;

/// A product in any other extension is a call to FLINT with its allocation, and some work for each coefficient.
pub(crate) const EXTENSION_CALL: f64 = 500.0;
pub(crate) const EXTENSION_COEFFICIENT: f64 = 50.0;

/// A product of long residues may be a call to GMP, and has some work for each product of two words.
pub(crate) const GMP_CALL: f64 = 200.0;
pub(crate) const WORD_PRODUCT: f64 = 5.0;

// Gröbner bases and the quotient. The tables `roots` and `eliminants` show a change.

/// Symbolic preprocessing finds a reducer for each row, and looks up each entry in the table of monomials.
pub(crate) const PREPROCESSED_ROW: f64 = 4000.0;
pub(crate) const PREPROCESSED_ENTRY: f64 = 100.0;

/// Parts of that: a leading monomial is tried as a divisor, an entry gets its final column, and is stored by
/// columns.
pub(crate) const DIVISIBILITY: f64 = 15.0;
pub(crate) const RENUMBERED_ENTRY: f64 = 10.0;
pub(crate) const TRANSPOSED_ENTRY: f64 = 30.0;

/// An old pair takes a test of divisibility, and a new one a least common multiple with its place in the table.
pub(crate) const OLD_PAIR: f64 = 50.0;
pub(crate) const NEW_PAIR: f64 = 1000.0;

/// An entry of a reduced row of F4 is brought below the prime.
pub(crate) const REDUCED_ENTRY: f64 = 10.0;

/// Dense linear algebra on a quotient of dimension D takes so many times D³.
pub(crate) const DENSE_QUOTIENT: f64 = 5.0;

/// Its isolated roots take so many eliminations of a square matrix: for the finite part, a minimal and a
/// characteristic polynomial, and the coordinates.
pub(crate) const ELIMINATIONS_FOR_ISOLATED_ROOTS: usize = 4;

/// In block Wiedemann, the arithmetic of polynomials is quadratic in the dimension, like a dense row. It counts as
/// so many rows for each coordinate, and so many for the recurrence.
pub(crate) const ROWS_FOR_A_COORDINATE: usize = 4;
pub(crate) const ROWS_FOR_THE_RECURRENCE: usize = 20;

/// Any answer at a point of the parameters costs this in lists and inversions.
pub(crate) const ANSWER_OVERHEAD: f64 = 2e4;

/// A term of a coefficient in the parameters is part of a short sum, which costs far more for each term than a long
/// one.
pub(crate) const COEFFICIENT_TERM: f64 = 50.0;

/// A product that a scalar trace records takes a lock, and a place in two lists.
pub(crate) const RECORDED_PRODUCT: f64 = 100.0;

/// So a recording costs about as much as this many answers.
pub(crate) const ANSWERS_FOR_A_RECORDING: usize = 64;

/// A residue is added to the probes of its image.
pub(crate) const PROBED_RESIDUE: f64 = 200.0;

// Splitting. The table `public` shows a change.

/// A term is read or written by a substitution.
pub(crate) const SUBSTITUTED_TERM: f64 = 5000.0;

/// FLINT sets up a factorisation in several variables.
pub(crate) const FACTORING_CALL: f64 = 5e5;

/// The search for a dimension looks at a leading monomial.
pub(crate) const COVERED_MONOMIAL: f64 = 1000.0;

/// Exact roots over the rationals take at least this for each pair of roots and each coordinate, in primes,
/// remaindering and digits.
pub(crate) const EXACT_ROOT_PAIR: f64 = 1000.0;

/// An operation on fractions in the parameters takes a gcd: its call, and each word of their coefficients.
pub(crate) const FRACTION_CALL: f64 = 2e5;
pub(crate) const FRACTION_WORD: f64 = 2e4;

// Rational functions. The table `applications` shows a change.

/// Rational reconstruction has scalar work in its tables for each pair of nodes, and allocations for each point.
pub(crate) const RECONSTRUCTION_PAIR: f64 = 200.0;
pub(crate) const RECONSTRUCTION_POINT: f64 = 5000.0;

/// Beside that, it takes so many products in the field for each pair.
pub(crate) const PRODUCTS_FOR_A_PAIR: f64 = 4.0;

/// A pass through FLINT's tree of products takes this for each node.
pub(crate) const PRODUCT_TREE_NODE: f64 = 2e4;

/// Beside its products, the quadratic solver of Vandermonde systems has scalar work for each pair of nodes, and for
/// each weight.
pub(crate) const VANDERMONDE_PAIR: f64 = 200.0;
pub(crate) const VANDERMONDE_WEIGHT: f64 = 1000.0;

// The complex and the resultant. The tables `compare`, `weyman` and `generic` show a change.

/// A cell of a mixed subdivision takes this for each entry of its tableau.
pub(crate) const TABLEAU_ENTRY: f64 = 300.0;

/// A monomial of the complex is listed with its relations. This is for each unknown.
pub(crate) const LISTED_MONOMIAL: f64 = 2e4;

/// A first elimination sorts and indexes each row, and is dense on about two fifths of them. The second figure is
/// for the cube of the size.
pub(crate) const FIRST_ELIMINATION_ROW: f64 = 1e4;
pub(crate) const FIRST_ELIMINATION_CUBE: f64 = 0.02;

/// The replay of an elimination reduces each long sum, and inverts some pivots.
pub(crate) const REDUCED_SUM: usize = 5;
pub(crate) const INVERSION: f64 = 1000.0;

/// Euclid's algorithm: its set-up, the update of one coefficient, and what a division costs beyond its updates.
pub(crate) const EUCLID_SET_UP: f64 = 200.0;
pub(crate) const EUCLID_UPDATE: f64 = 7.0;
pub(crate) const UPDATES_FOR_A_DIVISION: usize = 4;

/// A dense elimination takes a third of the cube of its size, and a sparse one about a third of that.
pub(crate) const CUBE_OVER_SPARSE_ELIMINATION: f64 = 10.0;

/// Finding a term of a generic resultant takes as long as reading so many of the input.
pub(crate) const READINGS_FOR_A_GENERIC_TERM: f64 = 1000.0;

/// The cost of a value by another formula is not known, and is taken as that of a small determinant.
pub(crate) const VALUE_OF_A_FORMULA: f64 = 1e5;

/// Each point of an interpolation is made, and a denominator is inverted there.
pub(crate) const INTERPOLATION_POINT: f64 = 1500.0;

/// Long sums of terms take this share of the work that is counted for short ones.
pub(crate) const SHARE_OF_LONG_SUMS: f64 = 0.5;

/// A coefficient is reduced modulo a prime.
pub(crate) const REDUCED_COEFFICIENT: f64 = 100.0;

/// Poisson's formula takes about so many eliminations of the size of the quotient, and so much work to set up each
/// row of each multiplication matrix.
pub(crate) const POISSON_ELIMINATIONS: f64 = 4.0;
pub(crate) const POISSON_ROW: f64 = 1e4;

/// A coefficient of a subresultant takes three products and a quotient. This is for each of its bits.
pub(crate) const SUBRESULTANT_BIT: f64 = 100.0;

/// A product is added to a Čech chain. The second figure is for each of its terms.
pub(crate) const CECH_PRODUCT: f64 = 5000.0;
pub(crate) const CECH_TERM: f64 = 100.0;

/// A summand of the recurrence from a symmetry is applied to one term.
pub(crate) const RECURRENCE_SUMMAND: f64 = 100.0;

// Eliminants and their check. The table `applications` shows a change.

/// A round of substitutions takes this for each term.
pub(crate) const PRESOLVED_TERM: f64 = 2e4;

/// A multiple of the eliminant is factored. This is for each term: most are irreducible, which FLINT soon sees.
pub(crate) const FACTORED_TERM: f64 = 2e4;

/// A polynomial in one variable is factored. This is for each bit of the field and the square of the degree.
pub(crate) const UNIVARIATE_FACTORING: f64 = 30.0;

/// Numbers are put into one term of a fibre.
pub(crate) const SPECIALIZED_TERM: f64 = 5000.0;

/// A term is evaluated at a planted point.
pub(crate) const CHECKED_TERM: f64 = 300.0;

/// Planting a point chooses a prime, may set up a Gröbner basis, and finds one of D roots in so many times D².
pub(crate) const RANDOM_PRIME: f64 = 1e5;
pub(crate) const SMALL_BASIS: f64 = 3e5;
pub(crate) const ONE_ROOT: f64 = 5e4;

// Other steps that decide whether to wake the threads. The table `growth` shows a change.

/// A byte of input is read.
pub(crate) const INPUT_BYTE: f64 = 40.0;

/// Aberth's method in doubles takes this for each pair of points.
pub(crate) const ABERTH_PAIR: f64 = 70.0;

/// A term, a value or a bucket goes through scalar code and a few tables.
pub(crate) const ITEM: f64 = 1000.0;

// The homotopy. The table `paths` shows a change.

/// A step of the tropical homotopy takes this for each entry of the adjugate and for each point. That is three times its
/// cost: no estimate tells how many steps there will be, so a rival in a race must get more than its usual share.
pub(crate) const TROPICAL_ENTRY: f64 = 60.0;

/// A product of complex numbers in one lane, times the linear systems that an average path solves.
pub(crate) const PRODUCT_ON_A_PATH: f64 = 1000.0;

/// Beside its elimination, a Jacobian matrix is filled, scaled, pivoted and solved with.
pub(crate) const PASSES_OVER_A_JACOBIAN: f64 = 5.0;

/// A term takes so many products for its coefficient, its value and its derivative by the time.
pub(crate) const PRODUCTS_FOR_A_TERM: f64 = 5.0;
