// Package gashydrates holds the jobs that fit the set gas-hydrates-1, with their tests and benchmarks.
// rebuild.py runs the jobs, and docs/gas-hydrates.md describes the result.
package gashydrates
