use argand::reference::{
    DecimalMark, Error, ErrorKind, Reference, Table, TableOptions, Target, Vectors,
};

use crate::written;

/// The points that are read from a file, as `y x` with semicolons between them.
fn points_with(bytes: &[u8], options: &TableOptions) -> Result<String, Error> {
    let mut job = Vectors::new(Reference::new(Target::Digits(2)));
    job.reference.mode = argand::reference::Mode::Ieee;
    job.threads = 1.try_into().ok();
    let text = written(&job, Table::open(bytes, options)?)?;
    let points: Vec<_> = text
        .lines()
        .map(|row| row.rsplit_once(' ').unwrap().0)
        .collect();
    Ok(points.join("; "))
}

fn points(text: &str) -> Result<String, Error> {
    points_with(text.as_bytes(), &TableOptions::default())
}

#[test]
fn saved_files_read_as_the_clean_one() {
    for text in [
        "1.5 -2\n3 4",
        "  1.5   -2  \r\n\r\n \t\r\n3\t4\r\n\x1a",
        "1.5\t-2\r3 4\r",
        "1.5\t\t-2\n3\t4\n",
        "1.5\t-2\n3\t\t4\n",
        "1.5,-2\n3,4\n",
        "1.5, -2,\n3 , 4,\n,,\n",
        "1.5;-2\n3;4\n;\n",
        "| y | x |\n|---|---|\n| 1.5 | -2 |\n| 3 | 4 |\n",
        "1,5;-2\n3;4\n",
        "1,5 -2\n3 4\n",
        "1,5\t-2\n3\t4\n",
        "\"1,5\",\"-2\"\n\"3\",\"4\"\n",
        "\u{feff}sep=;\ny;x\n1.5;−2\n３;4\n",
        "# a comment, with y and x\n1.5 -2 # one \"quote\n// more\n% more\n3 4#last\n",
        "1.5,-2 # note, with a comma\n3,4\n",
        "```csv\ny,x\n1.5,-2\n3,4\n```\n",
        "Test vectors\n\n1.5 -2\n3 4\n",
        "Results of run 5 and 6\n1.5 -2\n3 4\n",
        "Values of y and x\n1.5 -2\n3 4\n",
        "Exported,2024-01-02\nRows,2\n\ny,x\n1.5,-2\n3,4\n",
        "# x>0, y>0\n1.5 -2\n# x=4 y=3\n3 4\n",
        "# small x, large y\n1.5,-2\n3,4\n",
        "a,b\n1.5,-2\n3,4\n",
        "x,y\n-2,1.5\n4,3\n",
        "x y\n-2,1.5\n4,3\n",
        "X (mm)   Y (mm)\n-2 1.5\n4 3\n",
        "x,y\nmm,mm\n-2,1.5\n4,3\n",
        "# x y\n-2 1.5\n4 3\n",
        "# columns: x, y\n-2 1.5\n4 3\n",
        "#x,y\n-2,1.5\n4,3\n",
        "pos_x;pos_y\n-2;1,5\n4;3\n",
        "dx,dy\n-2,1.5\n4,3\n",
        "real imag\n-2 1.5\n4 3\n",
        ",x,y\n0,-2,1.5\n1,4,3\n",
        "#,x,y\n0,-2,1.5\n1,4,3\n",
        "name,x,note,y\nSensor #1,-2,\"a, \"\"b\"\"\nand 5,6\",1.5\n5\" pipe,4,,3\n",
        "y,x,note\n1.5,-2\n3,4,fine\n",
        "x,y\n-2,1.5\n\u{feff}x,y\n4,3\n",
        "1.5 -2 0.25 extra\n3 4\n",
        "{\"x\": -2, \"y\": 1.5, \"note\": \"\\\"\"}\n\n{\"Y\": \"3\", \"X\": 4}\n",
    ] {
        assert_eq!(points(text).expect(text), "1.5 -2; 3 4", "{text:?}");
    }
}

#[test]
fn encodings_do_not_matter() {
    let utf16: Vec<u8> = "x\ty\r\n-2\t1\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [&utf16[..], b"Gr\xf6\xdfe;x;y\r\n\xe9;\x962;\xa01\r\n"] {
        assert_eq!(
            points_with(bytes, &TableOptions::default()).unwrap(),
            "1 -2"
        );
    }
}

