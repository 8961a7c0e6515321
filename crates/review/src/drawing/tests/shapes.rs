//! What an SVG puts on the page. Groups, links, tooltips and the order of elements are dropped.

use roxmltree::Node;

use crate::drawing::svg::{PAPER, Point};

pub type Segment = (Point, Point);

#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

#[derive(Clone, Debug)]
pub struct Text {
    pub words: String,
    pub at: Point,
    pub size: i32,
    pub area: Area,
}

#[derive(Clone, Debug)]
pub struct Polygon {
    pub corners: Vec<Point>,
    pub solid: bool,
}

#[derive(Clone, Default)]
pub struct Shapes {
    pub size: Point,
    pub wires: Vec<Vec<Point>>,
    pub lines: Vec<Segment>,
    pub polygons: Vec<Polygon>,
    /// Each with the width of its outline.
    pub boxes: Vec<(Area, f64)>,
    pub circles: Vec<(Point, i32)>,
    pub texts: Vec<Text>,
}

impl Shapes {
    pub fn of(svg: &str) -> Self {
        let document = roxmltree::Document::parse(svg).unwrap();
        let root = document.root_element();
        let mut shapes = Self {
            size: point(root, "width", "height"),
            ..Self::default()
        };
        for node in root.descendants().skip(1).filter(Node::is_element) {
            assert!(!node.has_attribute("transform"));
            match node.tag_name().name() {
                "a" | "g" | "title" => {}
                "rect" if node.attribute("stroke") == Some("none") => {}
                "polyline" => shapes.wires.push(points(node)),
                "line" => shapes
                    .lines
                    .push((point(node, "x1", "y1"), point(node, "x2", "y2"))),
                "polygon" => shapes.polygons.push(Polygon {
                    corners: points(node),
                    solid: node.attribute("fill") != Some(PAPER),
                }),
                "rect" => {
                    let ((x, y), size) = (point(node, "x", "y"), point(node, "width", "height"));
                    let outline = node
                        .attribute("stroke-width")
                        .map_or(1.2, |w| w.parse().unwrap());
                    shapes
                        .boxes
                        .push((Area::round(&[(x, y), (x + size.0, y + size.1)]), outline));
                }
                "circle" => shapes
                    .circles
                    .push((point(node, "cx", "cy"), number(node, "r"))),
                "text" => shapes.texts.push(text(node)),
                other => panic!("the reader does not know <{other}>"),
            }
        }
        shapes
    }

    pub fn wire_segments(&self) -> Vec<Segment> {
        let pairs = self.wires.iter().flat_map(|wire| wire.windows(2));
        pairs.map(|pair| (pair[0], pair[1])).collect()
    }

    /// The words centred on `at`, with their baseline this far below it.
    pub fn words_at(&self, at: Point, below: std::ops::Range<i32>) -> Option<&str> {
        let is_there = |text: &&Text| text.at.0 == at.0 && below.contains(&(text.at.1 - at.1));
        self.texts
            .iter()
            .find(is_there)
            .map(|text| text.words.as_str())
    }
}

impl Area {
    pub fn round(points: &[Point]) -> Self {
        let (xs, ys) = (points.iter().map(|p| p.0), points.iter().map(|p| p.1));
        Self {
            left: xs.clone().min().unwrap().into(),
            right: xs.max().unwrap().into(),
            top: ys.clone().min().unwrap().into(),
            bottom: ys.max().unwrap().into(),
        }
    }

    pub fn of_circle(&((x, y), radius): &(Point, i32)) -> Self {
        Self::round(&[(x - radius, y - radius), (x + radius, y + radius)])
    }

    pub fn grown(self, by: f64) -> Self {
        Self {
            left: self.left - by,
            top: self.top - by,
            right: self.right + by,
            bottom: self.bottom + by,
        }
    }

    pub fn touches(self, other: Self) -> bool {
        self.left <= other.right
            && other.left <= self.right
            && self.top <= other.bottom
            && other.top <= self.bottom
    }

    pub fn holds(self, other: Self) -> bool {
        self.left <= other.left
            && other.right <= self.right
            && self.top <= other.top
            && other.bottom <= self.bottom
    }

    pub fn is_crossed_by(self, (from, to): Segment) -> bool {
        let side = |x: f64, y: f64| {
            f64::from(to.0 - from.0) * (y - f64::from(from.1))
                - f64::from(to.1 - from.1) * (x - f64::from(from.0))
        };
        let sides = [self.left, self.right]
            .map(|x| [self.top, self.bottom].map(|y| side(x, y)))
            .concat();
        self.touches(Self::round(&[from, to]))
            && sides.iter().any(|s| *s <= 0.0)
            && sides.iter().any(|s| *s >= 0.0)
    }
}

/// Measured as DejaVu Sans Mono, the widest of the fonts named.
fn text(node: Node) -> Text {
    let (words, at, size) = (
        node.text().unwrap().to_owned(),
        point(node, "x", "y"),
        number(node, "font-size"),
    );
    let (em, baseline) = (f64::from(size), f64::from(at.1));
    let width = 0.603 * em * words.chars().count() as f64;
    let left = f64::from(at.0)
        - if node.has_attribute("text-anchor") {
            width / 2.0
        } else {
            0.0
        };
    let area = Area {
        left,
        right: left + width,
        top: baseline - 0.77 * em,
        bottom: baseline + 0.24 * em,
    };
    Text {
        words,
        at,
        size,
        area,
    }
}

fn number(node: Node, name: &str) -> i32 {
    node.attribute(name).unwrap().parse().unwrap()
}

fn point(node: Node, x: &str, y: &str) -> Point {
    (number(node, x), number(node, y))
}

fn points(node: Node) -> Vec<Point> {
    let pairs = node
        .attribute("points")
        .unwrap()
        .split(' ')
        .map(|pair| pair.split_once(',').unwrap());
    pairs
        .map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap()))
        .collect()
}
