// Package examples tests that everything under examples/ works as printed, that
// the README and the templates show no other configuration, that links resolve,
// and that the troubleshooting guide quotes only messages that the provider has. It
// also tests the install action, which the guides' workflows call.
package examples
