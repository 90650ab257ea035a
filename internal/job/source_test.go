package job

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/thermofit/thermofit/internal/fault"
)

const savedJob = `title = "Müller's \"T\" # 1"
[parameters]
b = { start = 1.5 } # it's a comment
[[data]]
file = "new/table.csv"
kind = "formula"
formula = "b*x"
predict = "y"
`

// loadSaved reads a job from a folder that holds new/table.csv.
func loadSaved(t *testing.T, text string) (*Job, error) {
	t.Helper()
	dir := t.TempDir()
	file := filepath.Join(dir, "job.toml")
	err := errors.Join(os.Mkdir(filepath.Join(dir, "new"), 0o700), os.WriteFile(file, []byte(text), 0o600),
		os.WriteFile(filepath.Join(dir, "new", "table.csv"), []byte("x,y\n1,2\n2,4\n"), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	return Load(file, Overrides{})
}

func changed(old, replacement string) string { return strings.ReplaceAll(savedJob, old, replacement) }

func TestJobsAsEditorsSaveThem(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(changed("\n", "\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"byte-order mark":        "\ufeff" + savedJob,
		"UTF-16":                 utf16,
		"code page":              changed("ü", "\xfc"),
		"old Mac line ends":      changed("\n", "\r"),
		"lone backslashes":       changed("new/table", `.\new\table`),
		"doubled backslashes":    changed("new/table", `new\\table`),
		"backslash in a literal": changed(`"new/table.csv"`, `'new\table.csv'`),
		"escaped letter":         changed("new/table", `new/t\u0061ble`),
		"no-break spaces":        changed(" = ", "\u00a0=\u00a0"),
		"code fence":             "```toml\n" + savedJob + "```\n",
	} {
		j, err := loadSaved(t, text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if j.Title != `Müller's "T" # 1` || len(j.Tables[0].Lines) != 2 {
			t.Errorf("%s: title %q, %d rows", name, j.Title, len(j.Tables[0].Lines))
		}
	}
}

var mistypedJobs = map[string]string{
	changed(`"formula"`, "“formula”"):                    ":6: this is not valid TOML.*curly quotes",
	changed("1.5", "−1.5"):                               ":3: .*typographic minus",
	changed("{ start = 1.5 }", "1,5"):                    ":3: .*decimal point, not a comma",
	changed("1.5", ".5"):                                 ":3: .*a digit on each side",
	changed("Müller", `C:\data`):                         ":1: .*single quotes",
	"a = " + strings.Repeat("[", 100):                    ":1: .*nested more than 32",
	"\n" + strings.Repeat("a.", 100) + "a = 1":           ":2: .*nested more than 32",
	"include = ['job.toml']\n[parameters]\nb = 1\n":      ":1: .*circle",
	"title = \"\"\"\n" + strings.Repeat("[", 100) + "\n": "not valid TOML",
}

func TestMistypedJobsAreExplained(t *testing.T) {
	refused := func(text, want string) {
		if _, err := loadSaved(t, text); err == nil || !regexp.MustCompile("(?s)"+want).MatchString(err.Error()) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for text, want := range mistypedJobs {
		refused(text, want)
	}
	refused(strings.Repeat("#\n", maxDocumentBytes), "limit of 4 MiB")
}

// Any text is a job or a fault, and a job's copy in a run folder is valid TOML.
func FuzzJob(f *testing.F) {
	f.Add(savedJob)
	f.Add(savedJob + "where = 'x > 0'\ntest = 'y in [4]'\ncolumns = { z = 1 }\nconstants = { c = 2 }\n[optimizer]\nseed = 2\n")
	f.Add("each = 'x'\ninclude = ['illbeigi-2011']\n" + changed("{ start = 1.5 }", "{ equals = 'c*2' }\nc = { min = 1, max = 2, log = true, prior = { mean = 1, sd = 1 } }"))
	f.Add("data = [{ file = 'new\\table.csv', kind = 'vle', columns = { 'T [K]' = 1, 'P [bar]' = 'y' }, constants = { x1 = 0.5 }, components = ['CO2', 'N2'] }]")
	for text := range mistypedJobs {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if leavesFolder.MatchString(text) {
			t.Skip("the job may name a file outside the test's folder")
		}
		j, err := loadSaved(t, text)
		if err == nil {
			if _, err := parse("copy", string(j.Snapshot()["job.toml"])); err != nil {
				t.Fatal(err)
			}
			_, err = j.Groups()
		}
		if _, ok := errors.AsType[*fault.Error](err); err != nil && !ok {
			t.Fatalf("%v is not a fault", err)
		}
	})
}

var leavesFolder = regexp.MustCompile(`\.\.|["'\n][/\\]|\\[uUx]|\x00`)
