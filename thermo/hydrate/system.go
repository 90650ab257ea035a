package hydrate

import (
	_ "embed"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/params"
)

//go:embed formers.csv
var formersText string

var formers = constants.New(formersText, 1)

// System names the compounds that meet, by their canonical names.
type System struct {
	Gas       []string // free of water and of the promoter
	Aqueous   []string // water first; a solute that is not the promoter is an inhibitor
	Promoter  string   // dissolved if it is among Aqueous, and otherwise an excess liquid; may be empty
	Structure string   // sI, sII or sH; empty for the most stable
}

func (s System) excessPromoter() bool {
	return s.Promoter != "" && !slices.Contains(s.Aqueous, s.Promoter)
}

func refuse(remedy, format string, args ...any) error {
	return &params.Error{Problem: fmt.Sprintf(format, args...), Remedy: remedy}
}

func (s System) check(store *params.Store) error {
	switch {
	case len(s.Gas) == 0 || len(s.Aqueous) == 0 || s.Aqueous[0] != components.Water:
		return refuse("name at least one gas, and water first in the aqueous phase", "a hydrate needs gas and water")
	case slices.Contains(s.Gas, components.Water):
		return refuse("give the gas free of water", "the gas holds water")
	case s.Promoter == components.Water:
		return refuse("name the large guest, or leave the promoter out", "water cannot be the promoter")
	case slices.Contains(s.Gas, s.Promoter):
		return refuse("give the gas free of the promoter, or leave the promoter out", "%s is both the promoter and part of the gas", s.Promoter)
	case s.excessPromoter() && components.MixesWithWater(s.Promoter):
		return refuse(fmt.Sprintf(`give its concentration in a column such as "x %s", or as constants = { "x %[1]s" = 0.05 }`, s.Promoter),
			"%s mixes with water, so it cannot be an excess liquid", s.Promoter)
	}
	for _, st := range allStructures {
		largest := st.cages[len(st.cages)-1].name
		path := params.Path("langmuir", s.Promoter, st.name, largest)
		if st.name == s.Structure && store.Has(params.Path("langmuir", s.Promoter)) && !store.Has(path) && !hasKihara(store, s.Promoter, largest) {
			return refuse(fmt.Sprintf("give %s.A and B, or choose another structure", params.Quote(path)), "%s has no Langmuir constant in %s", s.Promoter, st.name)
		}
	}
	for _, name := range s.Aqueous[1:] {
		if err := s.checkSolute(store, name); err != nil {
			return err
		}
	}
	return nil
}

var saltName = regexp.MustCompile(`^(li|na|k|mg|ca|ba|zn|nh4)2?(f|cl|br|i|no3|so4|co3|hco3|cooh|hcoo)2?$|^tba[bcf]$|salt|brine|seawater|` +
	`^(lithium|sodium|potassium|magnesium|calcium)-|ammonium|phosphonium`)

func (s System) checkSolute(store *params.Store, name string) error {
	defined := slices.ContainsFunc([]string{"component", "cpa", "nrtl"}, func(family string) bool { return store.Has(params.Path(family, name)) })
	switch {
	case slices.Contains(s.Gas, name):
		return refuse("remove its x, w or m column: the model works out how much gas dissolves", "%s is both in the gas and a solute", name)
	case saltName.MatchString(name):
		return refuse("leave out the rows that hold it, and its column", "%s is a salt, and there is no model for electrolytes", name)
	case name == s.Promoter:
	case !components.Known(name) && !defined:
		return refuse(fmt.Sprintf("check its spelling, or define it with %s and the like; salts cannot be modelled", params.Quote(params.Path("component", name, "M"))),
			"the solute %s is not a known compound", name)
	case strings.HasPrefix(formers.Find(name).Text("structure"), "s"):
		store.Warn("%s forms hydrates, but is taken as an inhibitor only; set promoter = %[1]q to let it into the cages", name)
	}
	return nil
}

// guests lists the gases that enter cages, then the promoter. A non-former is a guest only if it is given parameters.
func (s System) guests(store *params.Store) []guest {
	var guests []guest
	for _, name := range s.Gas {
		given := slices.ContainsFunc([]string{"kihara", "langmuir", "chen-guo"}, func(family string) bool { return store.Has(params.Path(family, name)) })
		if given || formers.Find(name).Text("structure") != "none" {
			guests = append(guests, guest{name: name})
		}
	}
	if s.Promoter != "" {
		guests = append(guests, guest{name: s.Promoter, promoter: true})
	}
	return guests
}

