//! A [`Plot`] as SVG.

use std::io::{Result, Write};

use super::{Mark, Panel, Plot};
use crate::output::svg::{COLOURS, GREY, write_head};

/// The side of a plane, the room around it for labels, and the planes in a row. All in pixels but the last.
const SIDE: f64 = 400.0;
const MARGIN: f64 = 64.0;
const PANELS_IN_A_ROW: usize = 2;

/// An axis has at least so many ticks, and at most two and a half times that.
const FEWEST_TICKS: f64 = 3.0;

impl Plot {
    /// Writes the picture as SVG. Real roots are filled dots, and the others are rings.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_svg(&self, out: &mut dyn Write) -> Result<()> {
        let pitch = SIDE + 2.0 * MARGIN;
        let columns = self.panels.len().min(PANELS_IN_A_ROW);
        let rows = self.panels.len().div_ceil(PANELS_IN_A_ROW);
        write_head(out, pitch * columns as f64, pitch * rows as f64)?;
        for (index, panel) in self.panels.iter().enumerate() {
            let left = MARGIN + pitch * (index % PANELS_IN_A_ROW) as f64;
            let top = MARGIN + pitch * (index / PANELS_IN_A_ROW) as f64;
            writeln!(out, r#"<g transform="translate({left},{top})">"#)?;
            panel.write_axes(out)?;
            panel.write_curves(out)?;
            panel.write_points(out)?;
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

impl Panel {
    fn pixel(&self, point: [f64; 2]) -> [f64; 2] {
        let [across, up] = self.window.shares(point);
        [SIDE * across, SIDE * (1.0 - up)]
    }

    fn write_axes(&self, out: &mut dyn Write) -> Result<()> {
        let gap = MARGIN / 4.0;
        let shade = |value: f64| if value == 0.0 { GREY } else { "#eeeeee" };
        for (value, label) in ticks(self.window.low[0], self.window.high[0]) {
            let [x, _] = self.pixel([value, 0.0]);
            writeln!(out, r#"<line x1="{x:.1}" x2="{x:.1}" y2="{SIDE}" stroke="{}"/>"#, shade(value))?;
            write_label(out, [x, SIDE + gap], "middle", &label)?;
        }
        for (value, label) in ticks(self.window.low[1], self.window.high[1]) {
            let [_, y] = self.pixel([0.0, value]);
            writeln!(out, r#"<line y1="{y:.1}" y2="{y:.1}" x2="{SIDE}" stroke="{}"/>"#, shade(value))?;
            write_label(out, [-gap / 2.0, y], "end", &label)?;
        }
        writeln!(out, r#"<rect width="{SIDE}" height="{SIDE}" fill="none" stroke="{GREY}"/>"#)?;
        write_label(out, [SIDE / 2.0, SIDE + 2.5 * gap], "middle", &self.axes[0])?;
        write_label(out, [0.0, -gap], "middle", &self.axes[1])
    }

    fn write_curves(&self, out: &mut dyn Write) -> Result<()> {
        for (curve, colour) in self.curves.iter().zip(COLOURS.iter().cycle()) {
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
