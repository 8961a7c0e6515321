//! Before any table: which build is on the bench, and whether each wire is where it belongs.

use bpac_evidence::wiring_check;
use bpac_flows::settings::Settings;
use bpac_hdl::{Channel, Module, Role};
use bpac_host::error::{Error, Result};
use bpac_sim::bench::{BOOT, Driven, Individual, Sensed, Timeline};
use bpac_sim::inside::{Inputs, Ticks, millis};

use crate::logs::Log;
use crate::test_set::TestSet;
use crate::{Bench, Subject, verdict};

/// Each contact is made in four of so many patterns, and no two in the same four. So a wire that is
/// stuck, crossed or touching another reads as something else.
const PATTERNS: u32 = 8;
/// A back contact shows only in the log's list of inputs that are neither up nor down, after 2.1 s.
const PATTERN_TIME: Ticks = millis(3500);
/// The heartbeat of a log comes every 4.2 s.
const HEARTBEAT: Ticks = millis(4500);
const MARK_ALONE: u32 = 0b11 << 30;

fn switched_on() -> Timeline<Driven> {
    let mut timetable = Timeline::default();
    timetable.hold(Driven::default(), millis(1000));
    (0..BOOT).for_each(|tick| timetable.push(Driven::booting(tick, [0; 2])));
    timetable
}

fn wiring_fault(causes: &[String]) -> Error {
    let causes: String = causes
        .iter()
        .map(|it| format!("\n  look at: {it}"))
        .collect();
    Error::check_failed(format!(
        "the wiring check failed, and every output is off{causes}"
    ))
}

/// Every kind of module has its frames and logs on the same pins of the test set.
pub fn identify(test_set: &mut TestSet, settings: &Settings, modules: &[Module]) -> Result<Module> {
    let subject = Subject::new(settings, &modules[0])?;
    let mut timetable = switched_on();
    timetable.hold(Driven::booting(BOOT, [0; 2]), HEARTBEAT);
    let recording = test_set.play(&subject.pins, &timetable, &mut |_| true)?;
    let logs = [0, 1].map(|channel| Log::of(&recording.sensed, channel, 0));
    let kinds = logs.each_ref().map(Log::kind);
    let loom = &subject.loom;
    let wires = |roles: &[Role], channels: &[Channel]| {
        let wires = loom.wires.iter();
        let wires = wires.filter(|it| roles.contains(&it.role) && channels.contains(&it.channel));
        Vec::from_iter(wires.map(|it| loom.describe(it))).join(", ")
    };
    let (name, power) = (subject.module.name(), loom.test_set_place("power"));
    let silent = Channel::ALL
        .into_iter()
        .filter(|&it| kinds[it as usize].is_none());
    let silent = Vec::from_iter(silent.map(|channel| {
        format!(
            "channel {} is silent: its supply, which the test set's {power} switches, its \
             bitstream, and for the {name} module {}",
            channel.letter(),
            wires(&[Role::EventLog], &[channel])
        )
    }));
    if !silent.is_empty() {
        return Err(wiring_fault(&silent));
    }
    // A chip that has just been switched on lists each input whose two contacts are both open.
    if logs
        .iter()
        .any(|log| log.levels_at(timetable.end()).count_ones() < 3)
    {
        return Err(wiring_fault(&[format!(
            "a channel was not switched off: the switch in their supply, and its wire from the test set's {power}"
        )]));
    }
    let header = recording.header;
    let (is_a, code, identity) = (
        header >> 28 == 0b1100,
        (header >> 25 & 7) as u8,
        header >> 1 & 0xff_ffff,
    );
    if !is_a || header == MARK_ALONE || kinds[0] != Some(code) {
        return Err(wiring_fault(&[format!(
            "the frames do not pass. Does each board hold its own channel, and not the other? \
             For the {name} module the wires are {}",
            wires(&[Role::FrameIn, Role::FrameOut], &Channel::ALL)
        )]));
    }
    let found = modules
        .iter()
        .find(|it| it.identity() == identity && kinds[1] == Some(it.code()));
    found.cloned().ok_or_else(|| {
        let kind = |code| {
            Module::kinds()
                .iter()
                .find(|it| Some(it.code()) == code)
                .map_or("an unknown kind", Module::name)
        };
        let wanted = modules
            .iter()
            .map(|it| format!("{} {:06X}", it.name(), it.identity()));
        Error::cannot_run(format!(
            "the bench holds another build: channel A is {} {identity:06X} and channel B is {}, \
             where {} is wanted. Every output is off",
            kind(kinds[0]),
            kind(kinds[1]),
            Vec::from_iter(wanted).join(" or ")
        ))
        .advising("Give the settings of that build, or program both chips from these")
    })
}

