//! The cactus plot and the scatter plot, as SVG that needs nothing outside itself.
//!
//! Invariant: a solver has one colour in both plots, and every point lies inside the axes.

use super::{Entrant, Report, escaped};
use crate::tools::bench::row::{Notation, Row};

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const LEFT: f64 = 64.0;
const TOP: f64 = 16.0;
const HEIGHT: f64 = 340.0;
const LEGEND_WIDTH: f64 = 200.0;

/// Positions along an axis run from 0 to 1.
struct Axis {
    title: &'static str,
    ticks: Vec<(f64, String)>,
}

/// A logarithmic scale of seconds between two powers of ten.
#[derive(Clone, Copy)]
struct TimeScale {
    least: i32,
    most: i32,
}

impl TimeScale {
    fn covering<'a>(rows: impl Iterator<Item = &'a Row>) -> TimeScale {
        let bounds = |(low, high): (f64, f64), row: &Row| {
            (if row.is_solved() { low.min(row.seconds) } else { low }, high.max(row.limit_seconds))
        };
        let (low, high) = rows.fold((1.0, 0.0), bounds);
        let least = low.max(1e-4).log10().floor() as i32;
        TimeScale { least, most: (high.log10().ceil() as i32).max(least + 1) }
    }

    fn position(self, seconds: f64) -> f64 {
        ((seconds.log10() - f64::from(self.least)) / f64::from(self.most - self.least)).clamp(0.0, 1.0)
    }

    fn axis(self, title: &'static str) -> Axis {
        let label =
            |time: f64| if time < 1.0 { format!("{} ms", (time * 1e4).round() / 10.0) } else { format!("{time} s") };
        let times = (self.least..=self.most).map(|power| 10f64.powi(power));
        Axis { title, ticks: times.map(|time| (self.position(time), label(time))).collect() }
    }
}

struct Canvas {
    width: f64,
    body: String,
    legend_lines: usize,
}

