//! Inputs and outputs that are larger than the memory that they may take.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::application::Size;
use crate::timing::{heading, medians, peak_memory, row};
use crate::{check, scratch, slingcheck};

const ASSETS: usize = 500;
const ASSET_BYTES: usize = 1_000_000;

pub fn run() {
    heading("Peak memory");
    let all = scratch("large").join("all.zip");
    write_container(&all);
    let report = testkit::stdout(check(&all).arg("--format=json"));
    assert!(report.contains("content.zip\""), "{report}");
    measure("a package around one of 500 MB", check(&all));
    std::fs::remove_file(all).unwrap();

    let folder = scratch("shared-user");
    Size { logins: 600, depth: 1, shared_grants: Some(600), ..Size::SMALL }.write(&folder);
    measure(
        "release as JSON, 600 logins of 600 grants",
        slingcheck(&["release", "--fail-on=never", "--format=json"], &folder),
    );
}

fn measure(name: &str, command: Command) {
    let memory = peak_memory(&command);
    let [time] = medians(1, [(command, 0)]);
    row(name, time, &format!("{memory:.0} MB"));
}

/// The assets are noise, which like pictures does not shrink.
fn write_container(path: &Path) {
    let mut all = ZipWriter::new(File::create(path).unwrap());
    let quickly = SimpleFileOptions::default().compression_level(Some(1));
    all.start_file("META-INF/vault/filter.xml", quickly).unwrap();
    all.write_all(b"<workspaceFilter/>").unwrap();
    all.start_file("jcr_root/apps/bench/install/content.zip", quickly).unwrap();
    let mut state = 1u64;
    let noise = |_| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 56) as u8
    };
    let asset: Vec<u8> = (0..ASSET_BYTES).map(noise).collect();
    let mut content = ZipWriter::new_stream(&mut all);
    for number in 0..ASSETS {
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        content.start_file(format!("jcr_root/content/dam/bench/{number}.jpg"), stored).unwrap();
        content.write_all(&asset).unwrap();
    }
    content.finish().unwrap();
    all.finish().unwrap();
}