#[test]
fn numbers_are_read_in_every_spelling() {
    for (spelled, plain) in [
        ("1.0D+00", "1"),
        ("1e5f", "100000"),
        ("-00.0", "-0"),
        ("1200e-12", "1.2e-9"),
        ("10e20", "1e21"),
        ("+.5L", "0.5"),
        ("2._dp", "2"),
        ("1.5_f64", "1.5"),
        ("1_000", "1000"),
        ("-0X.Fp-1022f", "-0x0.fp-1022"),
        ("0x1f", "0x1fp+0"),
        ("1/3", "1/3"),
        ("Infinity", "inf"),
        ("−∞", "-inf"),
        ("-1.#INF00", "-inf"),
        ("NaN", "nan"),
        ("-nan(ind)", "-nan"),
        ("+snan", "snan"),
        ("1,234.5", "1234.5"),
        ("1.234,5", "1234.5"),
        ("1\u{a0}234,5", "1234.5"),
        ("1’234.5", "1234.5"),
        ("1,000,000", "1000000"),
        ("0,125", "0.125"),
        ("1,5E-3", "0.0015"),
        ("1.234", "1.234"),
    ] {
        assert_eq!(
            points(&format!("{spelled};7")).expect(spelled),
            format!("{plain} 7")
        );
    }
    assert_eq!(points("1,5 200").unwrap(), "1.5 200");
    assert_eq!(points("y,x\n1,5 200").unwrap(), "1 5200");
    assert_eq!(points("1,234;7\n0,5;1").unwrap(), "1.234 7; 0.5 1");
}

#[test]
fn bad_and_ambiguous_rows_name_their_place_and_cause() {
    for (text, message) in [
        ("1 2\n3 oops\n", "line 2, column 2: `oops` is not a number"),
        (
            "oops 2\n3 4\n",
            "line 1, column 1: `oops` is not a number; if this line is a title",
        ),
        (
            "1.2.3 4.5.6\n3 4\n",
            "line 1, column 1: `1.2.3` is not a number",
        ),
        ("1 2x\n", "line 1, column 2: `2x` is not a number"),
        ("7\n3 4\n", "line 1, column 2: x is missing"),
        ("1 2\n\n3\n", "line 3, column 2: x is missing"),
        (
            "1 2\n3,4\n",
            "line 2, column 2: x is missing from this row, whose fields should be",
        ),
        ("1 2\nthe end\n", "line 2, column 1: `the` is not a number"),
        (
            "y,x\n,2\n3,4\n",
            "line 2, column 1: the cell for y is empty",
        ),
        (
            "y,x\nn/a,n/a\n3,4\n",
            "line 2, column 1: `n/a` is not a number",
        ),
        ("y,x\n1,\n3,\n", "line 2, column 2: x is missing"),
        ("y\tx\tz\n1\t\t3\n", "line"),
        (
            "y,x\n#DIV/0!,2\n3,4\n",
            "line 2, column 1: `#DIV/0!` is not a number",
        ),
        ("1,2\n#N/A,2\n", "line 2, column 1: `#N/A` is not a number"),
        (
            "1;2\n######;2\n",
            "line 2, column 1: `######` is not a number",
        ),
        ("1,2\n(3),4\n", "line 2, column 1: `(3)` is not a number"),
        (
            "1 2\n1/0 2\n",
            "line 2, column 1: `1/0` has a zero denominator",
        ),
        (
            "1 2\n\x1b[2J 2\n",
            "line 2, column 1: `\\u{1b}[2J` is not a number",
        ),
        (
            "1,234;2\n",
            "line 1, column 1: `1,234` may have decimals or thousands",
        ),
        (
            "0,5;2\n1.234;2\n",
            "line 2, column 1: `1.234` may have decimals or thousands",
        ),
        (
            "0.5 2\n1,5 2\n",
            "line 2, column 1: `1,5` does not have a decimal point",
        ),
        (
            "1,2\n1,234.5,2\n",
            "line 2, column 3: this row has 3 fields where 2 are expected",
        ),
        (
            "1 2\n1 234,5 2\n",
            "line 2, column 3: this row has 3 fields where 2 are expected",
        ),
        (
            "y,x\n1,5,2,5\n",
            "line 1: the header `y,x` does not line up",
        ),
        (
            "\"x\" \"y\"\n\"1\" 3 4\n",
            "line 1: the header `\"x\" \"y\"` does not line up",
        ),
        (
            "x coordinate y coordinate\n1 2\n",
            "line 1: the header `x coordinate y coordinate` does",
        ),
        (
            "x,height\n1,2\n",
            "line 1: the header `x,height` does not tell which column is y",
        ),
        (
            "x1,y1,x2,y2\n1,2,3,4\n",
            "line 1: the header `x1,y1,x2,y2` does not tell",
        ),
        (
            "id,a,b\n1,2,3\n",
            "line 1: the header `id,a,b` does not tell",
        ),
        (
            "y,x\n1,2\nx,y\n3,4\n",
            "line 3: the header `x,y` changes the order",
        ),
        (
            "1 2\n# x y\n3 4\n",
            "line 2: the header `# x y` changes the order",
        ),
        ("1,2,\"open\n3,4\n", "line 1: a quote is not closed"),
        (
            "1,2,a\n1,2,\"open\n3,4,\"shut\"\n",
            "line 2, column 3: a quote is not closed",
        ),
        (
            "y,x,note\n1,2,\"two\nlines\"\n3,?\n",
            "line 4, column 2: `?` is not a number",
        ),
        (
            "x vs y\n1 2 3\n",
            "line 1: the header `x vs y` does not line up",
        ),
        (
            "Small x, large y\n1 2\n",
            "line 1: the header `Small x, large y` does not line up",
        ),
        (
            "1\t\t3\n4\t5\t6\n",
            "line 2, column 3: this row has 3 fields where 2",
        ),
        (
            "id y x z\n1 2 3 4\n2 3 4\n",
            "line 3, column 4: this row has 3 fields where 4",
        ),
        ("1.5,\n2.5,\n", "line 1, column 2: x is missing"),
        ("1,5, 2,5\n", "line 1: `1,5, 2,5` has commas that may be"),
        ("hello world\n", "line 1: expected a row of numbers"),
        ("PK\x03\x04\x14\0\x06\0", "this is not a text file"),
        ("{\"y\": 1}\n", "line 1: the object has no key `x`"),
        (
            "{\"y\": 1, \"x\": 2}\n{\"y\": 1,\n",
            "line 2: expected one JSON object",
        ),
        (
            "# argand_vectors=3\n1 2\n",
            "line 1: these vectors have the format version `3`",
        ),
    ] {
        let error = points(text).expect_err(text);
        assert!(
            error.to_string().starts_with(message),
            "{text:?} gave: {error}"
        );
        assert_eq!(error.kind(), ErrorKind::Input);
    }
}

