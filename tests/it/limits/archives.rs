//! Sizes, counts and nesting of archives.

use testkit::{Jar, Package};

use super::raw::{Stream, Zip, admin_class, padded_class};
use super::{accepted, capped, check, command, over_limit};
use crate::support::{Run, Sandbox};

const MIB: usize = 1 << 20;
const ALLOWANCE: &str = "to unpack and analyse";

fn names(count: usize, start: &str, end: &str) -> impl Iterator<Item = String> {
    (0..count).map(move |number| format!("{start}{number}{end}"))
}

fn one_class(stream: &Stream) -> Run {
    check("b.jar", Zip::bundle().entry("A.class", stream).bytes())
}

#[test]
fn one_entry_inflates_to_64_mib_at_most() {
    accepted(&one_class(&Stream::deflated(&padded_class(64 * MIB))));
    over_limit(&one_class(&Stream::deflated(&padded_class(64 * MIB + 1))), "b.jar!/A.class", "is too large");
}

#[test]
fn entries_that_share_a_stream_count_together() {
    let stream = Stream::deflated(&padded_class(8 * MIB));
    let run = |count| check("b.jar", Zip::bundle().sharing(names(count, "A", ".class"), &stream).bytes());
    accepted(&run(30));
    over_limit(&run(40), "b.jar", ALLOWANCE);
}

#[test]
fn terabytes_in_nested_jars_are_refused_in_the_same_words_on_any_threads() {
    let classes = Zip::default().sharing(names(1000, "A", ".class"), &Stream::deflated(&padded_class(8 * MIB)));
    let inner = classes.file("Admin.class", &admin_class("Admin", 1)).bytes();
    let jar = Zip::bundle().sharing(names(1000, "lib/", ".jar"), &Stream::deflated(&inner)).bytes();
    let sandbox = Sandbox::new().file("b.jar", jar);
    let run = |threads| Run::of(command(&sandbox).env("RAYON_NUM_THREADS", threads).args(["b.jar", "--format=json"]));
    let (one, many) = (run("1"), run("8"));
    over_limit(&many, "b.jar", ALLOWANCE);
    assert_eq!((one.stdout, one.stderr), (many.stdout, many.stderr));
}

#[test]
fn bombs_that_are_inflated_at_once_share_one_allowance() {
    let bomb = Stream::deflated(&Zip::bundle().file("zeros", &vec![0; 150 * MIB]).bytes());
    let package = |count| Zip::default().sharing(names(count, "jcr_root/etc/packages/", ".jar"), &bomb).bytes();
    let sandbox = Sandbox::new().file("one.zip", package(1)).file("many.zip", package(24));
    accepted(&capped(&sandbox, &["one.zip"]));
    over_limit(&capped(&sandbox, &["many.zip"]), "many.zip", ALLOWANCE);
}

#[test]
fn a_bomb_costs_only_itself() {
    let bomb = Zip::bundle().entry("lib.jar", &Stream::deflated(b"PK").claiming(3 << 30)).bytes();
    let other = Jar::bundle("c").file("A.class", admin_class("A", 1)).bytes();
    let run = capped(&Sandbox::new().file("b.jar", bomb).file("c.jar", other), &["b.jar", "c.jar", "--format=json"]);
    over_limit(&run, "b.jar", ALLOWANCE);
    assert_eq!(run.errors(), ["admin-login"]);
}

#[test]
fn a_size_that_lies_is_not_believed() {
    let stream = Stream::deflated(&padded_class(8 * MIB));
    for size in [0, 1000, 9 << 20, 60 << 20] {
        one_class(&stream.clone().claiming(size)).refuses(&["b.jar!/A.class: is damaged"]);
    }
    for size in [1 << 40, u64::MAX] {
        over_limit(&one_class(&stream.clone().claiming(size)), "b.jar!/A.class", "is too large");
    }
}

#[test]
fn a_long_stream_counts_even_if_it_claims_to_be_short() {
    let stream = Stream::stored(&padded_class(4 * MIB)).claiming(1);
    let jar = Zip::bundle().sharing(names(20_000, "A", ".class"), &stream).bytes();
    over_limit(&check("b.jar", jar), "b.jar", ALLOWANCE);
}

#[test]
fn memory_that_the_system_refuses_is_no_crash() {
    let stream = Stream::deflated(&Vec::from_iter((0..2_000_000_u32).flat_map(|it| it.wrapping_mul(it).to_le_bytes())));
    let jar = Zip::bundle().file("padding", &vec![0; 20 * MIB]).entry("lib.jar", &stream.claiming(2 << 30));
    check("b.jar", jar.bytes()).refuses(&["b.jar!/lib.jar: "]);
}

#[test]
fn an_archive_on_disk_has_4_gib_at_most() {
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("b.jar")).unwrap().set_len((4 << 30) + 1).unwrap();
    over_limit(&capped(&sandbox, &["b.jar"]), "b.jar", "is too large");
}

