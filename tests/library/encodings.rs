//! Files as people save them.

use hwpolicy::{Code, LineIndex, Options};

use crate::Fixture;

fn findings(bytes: &[u8], options: &Options) -> Vec<(Code, String, String)> {
    let parsed = hwpolicy::check_bytes(bytes, options);
    let lines = LineIndex::new(parsed.source());
    let place = |offset| lines.position(offset).to_string();
    parsed
        .diagnostics()
        .iter()
        .map(|it| (it.code(), place(it.span().start()), place(it.span().end())))
        .collect()
}

#[test]
fn every_way_to_save_gives_the_same_findings() {
    let depends_on_bytes = [Code::InvalidEncoding, Code::TooLargeAsWritten];
    for fixture in Fixture::all_in("err").iter().filter(|it| !depends_on_bytes.contains(&it.code())) {
        let text = fixture.text();
        let utf16 =
            |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
        let tabbed: String = text
            .split_inclusive('\n')
            .map(|line| line.strip_prefix(' ').map_or(line.into(), |rest| format!("\t{rest}")))
            .collect();
        let variants = [
            format!("\u{feff}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            tabbed.into_bytes(),
            utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
            utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
        ];
        let options = fixture.options();
        for (index, variant) in variants.iter().enumerate() {
            assert_eq!(
                findings(variant, &options),
                findings(&fixture.bytes, &options),
                "{} {index}",
                fixture.name
            );
        }
    }
}

#[test]
fn other_encodings_get_one_error_at_the_first_bad_byte() {
    let cases: [(&[u8], &str, usize); 5] = [
        (b"{\"\xC3\xFB\xD7\xD6\": 1,}", "GBK", 2),
        (b"{\"caf\xE9\": \x93a\x94}", "Windows-1252", 5),
        (b"{\"\xE5\x90\x8D\xE5\xAD\x97\xE5\x90", "cut inside a character", 8),
        (b"\xFF\xFE\0\0{\0\0\0", "UTF-32", 0),
        (b"\xFF\xFE{\0\x3D\xD8}\0", "UTF-16", 1),
    ];
    for (bytes, cause, offset) in cases {
        let parsed = hwpolicy::check_bytes(bytes, &Options::new());
        let [only] = parsed.diagnostics() else { panic!("{parsed:?}") };
        assert_eq!((only.code(), only.span().start()), (Code::InvalidEncoding, offset));
        assert!(only.message().contains(cause), "{only:?}");
    }
}

#[test]
fn an_encoding_is_named_only_on_evidence() {
    let cases: [(&str, &[u8], &str); 7] = [
        ("运维权限 in GBK", b"\xD4\xCB\xCE\xAC\xC8\xA8\xCF\xDE", "GBK"),
        ("a full-width comma in GBK", b"a\xA3\xACb", "GBK"),
        ("Größe in Windows-1252", b"Gr\xF6\xDFe", "Windows-1252"),
        ("Аудит in Windows-1251", b"\xC0\xF3\xE4\xE8\xF2", "may have been saved as ANSI"),
        ("Доступ in Windows-1251", b"\xC4\xEE\xF1\xF2\xF3\xEF", "may have been saved as ANSI"),
        ("РОЛЬ in Windows-1251", b"\xD0\xCE\xCB\xDC", "may have been saved as ANSI"),
        ("テスト in Shift JIS", b"\x83\x65\x83\x58\x83\x67", "may have been saved as ANSI"),
    ];
    for (name, word, expected) in cases {
        let bytes = [b"{\"Sid\": \"", word, b"\"}"].concat();
        let parsed = hwpolicy::check_bytes(&bytes, &Options::new());
        assert!(parsed.diagnostics()[0].message().contains(expected), "{name}: {parsed:?}");
    }
}
