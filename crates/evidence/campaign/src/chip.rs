//! Many copies of one channel's netlist, a lane each. Lane 0 has no fault.
//!
//! Logic is worked out only when its inputs have changed and a clock edge reads it. A node on
//! which all lanes agree is kept as one bit.

use super::gates::{Gates, NodeKind};
use super::lanes::Lanes;
use super::layout::{Bank, Layout, Nodes, bits};
use bpac_sim::inside::Inputs;

/// A level is 0, 1, or this where the lanes differ.
const MIXED: u8 = 0x10;
const ANY_MIXED: u8 = 0xf0;
/// The table that passes on its first input.
const DATA: u16 = 0xaaaa;
/// Of a flip-flop's table, the rows with its enable and clear low, and what they are when it holds or loads.
const ROWS: u16 = 0x0303;
const HOLDS: u16 = 0x0300;
const LOADS: u16 = 0x0202;
/// The rows in which its data is what it holds already, and what they are unless it is cleared.
const STEADY_ROWS: u16 = 0x0a05;
const STAYS: u16 = 0x0a00;

#[derive(Clone, Copy)]
struct Cell {
    table: u16,
    /// The levels of its inputs, each shifted by its place.
    row: u8,
    level: u8,
}

impl Cell {
    #[inline]
    fn looked_up(self) -> u8 {
        (self.table >> (self.row & 0xf) & 1) as u8
    }
}

#[derive(Clone, Default)]
struct Stuck {
    held: Lanes,
    high: Lanes,
}

#[derive(Clone)]
pub struct Chip {
    cells: Vec<Cell>,
    /// Valid where the level is mixed.
    lanes: Vec<Lanes>,
    /// The nodes that may not be what their inputs make them, a bit each.
    stale: Vec<u64>,
    stuck: Vec<Option<Box<Stuck>>>,
    next_levels: Vec<(usize, u8)>,
    next_lanes: Vec<(usize, Lanes)>,
    live: Lanes,
    /// The lanes whose stuck nodes are free for the moment.
    freed: Lanes,
    /// The output pins in lane 0, and those on which the lanes differ.
    pub pins: u64,
    pub mixed_pins: u64,
    /// For each vital pin, the lanes in which it has changed level.
    pub toggled: [Lanes; 64],
    /// The lanes in which any output pin has differed from lane 0.
    pub showed: Lanes,
    /// The lanes whose stuck node has been held against its logic.
    pub excited: Lanes,
}

impl Chip {
    /// Just after power-up.
    pub fn new(gates: &Gates) -> Self {
        let count = gates.nodes.len();
        let tables = gates.nodes.iter().map(|node| {
            if node.kind == NodeKind::FlipFlop {
                DATA
            } else {
                node.table
            }
        });
        Self {
            cells: tables
                .map(|table| Cell {
                    table,
                    row: 0,
                    level: 0,
                })
                .collect(),
            lanes: vec![Lanes::NONE; count],
            stale: vec![!0; count.div_ceil(64)],
            stuck: vec![None; count],
            next_levels: Vec::new(),
            next_lanes: Vec::new(),
            live: Lanes::ALL,
            freed: Lanes::NONE,
            pins: 0,
            mixed_pins: 0,
            toggled: [Lanes::NONE; 64],
            showed: Lanes::NONE,
            excited: Lanes::NONE,
        }
    }

    pub fn pin(&self, layout: &Layout, pin: usize) -> Lanes {
        *self.value(layout.pin_nodes[pin])
    }

    /// Sets the input pins among `pins`, given each one's bit.
    pub fn drive(&mut self, layout: &Layout, pins: Inputs, level: impl Fn(Inputs) -> Lanes) {
        for &(pin, node) in layout.input_nodes.iter().filter(|(pin, _)| pin & pins != 0) {
            self.set(layout, node, level(pin));
        }
    }

    pub fn hold(&mut self, layout: &Layout, node: usize, lane: usize, high: bool) {
        let stuck = self.stuck[node].get_or_insert_default();
        stuck.held = stuck.held | Lanes::only(lane);
        stuck.high = stuck.high | (Lanes::only(lane) & Lanes::all(high));
        self.set(layout, node, *self.value(node));
        self.mark_stale(node);
    }

    /// Lets the stuck nodes of these lanes go, and holds those of all the others.
    pub fn free(&mut self, layout: &Layout, lanes: Lanes) {
        self.freed = lanes;
        for node in 0..self.cells.len() {
            if self.stuck[node].is_some() {
                self.set(layout, node, *self.value(node));
                self.mark_stale(node);
            }
        }
    }

