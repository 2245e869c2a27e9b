//! A [`Plot`] as SVG.

use std::io::{Result, Write};

use itertools::Itertools;

use super::{Mark, Panel, Plot};
use crate::output::svg::{COLOURS, GREY, write_head};
use crate::system::counted;

/// The side of a plane, the room around it for labels, and the planes in a row. All in pixels but the last.
const SIDE: f64 = 400.0;
const MARGIN: f64 = 64.0;
const PANELS_IN_A_ROW: usize = 2;

/// An axis has at least so many ticks, and at most two and a half times that.
const FEWEST_TICKS: f64 = 3.0;

/// The colours of the counts run through these, from the fewest roots to the most. They get darker all the way, so that
/// they are told apart in any colour blindness and in grey, and none is too dark for a black line.
const SCALE: [[f64; 3]; 4] =
    [[252.0, 246.0, 205.0], [168.0, 220.0, 180.0], [72.0, 168.0, 200.0], [72.0, 92.0, 184.0]];

/// The legend stands right of the panels. In pixels.
const LEGEND_WIDTH: f64 = 90.0;
const SWATCH: f64 = 18.0;

/// The counts that a picture shows, in ascending order.
struct Legend(Vec<u64>);

impl Legend {
    fn colour(&self, count: u64) -> String {
        let rank = self.0.partition_point(|&own| own < count);
        let place = rank as f64 * (SCALE.len() - 1) as f64 / self.0.len().saturating_sub(1).max(2) as f64;
        let below = (place as usize).min(SCALE.len() - 2);
        let mix = |channel: usize| {
            SCALE[below][channel]
                + (place - below as f64) * (SCALE[below + 1][channel] - SCALE[below][channel])
        };
        format!("#{:02x}{:02x}{:02x}", mix(0) as u8, mix(1) as u8, mix(2) as u8)
    }

    fn write(&self, left: f64, out: &mut dyn Write) -> Result<()> {
        let pitch = (1.5 * SWATCH).min(SIDE / self.0.len() as f64);
        for (rank, &count) in self.0.iter().enumerate() {
            let top = MARGIN + pitch * rank as f64;
            let colour = self.colour(count);
            writeln!(
                out,
                r#"<rect x="{left}" y="{top}" width="{SWATCH}" height="{SWATCH}" fill="{colour}" stroke="{GREY}"/>"#
            )?;
            write_label(
                out,
                [left + 1.5 * SWATCH, top + SWATCH / 2.0],
                "start",
                &counted(count as usize, "root"),
            )?;
        }
        Ok(())
    }
}

impl Plot {
    /// Writes the picture as SVG. Real roots are filled dots, and the others are rings.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_svg(&self, out: &mut dyn Write) -> Result<()> {
        let pitch = SIDE + 2.0 * MARGIN;
        let columns = self.panels.len().min(PANELS_IN_A_ROW);
        let rows = self.panels.len().div_ceil(PANELS_IN_A_ROW);
        let areas = self.panels.iter().flat_map(|panel| &panel.areas);
        let legend = Legend(areas.map(|area| area.count).sorted().dedup().collect());
        let width = pitch * columns as f64;
        write_head(out, width + if legend.0.is_empty() { 0.0 } else { LEGEND_WIDTH }, pitch * rows as f64)?;
        legend.write(width - MARGIN / 2.0, out)?;
        for (index, panel) in self.panels.iter().enumerate() {
            let left = MARGIN + pitch * (index % PANELS_IN_A_ROW) as f64;
            let top = MARGIN + pitch * (index / PANELS_IN_A_ROW) as f64;
            writeln!(out, r#"<g transform="translate({left},{top})">"#)?;
            if panel.areas.is_empty() {
                panel.write_axes(Grid::Lines, out)?;
                panel.write_curves(&COLOURS, out)?;
                panel.write_points(out)?;
            } else {
                panel.write_regions(&legend, out)?;
                panel.write_axes(Grid::Ticks, out)?;
            }
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")
    }
}

/// The multiples in a range of 1, 2 or 5 times a power of ten, with their labels.
fn ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let widest = (high - low) / FEWEST_TICKS;
    let exponent = widest.log10().floor();
    let unit = 10f64.powf(exponent);
    let digit = [5.0, 2.0].into_iter().find(|digit| digit * unit <= widest).unwrap_or(1.0);
    let step = digit * unit;
    let labelled = |multiple: i64| {
        let value = multiple as f64 * step;
        let label = match exponent as i64 {
            -4..=4 => format!("{value:.0$}", (-exponent).max(0.0) as usize),
            _ if multiple == 0 => "0".into(),
            _ => format!("{}e{exponent}", multiple as f64 * digit),
        };
        (value, label)
    };
    ((low / step).ceil() as i64..=(high / step).floor() as i64).map(labelled).collect()
}