#[test]
fn an_archive_has_a_million_entries_at_most() {
    let run = |others| check("b.jar", Zip::bundle().sharing(names(others, "", ""), &Stream::stored(b"")).bytes());
    accepted(&run(999_999));
    over_limit(&run(1_000_000), "b.jar", "more than 1000000 entries");
}

#[test]
fn the_entries_of_nested_archives_count_together() {
    let inner = Zip::default().sharing(names(100_000, "", ""), &Stream::stored(b"")).bytes();
    let run = check("b.jar", Zip::bundle().sharing(names(20, "", ".jar"), &Stream::deflated(&inner)).bytes());
    run.refuses(&["b.jar", "1000000 entries, which is the limit"]);
}

#[test]
fn a_host_of_damaged_entries_makes_a_short_report() {
    let damaged = |count| Zip::bundle().sharing(names(count, "", ".class"), &Stream::stored(b"no class")).bytes();
    let run = check("b.jar", damaged(20_000));
    run.refuses(&["b.jar!/0.class: ", "is not checked, nor are 18999 more"]);
    assert_eq!(run.stderr.lines().count(), 1001);
    let long_name = "a".repeat(4000) + ".jar";
    let nested = (0..8).fold(damaged(100_000), |inner, _| Zip::bundle().file(&long_name, &inner).bytes());
    over_limit(&check("b.jar", nested), "b.jar", ALLOWANCE);
}

#[test]
fn a_name_has_4096_bytes_at_most() {
    let entry = |bytes| check("b.jar", Zip::bundle().file(&"a".repeat(bytes), b"").bytes());
    accepted(&entry(4096));
    over_limit(&entry(4097), "b.jar", "entry name");
    let bundle = |bytes| check("b.jar", Jar::bundle(&"a".repeat(bytes)).bytes());
    accepted(&bundle(4096));
    over_limit(&bundle(4097), "b.jar!/META-INF/MANIFEST.MF", "Bundle-SymbolicName");
}

#[test]
fn archives_nest_eight_deep_at_most() {
    let core = Jar::bundle("core").file("A.class", admin_class("A", 1)).bytes();
    let jars = |depth| (0..depth).fold(core.clone(), |inner, _| Jar::bundle("b").file("in.jar", inner).bytes());
    let packages = |depth| {
        let innermost = Package::new("p").file("apps/p/install/core.jar", &core).bytes();
        (1..depth)
            .fold(innermost, |inner, at| Package::new(&format!("p{at}")).file("etc/packages/in.zip", inner).bytes())
    };
    for (name, deepest, deeper) in [("b.jar", jars(8), jars(9)), ("p.zip", packages(8), packages(9))] {
        assert!(check(name, deepest).stdout.contains("error[admin-login]"), "{name}");
        check(name, deeper).refuses(&[name, "nested more than 8 deep, which is the limit"]);
    }
}

#[test]
fn millions_of_logins_in_a_small_jar_are_refused() {
    let jar =
        |name: &str| Zip::bundle().sharing(names(1000, "A", ".class"), &Stream::deflated(&admin_class(name, 10_000)));
    over_limit(&check("b.jar", jar("A").bytes()), "b.jar", ALLOWANCE);
    over_limit(&check("b.jar", jar(&"A".repeat(65_000)).bytes()), "b.jar", ALLOWANCE);
}

fn package() -> Zip {
    Zip::default().file("META-INF/vault/filter.xml", b"<workspaceFilter/>")
}

/// Too large for memory, and with an admin login at its end.
fn large_package() -> Vec<u8> {
    let jar = Jar::bundle("b").file("A.class", admin_class("A", 1)).bytes();
    let package = package().file("jcr_root/content/dam/film", &vec![0; 40 * MIB]);
    package.file("jcr_root/apps/b/install/b.jar", &jar).bytes()
}

const LARGE_PACKAGE: &str = "jcr_root/etc/packages/content.zip";

pub fn around_a_large_package() -> Sandbox {
    Sandbox::new().file("all.zip", package().entry(LARGE_PACKAGE, &Stream::deflated(&large_package())).bytes())
}

#[test]
fn a_large_nested_package_is_read_to_its_end_and_its_checksum_counts() {
    capped(&around_a_large_package(), &["all.zip", "--format=json"]).fires("admin-login", "error", "");
    let mut stored = package().file(LARGE_PACKAGE, &large_package()).bytes();
    assert_eq!(check("all.zip", &stored).code, 1);
    stored[20 * MIB] = 1;
    check("all.zip", stored).refuses(&["content.zip: is damaged: its checksum does not match"]);
    let cut_short = Stream::deflated(&large_package()).claiming(41 << 20);
    check("all.zip", package().entry(LARGE_PACKAGE, &cut_short).bytes()).refuses(&["content.zip: is damaged"]);
}
