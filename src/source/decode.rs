//! Text from bytes, as editors and spreadsheets save it.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252, WINDOWS_1253};
use unicode_normalization::UnicodeNormalization;

/// What to take a file for if it is not Unicode, and does not name its encoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum CodePage {
    /// Read only what the usual code pages agree on.
    #[default]
    Unknown,
    Western,
    CentralEuropean,
}

/// The number of a line that cannot be read, and why.
type Fault = (usize, String);

/// With plain line breaks, composed accents and no invisible marks.
pub(super) fn decode(bytes: &[u8], fallback: CodePage) -> Result<String, Fault> {
    let zeros = |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let unmarked = [(UTF_16BE, 0), (UTF_16LE, 1)]
        .into_iter()
        .find(|&(_, parity)| 4 * zeros(parity) > bytes.len() && 4 * zeros(1 - parity) < zeros(parity));
    let text = match Encoding::for_bom(bytes).or(unmarked.map(|(encoding, _)| (encoding, 0))) {
        Some((encoding, mark)) => strictly(encoding, &bytes[mark..])?,
        None => {
            std::str::from_utf8(bytes).map_or_else(|_| legacy(bytes, fallback), |text| Ok(text.to_owned()))?
        }
    };
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{feff}', '\u{200b}', '\u{1a}'], "");
    match text.split('\n').position(|line| line.contains('\0')) {
        Some(index) => Err((index + 1, "this is not a text file".into())),
        None if text.is_ascii() => Ok(text),
        None => Ok(text.nfc().collect()),
    }
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, Fault> {
    match encoding.decode_without_bom_handling(bytes) {
        (text, false) => Ok(text.into_owned()),
        (text, true) => Err((
            1 + text.split('\n').take_while(|line| !line.contains('\u{fffd}')).count(),
            format!("this line is not valid {}", encoding.name()),
        )),
    }
}

/// As in `# encoding: windows-1250`, on one of the first two lines.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    bytes.split(|&byte| byte == b'\n').take(2).find_map(|line| {
        let line = String::from_utf8_lossy(line);
        Encoding::for_label(
            line.split_once("coding")?
                .1
                .trim_start_matches([':', '=', ' '])
                .split_whitespace()
                .next()?
                .as_bytes(),
        )
    })
}

fn legacy(bytes: &[u8], fallback: CodePage) -> Result<String, Fault> {
    if let Some(encoding) = declared(bytes) {
        return strictly(encoding, bytes);
    }
    let chosen = if fallback == CodePage::CentralEuropean { WINDOWS_1250 } else { WINDOWS_1252 };
    for (line, number) in
        bytes.split(|&byte| byte == b'\n' || (byte == b'\r' && !bytes.contains(&b'\n'))).zip(1..)
    {
        if !line.is_ascii() && std::str::from_utf8(line).is_ok() {
            return Err((number, "this line is in UTF-8, and others are in another encoding".into()));
        }
        // A comment may read wrongly. A `#` after a quote may be none.
        let code = line
            .split(|&byte| byte == b'#')
            .next()
            .filter(|code| !code.contains(&b'"') && !code.contains(&b'`'))
            .unwrap_or(line);
        let read = |encoding: &'static Encoding| encoding.decode_without_bom_handling(code).0;
        // A lone letter is more likely a Greek name than an accented Latin one.
        let is_greek = read(WINDOWS_1253).split(|c: char| !c.is_alphabetic()).any(|word| {
            word.chars().count() == 1 && ('Α'..='ω').contains(&word.chars().next().unwrap_or(' '))
        });
        if fallback != CodePage::Western
            && (is_greek || (fallback == CodePage::Unknown && read(WINDOWS_1250) != read(WINDOWS_1252)))
        {
            return Err((number, "this line is not UTF-8, and its encoding is ambiguous: it reads differently in the Windows code pages".into()));
        }
    }
    strictly(chosen, bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unambiguous_encoding_gives_the_same_text() {
        let text = "title = \"Výlov × 2\"\n";
        let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let decomposed = text.nfd().collect::<String>().replace('\n', "\r\n");
        for bytes in [&utf16[..], &[&[0xFF, 0xFE], &utf16[..]].concat(), decomposed.as_bytes()] {
            assert_eq!(decode(bytes, CodePage::Unknown).as_deref(), Ok(text));
        }
        assert_eq!(
            decode(&WINDOWS_1250.encode("\"Výlov\"").0, CodePage::Unknown).as_deref(),
            Ok("\"Výlov\"")
        );
    }

    #[test]
    fn an_ambiguous_letter_is_refused_unless_it_is_in_a_comment_or_the_code_page_is_known() {
        let czech = |text: &str, fallback| decode(&WINDOWS_1250.encode(text).0, fallback);
        assert_eq!(czech("x = 1\ntitle = \"Kořist\"", CodePage::Unknown).unwrap_err().0, 2);
        assert!(czech("x' = 1 # kořist", CodePage::Unknown).unwrap().starts_with("x' = 1 #"));
        assert_eq!(czech("kořist' = 1", CodePage::CentralEuropean).unwrap(), "kořist' = 1");
        assert!(
            czech("# encoding: windows-1250\nkořist' = 1", CodePage::Unknown)
                .unwrap()
                .ends_with("kořist' = 1")
        );
        assert!(decode(&WINDOWS_1253.encode("par α=1").0, CodePage::Unknown).is_err());
    }
}
