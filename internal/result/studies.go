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
	Correlations []Correlation `json:"correlations,omitempty"` // strongest first
	Valleys      []Valley      `json:"valleys,omitempty"`
	Rivals       []Rival       `json:"rivals,omitempty"`
	Folds        []Fold        `json:"folds,omitempty"`
}

// Correlation is that of two parameters, named as the job spelt them.
type Correlation struct {
	First  string  `json:"first"`
	Second string  `json:"second"`
	Value  float64 `json:"value"`
}

// Valley is a set of parameters of which the data fix only a combination.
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
	Name       string           `json:"name"`
	Status     Status           `json:"status"`
	Parameters Ordered[float64] `json:"parameters"`
	Data       Ordered[Scores]  `json:"data"`
}
