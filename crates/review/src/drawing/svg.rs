//! The few shapes that the drawings are made of, in CSS pixels.

/// 180 mm, the width of an A4 page inside its margins.
pub const PAGE_WIDTH: i32 = 680;

pub const INK: &str = "#111";
pub const PAPER: &str = "#fff";
pub const ALERT: &str = "#b3001b";

pub type Point = (i32, i32);

#[derive(Clone, Copy)]
pub struct Font {
    size: i32,
    bold: bool,
    colour: &'static str,
}

impl Font {
    pub const NAME: Self = Self {
        size: 11,
        bold: true,
        colour: INK,
    };
    pub const NOTE: Self = Self {
        size: 10,
        bold: false,
        colour: "#333",
    };
    pub const WARNING: Self = Self {
        size: 11,
        bold: true,
        colour: ALERT,
    };

    /// All text is monospaced, so that its width is known without the reader's fonts.
    pub fn width(self, text: &str) -> i32 {
        text.chars().count() as i32 * self.size * 61 / 100 + 1
    }
}

#[derive(Default)]
pub struct Svg {
    body: String,
}

impl Svg {
    pub fn wire(&mut self, points: &[Point]) {
        if points.iter().any(|point| *point != points[0]) {
            self.add(format!(r#"<polyline points="{}"/>"#, list(points)));
        }
    }

    pub fn line(&mut self, (x1, y1): Point, (x2, y2): Point, width: f32) {
        self.add(format!(
            r#"<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" stroke-width="{width}"/>"#
        ));
    }

    pub fn polygon(&mut self, points: &[Point], fill: &str) {
        self.add(format!(
            r#"<polygon points="{}" fill="{fill}"/>"#,
            list(points)
        ));
    }

    pub fn circle(&mut self, (x, y): Point, radius: i32, fill: &str) {
        self.add(format!(
            r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="{fill}"/>"#
        ));
    }

    pub fn rectangle(&mut self, (x, y): Point, (width, height): Point, attributes: &str) {
        self.add(format!(
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" {attributes}/>"#
        ));
    }

    /// The point is the middle of the baseline.
    pub fn label(&mut self, (x, y): Point, font: Font, text: &str) {
        self.text((x, y), font, text, r#" text-anchor="middle""#);
    }

    /// The point is the start of the baseline.
    pub fn sentence(&mut self, at: Point, font: Font, text: &str) {
        self.text(at, font, text, "");
    }

    fn text(&mut self, (x, y): Point, font: Font, text: &str, anchor: &str) {
        if text.is_empty() {
            return;
        }
        let Font { size, colour, .. } = font;
        let weight = if font.bold {
            r#" font-weight="bold""#
        } else {
            ""
        };
        self.add(format!(
            r#"<text x="{x}" y="{y}" font-size="{size}" fill="{colour}" stroke="none"{weight}{anchor}>{}</text>"#,
            escape(text)
        ));
    }

    /// Shapes that share a tooltip, and perhaps a link.
    pub fn group(&mut self, title: &str, link: Option<&str>, draw: impl FnOnce(&mut Self)) {
        let (tag, href) = match link {
            Some(link) => ("a", format!(r#" href="{}""#, escape(link))),
            None => ("g", String::new()),
        };
        self.add(format!("<{tag}{href}><title>{}</title>", escape(title)));
        draw(self);
        self.add(format!("</{tag}>"));
    }

    pub fn finish(self, (width, height): Point, description: &str) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"group\" aria-label=\"{}\" fill=\"none\" \
             stroke=\"{INK}\" stroke-width=\"1.2\" stroke-linejoin=\"round\" \
             font-family=\"'DejaVu Sans Mono', Menlo, Consolas, 'Liberation Mono', monospace\">\n\
             <rect width=\"{width}\" height=\"{height}\" rx=\"4\" fill=\"{PAPER}\" stroke=\"none\"/>\n\
             {}</svg>\n",
            escape(description),
            self.body
        )
    }

    fn add(&mut self, element: String) {
        self.body += &element;
        self.body.push('\n');
    }
}

fn list(points: &[Point]) -> String {
    let pairs: Vec<_> = points.iter().map(|(x, y)| format!("{x},{y}")).collect();
    pairs.join(" ")
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
