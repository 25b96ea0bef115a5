// Package limit holds the rules as functions of values. It reads no clock and no
// network.
//
// Start with next.go, which is behind every write and lift of a limit. refresh.go
// and plan.go carry its status from a read to a plan, and state.go says what a
// resource remembers in between.
package limit