    /// Every flip-flop goes back to 0, and stuck nodes stay stuck.
    pub fn lose_power(&mut self, layout: &Layout) {
        for node in layout.banks.iter().flat_map(|bank| each(&bank.flip_flops)) {
            self.set(layout, node, Lanes::NONE);
            self.mark_stale(node);
        }
        self.settle(layout, &layout.outputs);
        self.toggled = [Lanes::NONE; 64];
    }

    pub fn flip(&mut self, layout: &Layout, node: usize, lane: usize) {
        self.set(layout, node, *self.value(node) ^ Lanes::only(lane));
        self.mark_stale(node);
    }

    /// What the other lanes hold no longer matters.
    pub fn keep_only(&mut self, layout: &Layout, live: Lanes) {
        self.live = live;
        for node in 0..self.cells.len() {
            self.stuck[node].take_if(|stuck| !(stuck.held & live).any());
            if self.cells[node].level == MIXED {
                self.set(layout, node, self.lanes[node]);
            }
        }
    }

    /// The lanes in which some flip-flop differs from lane 0.
    pub fn astray(&self, layout: &Layout) -> Lanes {
        let flip_flops = layout.banks.iter().flat_map(|bank| each(&bank.flip_flops));
        let mixed = flip_flops.filter(|&node| self.cells[node].level == MIXED);
        mixed.fold(Lanes::NONE, |all, node| all | self.lanes[node].unlike(0))
    }

    /// One rising clock edge, with the level of the partner's frame wire.
    pub fn clock(&mut self, layout: &Layout, frame: &Lanes) {
        if (*self.value(layout.frame_in) ^ *frame).any() {
            self.set(layout, layout.frame_in, *frame);
        }
        self.settle(layout, &layout.controls);
        for bank in &layout.banks {
            let row = self.cells[bank.enable].level << 1 | self.cells[bank.clear].level << 2;
            match (row & ANY_MIXED, bank.table >> (row & 0xf) & ROWS) {
                (0, HOLDS) => {}
                (0, LOADS) => self.load(layout, bank),
                (0, 0) => self.clear(bank),
                _ => self.clock_each_lane(layout, bank),
            }
        }
        while let Some((node, level)) = self.next_levels.pop() {
            self.announce(layout, node, level);
            self.follow_data(node);
        }
        while let Some((node, lanes)) = self.next_lanes.pop() {
            let before = self.cells[node].level;
            self.set(layout, node, lanes);
            if before != MIXED {
                self.follow_data(node);
            }
        }
        self.settle(layout, &layout.outputs);
    }

    /// A flip-flop's data may have changed at this same edge, just before the flip-flop did.
    #[inline]
    fn follow_data(&mut self, node: usize) {
        let cell = self.cells[node];
        self.stale[node / 64] |= u64::from(cell.looked_up() != cell.level) << (node % 64);
    }

    fn load(&mut self, layout: &Layout, bank: &Bank) {
        self.settle(layout, &bank.data);
        for &(word, flip_flops) in &bank.flip_flops {
            let stale = self.stale[word] & flip_flops;
            self.stale[word] ^= stale;
            for node in bits(stale).map(|bit| 64 * word + bit) {
                if self.is_plain(layout, node) {
                    self.next_levels.push((node, self.cells[node].looked_up()));
                } else {
                    self.next_lanes
                        .push((node, *self.value(layout.inputs[node][0])));
                }
            }
        }
    }

    fn clear(&mut self, bank: &Bank) {
        for node in each(&bank.flip_flops) {
            if self.cells[node].level != 0 {
                self.next_lanes.push((node, Lanes::NONE));
                self.mark_stale(node);
            }
        }
    }

    fn clock_each_lane(&mut self, layout: &Layout, bank: &Bank) {
        self.settle(layout, &bank.data);
        let clear = self.cells[bank.clear].level;
        let only_loads = clear != MIXED && bank.table >> (clear << 2) & STEADY_ROWS == STAYS;
        for &(word, flip_flops) in &bank.flip_flops {
            let due = flip_flops & if only_loads { self.stale[word] } else { !0 };
            self.stale[word] |= due;
            for node in bits(due).map(|bit| 64 * word + bit) {
                let inputs = &layout.inputs[node];
                if only_loads && !(*self.value(inputs[0]) ^ *self.value(node)).any() {
                    self.stale[word] ^= 1 << (node % 64);
                    continue;
                }
                let level = |place: usize| self.cells[inputs[place]].level << place;
                let row = level(0) | level(1) | level(2) | level(3);
                self.next_lanes
                    .push((node, self.look_up(bank.table, row, inputs)));
            }
        }
    }

