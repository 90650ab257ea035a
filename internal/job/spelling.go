package job

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/thermofit/thermofit/thermo/params"
)

// FileName makes a user's name safe as a file's on every system.
func FileName(name string) string {
	letters := []rune(name)
	letters = letters[:min(len(letters), 60)]
	for i, r := range letters {
		edge := i == 0 || i == len(letters)-1
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_+,()", r) && (edge || r != '.' && r != ' ') {
			letters[i] = '_'
		}
	}
	return string(letters)
}

// Quote writes text as a TOML string.
func Quote(text string) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String() + `"`
}

// SettingText writes a setting's value as a job would.
func SettingText(s params.Setting) string {
	if s.Counts == nil {
		return Quote(s.Text)
	}
	var counts []string
	for _, group := range slices.Sorted(maps.Keys(s.Counts)) {
		counts = append(counts, fmt.Sprintf("%s = %v", params.Quote(group), s.Counts[group]))
	}
	return "{ " + strings.Join(counts, ", ") + " }"
}
