package params

// Error is a model's refusal to be built from what it was given.
type Error struct {
	Path    string // the parameter or setting at fault, if one is
	Problem string
	Remedy  string
}

func (e *Error) Error() string { return e.Problem + ": " + e.Remedy }
