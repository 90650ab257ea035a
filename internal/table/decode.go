package table

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/thermofit/thermofit/internal/fault"
)

const assumedCodePage = "not UTF-8, so read as windows-1252"

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)

	// byteOrderMarks lists UTF-32 first, because its mark begins with that of UTF-16.
	byteOrderMarks = []struct {
		mark, name string
		encoding   encoding.Encoding
	}{
		{"\xff\xfe\x00\x00", "UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{"\x00\x00\xfe\xff", "UTF-32", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"\xff\xfe", "UTF-16", utf16LE},
		{"\xfe\xff", "UTF-16", utf16BE},
		{"\xef\xbb\xbf", "UTF-8", unicode.UTF8},
	}

	// Marks turn up inside files that were joined, and Ctrl-Z ends those from DOS programs.
	lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\ufeff", "", "\x1a", "")
)

// DecodeText returns a file's content as UTF-8 whose lines end in \n, and a note on its encoding
// unless that is plain UTF-8. A byte-order mark overrides the named encoding; "" means detect.
func DecodeText(file string, content []byte, encoding string) (text string, note string, err error) {
	chosen, note := detectEncoding(content)
	if encoding != "" {
		named := encodingNamed(encoding)
		if named == nil {
			return "", "", fault.At(file, 0, "unknown encoding %q", encoding).Fix(encodingAdvice)
		}
		if !strings.HasSuffix(note, "mark") {
			chosen, note = named, "encoding "+encoding
		}
	}
	if note == assumedCodePage && isMostlyUTF8(content) {
		chosen, content = nil, mendUTF8(content)
	}
	if chosen != nil {
		if content, err = chosen.NewDecoder().Bytes(content); err != nil {
			return "", "", fault.At(file, 0, "cannot decode the text: %v", err).Fix("Save the file as UTF-8.")
		}
	}
	text = strings.TrimRight(lineEnds.Replace(string(content)), "\x00")
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", "", fault.At(file, 1+strings.Count(text[:at], "\n"), "this is not a text file: it holds a zero byte").
			Fix("Save it as text in UTF-8.")
	}
	return text, note, nil
}

const encodingAdvice = `Use a name such as "utf-8", "utf-16le", "windows-1252", "windows-1251", "macintosh" or "gbk".`

// otherEncodingNames are those that Windows and Python use and the registries lack.
var otherEncodingNames = map[string]string{
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874",
	"latin-1": "latin1", "utf-8-sig": "utf-8", "mac-roman": "macintosh",
}

func encodingNamed(name string) encoding.Encoding {
	if registered, ok := otherEncodingNames[strings.ToLower(name)]; ok {
		name = registered
	}
	if found, err := htmlindex.Get(name); err == nil {
		return found
	}
	found, _ := ianaindex.IANA.Encoding(name) // nil when unknown or unsupported
	return found
}

// detectEncoding returns nil for plain UTF-8.
func detectEncoding(content []byte) (encoding.Encoding, string) {
	for _, m := range byteOrderMarks {
		if bytes.HasPrefix(content, []byte(m.mark)) {
			return m.encoding, m.name + " with a byte-order mark"
		}
	}
	// Latin text in UTF-16 has a zero in every second byte.
	sample := content[:min(len(content), 1024)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(sample)/4 && zeros[0] <= zeros[1]/8:
		return utf16LE, "UTF-16"
	case zeros[0] > len(sample)/4 && zeros[1] <= zeros[0]/8:
		return utf16BE, "UTF-16"
	case utf8.Valid(content):
		return nil, ""
	}
	return charmap.Windows1252, assumedCodePage
}

// isMostlyUTF8 recognises a UTF-8 file to which an editor added a few letters of a code page.
func isMostlyUTF8(content []byte) bool {
	balance := 0
	for _, r := range string(content) {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance >= 0
}

func mendUTF8(content []byte) []byte {
	mended := make([]byte, 0, len(content))
	for i, r := range string(content) {
		if r == utf8.RuneError {
			r = charmap.Windows1252.DecodeByte(content[i])
		}
		mended = utf8.AppendRune(mended, r)
	}
	return mended
}
