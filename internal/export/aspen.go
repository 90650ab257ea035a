package export

import (
	"bytes"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// PROP-DATA paragraphs for the input file of Aspen Plus.
func init() {
	formats["aspen"] = format{
		tool: "Aspen Plus", file: "aspen.inp", write: writeAspen, name: byAspenID,
		parts: []part{nrtlPart, fluidPart, vaporPart}, fluids: cubics, pairsOnly: true,
		nrtl: nrtlForm{tau: terms{inverse, constant, linear, logarithm}, slope: true}, kij: []terms{{constant, linear, inverse}},
	}
}

const longestAspenID = 8

var (
	aspenID       = regexp.MustCompile(`^[A-Z0-9][A-Z0-9+-]{0,7}$`)
	notInAspenIDs = regexp.MustCompile(`[^A-Z0-9]`)
)

// byAspenID makes an ID from the name, since each simulation has its own.
func byAspenID(w *writer, name, chosen string) (string, error) {
	if chosen != "" {
		if !aspenID.MatchString(strings.ToUpper(chosen)) {
			return "", refuse("%q cannot be a component ID in Aspen Plus", chosen).Fix("use up to %d letters, digits and hyphens", longestAspenID)
		}
		return strings.ToUpper(chosen), nil
	}
	stem := notInAspenIDs.ReplaceAllString(strings.ToUpper(name), "")
	if short := toolNames()[[2]string{"neqsim", name}]; len(stem) > longestAspenID && aspenID.MatchString(short) {
		stem = short // a formula or an abbreviation, such as CO2 or MEG
	}
	if stem == "" || stem[0] < 'A' {
		stem = "C" + stem
	}
	taken := slices.Concat(slices.Collect(maps.Values(w.names)), each(slices.Collect(maps.Values(w.options.Names)), strings.ToUpper))
	id := stem[:min(len(stem), longestAspenID)]
	for n := 2; slices.Contains(taken, id); n++ {
		suffix := strconv.Itoa(n)
		id = stem[:min(len(stem), longestAspenID-len(suffix))] + suffix
	}
	w.warn("%s is a guess at the ID in your COMPONENTS paragraph: set it with --name %s", id, quote(name+"=ID"))
	return id, nil
}

func writeAspen(w *writer) error {
	var nrtl, kij, vapors [][]string
	// The limits are whole kelvins around the span, so that they differ for a single temperature too.
	limits := numbers(math.Ceil(w.span().Min-1), math.Floor(w.span().Max+1))
	for d := range 2 {
		for _, p := range w.nrtl {
			tau := p.tau[d]
			values := numbers(tau[constant], tau[inverse], p.alpha[d], p.slope[d], tau[logarithm], tau[linear])
			nrtl = append(nrtl, slices.Concat([]string{"BPVAL"}, w.theirs(p.direction(d)), values, limits))
		}
		for _, k := range w.kij {
			kij = append(kij, slices.Concat([]string{"BPVAL"}, w.theirs(k.direction(d)), numbers(k.k[constant], k.k[linear], k.k[inverse]), limits))
			if k.k[inverse] != 0 {
				w.warn("the third element of the kij of %s is written for k3/T; descriptions of Aspen Plus differ on that, so check it in your version's help", k)
			}
		}
	}
	for _, v := range w.vapors {
		vapors = append(vapors, slices.Concat([]string{"PVAL", w.names[v.name]}, numbers(v.c[:]...), limits))
	}
	b := bytes.NewBufferString("; Written by thermofit, and not tested in Aspen.\n")
	writeParagraph(b, "NRTL", nrtl)
	writeParagraph(b, map[string]string{"PR": "PRKBV", "SRK": "RKSKBV"}[w.cubic()], kij)
	writeParagraph(b, "PLXANT", vapors)
	w.listCritical()
	w.load("Paste the paragraphs of %s into your Aspen Plus input file, in place of any with the same names", w.add("", b.Bytes()))
	w.warn("this format is not tested in Aspen Plus: compare a calculated point with `fit predict`")
	return nil
}

// writeParagraph continues with & a line that would reach column 80.
func writeParagraph(b *bytes.Buffer, parameter string, lines [][]string) {
	const width = 76
	if lines == nil {
		return
	}
	b.WriteString("\nPROP-DATA " + parameter + "-1\n    IN-UNITS SI\n    PROP-LIST " + parameter + "\n")
	for _, words := range lines {
		line := "   "
		for _, word := range words {
			if len(line)+1+len(word) > width {
				b.WriteString(line + " &\n")
				line = "       "
			}
			line += " " + strings.ToUpper(word)
		}
		b.WriteString(line + "\n")
	}
}
