// Package ghsim simulates the part of GitHub that holds interaction limits, pull request caps,
// bypass lists and contribution policies. It follows GitHub's published descriptions and shares no
// code with the client, so that one mistake cannot pass on both sides.
//
//	sim := ghsim.New(ghsim.Options{})
//	sim.AddRepository("acme/site")
//	token := sim.AddAdminToken("octocat")
//	client := &http.Client{Transport: sim.Transport()} // or sim.Listen("")
//
// A target is an owner's login ("acme") or a repository's current full name ("acme/site"), in any
// letter case. Methods that change the world by hand bypass permissions, faults and the request
// log. Naming a target that does not exist is a mistake in the caller and panics, except in the
// lookups that return a boolean.
//
// A test makes things go wrong with a [Fault] for whole requests, a [GraphFault] for one
// repository's part of a response, a [Behavior] or a [Capacity].
//
// Every method is safe for concurrent use.
package ghsim
