package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
)

// Exact by definition (NIST Special Publication 811, appendix B).
const (
	atmosphere = 101325.0
	gravity    = 9.80665
	psi        = 0.45359237 * gravity / (0.0254 * 0.0254)
	mmHg       = 13.5951 * gravity
	calorie    = 4.184
	icePoint   = 273.15
)

// spelledUnit is a unit with its other spellings, as unitKey writes them.
type spelledUnit struct {
	Unit
	spellings string
}

var plain = Unit{Factor: 1}

var units = map[string][]spelledUnit{
	"T": {
		{Unit{"K", 1, 0}, "kelvin degk k90"},
		{Unit{"degC", 1, icePoint}, "c oc celsius degcelsius centigrade gradc"},
		{Unit{"degF", 5.0 / 9, 459.67 * 5 / 9}, "f of fahrenheit degfahrenheit"},
		{Unit{"degR", 5.0 / 9, 0}, "r rankine degrankine degra"},
	},
	"P": {
		{Unit{"Pa", 1, 0}, "pascal n/m2"},
		{Unit{"kPa", 1e3, 0}, "kn/m2 кпа"},
		{Unit{"MPa", 1e6, 0}, "mn/m2 n/mm2 мпа"},
		{Unit{"bar", 1e5, 0}, "bars бар"},
		{Unit{"atm", atmosphere, 0}, ""},
		{Unit{"psi", psi, 0}, "lbf/in2"},
		{Unit{"mmHg", mmHg, 0}, ""},
		{Unit{"torr", atmosphere / 760, 0}, ""},
		{Unit{"hPa", 100, 0}, ""},
		{Unit{"mbar", 100, 0}, ""},
		{Unit{"kbar", 1e8, 0}, ""},
		{Unit{"GPa", 1e9, 0}, ""},
		{Unit{"kgf/cm2", gravity * 1e4, 0}, "kg/cm2"},
	},
	"x": {
		{plain, "- 1 frac fraction mol/mol molfrac molefrac molfraction molefraction molarfraction"},
		{Unit{"%", 0.01, 0}, "percent pct mol% mole% %mol mol-% molpercent molepercent"},
		{Unit{"ppm", 1e-6, 0}, "ppmv ppmmol molppm μmol/mol"},
		{Unit{"mmol/mol", 1e-3, 0}, ""},
	},
	"w": {
		{plain, "- 1 frac fraction kg/kg g/g w/w massfrac massfraction wtfrac wtfraction weightfraction"},
		{Unit{"%", 0.01, 0}, "percent pct wt% %wt wt-% w% mass% %mass mass-% weight% %w/w w/w% gew-% masspercent weightpercent wtpct"},
		{Unit{"ppm", 1e-6, 0}, "ppmw wtppm mg/kg"},
		{Unit{"g/kg", 1e-3, 0}, ""},
	},
	"m": {
		{Unit{"mol/kg", 1, 0}, "molkg-1 molal mol/kgw mol/kgh2o mol/kgwater"},
		{Unit{"mmol/kg", 1e-3, 0}, "mmolkg-1"},
	},
	"a": {{plain, "- 1"}},
	"hE": {
		{Unit{"J/mol", 1, 0}, "jmol-1 kj/kmol"},
		{Unit{"kJ/mol", 1e3, 0}, "kjmol-1"},
		{Unit{"cal/mol", calorie, 0}, "calmol-1"},
		{Unit{"kcal/mol", 1e3 * calorie, 0}, "kcalmol-1"},
	},
	"rho": {
		{Unit{"kg/m3", 1, 0}, "kgm-3 g/l g/dm3"},
		{Unit{"g/cm3", 1e3, 0}, "gcm-3 g/ml gml-1 g/cc kg/l kg/dm3"},
		{Unit{"lb/ft3", 0.45359237 / (0.3048 * 0.3048 * 0.3048), 0}, ""},
	},
}

func unitsOf(quantity string) []spelledUnit {
	if quantity == "y" || quantity == "xx" {
		quantity = "x"
	}
	return units[quantity]
}

var (
	unitNoise = strings.NewReplacer(" ", "", ".", "", "·", "", "*", "", "^", "", "(", "", ")", "", "_", "",
		"degrees", "deg", "degree", "deg", "°", "deg")
	scaledUnit = regexp.MustCompile(`^(?:10\^|1[eE])([-+]?\d{1,2})[ ·*]*(.*)$`)
	gaugeUnit  = regexp.MustCompile(`^(.+?)[-,]?(g|gauge|ü|a|abs|absolute)$`)
)

