package table

// The limits on input, each far above real use.
const (
	maxFileBytes     = 64 << 20
	maxUnpackedBytes = 256 << 20 // of a workbook
	maxRows          = 1_000_000
	maxColumns       = 1000
	maxCells         = 10_000_000
	maxDataSets      = 1000 // in a ThermoML document
	maxSeries        = 50   // variables, constraints and properties in one data set
	maxXMLDepth      = 100
	maxHeaderLength  = 200  // longer text is a title, never a quantity
	searchRows       = 1000 // the header and the separator are looked for in this many rows
)
