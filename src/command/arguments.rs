//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use rescomplex::{ExtraPolytope, Formula, InputOptions, Integer, Lift, Limit, Limits, Shift, Window};

/// Exact roots, eliminants and sparse (toric) resultants of polynomial systems.
#[derive(Parser)]
#[command(name = "rescomplex", version, args_conflicts_with_subcommands = true, max_term_width = 100)]
#[command(after_help = "Example:\n  printf 'x^2 - a\\nx - b\\n' | rescomplex --eliminate x\n\n\
Exit status: 0 done, 1 failure to read or write, 2 wrong usage or invalid input, 3 over a limit, 130 interrupted.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub resultant: Resultant,
}

#[derive(Args)]
pub struct Resultant {
    /// Print the ranks of C_0 … C_n instead of the resultant
    #[arg(long, conflicts_with = "factor")]
    pub ranks: bool,
    /// Print the result as a product of irreducible factors
    #[arg(long)]
    pub factor: bool,
    /// Show the formula `minors` step by step: each det M_i by its diagonal blocks, and what cancels
    #[arg(long, conflicts_with = "ranks")]
    pub working: bool,
    /// The formula that computes the resultant
    #[arg(long, value_name = "NAME", default_value = "cayley", value_parser = formula())]
    pub formula: Formula,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the solutions of any number of equations: their isolated roots, components, formulas or cases
    #[command(after_help = "Example:\n  printf 'x^2 + y^2 = 1\\ny = x^2\\n' | rescomplex solve --digits 30")]
    Solve(Solve),
    /// Print the equation of the parameter values over which there is a root, with no extraneous factor
    #[command(after_help = "Example:\n  rescomplex eliminate data/problems/eliminate/robot-arm-2r.txt")]
    Eliminate(Projection),
    /// Print the implicit equation of a rational curve or hypersurface, from lines `x = …`
    #[command(after_help = "Example:\n  printf 'x = t^2\\ny = t^3\\n' | rescomplex implicitize")]
    Implicitize(Projection),
    /// Print the resultant of n+1 polynomials in n unknowns; this runs if no command is named
    #[command(after_help = "Example:\n  printf 'x^2 - a\\nx - b\\n' | rescomplex resultant --eliminate x")]
    Resultant(Resultant),
    /// Print the discriminant of one polynomial or of a square system, or the Landau singularities
    #[command(after_help = "Example:\n  echo 'x^3 + p*x + q' | rescomplex discriminant --eliminate x")]
    Discriminant(Discriminant),
    /// Print how many real roots satisfy the inequalities, in each region of the real parameters
    #[command(after_help = "Example:\n  echo 'x^3 - 3*x = a, x > 0' | rescomplex regions --eliminate x")]
    Regions {
        /// A table with a header of parameter names: print the count at each of its rows instead
        #[arg(long, value_name = "POINTS.csv")]
        at: Option<PathBuf>,
        #[command(flatten)]
        missing: Missing,
        #[command(flatten)]
        common: Common,
    },
    /// Print the resultant at each row of parameter values, without expanding it
    #[command(
        after_help = "Example:\n  rescomplex evaluate complexes/circles.txt --at complexes/circles.csv"
    )]
    Evaluate(Evaluate),
    /// Print the mixed volume of n supports or polynomials in n unknowns, which bounds the isolated roots
    #[command(after_help = "Example:\n  echo 'x*y + x + 1, x^2*y + y + 2' | rescomplex mixed-volume")]
    MixedVolume {
        /// Bound the roots with a zero coordinate too
        #[arg(long)]
        affine: bool,
        #[command(flatten)]
        common: Common,
    },
    /// Print ranks, degrees, essential subfamily, multiplicity, cell count, lift, shift and facets
    #[command(after_help = "Example:\n  rescomplex info complexes/sturmfels.json --shift 0,2/3")]
    Info {
        /// With `weyman`, the twist and the ranks of the smallest Weyman complex instead
        #[arg(long, value_name = "NAME", default_value = "cayley", value_parser = formula(), hide_possible_values = true)]
        formula: Formula,
        #[command(flatten)]
        common: Common,
    },
    /// Print the whole complex: cells, bases, differentials and admissible minors
    #[command(
        after_help = "Example:\n  rescomplex complex complexes/sturmfels.json --format m2 -o sturmfels.m2"
    )]
    Complex(Common),
    /// Print the matrix M and the minor E of a formula ± det M / det E
    #[command(after_help = "Example:\n  rescomplex matrix complexes/dandrea-4-13.json --formula recursive")]
    Matrix {
        /// macaulay, recursive or single-lifting; or weyman, for one matrix whose determinant is the resultant
        #[arg(long, value_name = "NAME", default_value = "macaulay", value_parser = formula(), hide_possible_values = true)]
        formula: Formula,
        #[command(flatten)]
        common: Common,
    },
    /// Print the order and the initial part of the resultant for a weight on each coefficient
    #[command(
        after_help = "Example:\n  rescomplex initial complexes/sturmfels.json --weights '1,0,0;0,0,0;0,0'"
    )]
    Initial {
        /// A weight for each point, written like a lift [default: the lift]
        #[arg(long, value_name = "WEIGHTS", allow_hyphen_values = true)]
        weights: Option<Lift>,
        #[command(flatten)]
        common: Common,
    },
    /// Print the resultant of a system with zero coefficients as a product of smaller resultants
    #[command(after_help = "Example:\n  rescomplex product complexes/zero-coefficients.json")]
    Product(Common),
    /// Draw a plane curve, the roots or the regions of a system, or a resultant complex, as SVG
    #[command(
        after_help = "Example:\n  echo 'x^3 + y^3 = 3*x*y' | rescomplex draw -o folium.svg\n  rescomplex draw complexes/sturmfels.json --shift 1/3,1/4 -o sturmfels.svg"
    )]
    Draw(Draw),
    /// Print completions for a shell
    #[command(
        after_help = "Example:\n  rescomplex completions bash > ~/.local/share/bash-completion/completions/rescomplex"
    )]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    #[command(after_help = "Example:\n  rescomplex man | man -l -")]
    Man,
}

