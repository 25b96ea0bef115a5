// Package baselinemodel tests the baseline with random sequences of edits, accidents and
// Terraform runs, and with years of scheduled ones. Its oracle holds it to the five promises
// in docs/index.md, and expects applies to settle. It goes by what the simulator holds and
// what the run said, and shares no code with the provider.
package baselinemodel
