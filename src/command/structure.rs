//! The commands that show what lies behind a resultant: its complex, its matrices and its parts.

use rescomplex::{
    Export, Formula, LabelledMatrix, LabelledWeymanMatrix, Lift, Summary, System, WeymanComplex,
};

use super::arguments::{Common, Format};
use super::failure::Failure;
use super::job::{Job, check_no_code};

pub fn info(formula: Formula, common: &Common) -> Result<(), Failure> {
    check_no_code(common, "`info`")?;
    let job = Job::start(common)?;
    let system = job.system_with_its_remark()?;
    if formula == Formula::Weyman {
        return job.report(&WeymanComplex::of(&system, &job.options)?);
    }
    job.report(&Summary::new(&job.complex_without_matrices(&system)?, &system)?)
}

pub fn complex(common: &Common) -> Result<(), Failure> {
    check_no_code(common, "`complex`")?;
    let job = Job::start(common)?;
    let system = job.system_with_its_remark()?;
    job.report(&Export(Summary::new(&job.complex(&system)?, &system)?))
}

pub fn matrix(formula: Formula, common: &Common) -> Result<(), Failure> {
    check_no_code(common, "`matrix`")?;
    let job = Job::start_in_any_format(common)?;
    let system = job.system_with_its_remark()?;
    if formula == Formula::Weyman {
        return weyman_matrix(&job, &system);
    }
    let matrix = formula.matrix(&system, &job.options)?;
    job.note(matrix.notes());
    let labelled = LabelledMatrix::new(&matrix, &system)?;
    if common.format == Format::MatrixMarket {
        if labelled.has_labels_in_matrix_market() {
            job.note([
                "the entries are labels, not values: k stands for the coefficient c_k, which a comment gives",
            ]);
        }
        return job.write(|out| labelled.write_matrix_market(out));
    }
    job.report(&labelled)
}

fn weyman_matrix(job: &Job<'_>, system: &System) -> Result<(), Failure> {
    let complex = WeymanComplex::of(system, &job.options)?;
    let matrix = LabelledWeymanMatrix::new(&complex, system, job.common.format.into(), &job.options)?;
    if job.common.format == Format::MatrixMarket {
        let text = matrix.matrix_market()?;
        return job.write(|out| out.write_all(text.as_bytes()));
    }
    job.report(&matrix)
}

pub fn initial(weights: Option<&Lift>, common: &Common) -> Result<(), Failure> {
    let job = Job::start(common)?;
    let system = job.system_with_its_remark()?;
    let weights =
        weights.or(system.lift()).ok_or_else(|| Failure::usage("`initial` needs --weights, or a lift"))?;
    job.report(&rescomplex::initial_form(&system, weights, &job.options)?)
}

pub fn product(common: &Common) -> Result<(), Failure> {
    let job = Job::start(common)?;
    job.report(&rescomplex::product_formula(&job.system_with_its_remark()?, &job.options)?)
}
