package table

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
)

const saveAgain = "Save the table as .xlsx or .csv."

// foreignFormats are recognised by their first bytes, only to say what to do about them.
var foreignFormats = []struct{ start, name, remedy string }{
	{"\xd0\xcf\x11\xe0", "a workbook in the old .xls format, or one with a password",
		"Open it in Excel or LibreOffice and save it as .xlsx or .csv, without a password,\nor run: soffice --headless --convert-to xlsx FILE.xls"},
	{"%PDF-", "a PDF document", "Copy its table into a text file or a spreadsheet."},
	{"\x1f\x8b", "compressed with gzip", "Unpack it first."},
	{"\x89PNG", "an image", saveAgain},
	{"\xff\xd8\xff", "an image", saveAgain},
	{"PAR1", "a Parquet file", saveAgain},
	{"{\\rtf", "a document in rich text", saveAgain},
}

var (
	markupStart = regexp.MustCompile(`^\s*<(?:\?xml|!--|(?i:!doctype|html|table)|(?:\w+:)?DataReport)`)
	jsonStart   = regexp.MustCompile(`^\s*(?:\[\s*)?\{\s*"`)
)

// fields returns the file's columns, as text under their headings.
func (r *reader) fields(content []byte) ([]*field, error) {
	if err := r.checkOptions(); err != nil {
		return nil, err
	}
	if isZip(content) {
		return r.workbookFields(content)
	}
	text, err := r.decode(content)
	switch {
	case err != nil:
		return nil, err
	case markupStart.MatchString(text):
		return r.thermoMLFields(text)
	case jsonStart.MatchString(text):
		return nil, fault.At(r.File, 0, "this is JSON, not a table").Fix(saveAgain + " Of a ThermoML record, use the .xml file.")
	case strings.TrimSpace(text) == "":
		return nil, fault.At(r.File, 0, "the file is empty")
	case r.opt.Sheet != "":
		r.warn(0, "this is a text table, so sheet = %q has no effect", r.opt.Sheet)
	}
	rows, err := r.textRows(text)
	if err != nil {
		return nil, err
	}
	return r.gridFields(rows)
}

func isZip(content []byte) bool { return bytes.HasPrefix(content, []byte("PK\x03\x04")) }

var declaredEncoding = regexp.MustCompile(`^<\?xml[^>]{0,100}encoding=["']((?i:iso|windows|cp|latin)[\w-]+)`)

func (r *reader) decode(content []byte) (string, error) {
	for _, format := range foreignFormats {
		if bytes.HasPrefix(content, []byte(format.start)) {
			return "", fault.At(r.File, 0, "this is %s, which cannot be read", format.name).Fix("%s", format.remedy)
		}
	}
	encoding := r.opt.Encoding
	if m := declaredEncoding.FindSubmatch(content); m != nil && encoding == "" {
		encoding = string(m[1])
	}
	text, note, err := DecodeText(r.File, content, encoding)
	if r.codePage = note == assumedCodePage; r.codePage {
		r.warn(0, `%s; if its text looks wrong, name the code page in the job, as in encoding = "windows-1251"`, note)
	} else if note != "" {
		r.note("%s", note)
	}
	return text, err
}