/// The straps stay low, so the module cannot start, and each channel logs what it reads.
pub fn inputs(test_set: &mut TestSet, subject: &Subject) -> Result<()> {
    let contacts = subject.rack.wiring.contacts().fold(0, |all, it| all | it.2);
    let lines = Vec::from_iter(subject.pins.lines.iter().filter(|it| it.2 & contacts != 0));
    let codes = Vec::from_iter((0..=u8::MAX).filter(|it| it.count_ones() == PATTERNS / 2));
    let (mut timetable, mut ends) = (switched_on(), Vec::new());
    for pattern in 0..PATTERNS {
        let mut inputs: [Inputs; 2] = [0; 2];
        for &&(line, channel, input) in &lines {
            inputs[channel] |= input * Inputs::from(codes[line] >> pattern & 1);
        }
        timetable.hold(Driven::booting(BOOT, inputs), PATTERN_TIME);
        ends.push(timetable.end());
    }
    let sound = subject.rack.rehearse(&timetable, Individual::default());
    let sound = readings(subject, &sound.map_err(Error::cannot_run)?, &ends);
    let recording = test_set.play(&subject.pins, &timetable, &mut |_| true)?;
    let read = readings(subject, &recording.sensed, &ends);

    let describe = |(channel, port, _): &Reading| {
        let wire = subject.loom.wire(port, *channel);
        subject
            .loom
            .describe(wire.expect("each contact has a wire"))
    };
    let wrong = read
        .iter()
        .zip(&sound)
        .filter(|(read, sound)| read != sound);
    let causes = wrong.map(|(read, _)| {
        let mut others = sound.iter().filter(|it| it.2 == read.2);
        let other = others.clone().find(|it| it.0 == read.0).or(others.next());
        let how = match (read.2, other) {
            (0, _) => "always reads low: it is loose, or shorted to ground".into(),
            (u8::MAX, _) => "always reads high: it is loose, or shorted to the supply".into(),
            (_, Some(other)) => format!("is crossed: it gets what belongs to {}", describe(other)),
            (_, None) => "does not follow its line: it is loose, or touches another".into(),
        };
        format!("{} {how}", describe(read))
    });
    match Vec::from_iter(causes) {
        causes if causes.is_empty() => Ok(()),
        causes if causes.len() > sound.len() / 2 => {
            let places = ["shift_data", "shift_clock", "shift_latch"]
                .map(|it| subject.loom.test_set_place(it));
            Err(wiring_fault(&[format!(
                "most contacts read wrongly: the shift registers, their supply, and their wires from the test set's {}",
                places.join(", ")
            )]))
        }
        causes => Err(wiring_fault(&causes)),
    }
}

/// A contact's port, and a bit for each pattern in which a channel read it as made.
type Reading = (Channel, String, u8);

fn readings(subject: &Subject, sensed: &Timeline<Sensed>, ends: &[Ticks]) -> Vec<Reading> {
    let names = &subject.rack.designs[0].log_signals;
    let mut readings = Vec::new();
    for channel in Channel::ALL {
        let log = Log::of(sensed, channel as usize, 0);
        let levels = Vec::from_iter(ends.iter().map(|&end| log.levels_at(end)));
        let code = |name: &str| {
            let place = names
                .iter()
                .position(|it| it == name)
                .expect("each input is logged");
            (levels.iter().rev()).fold(0, |code, levels| code << 1 | (levels >> place & 1) as u8)
        };
        for input in &subject.rack.wiring.terminals.inputs {
            let (front, neither) = (code(input.name), code(&format!("{} NEITHER", input.name)));
            let back = !(front ^ neither);
            readings.extend([
                (channel, input.front(), front),
                (channel, input.back(), back),
            ]);
            // The centre contact shows only in what it does to the other two.
            readings.extend(input.centre().map(|centre| (channel, centre, front | back)));
        }
    }
    readings
}

/// Nothing but working moves an output, so a short table works each one.
pub fn outputs(bench: &mut Bench) -> Result<()> {
    let table = bench
        .subject
        .table(&wiring_check::table(bench.module())?, true)?;
    let pins = &bench.subject.pins;
    let recording = bench.test_set.play(pins, &table.timetable, &mut |_| true)?;
    let (outcome, _) = verdict::examine(&bench.subject, &table, &recording.sensed, true)?;
    match outcome.passed() {
        true => Ok(()),
        false => Err(wiring_fault(&outcome.look_at)),
    }
}
