//! Streams a VCD file of both stations, a sample a tick.

use std::fs::{File, Permissions};
use std::io::{self, BufWriter};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use tempfile::TempPath;
use vcd::{IdCode, TimescaleUnit, Value, Writer};

use super::Vocabulary;
use crate::time::{self, Ticks};
use crate::verilator::Inputs;
use crate::world::gauge::{GREEN, Gauge, RED};
use crate::{Error, Station, World};

enum Source {
    Step,
    /// These bits of a gauge. Light at any clock cycle of a tick shows for the whole tick.
    Gauge(Station, Gauge, u64),
    Contact(Station, Inputs),
}

struct Signal {
    code: IdCode,
    width: u32,
    source: Source,
    last: Option<u64>,
}

pub struct Waveform {
    writer: Writer<BufWriter<File>>,
    aside: TempPath,
    path: PathBuf,
    signals: Vec<Signal>,
    origin: Ticks,
    stamped: Option<Ticks>,
}

impl Waveform {
    pub fn create(path: &Path, world: &World) -> Result<Self, Error> {
        Self::begin(path, world).map_err(Error::writing(path))
    }

    fn begin(path: &Path, world: &World) -> io::Result<Self> {
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        let folder = std::path::absolute(path)?.with_file_name("");
        let mut aside = tempfile::Builder::new();
        aside
            .prefix(".bpac-")
            .suffix(".part")
            .permissions(Permissions::from_mode(0o666));
        let (file, aside) = aside
            .tempfile_in(folder)
            .map_err(|cause| io::Error::from(cause.kind()))?
            .into_parts();
        let writer = Writer::new(BufWriter::new(file));
        let mut waveform = Self {
            writer,
            aside,
            path: path.to_owned(),
            signals: Vec::new(),
            origin: world.now(),
            stamped: None,
        };
        waveform.writer.timescale(1, TimescaleUnit::US)?;
        waveform.writer.add_module("section")?;
        waveform.declare("step", 20, Source::Step)?;
        for station in [Station::X, Station::Y] {
            waveform.declare_station(world, station)?;
        }
        waveform.writer.upscope()?;
        waveform.writer.enddefinitions()?;
        waveform.sample(world, 0)?;
        Ok(waveform)
    }

    fn declare(&mut self, name: &str, width: u32, source: Source) -> io::Result<()> {
        let name = name.replace(['-', '(', ' '], "_").replace(')', "");
        let code = self.writer.add_wire(width, &name)?;
        self.signals.push(Signal {
            code,
            width,
            source,
            last: None,
        });
        Ok(())
    }

    fn declare_station(&mut self, world: &World, station: Station) -> io::Result<()> {
        let rack = world.rack();
        self.writer.add_module(&station.to_string())?;
        for subject in Vocabulary::of(&rack.module)
            .subjects()
            .filter(|subject| world.site(station).read(&subject.gauge).is_some())
        {
            let (name, source) = (&subject.name, |bits| {
                Source::Gauge(station, subject.gauge.clone(), bits)
            });
            match subject.gauge {
                Gauge::Counter => self.declare(name, 20, source(0xf_ffff))?,
                Gauge::Fault {
                    channels: [a, b], ..
                } if a != b => {}
                Gauge::Fault { .. } => self.declare(name, 4, source(0xf))?,
                // A wire for each colour or position but that of rest.
                _ if subject.has_two_lights() => {
                    for light in [GREEN, RED] {
                        let state = subject.describe(light);
                        self.declare(&format!("{name}_{state}"), 1, source(light))?;
                    }
                }
                _ => self.declare(name, 1, source(1))?,
            }
        }
        self.writer.add_module("contacts")?;
        for (terminal, contact, input) in rack.wiring.contacts() {
            self.declare(
                &format!("{}_{contact}", terminal.wire),
                1,
                Source::Contact(station, input),
            )?;
        }
        self.writer.upscope()?;
        self.writer.add_module("drivers")?;
        for output in &rack.wiring.terminals.vital {
            let driver = Gauge::Drivers(rack.wiring.output(&output.pin()));
            self.declare(output.wire, 1, Source::Gauge(station, driver, 1))?;
        }
        self.writer.upscope()?;
        self.writer.upscope()
    }

    pub fn record(&mut self, world: &World, step: usize) -> Result<(), Error> {
        self.sample(world, step)
            .map_err(|cause| Error::writing(&self.path)(cause))
    }

    fn stamp(&mut self, now: Ticks) -> io::Result<()> {
        if self.stamped.replace(now) == Some(now) {
            return Ok(());
        }
        let time = time::duration(now - self.origin);
        self.writer.timestamp(time.as_micros() as u64)
    }

    fn sample(&mut self, world: &World, step: usize) -> io::Result<()> {
        for index in 0..self.signals.len() {
            let Signal {
                code,
                width,
                ref source,
                ref mut last,
            } = self.signals[index];
            let value = match *source {
                Source::Step => step as u64,
                Source::Gauge(station, ref gauge, bits) => world
                    .site(station)
                    .read(gauge)
                    .map_or(0, |span| span.any & bits),
                Source::Contact(station, contact) => {
                    u64::from(world.site(station).contacts() & contact != 0)
                }
            };
            if last.replace(value) == Some(value) {
                continue;
            }
            self.stamp(world.now())?;
            if width == 1 {
                self.writer.change_scalar(code, value != 0)?;
            } else {
                let bits = (0..width)
                    .rev()
                    .map(|bit| Value::from(value >> bit & 1 == 1));
                self.writer.change_vector(code, bits)?;
            }
        }
        Ok(())
    }

    pub fn finish(mut self, world: &World) -> Result<(), Error> {
        let path = self.path.clone();
        self.stamp(world.now())
            .and_then(|()| self.writer.flush())
            .and_then(|()| Ok(self.aside.persist(&path)?))
            .map_err(Error::writing(&path))
    }
}