fn write_label(out: &mut dyn Write, [x, y]: [f64; 2], anchor: &str, text: &str) -> Result<()> {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    writeln!(
        out,
        r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" dominant-baseline="middle">{text}</text>"#
    )
}

/// How the values on the axes are marked. Lines across coloured areas would look like their borders.
#[derive(Clone, Copy, PartialEq)]
enum Grid {
    Lines,
    Ticks,
}

impl Panel {
    fn pixel(&self, point: [f64; 2]) -> [f64; 2] {
        let [across, up] = self.window.shares(point);
        [SIDE * across, SIDE * (1.0 - up)]
    }

    /// In a frame that cuts off whatever leaves the window. One path has all areas of a count, so that no seam shows.
    fn write_regions(&self, legend: &Legend, out: &mut dyn Write) -> Result<()> {
        writeln!(out, r#"<svg width="{SIDE}" height="{SIDE}">"#)?;
        for &count in &legend.0 {
            write!(out, r#"<path fill="{}" d=""#, legend.colour(count))?;
            for area in self.areas.iter().filter(|own| own.count == count) {
                let corners = area
                    .corners
                    .iter()
                    .map(|&corner| self.pixel(corner))
                    .map(|[x, y]| format!("{x:.1},{y:.1}"));
                write!(out, "M{}Z", corners.dedup().format("L"))?;
            }
            writeln!(out, r#""/>"#)?;
        }
        self.write_curves(&["black"], out)?;
        writeln!(out, "</svg>")
    }

    fn write_axes(&self, grid: Grid, out: &mut dyn Write) -> Result<()> {
        let gap = MARGIN / 4.0;
        let tick = gap / 4.0;
        let shade = |value: f64| if value == 0.0 || grid == Grid::Ticks { GREY } else { "#eeeeee" };
        let [top, bottom, left, right] =
            if grid == Grid::Lines { [0.0, SIDE, 0.0, SIDE] } else { [SIDE, SIDE + tick, -tick, 0.0] };
        for (value, label) in ticks(self.window.low[0], self.window.high[0]) {
            let [x, _] = self.pixel([value, 0.0]);
            writeln!(
                out,
                r#"<line x1="{x:.1}" x2="{x:.1}" y1="{top}" y2="{bottom}" stroke="{}"/>"#,
                shade(value)
            )?;
            write_label(out, [x, SIDE + gap], "middle", &label)?;
        }
        for (value, label) in ticks(self.window.low[1], self.window.high[1]) {
            let [_, y] = self.pixel([0.0, value]);
            writeln!(
                out,
                r#"<line y1="{y:.1}" y2="{y:.1}" x1="{left}" x2="{right}" stroke="{}"/>"#,
                shade(value)
            )?;
            write_label(out, [-gap / 2.0, y], "end", &label)?;
        }
        writeln!(out, r#"<rect width="{SIDE}" height="{SIDE}" fill="none" stroke="{GREY}"/>"#)?;
        write_label(out, [SIDE / 2.0, SIDE + 2.5 * gap], "middle", &self.axes[0])?;
        write_label(out, [0.0, -gap], "middle", &self.axes[1])
    }

    fn write_curves(&self, colours: &[&str], out: &mut dyn Write) -> Result<()> {
        for (curve, colour) in self.curves.iter().zip(colours.iter().cycle()) {
            write!(out, r#"<path stroke="{colour}" stroke-width="2" stroke-linecap="round" d=""#)?;
            for segment in curve {
                let [[x, y], [to_x, to_y]] = segment.map(|point| self.pixel(point));
                write!(out, "M{x:.1},{y:.1}L{to_x:.1},{to_y:.1}")?;
            }
            writeln!(out, r#""/>"#)?;
        }
        Ok(())
    }

    fn write_points(&self, out: &mut dyn Write) -> Result<()> {
        for &(point, mark) in self.points.iter().filter(|&&(point, _)| self.window.contains(point)) {
            let [x, y] = self.pixel(point);
            let style = match mark {
                Mark::RealRoot => r#"r="4""#.into(),
                Mark::ComplexRoot => r#"r="3.5" fill="none" stroke="black""#.into(),
                Mark::OfTheCurve => format!(r#"r="1.5" fill="{}""#, COLOURS[0]),
            };
            writeln!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" {style}/>"#)?;
        }
        Ok(())
    }
}
