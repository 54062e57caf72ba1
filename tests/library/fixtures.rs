//! `ok` holds clean policies, `err` a file for each code, and `quiet` a near miss for each check.

use hwpolicy::{Code, Level};

use crate::snapshot::assert_snapshot;
use crate::{Fixture, codes, invariants};

#[test]
fn valid_policies_have_these_trees() {
    for fixture in Fixture::all_in("ok") {
        let parsed = fixture.check();
        assert_eq!(codes(&parsed), [], "{}", fixture.name);
        assert_snapshot("tree", &fixture.name, &format!("{:#?}", parsed.policy().unwrap()));
    }
}

#[test]
fn faulty_policies_render_like_this() {
    for fixture in Fixture::all_in("err") {
        let parsed = fixture.check();
        let mut found = codes(&parsed);
        found.dedup();
        assert_eq!(found, [fixture.code()], "{}", parsed.render(&fixture.name));
        assert_snapshot("rendered", &fixture.name, &parsed.render("policy.json"));
    }
}

#[test]
fn near_misses_are_quiet() {
    for fixture in Fixture::all_in("quiet") {
        let parsed = fixture.check();
        assert_eq!(codes(&parsed), [], "{}", parsed.render(&fixture.name));
    }
}

#[test]
fn every_code_has_a_fixture_and_every_check_a_near_miss() {
    let codes_in = |folder| Fixture::all_in(folder).iter().map(Fixture::code).collect::<Vec<_>>();
    let (firing, quiet) = (codes_in("err"), codes_in("quiet"));
    // These arise only in a host.
    let of_one_file = || {
        Code::ALL
            .iter()
            .filter(|it| !matches!(it, Code::NotChecked | Code::NotEncoded | Code::DroppedElement))
            .filter(|it| !crate::ACCOUNT_CODES.contains(it))
    };
    of_one_file().for_each(|code| assert!(firing.contains(code), "no fixture for {code}"));
    for check in of_one_file().skip_while(|&&code| code != Code::AllowEverything) {
        assert!(quiet.contains(check), "no near miss for {check}");
    }
}

#[test]
fn invariants_hold_on_every_fixture() {
    for fixture in ["ok", "err", "quiet", "containers"].into_iter().flat_map(Fixture::all_in) {
        invariants::hold_for(&fixture.bytes);
        invariants::hold_for_diagnostics(&fixture.check());
    }
}

#[test]
fn only_an_adjustable_code_can_be_allowed_and_the_tree_is_then_whole() {
    for fixture in Fixture::all_in("err") {
        let code = fixture.code();
        let allowed = hwpolicy::check_bytes(&fixture.bytes, &fixture.options().level(code, Level::Allow));
        assert_eq!(allowed.policy().is_some(), code.is_adjustable(), "{code}");
        invariants::hold_for_diagnostics(&allowed);
        assert!(
            hwpolicy::check_bytes(&fixture.bytes, &fixture.options().level(code, Level::Deny))
                .policy()
                .is_none()
        );
    }
}

#[test]
fn strict_mode_makes_errors_of_three_warnings() {
    let becomes_error = |it: &&Fixture| {
        !it.check().has_errors() && hwpolicy::check_bytes(&it.bytes, &it.options().strict(true)).has_errors()
    };
    let promoted: Vec<Code> =
        Fixture::all_in("err").iter().filter(becomes_error).map(Fixture::code).collect();
    assert_eq!(promoted, [Code::EmptyArray, Code::NotResource, Code::TooLargeAsWritten]);
}
