use std::io::{self, Read};

use argand::reference::{ErrorKind, Family, Format, Generator, Table, TableOptions, Vectors};

use crate::{in_format, table, written};

/// Hands out a few bytes at a time, as a slow pipe does.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..self.1])
    }
}

#[test]
fn output_is_the_same_for_any_thread_count_even_up_to_a_bad_row() {
    let mut job = Vectors::new(in_format(Format::Binary64));
    let rows = written(&job, Generator::new(Family::Random, 6000)).unwrap();
    let broken = format!("{rows}1 oops\n{rows}");
    for threads in [1, 2, 7] {
        job.threads = threads.try_into().ok();
        assert!(written(&job, Generator::new(Family::Random, 6000)).unwrap() == rows);
        let (mut out, mut done) = (Vec::new(), 0);
        let error = job
            .write(table(&broken), &mut out, |rows| done = rows)
            .unwrap_err();
        assert_eq!(
            (error.line(), error.column(), done),
            (Some(6001), Some(2), 6000)
        );
        assert!(out == rows.as_bytes());
    }
}

#[test]
fn records_may_be_cut_anywhere_by_a_read() {
    let text = "Größe\r\nnote,x,y\r\n".to_owned() + &"\"a\r\n1,2,3\",−2,1\r\n,4,3\r\n".repeat(20);
    let job = Vectors::new(in_format(Format::Binary32));
    let expected = written(&job, table(&"1 -2\n3 4\n".repeat(20))).unwrap();
    for size in 1..20 {
        let table = Table::open(Trickle(text.as_bytes(), size), &TableOptions::default());
        assert_eq!(written(&job, table.unwrap()).unwrap(), expected);
    }
}

#[test]
fn an_endless_job_stops_when_its_output_does() {
    let job = Vectors::new(in_format(Format::Binary64));
    let endless = Generator::new(Family::Random, u64::MAX);
    let error = job.write(endless, &mut [0; 1000][..], |_| {}).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Output(io::ErrorKind::WriteZero));
}
