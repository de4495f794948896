//! The run as a picture: for each measure, a bar for pginvariant above one for each peer.

use std::fmt::Write;

const WIDTH: f64 = 860.0;
const COLUMN: f64 = WIDTH / 2.0;
const LABELS: f64 = 150.0;
const LONGEST_BAR: f64 = 190.0;
const LINE: f64 = 22.0;

#[derive(Default)]
pub struct Chart(Vec<Panel>);

struct Panel {
    title: String,
    unit: &'static str,
    bars: Vec<(String, f64)>,
}

impl Chart {
    /// The first bar is the one that is being judged. No text may need escaping.
    pub fn add(&mut self, title: &str, unit: &'static str, bars: &[(&str, f64)]) {
        let bars = bars.iter().map(|(name, value)| (name.replace('`', ""), *value)).collect();
        self.0.push(Panel { title: title.into(), unit, bars });
    }

    pub fn to_svg(&self) -> String {
        let mut body = String::new();
        let mut top = 12.0;
        for pair in self.0.chunks(2) {
            pair.iter()
                .zip([20.0, COLUMN + 10.0])
                .for_each(|(panel, left)| panel.draw(&mut body, left, top));
            top += LINE * (2 + pair.iter().map(|panel| panel.bars.len()).max().unwrap_or(0)) as f64;
        }
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {top}' \
             font-family='sans-serif' font-size='13'>\n\
             <rect width='100%' height='100%' rx='8' fill='#fff'/>\n{body}</svg>\n"
        )
    }
}

impl Panel {
    fn draw(&self, svg: &mut String, left: f64, top: f64) {
        writeln!(
            svg,
            "<text x='{left}' y='{}' font-weight='bold'>{}</text>",
            top + 16.0,
            self.title
        )
        .unwrap();
        let most = self.bars.iter().map(|(_, value)| *value).fold(0.0, f64::max);
        for (line, (name, value)) in (1..).zip(&self.bars) {
            let x = left + LABELS;
            let y = top + LINE * f64::from(line) + 4.0;
            let width = (LONGEST_BAR * value / most).max(1.0);
            let fill = if line == 1 { "#2563eb" } else { "#b6bdc9" };
            let digits = usize::from(*value < 100.0);
            writeln!(
                svg,
                "<text x='{left}' y='{0}'>{name}</text><rect x='{x}' y='{y}' width='{width:.1}' \
                 height='15' rx='2' fill='{fill}'/>\
                 <text x='{1:.1}' y='{0}'>{value:.digits$} {2}</text>",
                y + 12.0,
                x + width + 6.0,
                self.unit
            )
            .unwrap();
        }
    }
}