#[test]
fn options_settle_what_a_file_leaves_open() {
    let mut options = TableOptions::default();
    for (columns, text) in [
        ("x,y", "2 1"),
        ("y,x", "x,y\n1,2"),
        ("id,x,y", "p7,2,1"),
        ("_,y,_,x", "0 1 0 2"),
        ("3,2", "id,a,b\n9,2,1"),
        ("B,a", "id,a,b (m)\n9,2,1"),
        ("b,a", "{\"a\": 2, \"b\": 1}"),
    ] {
        options.columns = Some(columns.parse().unwrap());
        assert_eq!(points_with(text.as_bytes(), &options).expect(text), "1 2");
    }
    let unknown = points_with(b"c,d\n1,2", &options).unwrap_err();
    assert_eq!(unknown.to_string(), "no header names the column `b`");
    for list in ["", "y", "y,y", "0,1", "1,2,3,4", "y,x,x"] {
        assert!(
            list.parse::<argand::reference::Columns>().is_err(),
            "{list}"
        );
    }

    options.columns = None;
    for (mark, expected) in [
        (DecimalMark::Point, "1234 1.234"),
        (DecimalMark::Comma, "1.234 1234"),
    ] {
        options.decimal_mark = Some(mark);
        assert_eq!(points_with(b"1,234;1.234", &options).unwrap(), expected);
    }
}

#[test]
fn titles_are_reported_and_empty_tables_are_no_error() {
    let table = crate::table("Run 5\n# fine\ny,x\nm,m\n1,2\n");
    let notes: Vec<_> = table
        .notices()
        .iter()
        .map(|line| line.to_string())
        .collect();
    assert_eq!(
        notes,
        [
            "line 1: `Run 5` is taken as a title",
            "line 4: `m,m` is taken as a title"
        ]
    );
    for (text, reading) in [
        ("# x y\n1 2", "the names of"),
        ("# small x, large y\n1 2", "a remark"),
    ] {
        assert!(
            crate::table(text).notices()[0]
                .to_string()
                .contains(reading)
        );
    }
    for text in ["", "\n\n", "# nothing\n", "y,x\n", "x y result"] {
        assert_eq!(points(text).unwrap(), "");
    }
}

#[test]
fn a_bit_pattern_is_not_read_as_an_integer() {
    let job = Vectors::new(crate::in_format(argand::reference::Format::Binary32));
    let error = written(&job, crate::table("0x3f800000 0x40000000")).unwrap_err();
    assert!(
        error
            .to_string()
            .contains("may be the bit pattern of a binary32")
    );
}

#[test]
fn an_endless_line_is_refused() {
    let mut options = TableOptions::default();
    options.limits.line_bytes = 100;
    let endless = Table::open(std::io::repeat(b'1'), &options).err().unwrap();
    assert_eq!(
        (endless.kind(), endless.line()),
        (ErrorKind::Limit, Some(1))
    );
    let long = format!("1 2\n{:0200} 2\n3 4\n", 1);
    let error = points_with(long.as_bytes(), &options).unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::Limit, Some(2)));
}
