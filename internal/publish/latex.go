package publish

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// After \begin{document}, LaTeX gives \documentclass and \usepackage the same meaning.
const preamble = `% Compile this file as it is, or \input it into a document that loads booktabs and longtable.
\ifx\documentclass\usepackage
  \def\thermofitend{}
\else
  \documentclass[a4paper]{article}
  \usepackage[margin=20mm]{geometry}
  \usepackage{booktabs,longtable}
  \def\thermofitend{\end{document}}
  \begin{document}
\fi
`

// otherCharacter sets what pdfLaTeX lacks by its number, and leaves it to LuaLaTeX and XeLaTeX.
const otherCharacter = `\providecommand{\thermofitchar}[2]{\ifdefined\Umathcode #2\else [U+#1]\fi}` + "\n"

// typeSizes has the mean width of a character in each size of a 10 pt document, from the largest.
var typeSizes = []struct {
	command string
	width   float64
}{{`\small`, 4.7}, {`\footnotesize`, 4.3}, {`\scriptsize`, 4}, {`\tiny`, 3.4}}

// fits reports whether so many characters fit across the page, beside the gaps between the columns.
func (t captioned) fits(characters int, width float64) bool {
	const page, gap = 483, 8 // pt
	return float64(characters)*width+gap*float64(len(t.Columns)) <= page
}

var latexSymbols = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `\texttt{"}`, '`': `\textasciigrave{}`, '±': `$\pm$`, '×': `$\times$`, '−': `$-$`, '·': `$\cdot$`, '°': `$^\circ$`,
	'≤': `$\le$`, '≥': `$\ge$`, '≈': `$\approx$`, '–': `--`, '—': `---`, '…': `\dots{}`, '‘': "`", '’': `'`, '“': "``", '”': `''`,
	'\u212b': `\AA{}`, 'Å': `\AA{}`, 'µ': `$\mu$`, '²': `$^2$`, '³': `$^3$`, 'Δ': `$\Delta$`, 'Ω': `$\Omega$`, 'Σ': `$\Sigma$`,
	'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`, 'ε': `$\varepsilon$`, 'θ': `$\theta$`, 'κ': `$\kappa$`,
	'λ': `$\lambda$`, 'μ': `$\mu$`, 'π': `$\pi$`, 'ρ': `$\rho$`, 'σ': `$\sigma$`, 'τ': `$\tau$`, 'φ': `$\varphi$`, 'ω': `$\omega$`,
}

// accented are the letters beyond ASCII that pdfLaTeX sets without any package.
const accented = "ÀÁÂÃÄÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĆćČčĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŮůŰűŹźŻżŽž"

// latexText keeps text from becoming markup.
func latexText(text string) string {
	var b strings.Builder
	before := ' '
	for _, r := range withoutControls(text) {
		symbol, special := latexSymbols[r]
		switch {
		case special:
			b.WriteString(symbol)
		case r == '-' && before == '-', b.Len() == 0 && (r == '[' || r == '*'): // no ligature, and no argument to a \\ before
			b.WriteString("{}" + string(r))
		case r >= '₀' && r <= '₉':
			fmt.Fprintf(&b, "$_%d$", r-'₀')
		case r < utf8.RuneSelf || strings.ContainsRune(accented, r):
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, `\thermofitchar{%04X}{%c}`, r, r)
		}
		before = r
	}
	return b.String()
}

// latexCell sets the numbers in a cell with a true minus sign and powers of ten.
func latexCell(cell string, numeric bool) string {
	words := strings.Split(cell, " ")
	if interval := len(words) == 3 && words[1] == "to"; !numeric && !interval {
		if strings.HasPrefix(cell, "  ") {
			return `\quad ` + latexText(cell)
		}
		return latexText(cell)
	}
	for i, word := range words {
		_, err := strconv.ParseFloat(word, 64)
		mantissa, exponent, scientific := strings.Cut(strings.ToLower(word), "e")
		switch power, _ := strconv.Atoi(exponent); {
		case err != nil || strings.Trim(word, "0123456789+-.eE") != "":
			words[i] = latexText(word)
		case scientific:
			words[i] = fmt.Sprintf(`$%s\times10^{%d}$`, mantissa, power)
		case word[0] == '-':
			words[i] = "$" + word + "$"
		}
	}
	return strings.Join(words, " ")
}

func (p paper) latex() []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, "\n\\section*{%s}\n", latexText(p.title))
	for _, caution := range p.cautions {
		fmt.Fprintf(&b, "\n\\noindent\\emph{%s}\n", latexText(caution))
	}
	for _, t := range p.tables {
		if len(t.Rows) == 0 {
			fmt.Fprintf(&b, "\n\\noindent %s\n", latexText(t.caption))
		} else {
			t.latex(&b)
		}
	}
	if len(p.references) > 0 {
		fmt.Fprintf(&b, "\n\\noindent Models: %s.\n", latexText(strings.Join(p.references, "; ")))
	}
	head := preamble
	if bytes.Contains(b.Bytes(), []byte(`\thermofitchar`)) {
		head += otherCharacter
	}
	return []byte(head + b.String() + "\n\\thermofitend\n")
}

func (t captioned) latex(b *bytes.Buffer) {
	size, columns, headers := t.layout()
	fmt.Fprintf(b, "\n\\begingroup%s\\setlength{\\tabcolsep}{4pt}\\setlength{\\LTcapwidth}{\\linewidth}\n\\begin{longtable}{%s}\n", size, columns)
	head := "\\toprule\n" + strings.Join(headers, " & ") + " \\\\\n\\midrule\n"
	fmt.Fprintf(b, "\\caption{%s} \\\\\n%s\\endfirsthead\n%[2]s\\endhead\n\\bottomrule\n\\endfoot\n", latexText(t.caption), head)
	for _, cells := range t.Rows {
		for i, cell := range cells {
			if i > 0 {
				b.WriteString(" & ")
			}
			b.WriteString(latexCell(cell, t.Columns[i].Numeric))
		}
		b.WriteString(" \\\\\n")
	}
	b.WriteString("\\end{longtable}\n\\endgroup\n")
}

// layout makes a table fit the page: it wraps long text, then stacks the headers' words, then shrinks the type.
func (t captioned) layout() (size, columns string, headers []string) {
	const longest = 34 // characters in a line of a cell
	flat, stacked := 0, 0
	for i, column := range t.Columns {
		width, letter := 0, "l"
		for _, cells := range t.Rows {
			width = max(width, utf8.RuneCountInString(cells[i]))
			if column.Numeric && strings.Contains(cells[i], "e") {
				width = max(width, len(cells[i])+4)
			}
		}
		if column.Numeric {
			letter = "r"
		} else if width > longest {
			width, letter = longest, "p{17em}"
		}
		columns, flat = columns+letter, flat+max(width, utf8.RuneCountInString(column.Header))
		for _, word := range strings.Fields(column.Header) {
			width = max(width, utf8.RuneCountInString(word))
		}
		stacked += width
	}
	for _, column := range t.Columns {
		header, words := latexText(column.Header), strings.Fields(column.Header)
		if !t.fits(flat, typeSizes[0].width) && column.Numeric && len(words) > 1 {
			for i, word := range words {
				words[i] = latexText(word)
			}
			header = `\begin{tabular}[b]{@{}r@{}}` + strings.Join(words, `\\`) + `\end{tabular}`
		}
		headers = append(headers, header)
	}
	for _, candidate := range typeSizes {
		if size = candidate.command; t.fits(stacked, candidate.width) {
			break
		}
	}
	return size, columns, headers
}
