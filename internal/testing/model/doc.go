// Package model tests the three limits with random sequences of edits, accidents and
// Terraform runs. Its oracle holds them to the five promises in docs/index.md, and
// expects applies to settle. It goes by what the simulator holds and what the run said,
// predicts no status, and shares no code with the provider.
package model
