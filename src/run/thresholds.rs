//! The sizes at which a job changes its route. No result depends on them.
//!
//! Work is in the unit of the [costs](super::costs). `resultant/routes.rs` and `eliminate/routes.rs` say what the routes are.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Thresholds {
    /// With fewer terms than this, interpolation takes no longer than finding the symmetries and taking a step.
    pub(crate) terms_for_symmetries: f64,
    /// Shorter coefficients are read in less time than a generic resultant takes to set up.
    pub(crate) terms_for_composition: f64,
    /// A shorter number takes under a millisecond modulo primes.
    pub(crate) bits_for_subresultants: f64,

    /// In fewer unknowns the complex is hardly larger than the quotient.
    pub(crate) unknowns_for_poisson: usize,
    /// With a lower rank of C_0, as for four quartics, either route takes about a tenth of a second over the
    /// integers. For four sextics Poisson's formula wins by over four times.
    pub(crate) rank_for_poisson: f64,

    /// A job of less work is over before a Gröbner basis has been found.
    pub(crate) work_for_lines: f64,
    /// With a lower degree, a line saves too few values to pay for its unknown.
    pub(crate) degree_for_lines: f64,
    /// The share of the job that a Gröbner basis may take for the only line of sparse polynomials. Their rough degree
    /// is too high, and small steps of F4 keep to one thread: on parametric-sparse-3d a basis of less counted work
    /// took longer.
    pub(crate) share_for_a_sparse_line: f64,
    /// Below this degree, dense polynomials in one parameter take a millisecond on any route.
    pub(crate) degree_for_a_dense_line: f64,

    /// Searching the twists takes about a millisecond, so a job of less work stays with the Koszul complex.
    pub(crate) work_for_a_hybrid: f64,
    /// The share of the job that building the entries may take, since they may turn out too long to be of use.
    pub(crate) share_for_hybrid_entries: f64,
    /// A smaller counted gain of a hybrid matrix is within the error of the count.
    pub(crate) gain_for_a_hybrid: f64,
    /// On the table `weyman`, no hybrid matrix gains more than this over the complex.
    pub(crate) most_gain_of_a_hybrid: f64,

    /// The smallest sparse interpolation takes some hundred values, so a smaller grid is not probed.
    pub(crate) points_for_probing: f64,
    /// A polynomial in one variable is dense unless its degree is out of all proportion.
    pub(crate) degree_for_probing: f64,
    /// Few subdivisions have fewer cells, so a smaller allowance would only be lost.
    pub(crate) cells_for_sharp_bounds: f64,

    /// The working memory of a replay, in bytes, beyond which each point is eliminated on its own. That takes
    /// a lane's share of the memory, and at such sizes little more time.
    pub(crate) largest_replay: usize,

    /// In a smaller quotient, Krylov's method is as fast as Wiedemann's even if the last variable generates it.
    pub(crate) dimension_for_wiedemann: usize,
    /// An answer of the quotient with more multiply-adds fills the lanes and the threads by itself, in an eighth of
    /// the memory that eight points would take.
    pub(crate) products_for_a_lone_answer: f64,
    /// Up to so many multiply-adds, an answer spends more time on lists than on sums, and its scalar trace fits the cache.
    pub(crate) products_for_a_scalar_trace: f64,

    /// The work of a route before its rivals get a first turn: about two milliseconds.
    pub(crate) head_start: f64,
    /// A resultant leads the race to an eliminant only if its substitutions, its subdivision and its first value
    /// take no more than a twentieth of a second. A costlier one has values that cost more than whole lines.
    pub(crate) preparation_work: f64,
    /// A problem is not split if Bézout's number and the number of its variables are within these. The quotient
    /// then takes a few milliseconds, as would the parts.
    pub(crate) roots_for_splitting: f64,
    pub(crate) variables_for_splitting: usize,
    /// A chain with surplus equations is followed up to this degree, at which one product takes a tenth of a second.
    pub(crate) degree_for_a_chain_with_surplus: f64,
    /// Most Gröbner bases of whole systems that are found at all take less than this hundredth of a second. Other ways
    /// to a dimension or to components begin after it.
    pub(crate) work_for_a_first_basis: f64,
    /// Where no root is isolated, the exact dimension is only for a note, and gets about a third of a second.
    pub(crate) work_for_a_dimension: f64,

    /// Up to this Bézout number the quotient takes a few milliseconds, as would the homotopy.
    pub(crate) roots_for_paths: f64,
    /// The quotient gets these two milliseconds first, in which it solves much that only looks large.
    pub(crate) work_before_paths: f64,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            terms_for_symmetries: 20.0,
            terms_for_composition: 100.0,
            bits_for_subresultants: 1e4,
            unknowns_for_poisson: 3,
            rank_for_poisson: 700.0,
            work_for_lines: 2e7,
            degree_for_lines: 12.0,
            share_for_a_sparse_line: 0.1,
            degree_for_a_dense_line: 64.0,
            work_for_a_hybrid: 1e8,
            share_for_hybrid_entries: 0.25,
            gain_for_a_hybrid: 1.2,
            most_gain_of_a_hybrid: 4.0,
            points_for_probing: 500.0,
            degree_for_probing: 20_000.0,
            cells_for_sharp_bounds: 20.0,
            largest_replay: 64 << 20,
            dimension_for_wiedemann: 100,
            products_for_a_lone_answer: 3e8,
            products_for_a_scalar_trace: 3e6,
            head_start: 2e7,
            preparation_work: 5e8,
            roots_for_splitting: 64.0,
            variables_for_splitting: 16,
            degree_for_a_chain_with_surplus: 1e5,
            work_for_a_first_basis: 1e8,
            work_for_a_dimension: 3e9,
            roots_for_paths: 32.0,
            work_before_paths: 2e7,
        }
    }
}

#[cfg(test)]
impl Thresholds {
    /// For each route in turn, thresholds that are turned down so that small inputs take it.
    pub(crate) fn turned_down() -> [Self; 11] {
        let usual = Self::default();
        let lines =
            Self { work_for_lines: 0.0, degree_for_lines: 0.0, degree_for_a_dense_line: 0.0, ..usual };
        [
            Self {
                terms_for_symmetries: 0.0,
                terms_for_composition: 0.0,
                bits_for_subresultants: 0.0,
                ..usual
            },
            Self { unknowns_for_poisson: 1, rank_for_poisson: 0.0, ..usual },
            lines,
            Self { dimension_for_wiedemann: 2, ..lines },
            Self { products_for_a_lone_answer: 0.0, ..lines },
            Self { products_for_a_scalar_trace: 0.0, ..lines },
            Self {
                work_for_a_hybrid: 0.0,
                share_for_hybrid_entries: f64::INFINITY,
                gain_for_a_hybrid: 0.0,
                ..usual
            },
            Self { points_for_probing: 0.0, degree_for_probing: 0.0, cells_for_sharp_bounds: 1.0, ..usual },
            Self { largest_replay: 0, ..usual },
            Self { head_start: 1.0, ..usual },
            Self { preparation_work: 0.0, ..usual },
        ]
    }
}