func unitKey(name string) string { return unitNoise.Replace(strings.ToLower(name)) }

// ParseUnit finds a unit of a quantity (T, P, x, y, xx, w, m, a, hE or rho) by any usual spelling.
// The empty name is a unit only of fractions and activities. Gauge pressures are above 101325 Pa.
func ParseUnit(quantity, name string) (Unit, bool) {
	name = fold(name)
	if m := scaledUnit.FindStringSubmatch(name); m != nil {
		power, _ := strconv.Atoi(m[1])
		unit, ok := namedUnit(quantity, m[2])
		return unit.scaled(power), ok
	}
	return namedUnit(quantity, name)
}

func namedUnit(quantity, name string) (Unit, bool) {
	if strings.HasPrefix(name, "mPa") { // a millipascal, or a slip for MPa
		return Unit{}, false
	}
	key := unitKey(name)
	if unit, ok := listedUnit(quantity, key); ok || quantity != "P" {
		return unit, ok
	}
	m := gaugeUnit.FindStringSubmatch(key)
	if m == nil {
		return Unit{}, false
	}
	unit, ok := listedUnit(quantity, m[1])
	if ok && m[2][0] != 'a' {
		unit.Name, unit.Offset = unit.Name+"g", atmosphere
	}
	return unit, ok
}

func listedUnit(quantity, key string) (Unit, bool) {
	for _, u := range unitsOf(quantity) {
		if strings.EqualFold(key, u.Name) || key != "" && strings.Contains(" "+u.spellings+" ", " "+key+" ") {
			return u.Unit, true
		}
	}
	return Unit{}, false
}

// scaled returns the unit that is 10^power times u.
func (u Unit) scaled(power int) Unit {
	switch {
	case power == 0:
		return u
	case power == -2 && u == plain:
		return Unit{Name: "%", Factor: 0.01}
	}
	return Unit{strings.TrimSpace("1e" + strconv.Itoa(power) + " " + u.Name), u.Factor * math.Pow10(power), u.Offset}
}

func needsUnit(quantity string) bool {
	_, ok := listedUnit(quantity, "")
	return !ok
}

func unitNames(quantity string) string {
	var names []string
	for _, u := range unitsOf(quantity) {
		if u.Name == "" {
			u.Name = "-"
		}
		names = append(names, u.Name)
	}
	if quantity == "P" {
		names = append(names, "barg", "psig")
	}
	return strings.Join(names, ", ")
}

// ParseQuantity reads a value with its unit, such as "280K", "5 MPa" or "7degC".
func ParseQuantity(quantity, text string) (si float64, unit Unit, err error) {
	digits, name := cutUnit(text)
	n, ok := parseNumber(digits, '.')
	if !ok || strings.Contains(digits, ",") {
		return 0, Unit{}, fault.At("", 0, "%q is not a value of %s", text, quantity).
			Fix("Write a number with a decimal point, then one of %s.", unitNames(quantity))
	}
	if unit, ok = ParseUnit(quantity, name); !ok {
		return 0, Unit{}, fault.At("", 0, "%q lacks a unit of %s", text, quantity).
			Fix("Follow the number with one of %s.", unitNames(quantity))
	}
	si = unit.ToSI(n.value)
	if reason := impossible(quantity, si); reason != "" {
		return 0, Unit{}, fault.At("", 0, "%q is impossible: %s", text, reason)
	}
	return si, unit, nil
}

// impossible says why an SI value cannot be one of the quantity, or returns "".
func impossible(quantity string, si float64) string {
	const slack = 1e-9 // a remainder that a spreadsheet calculated may miss 0 or 1 by rounding
	switch {
	case math.IsInf(si, 0):
		return "it is too large"
	case quantity == "T" && si <= 0:
		return "a temperature lies above 0 K"
	case quantity == "P" && si <= 0:
		return "an absolute pressure is positive"
	case quantity == "rho" && si <= 0:
		return "a density is positive"
	case (quantity == "m" || quantity == "a") && si < 0:
		return "it cannot be negative"
	case isFraction(quantity) && (si < -slack || si > 1+slack):
		return "a fraction lies between 0 and 1"
	}
	return ""
}

func isFraction(quantity string) bool {
	return quantity == "x" || quantity == "y" || quantity == "xx" || quantity == "w"
}

func hasComponent(quantity string) bool {
	return isFraction(quantity) || quantity == "m" || quantity == "a"
}
