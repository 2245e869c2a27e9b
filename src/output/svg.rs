//! A picture of a complex: for two unknowns its polygons and cells, and always its differentials.

use std::fmt::Write as _;
use std::io::{Result, Write};
use std::ops::Range;

use itertools::Itertools;

use crate::complex::ResultantComplex;

/// A colour for each polynomial, told apart by the colour-blind too (after Okabe and Ito).
pub(super) const COLOURS: [&str; 7] =
    ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"];
pub(super) const GREY: &str = "#bbbbbb";

// The layout, in pixels.
const WIDTH: f64 = 900.0;
const MARGIN: f64 = 24.0;
const LINE_HEIGHT: f64 = 24.0;
/// Between the baseline of a caption and what it belongs to.
const CAPTION_GAP: f64 = 8.0;

/// The box of the first Newton polygon, and the distance to the next.
const FIRST_POLYGON: Area = Area { left: MARGIN, top: MARGIN + LINE_HEIGHT, width: 150.0, height: 100.0 };
const POLYGON_STEP: f64 = 150.0;
const CELLS: Area = Area { left: 240.0, top: MARGIN + LINE_HEIGHT, width: 460.0, height: 400.0 };
const FIRST_SWATCH: Area = Area { left: 730.0, top: 188.0, width: 14.0, height: 14.0 };
const FIRST_LABEL: Point = [752.0, 200.0];
const SUBDIVISION_HEIGHT: f64 = 470.0;

/// A smaller mark vanishes, and a larger one looks coarse.
const ENTRY_SIDES: Range<f64> = 0.7..14.0;
const DOT_RADII: Range<f64> = 0.5..3.5;
const DOT_RADIUS_IN_UNITS: f64 = 1.0 / 8.0;

/// A box shows at least so many lattice units, so that a point or a segment has a scale too.
const LEAST_EXTENT: f64 = 2.0;

type Point = [f64; 2];

#[derive(Clone, Copy)]
struct Area {
    left: f64,
    top: f64,
    width: f64,
    height: f64,
}

impl Area {
    fn square(left: f64, top: f64, side: f64) -> Self {
        Self { left, top, width: side, height: side }
    }

    fn lowered(self, distance: f64) -> Self {
        Self { top: self.top + distance, ..self }
    }
}

fn in_the_plane(point: &[i64]) -> Point {
    [point[0] as f64, point[1] as f64]
}

fn turns_left(a: Point, b: Point, c: Point) -> bool {
    (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])
}

/// The convex hull, by Andrew's monotone chain.
fn hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let chain = |points: &mut dyn Iterator<Item = &Point>| {
        let mut chain: Vec<Point> = Vec::new();
        for &c in points {
            while matches!(chain[..], [.., a, b] if !turns_left(a, b, c)) {
                chain.pop();
            }
            chain.push(c);
        }
        chain
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}

/// The shift plus each sum of one point from each face of a cell.
fn points_of_cell(faces: &[Vec<usize>], supports: &[Vec<Point>], shift: Point) -> Vec<Point> {
    let summands = faces.iter().zip(supports).map(|(face, points)| face.iter().map(|&k| points[k]));
    let sum = |points: Vec<Point>| points.iter().fold(shift, |[x, y], [u, v]| [x + u, y + v]);
    summands.multi_cartesian_product().map(sum).collect()
}

/// Maps the plane into a box of the picture, with the same scale on both axes.
struct Frame {
    centre: Point,
    origin: Point,
    scale: f64,
}

impl Frame {
    fn fitting(points: &[Point], Area { left, top, width, height }: Area) -> Self {
        let range =
            |axis: usize| points.iter().map(|point| point[axis]).minmax().into_option().unwrap_or_default();
        let (x_min, x_max) = range(0);
        let (y_min, y_max) = range(1);
        let x_scale = width / (x_max - x_min).max(LEAST_EXTENT);
        let y_scale = height / (y_max - y_min).max(LEAST_EXTENT);
        Self {
            centre: [x_min.midpoint(x_max), y_min.midpoint(y_max)],
            origin: [left + width / 2.0, top + height / 2.0],
            scale: x_scale.min(y_scale),
        }
    }