// promoted returns the structures that the promoter may form: the one asked for, else those that its
// paths name, else the one it is known for, else sII and sH.
func (s System) promoted(store *params.Store, model string) []string {
	if s.Structure != "" || s.Promoter == "" {
		return []string{s.Structure}
	}
	var named []string
	for _, st := range allStructures {
		paths := []string{params.Path("langmuir", s.Promoter, st.name), params.Path("kihara", s.Promoter, st.cages[len(st.cages)-1].name)}
		if model == "chen-guo" {
			paths = []string{params.Path("chen-guo", s.Promoter, st.name)}
		}
		if slices.ContainsFunc(paths, store.Has) {
			named = append(named, st.name)
		}
	}
	if len(named) > 0 {
		return named
	}
	if known := formers.Find(s.Promoter).Text("structure"); strings.HasPrefix(known, "s") {
		return []string{known}
	}
	store.Warn(`the structure that %s forms is not given, so each point takes the most stable one; set structure = "sII" or "sH" if it is known`, s.Promoter)
	return []string{structureII.name, structureH.name}
}

// candidate is a structure that may form.
type candidate struct {
	lattice
	analytic  differentiable // the same lattice, or nil
	structure *structure
}

// candidates builds the structures that compete. Without the promoter, a gas still forms sI and sII.
func (s System) candidates(store *params.Store, name string, guests []guest) ([]candidate, error) {
	model, err := findModel(name, s.Structure)
	if err != nil {
		return nil, err
	}
	promoted := s.promoted(store, name)
	var candidates []candidate
	for _, st := range model.structures {
		barred := s.Promoter == "" || !slices.Contains(promoted, st.name)
		if s.Structure != "" && s.Structure != st.name || barred && st == structureH {
			continue
		}
		admitted := slices.Clone(guests)
		if s.Promoter != "" {
			admitted[len(admitted)-1].barred = barred
		}
		l, err := model.build(store, st, admitted)
		if err != nil {
			return nil, err
		}
		if l != nil {
			analytic, _ := l.(differentiable)
			candidates = append(candidates, candidate{l, analytic, st})
		}
	}
	if s.Promoter == "" && len(candidates) > 1 && slices.Equal(s.Gas, []string{"methane"}) && favorsStructureII(candidates[1].lattice) {
		store.Warn(`the built-in vdwp constants are meant for promoters, and put methane in sII although it forms sI; set structure, or include a set for gases`)
	}
	return candidates, s.checkCandidates(name, candidates, promoted)
}

func (s System) checkCandidates(model string, candidates []candidate, promoted []string) error {
	switch {
	case s.Structure == structureH.name && s.Promoter == "":
		return refuse("name the promoter, or choose another structure", "sH needs a promoter in its largest cage")
	case len(candidates) == 0:
		return refuse("add a hydrate former, give its parameters, or choose another structure",
			"under %s, %s forms no %s", model, strings.Join(s.Gas, " + "), strings.TrimSpace(s.Structure+" hydrate"))
	case s.Promoter != "" && !slices.ContainsFunc(candidates, func(c candidate) bool { return slices.Contains(promoted, c.structure.name) }):
		return refuse(`choose hydrate = "vdwp" or "chen-guo"`, "%s forms %s, which the %s model lacks", s.Promoter, promoted[0], model)
	}
	return nil
}

// findModel returns a model that has the structure, if one is named.
func findModel(name, structureName string) (latticeModel, error) {
	model, known := latticeModels[name]
	if !known {
		return model, refuse("choose from "+strings.Join(slices.Sorted(maps.Keys(latticeModels)), ", "), "there is no hydrate model %q", name)
	}
	var names []string
	for _, s := range model.structures {
		names = append(names, s.name)
	}
	if structureName != "" && !slices.Contains(names, structureName) {
		return model, refuse("choose from "+strings.Join(names, ", "), "the %s model has no structure %q", name, structureName)
	}
	return model, nil
}

// Langmuir returns a guest's Langmuir constant, in 1/Pa at T and low pressure, in a cage such as
// "51264" of a structure such as "sII". It is 0 for a cage that the guest's parameters leave out.
// It is an error if parameters are missing, or if the model has no such constant, as Chen-Guo has
// none for the largest cage. Whether a guest is a promoter, and so kept out of the smaller cages, is the caller's to know.
func Langmuir(store *params.Store, model, guestName, structureName, cageName string, T float64) (float64, error) {
	m, err := findModel(model, structureName)
	if err != nil {
		return 0, err
	}
	for _, s := range m.structures {
		index := slices.IndexFunc(s.cages, func(c cage) bool { return c.name == cageName })
		if s.name != structureName || index < 0 {
			continue
		}
		l, err := m.build(store, s, []guest{{name: guestName, promoter: index == len(s.cages)-1}})
		if l == nil || err != nil {
			return 0, err
		}
		l.prepare(true)
		if c := l.langmuir(index, 0, T); !math.IsNaN(c) {
			return c, nil
		}
		return 0, refuse("give the guest's parameters, or use a model with Kihara or langmuir paths",
			"the %s model has no Langmuir constant for %s in the %s cage of %s", model, guestName, cageName, structureName)
	}
	return 0, refuse("name 512, 51262 (sI), 51264 (sII), 435663 or 51268 (sH)", "%s has no cage %q", structureName, cageName)
}