impl Canvas {
    fn new(width: f64, horizontal: Axis, vertical: Axis) -> Canvas {
        let mut canvas = Canvas { width, body: String::new(), legend_lines: 0 };
        for (position, label) in &horizontal.ticks {
            canvas.line(&[(*position, 0.0), (*position, 1.0)], r##"stroke="#ddd""##);
            canvas.label((LEFT + position * width, TOP + HEIGHT + 18.0), "middle", label);
        }
        for (position, label) in &vertical.ticks {
            canvas.line(&[(0.0, *position), (1.0, *position)], r##"stroke="#ddd""##);
            canvas.label((LEFT - 6.0, canvas.place((0.0, *position)).1 + 4.0), "end", label);
        }
        canvas.line(&[(0.0, 1.0), (0.0, 0.0), (1.0, 0.0)], r##"stroke="#444""##);
        canvas.label((LEFT + width / 2.0, TOP + HEIGHT + 38.0), "middle", horizontal.title);
        canvas.body += r#"<g transform="rotate(-90)">"#;
        canvas.label((-TOP - HEIGHT / 2.0, 13.0), "middle", vertical.title);
        canvas.body += "</g>\n";
        canvas
    }

    fn place(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (LEFT + x * self.width, TOP + (1.0 - y) * HEIGHT)
    }

    fn line(&mut self, points: &[(f64, f64)], style: &str) {
        let points: Vec<_> =
            points.iter().map(|&point| self.place(point)).map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        self.body += &format!("<polyline fill=\"none\" {style} points=\"{}\"/>\n", points.join(" "));
    }

    fn dot(&mut self, point: (f64, f64), colour: &str, title: &str) {
        let (x, y) = self.place(point);
        let title = escaped(title);
        self.body += &format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" fill="{colour}" fill-opacity="0.6">"#);
        self.body += &format!("<title>{title}</title></circle>\n");
    }

    fn label(&mut self, (x, y): (f64, f64), anchor: &str, text: &str) {
        self.body += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{}</text>\n", escaped(text));
    }

    fn legend(&mut self, style: &str, text: &str) {
        let y = 0.97 - self.legend_lines as f64 * 20.0 / HEIGHT;
        let (start, end) = (1.0 + 16.0 / self.width, 1.0 + 42.0 / self.width);
        self.line(&[(start, y), (end, y)], style);
        let (x, y) = self.place((end, y));
        self.label((x + 6.0, y + 4.0), "start", text);
        self.legend_lines += 1;
    }

    fn finish(self, title: &str) -> String {
        let (width, height) = (LEFT + self.width + LEGEND_WIDTH, TOP + HEIGHT + 48.0);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" role=\"img\" \
             aria-label=\"{title}\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
            self.body
        )
    }
}

/// An axis from 0 to at least `count` with round ticks, and the count at its end.
fn count_axis(count: usize) -> (Axis, f64) {
    let mut steps = (0..18).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
    let step = steps.find(|step| step * 10 >= count).unwrap_or(count);
    let end = count.max(1).next_multiple_of(step);
    let ticks = (0..=end).step_by(step).map(|tick| (tick as f64 / end as f64, tick.to_string())).collect();
    (Axis { title: "files solved", ticks }, end as f64)
}

const CACTUS_TITLE: &str = "Cactus plot: files solved within a given time";

/// Whether a file that opens so is a plot of ours.
pub fn is_plot(opening: &str) -> bool {
    opening.starts_with("<svg ") && opening.contains(CACTUS_TITLE)
}

impl Report {
    fn colour(&self, entrant: &Entrant) -> &'static str {
        let mut solvers = self.entrants.chunk_by(|left, right| left.solver == right.solver);
        COLOURS[solvers.position(|same| same[0].solver == entrant.solver).unwrap_or(0) % COLOURS.len()]
    }

    /// For each entrant, its times on the files that it solved, in ascending order.
    pub fn cactus_plot(&self) -> String {
        let scale = TimeScale::covering(self.rows());
        let (counts, end) = count_axis(self.files.len());
        let mut canvas = Canvas::new(460.0, counts, scale.axis("time allowed for each file"));
        for entrant in &self.entrants {
            let solved = self.files.values().filter_map(|runs| runs.attempt(entrant)).filter(|row| row.is_solved());
            let mut times: Vec<f64> = solved.map(|row| scale.position(row.seconds)).collect();
            times.sort_by(f64::total_cmp);
            let points: Vec<_> = times.iter().zip(1..).map(|(&time, count)| (f64::from(count) / end, time)).collect();
            let dashes = if entrant.notation == Notation::Written { "none" } else { "6 3" };
            let style = format!(r#"stroke="{}" stroke-width="2" stroke-dasharray="{dashes}""#, self.colour(entrant));
            let label = format!("{}: {}", entrant.label(), times.len());
            canvas.line(&points, &style);
            points.last().into_iter().for_each(|&last| canvas.dot(last, self.colour(entrant), &label));
            canvas.legend(&style, &label);
        }
        canvas.finish(CACTUS_TITLE)
    }

    /// For each solver and file, its time as written against its time on the export, if both were run.
    pub(super) fn scatter_plot(&self) -> Option<String> {
        let scale = TimeScale::covering(self.rows());
        let position = |row: &Row| if row.is_solved() { scale.position(row.seconds) } else { 1.0 };
        let mut canvas = Canvas::new(HEIGHT, scale.axis("arrays as sets"), scale.axis("standard arrays (bradley)"));
        canvas.line(&[(0.0, 0.0), (1.0, 1.0)], r##"stroke="#888""##);
        for exported in self.entrants.iter().filter(|entrant| entrant.notation == Notation::Bradley) {
            let written = Entrant { notation: Notation::Written, ..exported.clone() };
            let colour = self.colour(exported);
            let pairs = self.files.values().filter_map(|runs| runs.attempt(&written).zip(runs.attempt(exported)));
            let pairs: Vec<_> = pairs.filter(|(sets, arrays)| sets.is_solved() || arrays.is_solved()).collect();
            for &(sets, arrays) in &pairs {
                canvas.dot((position(sets), position(arrays)), colour, &format!("{}: {}", sets.solver, sets.file));
            }
            if !pairs.is_empty() {
                canvas.legend(&format!(r#"stroke="{colour}" stroke-width="6""#), &exported.solver);
            }
        }
        (canvas.legend_lines > 0).then(|| canvas.finish("Scatter plot: time in each of the two notations"))
    }
}
