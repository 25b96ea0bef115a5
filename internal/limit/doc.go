// Package limit holds the rules as functions of values. It reads no clock and no
// network.
//
// Start with next.go, which decides every write and lift of a limit, and ownership.go,
// which decides whether a limit is a resource's own. refresh.go and plan.go carry a
// limit's status from a read to a plan, and state.go is what a resource stores in between.
//
// A floor is a minimum level: the resource keeps at least that level, and leaves someone
// else's stricter limit alone. The window is the time before a limit's end in which an
// apply renews it, which is "renew_before".
package limit