#[derive(Args)]
pub struct Solve {
    /// The number of correct significant digits
    #[arg(long, value_name = "N", default_value_t = 16, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    pub digits: u32,
    /// How the complex roots are found
    #[arg(long, value_enum, default_value_t, conflicts_with_all = ["exact", "components", "formulas", "cases", "all", "at"])]
    pub method: Method,
    /// For rounded or measured data: print the points at which each equation holds to this relative error, such as 1e-6
    #[arg(long, value_name = "ERROR", conflicts_with_all = ["exact", "components", "formulas", "cases", "all", "at"])]
    pub tolerance: Option<f64>,
    /// Print only the real roots; with --exact, the classes that have one
    #[arg(long)]
    pub real: bool,
    /// Show angles in degrees [default if the input has a degree]; JSON stays in radians
    #[arg(long)]
    pub degrees: bool,
    /// Show angles in radians, even if the input has a degree
    #[arg(long, conflicts_with = "degrees")]
    pub radians: bool,
    /// Print the roots as algebraic numbers, in classes of conjugates
    #[arg(long)]
    pub exact: bool,
    /// Print every irreducible component of the solutions, with its dimension and its degree
    #[arg(long, conflicts_with_all = ["exact", "all", "real", "digits", "at", "formulas", "cases"])]
    pub components: bool,
    /// Print the roots as formulas in the parameters: rational, or with square roots and pure n-th roots
    #[arg(long, conflicts_with_all = ["exact", "all", "real", "digits", "at", "cases"])]
    pub formulas: bool,
    /// Print the solutions for all values of the parameters: the general case, and every exception
    #[arg(long, conflicts_with_all = ["exact", "all", "real", "digits", "at"])]
    pub cases: bool,
    /// With a modulus, also print the points of the field on curves and surfaces
    #[arg(long, conflicts_with = "exact")]
    pub all: bool,
    /// With --float, a table with a header of parameter names: print the roots at each of its rows
    #[arg(long, value_name = "POINTS.csv", requires = "float", conflicts_with_all = ["exact", "all", "digits"])]
    pub at: Option<PathBuf>,
    /// With --at, set up a solver once, and compute in floating point
    #[arg(long, requires = "at")]
    pub float: bool,
    #[command(flatten)]
    pub missing: Missing,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Method {
    /// The faster of the two, as far as it proves all isolated roots
    #[default]
    Auto,
    /// From the exact roots, by Gröbner bases
    Algebraic,
    /// By following paths: the simple roots that can be proved, and a note on what is missing
    Homotopy,
}

impl From<Method> for rescomplex::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Auto => Self::Auto,
            Method::Algebraic => Self::Algebraic,
            Method::Homotopy => Self::Homotopy,
        }
    }
}

