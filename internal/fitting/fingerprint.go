package fitting

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/objective"
)

// Fingerprint returns a text that two rows share if they hold the same measurement, whatever the order and
// the units of their tables' columns.
func Fingerprint(data *objective.Data, row int) string {
	var cells []string
	for _, c := range data.Columns {
		if value := c.Values[row]; !math.IsNaN(value) {
			cells = append(cells, c.Quantity+" "+c.Component+"="+strconv.FormatFloat(value, 'e', 10, 64))
		}
	}
	slices.Sort(cells)
	return strings.Join(cells, ";")
}
