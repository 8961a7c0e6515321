//! Which options go together, and what tells one kind of module from another.

use bpac_hdl::{Channel, Line, Module, Reset};

#[test]
fn single_line_workings_are_refused_on_the_other_lines() {
    for line in [Line::Double, Line::Sge] {
        let (mut ibs, mut sidings) = (Module::new(line), Module::new(line));
        ibs.options.intermediate_block = true;
        sidings.options.siding_keys = true;
        assert_eq!(ibs.check().unwrap_err().option, "intermediate_block");
        assert_eq!(sidings.check().unwrap_err().option, "siding_keys");
    }
}

#[test]
fn a_reset_box_changes_no_logic() {
    for line in Line::KNOWN {
        let mut module = Module::new(*line);
        module.options.axle_counter_reset = Some(Reset::Preparatory);
        let plain = Module::new(*line).generate(Channel::A);
        assert!(module.generate(Channel::A).verilog == plain.verilog);
    }
}

#[test]
fn no_one_strap_fault_turns_a_slot_into_another() {
    let slots = |module: &Module| Channel::ALL.map(|channel| module.generate(channel).straps);
    let slots: Vec<_> = Module::kinds().iter().flat_map(slots).collect();
    for (place, one) in slots.iter().enumerate() {
        for other in &slots[..place] {
            let common = one.iter().filter(|strap| other.contains(strap)).count();
            assert!(
                one.len() + other.len() - 2 * common >= 2,
                "{one:?} {other:?}"
            );
        }
    }
}

#[test]
fn codes_stay_as_stored_event_logs_have_them() {
    let kinds: Vec<_> = Module::kinds()
        .iter()
        .map(|m| (m.code(), m.name()))
        .collect();
    assert_eq!(
        kinds,
        [
            (1, "single"),
            (2, "double"),
            (3, "sge"),
            (4, "single-ibs"),
            (5, "single-sidings"),
            (6, "single-ibs-sidings")
        ]
    );
}
