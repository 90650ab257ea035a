// Package version says which release of thermofit is running.
package version

import "runtime/debug"

// release is set by the release script, with -ldflags -X.
var release string

// String returns the release, or else the module version that the Go tool recorded.
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
