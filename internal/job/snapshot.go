package job

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Snapshot returns a copy of the job that runs on its own, by slash-separated path: job.toml as the
// user wrote it but for its paths and seed, the tables under data/, and included files under include/.
func (j *Job) Snapshot() map[string][]byte {
	files := map[string][]byte{}
	edits := copyIncludes(j.includes, "include/", files)
	for _, t := range j.Tables {
		name := t.SavedAs()
		files[name] = t.Content
		edits = append(edits, replace(t.node.get("file"), Quote(name)))
		if !t.node.get("name").exists() && path.Base(strings.TrimSuffix(name, path.Ext(name))) != t.Name {
			edits = append(edits, insertKey(t.node, "name = "+Quote(t.Name)))
		}
	}
	files["job.toml"] = applyEdits(j.root.doc.text, append(edits, j.seedEdits()...))
	return files
}

// SavedAs is the table's file in a snapshot.
func (t *Table) SavedAs() string {
	return "data/" + FileName(t.Name) + FileName("x" + filepath.Ext(t.File))[1:]
}

func copyIncludes(sets []*set, prefix string, files map[string][]byte) []edit {
	var edits []edit
	for _, s := range sets {
		if s.builtIn {
			continue
		}
		nested := copyIncludes(s.includes, "", files)
		name := fmt.Sprintf("%d-%s", len(files)+1, FileName(filepath.Base(s.root.doc.file)))
		files["include/"+name] = applyEdits(s.root.doc.text, nested)
		edits = append(edits, replace(s.from, Quote(prefix+name)))
	}
	return edits
}

func (j *Job) seedEdits() []edit {
	optimizer, seed := j.root.get("optimizer"), strconv.FormatUint(j.Optimizer.Seed, 10)
	switch end := len(j.root.doc.text); {
	case optimizer.get("seed").exists():
		return []edit{replace(optimizer.get("seed"), seed)}
	case j.Optimizer.Seed == 1:
		return nil
	case optimizer.exists():
		return []edit{insertKey(optimizer, "seed = "+seed)}
	default:
		return []edit{{end, end, "\n[optimizer]\nseed = " + seed + "\n"}}
	}
}

// edit replaces a span of a document.
type edit struct {
	start, end int
	text       string
}

func replace(n node, text string) edit {
	p := n.doc.places[n.id]
	return edit{p.start, p.end, text}
}

// insertKey adds an assignment to a table, in whichever of TOML's three ways that is written.
func insertKey(table node, assignment string) edit {
	p := table.doc.places[table.id]
	switch {
	case p.end == 0:
		return edit{p.statement, p.statement, table.key + "." + assignment + "\n"}
	case table.doc.text[p.start] == '[':
		return edit{p.end, p.end, "\n" + assignment}
	case len(table.children("")) > 0:
		assignment += ","
	}
	return edit{p.start + 1, p.start + 1, " " + assignment}
}

func applyEdits(text string, edits []edit) []byte {
	slices.SortFunc(edits, func(a, b edit) int { return b.start - a.start })
	for _, e := range edits {
		text = text[:e.start] + e.text + text[e.end:]
	}
	return []byte(text)
}
