use std::ops::ControlFlow;

use argand::reference::{
    AnyFunction, Audit, ErrorKind, Family, Format, Generator, Merge, Overflow, Reference, Report,
    Search, Shard, Storage, Subject,
};

use crate::in_format;

/// A square root that is good but for a narrow bump at 1.3, of 40 ulps at its top.
fn bumpy(out: &mut [u128], inputs: &[u128]) {
    for (out, &input) in out.iter_mut().zip(inputs) {
        let x = f64::from(f32::from_bits(input as u32));
        let bump = 40.0 * 2_f64.powi(-23) / (1.0 + 2e4 * (x - 1.3).abs());
        *out = ((x.sqrt() * (1.0 + bump / 1.3_f64.sqrt())) as f32)
            .to_bits()
            .into();
    }
}

fn of_square_root() -> Audit {
    let mut audit = Audit::new(in_format(Format::Binary32));
    audit
        .reference
        .set_function(AnyFunction::from_name("sqrt").unwrap());
    audit
}

fn searched(audit: &Audit, search: Search) -> Report {
    audit
        .search(search, Subject::Words(&bumpy), |_, _| {
            ControlFlow::Continue(())
        })
        .unwrap()
}

#[test]
fn a_search_climbs_past_random_rows_alike_on_any_threads() {
    let mut audit = of_square_root();
    let random = audit.run(
        Generator::new(Family::Random, 12_000),
        Subject::Words(&bumpy),
        |_| {},
    );
    let report = searched(&audit, Search::new(12_000));
    assert!(
        random.unwrap().max_ulp < 10.0 && report.max_ulp > 30.0,
        "{report}"
    );
    assert_eq!(report.rows, 12_000);
    assert!(
        report
            .worst
            .windows(2)
            .all(|pair| pair[0].inputs != pair[1].inputs)
    );
    audit.threads = 1.try_into().ok();
    assert_eq!(
        searched(&audit, Search::new(12_000)).to_json(None),
        report.to_json(None)
    );
}

#[test]
fn a_search_that_is_stopped_reports_what_it_has() {
    let mut last = (0, 0.0);
    let stop = |calls, ulps| {
        last = (calls, ulps);
        ControlFlow::Break(())
    };
    let report = of_square_root()
        .search(Search::new(u64::MAX), Subject::Words(&bumpy), stop)
        .unwrap();
    assert!(report.rows > 0 && (report.rows, report.max_ulp) == last);
}

#[test]
fn a_searchs_shards_are_whole_climbs() {
    let mut search = Search::new(50_000_000);
    let mut part = |index| {
        search.shard = Shard::new(index, 2).unwrap();
        search.indices()
    };
    assert_eq!([part(1), part(2)], [0..16_666_666, 16_666_666..50_000_000]);
    search.calls = 1000;
    let refused =
        of_square_root().search(
            search,
            Subject::Words(&bumpy),
            |_, _| ControlFlow::Break(()),
        );
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Settings);
}

fn merged(reports: &[&String]) -> Result<Report, String> {
    let mut merge = Merge::default();
    let added = reports
        .iter()
        .try_for_each(|report| merge.add(report.as_bytes()));
    added
        .and_then(|()| merge.finish())
        .map_err(|error| error.to_string())
}

#[test]
fn shards_merge_into_the_report_of_a_single_run() {
    let scrambled = |out: &mut [u128], inputs: &[u128]| {
        let arity = inputs.len() / out.len();
        out.iter_mut()
            .zip(inputs.chunks(arity))
            .for_each(|(out, row)| *out = row[0] ^ 5);
    };
    let mut fixed = Reference::new("q4.4".parse::<Storage>().unwrap().into());
    fixed.overflow = Overflow::Wrap;
    for reference in [
        in_format(Format::Binary64),
        of_square_root().reference,
        fixed,
    ] {
        for family in [Family::Special, Family::Random] {
            let run = |index, count| {
                let mut rows = Generator::new(family, 700);
                rows.shard = Shard::new(index, count).unwrap();
                Audit::new(reference)
                    .run(rows, Subject::Words(&scrambled), |_| {})
                    .unwrap()
            };
            let whole = run(1, 1);
            let [a, b, c] = [1, 2, 3].map(|index| run(index, 3).to_shard_json(None, "f"));
            let sum = merged(&[&c, &(a + "\n" + &b)]).unwrap();
            assert_eq!(
                (sum.to_json(None), sum.to_string()),
                (whole.to_json(None), whole.to_string())
            );
            assert!(sum.to_svg() == whole.to_svg());
        }
    }
    let search = searched(&of_square_root(), Search::new(500));
    assert_eq!(
        merged(&[&search.to_shard_json(None, "f")])
            .unwrap()
            .to_json(None),
        search.to_json(None)
    );
}

#[test]
fn only_all_the_shards_of_one_job_merge() {
    let run = |index, seed| {
        let mut rows = Generator::new(Family::Random, 10);
        (rows.shard, rows.seed) = (Shard::new(index, 2).unwrap(), seed);
        of_square_root()
            .run(rows, Subject::Words(&bumpy), |_| {})
            .unwrap()
    };
    let first = run(1, 0).to_shard_json(None, "f");
    for (second, cause) in [
        (String::new(), "shard 2/2 is missing"),
        (first.clone(), "shard 1/2 is given twice"),
        (run(2, 1).to_shard_json(None, "f"), "other rows"),
        (run(2, 0).to_shard_json(None, "g"), "another symbol"),
        (run(2, 0).to_json(None), "not a shard's"),
        (
            run(2, 0)
                .to_shard_json(None, "f")
                .replace("\"misrounded\":", "\"misrounded\":9"),
            "damaged",
        ),
        (first[..200].to_owned(), "expected reports"),
    ] {
        let message = merged(&[&first, &second]).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}
