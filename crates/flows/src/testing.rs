//! What the tests of planted faults share.

use bpac_host::error::Result;

pub fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "nowhere to plant the fault: `{old}`");
    text.replace(old, new)
}

#[track_caller]
pub fn assert_check_fails<T>(result: Result<T>, expected: &str) {
    match result.err() {
        Some(error) if error.is_check_failed() && error.to_string().contains(expected) => {}
        other => panic!("expected a failed check with `{expected}`, got {other:?}"),
    }
}

#[track_caller]
pub fn assert_cannot_run<T>(result: Result<T>, expected: &str) {
    match result.err() {
        Some(error) if !error.is_check_failed() && error.to_string().contains(expected) => {}
        other => panic!("expected a refusal with `{expected}`, got {other:?}"),
    }
}