#[derive(Args)]
pub struct Draw {
    /// Draw the plane curve that is left once the unknowns are eliminated [default for one equation in two names]
    #[arg(long)]
    pub curve: bool,
    /// Draw the roots [default for other equations that have no resultant]
    #[arg(long, conflicts_with = "curve")]
    pub roots: bool,
    /// Draw the real roots against one parameter, or colour the plane of two by their number; --set fixes others
    #[arg(long, conflicts_with_all = ["curve", "roots"])]
    pub regions: bool,
    /// The part of the real plane to show, such as -2,2,-1,1 [default: around the special points]
    #[arg(long, value_name = "LEFT,RIGHT,BOTTOM,TOP", allow_hyphen_values = true)]
    pub window: Option<Window>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Evaluate {
    /// A table with a header of parameter names; - for standard input
    #[arg(long, value_name = "POINTS.csv")]
    pub at: PathBuf,
    /// Compute in floating point instead of exactly
    #[arg(long)]
    pub float: bool,
    #[command(flatten)]
    pub missing: Missing,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Missing {
    /// With --at, mark a row that has an empty cell, NaN, n/a or #DIV/0! as missing, and answer the others
    #[arg(long, requires = "at")]
    pub allow_missing: bool,
}

#[derive(Args)]
pub struct Projection {
    /// Print the whole elimination ideal, as a reduced Gröbner basis: also the equations of smaller images
    #[arg(long, conflicts_with = "factor")]
    pub all: bool,
    #[command(flatten)]
    pub factored: Equation,
}

#[derive(Args)]
pub struct Discriminant {
    /// Print the factors of the principal A-determinant, or for special coefficients those on which the Euler
    /// characteristic drops
    #[arg(long, conflicts_with = "dense")]
    pub principal: bool,
    #[command(flatten)]
    pub factored: Equation,
}

#[derive(Args)]
pub struct Equation {
    /// Print the result as a product of irreducible factors
    #[arg(long)]
    pub factor: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Common {
    /// Polynomials, or supports as JSON or a Macaulay2 list; - or nothing for standard input
    pub file: Option<PathBuf>,
    /// The unknowns, such as x,y
    #[arg(long, visible_alias = "unknowns", value_name = "NAMES")]
    eliminate: Option<Vec<String>>,
    /// Compute modulo this prime, or in the field of this size, such as 2^8
    #[arg(long, value_name = "P", allow_hyphen_values = true, value_parser = rescomplex::parse_field_size)]
    modulus: Option<Integer>,
    /// An irreducible polynomial, such as 'g^4 + g + 1', whose name stands for a root of it
    #[arg(long, value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    extension: Option<String>,
    /// Compute in the integers modulo any number, such as Z/2^32
    #[arg(long, value_name = "Z/N", conflicts_with_all = ["modulus", "extension"])]
    ring: Option<String>,
    /// Override a definition, or give a parameter its value; it may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Take the unknowns as homogeneous coordinates
    #[arg(long)]
    homogeneous: bool,
    /// The Canny–Emiris shift, such as 0,2/3
    #[arg(long, value_name = "VECTOR", allow_hyphen_values = true)]
    shift: Option<Shift>,
    /// A height for each point, such as '1,0,0;7,13,0;0,0'
    #[arg(long, value_name = "HEIGHTS", allow_hyphen_values = true)]
    lift: Option<Lift>,
    /// The extra polytope of the recursive formula, such as '0,0;1,0;1,1'
    #[arg(long, value_name = "POINTS", allow_hyphen_values = true)]
    extra: Option<ExtraPolytope>,
    /// The classical resultant: each support is every monomial up to the total degree
    #[arg(long)]
    pub dense: bool,
    /// How to write the result
    #[arg(long, value_name = "NAME", default_value = "text")]
    pub format: Format,
    /// Write to this file, which is replaced only by a whole result
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Keep finished pieces of work here, so that a run that is killed can resume
    #[arg(long, value_name = "DIR")]
    pub checkpoint: Option<PathBuf>,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// The seed of random choices; the result does not depend on it
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The vector instructions to use [default: the best available]
    #[arg(long, value_name = "NAME")]
    pub kernel: Option<Kernel>,
    /// Print no notes and no progress
    #[arg(short, long)]
    pub quiet: bool,
    /// Print the equations as they were understood, the routes taken, the sizes met, and the time of each stage
    #[arg(short, long)]
    pub verbose: bool,
    #[command(flatten)]
    pub limits: LimitArguments,
}

impl Common {
    pub fn input_options(&self) -> InputOptions {
        let mut options = InputOptions::default();
        options.eliminate.clone_from(&self.eliminate);
        options.modulus.clone_from(&self.modulus);
        options.extension.clone_from(&self.extension);
        options.ring.clone_from(&self.ring);
        options.set.clone_from(&self.set);
        options.homogeneous = self.homogeneous;
        options.lift.clone_from(&self.lift);
        options.shift.clone_from(&self.shift);
        options.extra.clone_from(&self.extra);
        options.dense = self.dense;
        options.limits = self.limits.get();
        options
    }
}

/// Declares each limit's option once: its field, its [`Limit`], its flag and its help.
macro_rules! limits {
    ($($field:ident $limit:ident $flag:literal $help:literal;)*) => {
        #[derive(Args)]
        #[command(next_help_heading = "Limits")]
        pub struct LimitArguments {
            $(
                #[arg(long = $flag, help = $help, value_name = "N", value_parser = size, default_value_t = Limits::default().$field)]
                $field: u64,
            )*
        }

        impl LimitArguments {
            pub fn get(&self) -> Limits {
                let mut limits = Limits::default();
                $(limits.$field = self.$field;)*
                limits
            }
        }

        /// The option that raises a limit.
        pub fn flag(limit: Limit) -> &'static str {
            match limit {
                $(Limit::$limit => $flag,)*
            }
        }
    };
}

limits! {
    input_size InputSize "max-input-size" "The size of an input file, in bytes";
    nesting Nesting "max-nesting" "The depth of nested brackets";
    exponent Exponent "max-exponent" "The size of an exponent in the input";
    expansion Expansion "max-expansion" "The bytes that a product or power in the input expands to";
    cells Cells "max-cells" "The number of cells of a mixed subdivision";
    rank Rank "max-rank" "The sum of the ranks of the complex, or the dimension of the quotient";
    matrix_size MatrixSize "max-matrix-size" "The bytes that the matrices of one elimination or Gröbner basis take";
    result_size ResultSize "max-result-size" "The estimated size of the result, in bytes";
    points Points "max-points" "The values that `solve` tries, with --all or in a ring";
}

/// Reads `5000000`, `5e6`, `5M`, `5MB` or `5 MiB`, in any letter case.
fn size(text: &str) -> Result<u64, String> {
    let text = text.trim().to_lowercase();
    let without_bytes = text.strip_suffix('b').unwrap_or(&text);
    let (number, step) = match without_bytes.strip_suffix('i') {
        Some(number) => (number, 1024f64),
        None => (without_bytes, 1000f64),
    };
    let prefixed = ['k', 'm', 'g', 't'].into_iter().zip(1..);
    let mut readings =
        prefixed.filter_map(|(prefix, power)| Some((number.strip_suffix(prefix)?, step.powi(power))));
    let (number, unit) = readings.next().unwrap_or((without_bytes, 1.0));
    match number.trim().parse::<f64>() {
        Ok(value) if value >= 0.0 => Ok((value * unit) as u64),
        _ => Err("expected a size such as 5000000, 5e6 or 2GB".into()),
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    M2,
    /// For a paper, without the signs that begin and end mathematics
    #[value(alias = "tex")]
    Latex,
    /// A function of the parameters, in C99
    C,
    /// The same in Python, for arrays
    #[value(alias = "python")]
    Numpy,
    /// Matrix Market, for `matrix` only
    #[value(aliases = ["mm", "mtx", "matrixmarket"])]
    MatrixMarket,
}

impl From<Format> for rescomplex::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Text | Format::MatrixMarket => Self::Text,
            Format::Json => Self::Json,
            Format::M2 => Self::Macaulay2,
            Format::Latex => Self::Latex,
            Format::C => Self::C,
            Format::Numpy => Self::Numpy,
        }
    }
}

fn formula() -> impl TypedValueParser<Value = Formula> {
    PossibleValuesParser::new(Formula::NAMES.iter().map(|(name, _)| name)).try_map(|name| name.parse())
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Kernel {
    Avx512,
    Avx2,
    Portable,
}

impl From<Kernel> for rescomplex::Kernel {
    fn from(kernel: Kernel) -> Self {
        match kernel {
            Kernel::Avx512 => Self::Avx512,
            Kernel::Avx2 => Self::Avx2,
            Kernel::Portable => Self::Portable,
        }
    }
}
