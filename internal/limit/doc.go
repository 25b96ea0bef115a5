// Package limit holds the rules of interaction limits as functions of values:
// what the names and durations mean, what became of a limit, and when one must
// be written. It reads no clock and no network.
package limit