    #[inline(always)]
    fn settle(&mut self, layout: &Layout, logic: &Nodes) {
        for &(word, logic) in logic {
            while let Some(bit) = bits(self.stale[word] & logic).next() {
                self.stale[word] ^= 1 << bit;
                let node = 64 * word + bit;
                if !self.is_plain(layout, node) {
                    self.work_out(layout, node);
                } else if self.cells[node].looked_up() != self.cells[node].level {
                    self.announce(layout, node, self.cells[node].looked_up());
                }
            }
        }
    }

    /// Whether one bit serves for all lanes, and no pin needs watching.
    #[inline]
    fn is_plain(&self, layout: &Layout, node: usize) -> bool {
        (self.cells[node].row & ANY_MIXED == 0)
            & self.stuck[node].is_none()
            & (layout.pins[node] == 0)
    }

    #[inline]
    pub fn value(&self, node: usize) -> &Lanes {
        match self.cells[node].level {
            0 => &Lanes::NONE,
            1 => &Lanes::ALL,
            _ => &self.lanes[node],
        }
    }

    fn mark_stale(&mut self, node: usize) {
        self.stale[node / 64] |= 1 << (node % 64);
    }

    #[inline(never)]
    fn work_out(&mut self, layout: &Layout, node: usize) {
        let Cell { table, row, .. } = self.cells[node];
        self.set(layout, node, self.look_up(table, row, &layout.inputs[node]));
    }

    /// The table's value in every lane. Only the inputs that are mixed cost anything.
    #[inline(always)]
    fn look_up(&self, table: u16, row: u8, inputs: &[usize; 4]) -> Lanes {
        let (table, mut mixed) = (table >> (row & 0xf), row >> 4);
        let mut next = || {
            let place = mixed.trailing_zeros() & 3;
            mixed &= mixed - 1;
            (&self.lanes[inputs[place as usize]], 1u32 << place)
        };
        match (row >> 4).count_ones() {
            0 => Lanes::all(table & 1 == 1),
            1 => Lanes::by_table::<1>(table, [next()]),
            2 => Lanes::by_table::<2>(table, [next(), next()]),
            3 => Lanes::by_table::<3>(table, [next(), next(), next()]),
            _ => Lanes::by_table::<4>(table, [next(), next(), next(), next()]),
        }
    }

    #[inline]
    fn set(&mut self, layout: &Layout, node: usize, mut lanes: Lanes) {
        if let Some(stuck) = &self.stuck[node] {
            let held = (stuck.held & !self.freed).select(lanes, stuck.high);
            self.excited = self.excited | (held ^ lanes);
            lanes = held;
        }
        let (first, astray) = (lanes.has(0), lanes.unlike(0) & self.live);
        let lanes = Lanes::all(first) ^ astray;
        let changed = lanes ^ *self.value(node);
        if !changed.any() {
            return;
        }
        let level = if astray.any() { MIXED } else { u8::from(first) };
        let pins = layout.pins[node];
        if pins != 0 {
            self.pins = self.pins & !pins | (pins * u64::from(first));
            self.mixed_pins = self.mixed_pins & !pins | (pins * u64::from(level == MIXED));
            self.showed = self.showed | astray;
            bits(pins & layout.vital)
                .for_each(|pin| self.toggled[pin] = self.toggled[pin] | changed);
        }
        self.lanes[node] = lanes;
        self.announce(layout, node, level);
    }

    /// Marks the readers that may have to change.
    #[inline]
    fn announce(&mut self, layout: &Layout, node: usize, level: u8) {
        let change = std::mem::replace(&mut self.cells[node].level, level) ^ level;
        let (cells, stale) = (&mut self.cells[..], &mut self.stale[..]);
        for reader in &layout.readers[node] {
            let index = reader.node as usize;
            let mut cell = cells[index];
            cell.row ^= change * reader.place;
            cells[index].row = cell.row;
            let may_change = (cell.row & ANY_MIXED != 0) | (cell.looked_up() != cell.level);
            stale[index / 64] |= u64::from(may_change) << (index % 64);
        }
    }
}

fn each(nodes: &Nodes) -> impl Iterator<Item = usize> {
    nodes
        .iter()
        .flat_map(|&(word, nodes)| bits(nodes).map(move |bit| 64 * word + bit))
}
