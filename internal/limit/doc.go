// Package limit holds the rules as functions of values. It reads no clock and no
// network.
//
// Start with next.go, which decides every write and lift of a limit, and ownership.go,
// which decides whether a limit is a resource's own. refresh.go and plan.go carry a
// limit's status from a read to a plan, and state.go is what a resource stores in between.
package limit
