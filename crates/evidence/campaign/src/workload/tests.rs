use bpac_hdl::{Line, Module};
use bpac_sim::Rack;
use bpac_sim::inside::{Action, Local, millis};

use super::{Workload, moments};

/// Figures for these two are compared from release to release, so their workload must not drift.
#[test]
fn the_standard_modules_keep_their_workload() {
    for &line in Line::ALL {
        let module = Module::new(line);
        let workload = Workload::new(&Rack::of(&module), &module).unwrap();
        assert_eq!(workload.ends - workload.begins, millis(180_500));
        let expected = [
            ("asking", 903),
            ("signal-off", 4507),
            ("train-sent", 6511),
            ("train-arriving", 30_013),
            ("cancelling", 45_517),
            ("timer-ending", 160_021),
        ];
        assert_eq!(moments(&module), expected);
    }
}

#[test]
fn every_kind_has_its_moments_in_order_and_inside_its_workload() {
    for module in Module::kinds() {
        let workload = Workload::new(&Rack::of(&module), &module).unwrap();
        let times = moments(&module).map(|(_, at)| workload.begins + millis(at));
        assert!(
            times.is_sorted() && times[5] < workload.ends,
            "{}: {:?}",
            module.name(),
            moments(&module)
        );
    }
}

#[test]
fn trains_alone_come_after_the_start_lock_and_cancel_nothing() {
    for &line in Line::ALL {
        let module = Module::new(line);
        let rack = Rack::of(&module);
        let workload = Workload::trains_alone(&rack, &module).unwrap();
        let last_action = workload.actions.last().unwrap().0;
        assert!(workload.begins > millis(120_000) && workload.ends > last_action + millis(120_000));
        let cancel = rack.wiring.known("cancel_button");
        for &(_, action) in workload
            .actions
            .iter()
            .filter(|&&(at, _)| at >= workload.begins)
        {
            match action {
                Action::At(_, Local::Set { device, .. }) => assert_ne!(device, cancel),
                Action::At(_, Local::Power(_)) => panic!("a restart"),
                _ => {}
            }
        }
    }
}
