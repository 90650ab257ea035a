package job

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/thermofit/thermofit/internal/fault"
)

// Limits on a job or a set, far above real use. The TOML library's time grows with the square of the nesting.
const (
	maxDocumentBytes = 4 << 20
	maxNesting       = 32 // brackets around a value, or parts of a dotted key
)

var (
	// lexeme matches a comment or a string.
	lexeme = regexp.MustCompile(`^(?:#.*|"""(?s:\\.|[^\\])*?"{3,5}|'''(?s:.)*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*')`)
	// pathKey matches the text before the value of a key that names files.
	pathKey = regexp.MustCompile(`(?:^|[\s{,])(?:file|include)\s*=$`)
	// escape matches the escapes that make sense in a path, and then any other backslash.
	escape = regexp.MustCompile(`\\\\|\\"|\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8}|\\`)
)

// mend undoes what Windows and web pages do to a document, and keeps its lines. A lone backslash in
// a quoted path separates folders: TOML would read "runs\new" with a line break. Outside strings, any
// kind of space is a space, and the fence of a Markdown code block is nothing.
func mend(file, text string) (string, error) {
	var out []byte
	line, depth, dots, inPath := 1, 0, 0, false
	for text != "" {
		token := nextLexeme(text)
		text, line = text[len(token):], line+strings.Count(token, "\n")
		switch r, _ := utf8.DecodeRuneInString(token); {
		case r == '"' && inPath && !strings.HasPrefix(token, `"""`):
			token = escape.ReplaceAllStringFunc(token, slashIfAlone)
		case r == '`' && len(token) > 1 && (len(out) == 0 || out[len(out)-1] == '\n'):
			token = ""
		case r == '=':
			inPath, dots = pathKey.MatchString(string(out[max(0, len(out)-40):])+token), 0
		case r == '[' || r == '{':
			depth++
		case r == ']' || r == '}':
			depth--
		case r == '.':
			dots++
		case r == '\n' || r == ',':
			dots = 0
		case r > unicode.MaxASCII && (unicode.IsSpace(r) || r == '\u200b'):
			token = " "
		}
		if depth > maxNesting || dots > maxNesting {
			return "", fault.At(file, line, "this is nested more than %d deep", maxNesting).Fix("look for a bracket that is not closed")
		}
		out = append(out, token...)
	}
	return string(out), nil
}

// nextLexeme returns a comment, a string, a code fence or one character. A string that is not closed
// takes the rest of the text, which the TOML library will refuse.
func nextLexeme(text string) string {
	if strings.HasPrefix(text, "```") {
		fence, _, _ := strings.Cut(text, "\n")
		return fence
	}
	if !strings.Contains(`#"'`, text[:1]) {
		_, size := utf8.DecodeRuneInString(text)
		return text[:size]
	}
	if token := lexeme.FindString(text); token != "" && (len(token) > 2 || !strings.HasPrefix(text, token+token[:1]) || token[0] == '#') {
		return token
	}
	return text
}

func slashIfAlone(escaped string) string {
	if escaped == `\` {
		return "/"
	}
	return escaped
}

// slips are the usual causes of a syntax error, by what the line holds outside its strings.
var slips = []struct {
	sign   *regexp.Regexp
	remedy string
}{
	{regexp.MustCompile(`[“”„‘’«»]`), `the line has curly quotes, as word processors write them: retype them as straight ones, " or '`},
	{regexp.MustCompile(`[−–—]`), "the line has a typographic minus or dash: retype it as -"},
	{regexp.MustCompile(`=\s*[-+]?\d+,\d`), "write numbers with a decimal point, not a comma: 0.5"},
	{regexp.MustCompile(`=\s*[-+]?(?:\.\d|\d+\.(?:\D|$))`), "a decimal point needs a digit on each side: 0.5 or 5.0"},
}

var quotedOrComment = regexp.MustCompile(`"[^"]*"|'[^']*'|#.*`)

// explain says how to mend the line of a syntax error.
func explain(text string, line int) string {
	lines := strings.Split(text, "\n")
	if line >= 1 && line <= len(lines) {
		bare := quotedOrComment.ReplaceAllString(lines[line-1], "")
		for _, slip := range slips {
			if slip.sign.MatchString(bare) {
				return slip.remedy
			}
		}
		if strings.Contains(lines[line-1], `\`) {
			return `a backslash in "double quotes" starts an escape: use 'single quotes', and save the file as UTF-8`
		}
	}
	return `put text in quotes, write numbers like 0.5 or 1e6, and quote a name that has a comma or space: kihara."1,4-dioxane".sigma`
}
