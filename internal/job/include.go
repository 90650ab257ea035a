package job

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/configs"
	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/objective"
	"github.com/thermofit/thermofit/thermo"
)

// A set may include others, to this depth and this number in all.
const (
	maxIncludeDepth = 16
	maxIncludes     = 1000
)

// set is an included parameter set.
type set struct {
	layer
	name     string // as it was included
	builtIn  bool
	fitted   bool // by this product, under exactly its [model]
	root     node
	from     node // the string that includes it
	includes []*set
}

// flatten lists sets in the order in which they are laid down.
func flatten(sets []*set) []*set {
	var all []*set
	for _, s := range sets {
		all = append(append(all, flatten(s.includes)...), s)
	}
	return all
}

// readIncludes reads what root includes. chain is the files that led to it.
func readIncludes(root node, chain []string) ([]*set, error) {
	var sets []*set
	count := 0
	for _, item := range root.get("include").items() {
		if item.text(); root.doc.err != nil {
			return nil, root.doc.err
		}
		s, err := readSet(item, chain)
		if err != nil {
			return nil, err
		}
		sets = append(sets, s)
		if count += 1 + len(flatten(s.includes)); count > maxIncludes {
			return nil, item.fault("more than %d sets are included", maxIncludes).Fix("merge some of them")
		}
	}
	return sets, nil
}

func readSet(item node, chain []string) (*set, error) {
	s := &set{name: item.text(), from: item}
	var err error
	if content, ok := configs.Set(s.name); ok {
		s.builtIn = true
		s.root, err = parse(s.name, string(content))
	} else {
		s.root, chain, err = readSetFile(item, chain)
	}
	if err != nil {
		return nil, err
	}
	root := s.root
	if root.get("data").exists() {
		return nil, item.fault("%s is a job, not a parameter set", s.name).Fix("run it, and include its run folder")
	}
	root.allow("", "format", "title", "source", "include", "model", "parameters", "sources", "origin")
	checkFormat(root)
	s.fitted = root.get("origin").exists()
	s.layer = readLayer(root, cmp.Or(root.get("source").text(), s.name))
	s.attribute()
	if root.doc.err != nil {
		return nil, root.doc.err
	}
	s.includes, err = readIncludes(root, chain)
	return s, err
}

// attribute marks the entries as the set's, and gives each the longest matching one of its [sources].
func (s *set) attribute() {
	sources := map[string]string{}
	for _, source := range s.root.get("sources").children("[sources]") {
		sources[source.key] = source.text()
	}
	for i := range s.entries {
		e := &s.entries[i]
		if e.Fit != nil || e.Equals != "" {
			s.root.fail(e.node.fault("%s is not a fixed value, and a set holds only those", e.spelling).Fix("fit or tie it in the job"))
		}
		e.set, e.Optional = s, true
		for prefix := e.Path; prefix != ""; prefix = prefix[:max(0, strings.LastIndexByte(prefix, '.'))] {
			if source, ok := sources[prefix]; ok {
				e.Source = source
				break
			}
		}
	}
}

func readSetFile(item node, chain []string) (node, []string, error) {
	file := resolve(item)
	info, err := os.Stat(file)
	if err != nil {
		return node{}, nil, item.fault("%q is neither a built-in set nor a file or run folder; did you mean %q?", item.text(), fault.Nearest(item.text(), configs.Sets())).
			Fix("the built-in sets are %s; a path is relative to this file", strings.Join(configs.Sets(), ", "))
	}
	if info.IsDir() {
		if groups, _ := os.ReadDir(filepath.Join(file, "parameters")); len(groups) > 0 {
			return node{}, nil, item.fault("the run %s has one set for each group", item.text()).
				Fix("include one of them, such as %q", item.text()+"/parameters/"+groups[0].Name())
		}
		file = filepath.Join(file, "parameters.toml")
		if _, err := os.Stat(file); err != nil {
			return node{}, nil, item.fault("the folder %s has no parameters.toml", item.text()).Fix("include a finished run folder, or a set's file")
		}
	}
	identity, err := filepath.EvalSymlinks(file)
	if err == nil {
		identity, err = filepath.Abs(identity)
	}
	switch {
	case err != nil:
		return node{}, nil, item.fault("%v", err)
	case slices.Contains(chain, identity):
		return node{}, nil, item.fault("the includes go round in a circle, back to %s", item.text()).Fix("remove this include")
	case len(chain) >= maxIncludeDepth:
		return node{}, nil, item.fault("the includes are nested more than %d deep", maxIncludeDepth).Fix("include the sets side by side")
	}
	root, err := readDocument(file)
	return root, append(slices.Clip(chain), identity), err
}

// ModelKeys spells out model choices under their keys in [model].
func ModelKeys(m thermo.Model) [][2]string {
	return [][2]string{{"fluid", m.Fluid}, {"liquid", m.Liquid}, {"vapor", m.Vapor}, {"hydrate", m.Hydrate}, {"dissolved-gas", strconv.FormatBool(m.DissolvedGas)}}
}

// mismatches warns of each set whose numbers are read under other model choices than its own. A
// paper's set is mostly constants that hold under any model, so only its kij count.
func (j *Job) mismatches(problem *objective.Problem) []string {
	read := map[*set]bool{}
	for _, path := range problem.Paths() {
		if e := j.entries[path]; e.set != nil && (e.set.fitted || strings.HasPrefix(path, "kij.")) {
			read[e.set] = true
		}
	}
	var warnings []string
	for _, s := range flatten(j.includes) {
		for _, choice := range ModelKeys(j.Model) {
			key, own := choice[0], s.model[choice[0]]
			if read[s] && own != "" && own != choice[1] && (s.fitted || key == "fluid") {
				warnings = append(warnings, fmt.Sprintf("the set %s was made for %s = %s, and this job uses %s: its values may not transfer", s.name, key, own, choice[1]))
			}
		}
	}
	return warnings
}