    fn place(&self, [x, y]: Point) -> Point {
        [
            self.origin[0] + (x - self.centre[0]) * self.scale,
            self.origin[1] - (y - self.centre[1]) * self.scale,
        ]
    }
}

/// Where each row or column is drawn, if these come `first`.
fn offsets_with_first(first: &[usize], length: usize, unit: f64) -> Vec<f64> {
    let mut offsets = vec![0.0; length];
    for (position, index) in first.iter().copied().chain(0..length).unique().enumerate() {
        offsets[index] = position as f64 * unit;
    }
    offsets
}

#[derive(Default)]
struct Picture(String);

impl Picture {
    fn text(&mut self, [x, y]: Point, text: &str) {
        let _ = writeln!(self.0, r#"<text x="{x:.1}" y="{y:.1}">{text}</text>"#);
    }

    fn rectangle(&mut self, Area { left: x, top: y, width, height }: Area, style: &str) {
        let _ = writeln!(
            self.0,
            r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" {style}/>"#
        );
    }

    fn polygon(&mut self, frame: &Frame, points: Vec<Point>, colour: &str) {
        let corners = hull(points).into_iter().map(|point| frame.place(point));
        let corners = corners.map(|[x, y]| format!("{x:.1},{y:.1}")).join(" ");
        let _ = writeln!(
            self.0,
            r##"<polygon points="{corners}" fill="{colour}" fill-opacity="0.55" stroke="#333" stroke-linejoin="round"/>"##
        );
    }

    fn dots(&mut self, frame: &Frame, points: &[Point]) {
        let radius = (DOT_RADIUS_IN_UNITS * frame.scale).clamp(DOT_RADII.start, DOT_RADII.end);
        for [x, y] in points.iter().map(|&point| frame.place(point)) {
            let _ = writeln!(self.0, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#);
        }
    }

    /// In the line above a box.
    fn caption(&mut self, area: Area, text: &str) {
        self.text([area.left, area.top - LINE_HEIGHT + CAPTION_GAP], text);
    }

    fn subdivision(&mut self, complex: &ResultantComplex) {
        let mut supports = Vec::new();
        for support in complex.family().supports() {
            supports.push(support.points().iter().map(|point| in_the_plane(point)).collect_vec());
        }
        self.newton_polygons(&supports);
        self.cells(complex, &supports);
        self.legend(complex);
    }

    fn newton_polygons(&mut self, supports: &[Vec<Point>]) {
        for (j, points) in supports.iter().enumerate() {
            let area = FIRST_POLYGON.lowered(POLYGON_STEP * j as f64);
            self.caption(area, &format!("Newton polygon of f{j}"));
            let frame = Frame::fitting(points, area);
            self.polygon(&frame, points.clone(), COLOURS[j]);
            self.dots(&frame, points);
        }
    }

    fn cells(&mut self, complex: &ResultantComplex, supports: &[Vec<Point>]) {
        let cells = complex.subdivision().cells();
        let shift = [0, 1].map(|axis| complex.shift().coordinates()[axis].to_f64());
        let points = cells.iter().map(|cell| points_of_cell(cell.faces(), supports, shift)).collect_vec();
        let frame = Frame::fitting(&points.concat(), CELLS);

        self.caption(
            CELLS,
            &format!("Mixed subdivision, shifted by ({}), with the basis of C0", complex.shift()),
        );
        for (cell, points) in cells.iter().zip(points) {
            let colour = cell.vertices().exactly_one().map_or(GREY, |(j, _)| COLOURS[j]);
            self.polygon(&frame, points, colour);
        }
        let basis = complex.terms()[0].iter().map(|element| in_the_plane(&element.exponent)).collect_vec();
        self.dots(&frame, &basis);
    }

    fn legend(&mut self, complex: &ResultantComplex) {
        let mut rows = Vec::new();
        for (j, degree) in complex.degrees().into_iter().enumerate() {
            rows.push((COLOURS[j], format!("{j}-mixed, area {degree}")));
        }
        rows.push((GREY, "not mixed".into()));

        let [x, y] = FIRST_LABEL;
        for (row, (colour, label)) in rows.into_iter().enumerate() {
            let distance = LINE_HEIGHT * row as f64;
            self.rectangle(
                FIRST_SWATCH.lowered(distance),
                &format!(r#"fill="{colour}" fill-opacity="0.55""#),
            );
            self.text([x, y + distance], &label);
        }
    }

    /// Side by side, below this `top`. Returns the bottom.
    fn differentials(&mut self, complex: &ResultantComplex, top: f64) -> f64 {
        let ranks = complex.ranks();
        let count = ranks[1..].iter().filter(|&&rank| rank > 0).count();
        let room = WIDTH - MARGIN * (count + 1) as f64;
        let columns = ranks[1..].iter().sum::<usize>().max(1);
        let unit = (room / columns as f64).min(ENTRY_SIDES.end);

        let baseline = top + LINE_HEIGHT;
        self.text(
            [MARGIN, baseline],
            "Differentials, coloured by polynomial; admissible minors are shaded, with their diagonal blocks",
        );
        let top = baseline + LINE_HEIGHT + CAPTION_GAP;
        let mut left = MARGIN;
        for index in 0..count {
            self.differential(complex, index, [left, top], unit);
            left += ranks[index + 1] as f64 * unit + MARGIN;
        }
        let rows = ranks[..count].iter().copied().max().unwrap_or(0);
        top + rows as f64 * unit
    }

    /// With its minor at the top left, in block triangular order. The side of an entry is the `unit`.
    fn differential(&mut self, complex: &ResultantComplex, index: usize, [left, top]: Point, unit: f64) {
        let differential = &complex.differentials()[index];
        let minor = &complex.minors()[index];
        let rows = offsets_with_first(minor.rows(), differential.rows(), unit);
        let columns = offsets_with_first(minor.columns(), differential.columns(), unit);
        let on_the_diagonal = |start: usize, size: usize| {
            let offset = start as f64 * unit;
            Area::square(left + offset, top + offset, size as f64 * unit)
        };

        self.text([left, top - CAPTION_GAP], &format!("d{}", index + 1));
        self.rectangle(on_the_diagonal(0, minor.size()), r##"fill="#e8e8e8""##);
        let offsets = complex.family().offsets();
        for entry in differential.entries() {
            let polynomial = offsets.partition_point(|&offset| offset <= entry.coefficient) - 1;
            let colour = COLOURS[polynomial % COLOURS.len()];
            let area = Area::square(
                left + columns[entry.column],
                top + rows[entry.row],
                unit.max(ENTRY_SIDES.start),
            );
            self.rectangle(area, &format!(r#"fill="{colour}""#));
        }
        for block in minor.blocks().iter() {
            self.rectangle(on_the_diagonal(block.start, block.len()), r##"fill="none" stroke="#000""##);
        }
        let whole = Area { left, top, width: columns.len() as f64 * unit, height: rows.len() as f64 * unit };
        self.rectangle(whole, r##"fill="none" stroke="#888""##);
    }
}

impl ResultantComplex {
    /// Writes an SVG picture: the pattern of the differentials with the admissible minors and their
    /// blocks, and for two unknowns the Newton polygons and the shifted subdivision.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_svg(&self, out: &mut dyn Write) -> Result<()> {
        let mut picture = Picture::default();
        let mut top = 0.0;
        if self.family().dimension() == 2 {
            picture.subdivision(self);
            top = SUBDIVISION_HEIGHT;
        }
        let height = (picture.differentials(self, top) + MARGIN).ceil();
        write_head(out, WIDTH, height)?;
        writeln!(out, "{}</svg>", picture.0)
    }
}

/// Opens a picture with a white ground.
pub(super) fn write_head(out: &mut dyn Write, width: f64, height: f64) -> Result<()> {
    let size = format!(r#"width="{width}" height="{height}""#);
    let view = format!(r#"viewBox="0 0 {width} {height}""#);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {view} font-family="sans-serif" font-size="14">"#
    )?;
    writeln!(out, r#"<rect {size} fill="white"/>"#)
}
