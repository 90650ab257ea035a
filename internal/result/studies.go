package result

// Errors says how well a parameter is known.
type Errors struct {
	Stderr       Number    `json:"stderr"`
	Interval     *Interval `json:"interval95"`
	Identifiable bool      `json:"identifiable"`
	Note         string    `json:"note,omitempty"` // why there is no standard error

	Bootstrap *Interval `json:"bootstrap95,omitempty"`
	Profile   *Interval `json:"profile95,omitempty"`
}

// Interval is a confidence interval. An end does not exist where the data leave that side open.
type Interval struct {
	Low  Number `json:"low"`
	High Number `json:"high"`
}

// Studies is what is known of a fit beyond its optimum.
type Studies struct {
	Freedom      *int          `json:"degrees_of_freedom,omitempty"`
	Correlations []Correlation `json:"correlations,omitempty"` // strongest first
	Valleys      []Valley      `json:"valleys,omitempty"`
	Rivals       []Rival       `json:"rivals,omitempty"`

	Folds      []Fold          `json:"folds,omitempty"`
	Validation string          `json:"validation,omitempty"` // how the folds were made, in words
	Spread     Ordered[Spread] `json:"spread,omitempty"`     // of each parameter between the folds
	Pooled     Ordered[Scores] `json:"pooled,omitempty"`     // by table, over the folds
	Reserved   Ordered[Score]  `json:"reserved,omitempty"`   // the job's own test rows, whose place the pooled scores took

	Bootstrap *Bootstrap       `json:"bootstrap,omitempty"`
	Profiles  Ordered[Profile] `json:"profiles,omitempty"`
	Bands     []Band           `json:"bands,omitempty"`
}

// Correlation is that of two parameters, named as the job spelt them.
type Correlation struct {
	First  string  `json:"first"`
	Second string  `json:"second"`
	Value  float64 `json:"value"`
}

// Valley is a set of parameters of which the data fix a combination far better than any one.
type Valley struct {
	Parameters []string `json:"parameters"`
	Text       string   `json:"text"`
}

// Rival is another optimum that fits about as well.
type Rival struct {
	Objective  Number           `json:"objective"`
	Parameters Ordered[float64] `json:"parameters"`
}

// Fold is a refit without some rows, which are its test rows.
type Fold struct {
	Name          string           `json:"name"`
	Status        Status           `json:"status"`
	Parameters    Ordered[float64] `json:"parameters"`
	Data          Ordered[Scores]  `json:"data"`
	UnsolvedLines Ordered[[]int]   `json:"unsolved_lines,omitempty"` // by table
}

// Spread describes one parameter's values in several refits.
type Spread struct {
	Mean Number `json:"mean"`
	SD   Number `json:"sd"`
	Min  Number `json:"min"`
	Max  Number `json:"max"`
}

// Bootstrap describes the refits behind the bootstrap intervals.
type Bootstrap struct {
	Resamples int             `json:"resamples"`
	Failed    int             `json:"failed"` // did not converge or drew too few distinct rows, and are not used
	By        string          `json:"by"`     // the column whose groups were resampled; empty for rows
	Tail      float64         `json:"tail"`   // the share of the refits beyond each end of an interval
	Spread    Ordered[Spread] `json:"spread,omitempty"`
	Samples   [][]float64     `json:"samples"` // the parameters of the first thousand refits, in the fit's order
}

// Profile is the lowest objective at fixed values of one parameter, with the others refitted.
type Profile struct {
	Values     []float64 `json:"values"` // ascending
	Objectives []float64 `json:"objectives"`
	Threshold  Number    `json:"threshold"` // the objective at the ends of the 95 % interval
	Note       string    `json:"note,omitempty"`
}

// Band is the 95 % confidence band of a calculated quantity, at some of a table's rows. Numbers are SI.
type Band struct {
	Data       string   `json:"data"`
	Quantity   string   `json:"quantity"`
	Component  string   `json:"component,omitempty"`
	Method     string   `json:"method"` // bootstrap or covariance
	Lines      []int    `json:"lines"`  // in the table's file
	Calculated []Number `json:"calculated"`
	Low        []Number `json:"low"`
	High       []Number `json:"high"`
}
